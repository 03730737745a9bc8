"""Says which joins were doubtful and which near misses were left apart, wherever it matters."""

from collections import defaultdict
from itertools import product

import numpy as np
import shapely

from core.formats.gis.drawing import EXACT_M, agree
from core.formats.gis.features import Feature
from core.formats.gis.placing import YARD_M
from core.formats.gis.sides import Sides
from core.formats.report import ImportReport, note
from core.network import guesses
from core.network.columns import Ints
from core.network.schema import LOW_VOLTAGE_KV
from core.text import as_typed, mark, number, tr

#: The report names so many of each kind. The elements' own cells have them all.
MOST_NAMED = 200


def say_doubts(sides: Sides, report: ImportReport) -> None:
    doubts = _Doubts(sides)
    text = tr(
        "Ends within {metres} m of another line were joined to it. Lines that cross were not.",
        metres=as_typed(sides.drawing.join_m),
    )
    report.read.append(text)
    switches = [*sides.arms, *(bridge.feature for bridge in sides.drawing.bridges)]
    unsure = (
        f"{switch.id} ({', '.join(switch.doubts[guesses.WHICH_SIDE])})"
        for switch in switches
        if guesses.WHICH_SIDE in switch.doubts
    )
    owned = [
        f"{switch.id} ({', '.join(owners)})"
        for switch in (each.feature for each in sides.points.switches)
        if (owners := switch.doubts.get(guesses.BYPASS) or switch.doubts.get(guesses.OWN_SWITCH))
    ]
    for sentence, names in (
        (
            mark(
                "Open switches that leave the line beyond them dead. If one is only a bypass, or "
                "switches equipment, add --answer line_of.ID=none: {names}."
            ),
            [switch.id for switch in switches if guesses.CUTS_OFF in switch.doubts],
        ),
        (
            mark(
                "Switches on a closed loop. Two of its lines may only share a pole, with an open "
                "point between them: {names}."
            ),
            doubts.on_loops(),
        ),
        (
            mark("Open switches that were taken to belong to what shares their pole: {names}."),
            owned,
        ),
        (
            mark(
                "Switches whose place does not show which line they are on, with the line that "
                "was taken. Check each one: {names}."
            ),
            unsure,
        ),
        (
            mark(
                "Switches that share a pole with equipment, which may be on either side: {names}."
            ),
            (switch.id for switch in switches if guesses.SHARES_POLE in switch.doubts),
        ),
        (
            mark(
                "Switches that are off the lines and were left out, with the nearest line. To put "
                "one on its line, add --answer line_of.ID=LINE: {names}."
            ),
            doubts.strays(),
        ),
        (
            mark("Lines that were left apart, though they nearly meet and may be joined: {names}."),
            doubts.near_misses(),
        ),
        (mark("Lines that were joined, though the map leaves a doubt: {names}."), doubts.joins()),
        (
            mark("Lines that run on the same poles and were joined at them: {names}."),
            doubts.twins(),
        ),
    ):
        note(report.assumed, sentence, names, MOST_NAMED)


