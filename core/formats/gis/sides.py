"""Which line each switch opens, and which doubtful joins stand.

A point where lines meet does not show which of them its switch is on. An open switch goes where it
leaves the network radial, and a closed one on a line that leads away from the source. Among several
such lines it goes on the one that branches off, and that is an assumption.
"""

from collections import Counter, defaultdict

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from core.formats.gis.drawing import Arm, Join
from core.formats.gis.features import Feature
from core.formats.gis.graph import Graph
from core.formats.gis.points import Points, Switch
from core.network import guesses


class Sides:
    def __init__(self, points: Points, keeps_loops: bool) -> None:
        self.points, self.drawing = points, points.drawing
        self.joins = self.drawing.joins
        #: The switches on lines, each with its arm.
        self.arms: dict[Feature, Arm] = {}
        #: The joins that would have closed a loop.
        self.undone: list[Join] = []
        #: By closed switch or regulator, the open switches that are its bypasses.
        self.bypasses: dict[Feature, list[Feature]] = defaultdict(list)
        self._taken: set[Arm] = set()
        self.graph = self._graph(self.joins)
        if self._place_open():
            self.graph = self._graph(self.joins)
        self._undo_loops(keeps_loops)
        self._place_closed()

    @property
    def opened(self) -> list[Arm]:
        return [arm for switch, arm in self.arms.items() if switch.is_open]

    def _graph(self, joins: list[Join], also: list[Join] | None = None) -> Graph:
        points = self.points
        used = {spot for placed in points.placed.values() for _, spot in placed}
        used |= {spot for each in (*self.drawing.bridges, *(also or ())) for spot in each[:2]}
        used |= {switch.spot for switch in points.switches} | {arm[0] for arm in self._taken}
        return Graph(self.drawing, joins, used, [spot for _, spot in points.placed["sources"]])

    def _waiting(self, is_open: bool) -> list[tuple[Switch, int, list[int]]]:
        """Return the open or the closed switches, each with its node and the lines' ends there."""
        own = [each for each in self.points.switches if each.feature.is_open == is_open]
        nodes = self.graph.node_of_spot[[switch.spot for switch in own]].tolist()
        ends = self.graph.line_ends_at(nodes)
        spots = {spot for role in self.points.placed.values() for _, spot in role}
        self._busy = set(self.graph.node_of_spot[list(spots)].tolist())
        self._busy |= set(self.graph.node[2 * self.graph.pieces :].tolist())
        self._equipment: dict[int, list[str]] = defaultdict(list)
        for role in ("generators", "transformers", "loads"):
            for feature, spot in self.points.placed[role]:
                if (node := int(self.graph.node_of_spot[spot])) in ends:
                    self._equipment[node].append(feature.id)
        self._counts = Counter(self.graph.node_of_spot[[s.spot for s in self.points.switches]])
        waiting = [(switch, node, ends[node]) for switch, node in zip(own, nodes, strict=True)]
        # Those that say where they are take their lines first.
        return sorted(waiting, key=lambda each: not self._stated(each[0], each[2]))

    def _stated(self, switch: Switch, ends: list[int]) -> list[int]:
        """Return the ends that the switch's own attributes single out, if they do."""
        feature, lines = switch.feature, self.graph.feature
        named = [end for end in ends if lines[end // 2].id == feature.cells.get("branch")]
        alike = [end for end in ends if lines[end // 2].circuit == feature.circuit != ""]
        return named or (alike if len(alike) == 1 else [])

    def _companions(self) -> dict[int, tuple[int, Feature]]:
        """Return by node what an open switch there may belong to, after a rank of likelihood.

        It is the bypass of what has rank 0. It belongs to none if a loop needs it to open a line.
        """
        points, node_of = self.points, self.graph.node_of_spot
        primaries = {bridge.feature: bridge.one for bridge in self.drawing.bridges}
        units = [(unit, primaries.get(unit, spot)) for unit, spot in points.placed["transformers"]]
        closed = [(each.feature, each.spot) for each in points.switches if not each.feature.is_open]
        regulators, graph = list(points.placed["regulators"]), self.graph
        for unit, spot in points.placed["regulators"]:  # Its bypass may be on the next pole.
            ends = np.flatnonzero(graph.node == node_of[spot]).tolist()
            regulators += [(unit, graph.spot[end ^ 1]) for end in ends]
        ranked = [regulators + closed, points.placed["capacitors"]]
        found: dict[int, tuple[int, Feature]] = {}
        for rank, own in enumerate([*ranked, points.placed["generators"], units]):
            for feature, spot in own:
                if node_of[spot] not in self.graph.roots:
                    found.setdefault(int(node_of[spot]), (rank, feature))
        return found

    def _place_open(self) -> bool:
        """Return whether a switch has become a bridge, to another circuit or to equipment."""
        graph, waiting = self.graph, self._waiting(True)
        closed = graph.closed_ends(())
        closed[[end for *_, ends in waiting for end in ends]] = False
        island = graph.islands(closed).tolist()
        sets, grid, has_ties = DisjointSet(set(island)), island[-1], False
        left, companions = Counter(node for _, node, _ in waiting), self._companions()

        def companion(switch: Switch, node: int, ends: list[int]) -> tuple[int, Feature] | None:
            return None if len(ends) < 2 or self._stated(switch, ends) else companions.get(node)

        def on_loop(node: int, ends: list[int]) -> list[int]:
            free = [end for end in ends if graph.arm_of(end) not in self._taken]
            own = [sets[island[graph.vertex(end)]] for end in free]
            counts = Counter([*own, sets[island[node]]])
            return [end for end, each in zip(free, own, strict=True) if counts[each] > 1]

        def settle(switch: Switch, node: int, ends: list[int]) -> None:
            nonlocal has_ties
            looped = on_loop(node, ends)
            if (found := companion(switch, node, ends)) and not looped:
                if found[0] == 0:
                    self.bypasses[found[1]].append(switch.feature)
                    switch.feature.doubt(guesses.BYPASS, found[1].id)
                else:
                    self.points.put_behind(switch, companions.pop(node)[1])
                    switch.feature.doubt(guesses.OWN_SWITCH, found[1].id)
                    has_ties = True
            elif switch.beside and not looped:
                target = self.drawing.lines[switch.beside.part]
                switch.feature.doubt(guesses.WHICH_SIDE, graph.feature[ends[0] // 2].id, target.id)
                other = self.drawing.spot_at(switch.beside)
                self.drawing.add_bridge(switch.spot, other, switch.feature)
                has_ties = True
            else:
                fed = [end for end in ends if sets.connected(island[graph.vertex(end)], grid)]
                self._choose(switch, node, ends, looped or [e for e in ends if e not in fed], [])
            left[node] -= 1
            for end in () if left[node] else ends:
                if graph.arm_of(end) not in self._taken:
                    sets.merge(island[node], island[graph.vertex(end)])

        def is_plain(switch: Switch, node: int, ends: list[int]) -> bool:
            is_told = len(ends) < 3 or self._stated(switch, ends) or switch.part >= 0
            has_rival = switch.beside or companion(switch, node, ends)
            return bool((is_told and not has_rival) or on_loop(node, ends))

        while waiting:  # Each choice may show the loop that another switch is there to open.
            rest = []
            for each in waiting:
                settle(*each) if is_plain(*each) else rest.append(each)
            if len(rest) == len(waiting):
                for each in sorted(rest, key=lambda each: (companion(*each) or (9,))[0]):
                    settle(*each)
                break
            waiting = rest
        return has_ties

    def _undo_loops(self, keeps_loops: bool) -> None:
        """A gap in a closed loop, or between two sources, is most likely an open point.

        The joins in most doubt, those of lines that may only be crossing, never close a loop.
        """
        least = self.drawing.join_m if keeps_loops else 1e-9
        if not (doubtful := [join for join in self.joins if join.doubt >= least]):
            return
        kept = [join for join in self.joins if join.doubt < least]
        graph = self._graph(kept, doubtful)
        island = graph.islands(graph.closed_ends(self.opened))[graph.node_of_spot].tolist()
        sets = DisjointSet(set(island))
        for join in sorted(doubtful, key=lambda each: each.doubt):
            (kept if sets.merge(island[join.one], island[join.other]) else self.undone).append(join)
        if self.undone:
            self.joins, self.graph = kept, self._graph(kept)

    def _place_closed(self) -> None:
        graph = self.graph
        depth = graph.depths(graph.closed_ends(self.opened))
        for opened, arm in self.arms.items():
            end = graph.end_of(arm)
            is_dead = np.isinf(depth[[graph.node[end], graph.vertex(end)]])
            is_told = "branch" in opened.cells or guesses.ONE_SIDE in opened.doubts
            if is_dead.sum() == 1 and not is_told:
                opened.doubt(guesses.CUTS_OFF)
        for switch, node, ends in self._waiting(False):
            feeding = [end for end in ends if depth[graph.vertex(end)] < depth[node]]
            self._choose(switch, node, ends, [end for end in ends if end not in feeding], feeding)

    def _choose(
        self, switch: Switch, node: int, ends: list[int], likely: list[int], feeding: list[int]
    ) -> None:
        graph, feature = self.graph, switch.feature
        drawn = [end for end in ends if self.drawing.part[graph.spot[end]] == switch.part]
        stated = self._stated(switch, ends)
        choices = stated or (drawn if len(ends) > 2 else []) or ends
        free = [end for end in choices if graph.arm_of(end) not in self._taken] or choices
        choices = [end for end in free if end in likely] or free
        end = choices[0] if len(choices) == 1 else self._branching(choices, ends, feeding)
        self.arms[feature] = graph.arm_of(end)
        self._taken.add(graph.arm_of(end))
        has_more = node in self._busy or self._counts[node] > 1
        # A fuse on a transformer's pole may be that transformer's own.
        is_shared = has_more and (feature.is_open or feature.cells["kind"] == "fuse")
        is_shared |= (
            self._counts[node] > 1 + len(self.bypasses.get(feature, ())) or node in graph.roots
        )
        if not stated and (len(ends) > 2 or (len(ends) == 2 and is_shared)):
            feature.doubt(guesses.WHICH_SIDE, graph.feature[end // 2].id)
        elif len(ends) > 1 and len(stated) != 1 and node in self._equipment:
            feature.doubt(guesses.SHARES_POLE, *self._equipment[node])
        if feature.is_open and len(ends) == 1 and node not in self._busy:
            feature.doubt(guesses.ONE_SIDE)

    def _branching(self, choices: list[int], ends: list[int], feeding: list[int]) -> int:
        """Return the line that is furthest from going straight on from another."""
        graph = self.graph
        heading = {end: self.drawing.heading_of(graph.arm_of(end)) for end in ends}
        straightness: dict[int, float] = defaultdict(float)
        for end in choices if len(ends) > 2 else ():
            others = (heading[other] for other in feeding or ends if other != end)
            turns = (-(heading[end] * other.conjugate()).real for other in others)
            straightness[end] = round(max(turns, default=0.0), 2)
        return min(
            choices,
            key=lambda end: (
                straightness[end],
                graph.feature[end // 2].id,
                np.real(heading[end] * (1 + 0.37j)),  # Of one line's two ways, always the same.
            ),
        )