class _Doubts:
    def __init__(self, sides: Sides) -> None:
        self.sides, self.drawing, self.graph = sides, sides.drawing, sides.graph
        graph = self.graph
        held = {switch: graph.end_of(arm) for switch, arm in sides.arms.items()}
        for edge, feature in enumerate(graph.feature):
            if "kind" in feature.cells or feature.cells.get("switch", "none") != "none":
                held.setdefault(feature, 2 * edge)
        closed = graph.closed_ends(())
        closed[list(held.values())] = False
        self.zone = graph.islands(closed, with_grid=False).tolist()
        #: By zone, the switches around it. An order for work in the zone names them.
        self.around: dict[int, list[Feature]] = defaultdict(list)
        for switch, end in held.items():
            for vertex in (graph.node[end], graph.vertex(end), graph.node[end ^ 1]):
                self.around[self.zone[vertex]].append(switch)
        self.pieces_of: dict[int, list[int]] = defaultdict(list)
        for edge in range(graph.pieces):
            self.pieces_of[self.drawing.part[graph.spot[2 * edge]]].append(edge)

    def _piece(self, part: int, at_m: float) -> int:
        pieces, ends_m = self.pieces_of[part], self.drawing.at_m
        return next((p for p in pieces if ends_m[self.graph.spot[2 * p + 1]] >= at_m), pieces[-1])

    def _line_at(self, spot: int) -> Feature | None:
        part = self.drawing.part[spot]
        return self.drawing.lines[part] if part >= 0 else None

    def joins(self) -> list[str]:
        found: list[str] = []
        doubtful = (join for join in self.sides.joins if join.doubt or join.gap_m > EXACT_M)
        for join in sorted(doubtful, key=lambda join: -join.gap_m):
            one, other = self._line_at(join.one), self._line_at(join.other)
            if one and other:
                one.doubt(guesses.JOINED, other.id)
                other.doubt(guesses.JOINED, one.id)
                found.append(_pair(one, other, join.gap_m if len(found) < MOST_NAMED else None))
        return found

    def near_misses(self) -> list[str]:
        drawing, graph = self.drawing, self.graph
        pairs: list[tuple[float, int, int]] = []
        for join in (*self.sides.undone, *drawing.apart):
            # The ends that were beside each other in a source's yard were only tried.
            if join.gap_m <= drawing.near_m:
                first, second = (self._piece(drawing.part[s], drawing.at_m[s]) for s in join[:2])
                pairs.append((join.gap_m, first, second))
        is_switch = np.array(["kind" in feature.cells for feature in graph.feature]).repeat(2)
        is_switch[: 2 * graph.pieces] = True
        uses = np.bincount(np.r_[graph.node[is_switch], graph.roots], minlength=graph.nodes)
        loose = np.flatnonzero(uses[graph.node[: 2 * graph.pieces]] == 1)
        spots = np.array(graph.spot)[loose]
        every = drawing.hits(drawing.end_points[spots], drawing.near_m)
        for own, spot, hits in zip((loose // 2).tolist(), spots.tolist(), every, strict=True):
            for hit in hits:
                other = self._piece(hit.part, hit.at_m)
                levels = drawing.group[spot].kv, drawing.group[drawing.nearest_spot(hit)[1]].kv
                # A single-phase spur is often labelled with its voltage to earth.
                is_touching = hit.gap_m <= drawing.join_m and min(levels) > LOW_VOLTAGE_KV
                if self._matters(own, other) and (agree(*levels) or is_touching):
                    pairs.append((hit.gap_m, own, other))
                    break
        pairs += self._gaps_to_dead_lines(loose)
        for _, hits in self.sides.points.strays:  # Such a switch may be a tie between its lines.
            own, *others = (self._piece(hit.part, hit.at_m) for hit in hits)
            for other, hit in zip(others, hits[1:], strict=True):
                levels = graph.feature[own].kv, graph.feature[other].kv
                if self._matters(own, other) and agree(*levels):
                    pairs.append((hits[0].gap_m + hit.gap_m, own, other))
        found: dict[frozenset[Feature], str] = {}
        for gap_m, first, second in sorted(pairs):
            edges = first, second
            one, beside = (graph.feature[edge] for edge in edges)
            one.doubt(guesses.LEFT_APART, beside.id)
            beside.doubt(guesses.LEFT_APART, one.id)
            for edge, beyond in zip(edges, (beside, one), strict=True):
                for switch in self.around[self.zone[graph.nodes + edge]]:
                    switch.doubt(guesses.MAY_BE_FED, beyond.id)
            found.setdefault(frozenset((one, beside)), _pair(one, beside, gap_m))
        return list(found.values())

    def _matters(self, one: int, other: int) -> bool:
        """A join of two pieces within one zone, or of neighbours, would change no isolation."""
        graph = self.graph
        if self.zone[graph.nodes + one] == self.zone[graph.nodes + other]:
            return False
        return set(graph.node[2 * one :][:2]).isdisjoint(graph.node[2 * other :][:2])

    def _gaps_to_dead_lines(self, loose: Ints) -> list[tuple[float, int, int]]:
        """Lines with no supply are most likely fed across their narrowest gap to a live one."""
        graph, drawing = self.graph, self.drawing
        islands = graph.islands(graph.closed_ends(self.sides.opened))
        island = islands[graph.nodes : graph.nodes + graph.pieces]
        if (is_live := island == islands[-1]).all():
            return []
        spots, parts = np.array(graph.spot), np.array(drawing.part)
        levels = np.array([line.kv for line in graph.feature[: graph.pieces]])
        found: dict[int, tuple[float, int, int]] = {}
        for kv, from_live in product(np.unique(levels[~is_live]), (False, True)):
            is_alike = (levels == kv) | (levels * kv == 0)
            ends = loose[(is_alike & (is_live == from_live))[loose // 2]]
            others = np.unique(parts[spots[2 * np.flatnonzero(is_alike & (is_live != from_live))]])
            points = drawing.end_points[spots[ends]]
            rows, near = shapely.STRtree(drawing.shapes[others]).query_nearest(points, YARD_M)
            for row, hit in drawing.measure(points, rows, others[near]):
                own, other = int(ends[row]) // 2, self._piece(hit.part, hit.at_m)
                if is_live[other] != from_live and self._matters(own, other):
                    dead, gap = island[other if from_live else own], (hit.gap_m, own, other)
                    found[dead] = min(found.get(dead, gap), gap)
        return list(found.values())

    def twins(self) -> list[str]:
        """Return the pairs of lines between the same two nodes that nothing tells apart."""
        graph, found = self.graph, []
        nodes = np.sort(graph.node[: 2 * graph.pieces].reshape(-1, 2), axis=1) @ [graph.nodes, 1]
        _, first, which = np.unique(nodes, return_index=True, return_inverse=True)
        for edge in np.flatnonzero(first[which] != np.arange(len(nodes))).tolist():
            one, other = graph.feature[first[which[edge]]], graph.feature[edge]
            if one is not other and "from_bus" not in one.cells:
                one.doubt(guesses.SAME_POLES, other.id)
                other.doubt(guesses.SAME_POLES, one.id)
                found.append(_pair(one, other, None))
        return found

    def on_loops(self) -> list[str]:
        """Return the switches on loops, unless the lines' own nodes make those."""
        graph, arms = self.graph, self.sides.arms
        is_on = graph.on_loops(graph.closed_ends(self.sides.opened))
        edges = np.flatnonzero(is_on[graph.nodes : graph.nodes + graph.pieces]).tolist()
        if all("from_bus" in graph.feature[edge].cells for edge in edges):
            return []
        found = [each for each, arm in arms.items() if is_on[graph.vertex(graph.end_of(arm))]]
        for switch in found:
            switch.doubt(guesses.ON_LOOP)
        return [switch.id for switch in found]

    def strays(self) -> list[str]:
        found = []
        for switch, (hit, *_) in self.sides.points.strays:
            (line := self.drawing.lines[hit.part]).doubt(guesses.STRAY_SWITCH, switch.id)
            found.append(f"{switch.id} ({line.id}, {number(hit.gap_m, 1)} m)")
        return found


def _pair(one: Feature, other: Feature, gap_m: float | None) -> str:
    names = " – ".join(sorted((one.id, other.id)))
    return names if gap_m is None else f"{names} ({number(gap_m, 2)} m)"
