"""Puts the points on the lines: nodes, transformers, sources and switches, and then the rest."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from core.errors import InputError, is_unknown
from core.formats.gis.drawing import EXACT_M, Drawing, Hit, agree, places_of, points_of
from core.formats.gis.features import Feature
from core.formats.gis.joining import ENDS, is_named
from core.formats.gis.layers import Layer
from core.formats.gis.placing import YARD_M, Placer, is_low
from core.formats.report import ImportReport, note
from core.network import guesses
from core.network.schema import LOW_VOLTAGE_KV
from core.text import mark, tr

#: A map may leave room for a switch's symbol, with the lines ending up to this far from it.
SYMBOL_M = 25.0


@dataclass(eq=False)
class Switch:
    """A switch at a spot, whose line is still to be chosen."""

    feature: Feature
    spot: int
    #: The part that it is drawn on, if it is on one alone.
    part: int = -1
    #: Another circuit on its pole, to which it may be a tie.
    beside: Hit | None = None


class Points(Placer):
    def __init__(
        self, drawing: Drawing, features: dict[str, list[Feature]], report: ImportReport
    ) -> None:
        super().__init__(drawing, features, report)
        self.switches: list[Switch] = []
        #: Switches that are on no line, each with the lines that it may be on, the nearest first.
        self.strays: list[tuple[Feature, list[Hit]]] = []
        #: Spots on no line that a source may be at.
        self._heads: list[int] = []

    def place_all(self, source_ids: list[str]) -> None:
        self._named_nodes()
        self._transformers()
        for feature, xy, hits in self._near("sources"):
            self._source(feature, xy, hits)
        self._switches()
        self.placed["sources"] += [each for name in source_ids for each in self._source_by(name)]
        switched = {self.drawing.group[switch.spot] for switch in self.switches}
        for role in ("loads", "generators", "capacitors", "regulators"):
            self._shunts(role, switched)
        for _, spot in self.placed["regulators"]:
            self.drawing.lines[self.drawing.part[spot]].doubt(guesses.UNMODELLED)
        text = mark("Voltage regulators were taken for plain lines: {names}.")
        note(self.report.assumed, text, (unit.id for unit, _ in self.placed["regulators"]))
        text = mark("Points that are off the lines were put on the nearest: {names}.")
        note(self.report.assumed, text, self._moved, 100)
        if not self.placed["sources"]:
            raise InputError(tr("No source is on a line, or within 100 m of the end of one."))

    def _named_nodes(self) -> None:
        drawing, lost = self.drawing, []
        between = [f for r in ("switches", "transformers") for f in self.features[r] if is_named(f)]
        wanted = {feature.cells[end] for feature in between for end in ENDS}
        for bus, xy, hits in self._near("buses"):
            free = [hit for hit in hits if not drawing.group[drawing.nearest_spot(hit)[1]].name]
            if bus.id in drawing.named:
                spot = drawing.named[bus.id]
            elif hits and not (bus.id in wanted and not free):
                spot = drawing.named[bus.id] = self._on(bus, self._best(bus, free or hits))
            elif bus.id in wanted or bus.cells.get("source") == "yes":
                self._heads.append(spot := drawing.node(bus.id, xy))
            else:
                lost.append(bus)
                continue
            group = drawing.group[spot]
            group.name, group.kv = group.name or bus.id, bus.kv or group.kv
            self.placed["buses"].append((bus, spot))
            if bus.cells.get("source") == "yes":
                self.placed["sources"].append((Feature(bus.id, bus.layer, bus.row, {}), spot))
        self._drop("buses", lost)
        places = places_of(points_of(between)).tolist()
        for feature, xy in zip(between, places, strict=True):
            names, count = [feature.cells[end] for end in ENDS], len(drawing.part)
            if names[0] == names[1] and "kind" not in feature.cells:  # They are its pole's.
                names[1] = f"{names[1]} ({feature.cells.get('secondary_kv', 0):g} kV)"
            one, other = (drawing.node(name, xy) for name in names)
            self._heads += [s for s in (one, other) if s >= count and not feature.is_open]
            if "kind" in feature.cells:
                drawing.add_bridge(one, other, feature)
            else:
                self._bridge(feature, one, other)

    def _transformers(self) -> None:
        drawing, lost = self.drawing, []
        for unit, xy, hits in self._near("transformers"):
            if is_named(unit):
                continue
            secondary_kv = unit.cells.get("secondary_kv", 0.0)
            levels = sorted({drawing.lines[hit.part].kv for hit in hits}, reverse=True)
            low = _closest(levels, secondary_kv, unit.kv)
            high = _closest(levels, unit.kv, secondary_kv) if unit.kv else None
            if high is None and (rest := [kv for kv in levels if kv != low]):
                high = rest[0] if not unit.kv or not rest[0] else None
            if high is None and low is not None and low == _closest(levels, unit.kv, 0.0):
                high, low = low, None  # A regulator.
            if not secondary_kv and high is not None:
                on_pole = (hit for hit in hits if hit.gap_m <= hits[0].gap_m + drawing.join_m)
                low = min(
                    (kv for h in on_pole if (kv := drawing.lines[h.part].kv) < high), default=None
                )
            sides = [
                [hit for hit in hits if drawing.lines[hit.part].kv == kv] for kv in (high, low)
            ]
            primary = self._by_name(unit)
            if primary is None and sides[0]:
                primary = self._on(unit, self._best(unit, sides[0]))
            if primary is None and not sides[1]:
                if not (far := self._nearest([unit], lambda kv: not is_low(kv), YARD_M)[0]):
                    lost.append(unit)
                    continue
                primary = self._on(unit, far)
            if primary is None:
                self._heads.append(primary := drawing.add_spot(xy, unit.kv))
            if sides[1]:
                self._bridge(unit, primary, self._busbar(unit, sides[1]))
            elif is_low(secondary_kv) and "max_kva" in unit.cells:
                self._bridge(unit, primary, drawing.add_spot(drawing.xy[primary], secondary_kv))
                self._lumped.append(unit)
            else:
                self._secondaries[unit.id] = primary
                self.placed["transformers"].append((unit, primary))
                self._lumped.append(unit)
                if secondary_kv > LOW_VOLTAGE_KV:
                    drawing.lines[drawing.part[primary]].doubt(guesses.UNMODELLED)
                    text = tr(
                        "The transformer {id} has no line at its secondary voltage. It was taken "
                        "for a load.",
                        id=unit.id,
                    )
                    self.report.assumed.append(text)
        self._drop("transformers", lost)

    def _bridge(self, unit: Feature, primary: int, secondary: int) -> None:
        groups = [self.drawing.group[spot] for spot in (primary, secondary)]
        if 0 < groups[0].kv < groups[1].kv:
            primary, secondary, groups = secondary, primary, groups[::-1]
        groups[0].kv = groups[0].kv or unit.kv
        groups[1].kv = groups[1].kv or unit.cells.get("secondary_kv", 0.0)
        self.drawing.add_bridge(primary, secondary, unit)
        self._secondaries[unit.id] = secondary
        self.placed["transformers"].append((unit, secondary))

    def _busbar(self, feature: Feature, hits: list[Hit]) -> int:
        """Join the circuits that start where a source or a transformer is."""
        drawing = self.drawing
        spot = self._on(feature, hits[0])
        for hit in hits[1:]:
            along_m, end = drawing.nearest_spot(hit)
            is_here = max(hit.gap_m - hits[0].gap_m, along_m) <= drawing.join_m
            if is_here and not drawing.are_close(spot, end):
                drawing.join(spot, end, drawing.gap_m(spot, end))
        return spot

    def _source(self, source: Feature, xy: Any, hits: list[Hit]) -> None:
        drawing = self.drawing
        spot = self._by_name(source)
        spot = drawing.named.get(source.id) if spot is None else spot
        gaps = sorted((math.dist(xy, drawing.xy[head]), head) for head in self._heads)
        reach_m = hits[0].gap_m + drawing.join_m if hits else YARD_M
        heads = [h for gap, h in gaps if gap <= reach_m and agree(drawing.group[h].kv, source.kv)]
        if spot is None and heads:
            spot = heads[0]
            for head in heads[1:]:
                if not drawing.are_close(spot, head):
                    drawing.join(spot, head, drawing.gap_m(spot, head))
        elif spot is None and hits and hits[0].gap_m <= drawing.join_m:
            levels = [drawing.lines[hit.part].kv for hit in hits if hit.gap_m <= reach_m]
            level = source.kv if source.kv in levels else max(levels)
            spot = self._busbar(source, [h for h in hits if drawing.lines[h.part].kv == level])
        elif spot is None:
            spot = self._in_yard(source, xy, hits)
        if spot is None:
            self._drop("sources", [source])
        else:
            self.placed["sources"].append((source, spot))

    def _in_yard(self, source: Feature, xy: Any, hits: list[Hit]) -> int | None:
        """A source that is on no line feeds the loose ends around it, unless they have a supply."""
        drawing = self.drawing
        gaps = np.linalg.norm(drawing.ends - xy, axis=1)
        ends = [end for end in np.flatnonzero(gaps <= YARD_M).tolist() if drawing.is_loose(end)]
        if not (ends := [end for end in ends if not is_low(drawing.group[end].kv)] or ends):
            return self._on(source, self._best(source, hits)) if hits else None
        first, *others = sorted(ends, key=gaps.__getitem__)
        self._say_moved(source, gaps[first], drawing.lines[first // 2].id)
        reached = drawing.reached_from(first, xy, YARD_M)
        for end in others:  # The far end of a short line is no second feeder.
            if drawing.group[end].kv == drawing.group[first].kv and end not in reached:
                reached |= drawing.reached_from(end, xy, YARD_M)
                drawing.join(first, end, drawing.gap_m(first, end), YARD_M + gaps[end])
        return first

    def _source_by(self, name: str) -> list[tuple[Feature, int]]:
        """Return the source at a node, behind a switch, or at the loose end of a line."""
        drawing = self.drawing
        spots = [drawing.named[name]] if name in drawing.named else []
        spots = spots or [each.spot for each in self.switches if each.feature.id == name]
        for bridge in (each for each in drawing.bridges if each.feature.id == name):
            spots = spots or [spot for spot in bridge[:2] if spot in self._heads]
        parts = [part for part, line in enumerate(drawing.lines) if line.id == name]
        spots = spots or [s for p in parts for s in (2 * p, 2 * p + 1) if drawing.is_loose(s)]
        if len(spots) != 1:
            text = tr(
                "The source '{id}' is no node, no switch and no line with one loose end.", id=name
            )
            raise InputError(text)
        answered = Layer("sources", "sources", {}, np.ones(1, int))
        return [(Feature(name, answered, 0, {}), spots[0])]

    def _switches(self) -> None:
        drawing, lost = self.drawing, []
        parts_of: dict[str, list[int]] = {}
        for part, line in enumerate(drawing.lines):
            parts_of.setdefault(line.id, []).append(part)
        for switch, xy, hits in self._near("switches"):
            own = parts_of.get(switch.cells.get("branch", ""), [])
            if is_named(switch):
                continue
            if not own and "branch" in switch.cells and not hits:
                raise switch.error(is_unknown("branch", switch.cells["branch"]))
            is_drawn = own and switch.shape is not None and drawing.shapes[own[0]] is not None
            if own and (not is_drawn or "end" in switch.cells):
                self.switches.append(Switch(switch, self._named_end(switch, own)))
            elif own:
                point, rows = shapely.points([xy]), np.zeros(len(own), int)
                hit = drawing.measure(point, rows, np.array(own))[0][1]
                self.switches.append(Switch(switch, self._on(switch, hit)))
            elif hits:
                self._switch(switch, hits)
            else:
                lost.append(switch)
        left_out = []
        for switch, hits in zip(lost, drawing.hits(points_of(lost), YARD_M), strict=True):
            hits = [hit for hit in hits if hit.gap_m <= 2 * hits[0].gap_m + drawing.near_m]
            if not self._fills_gap(switch, hits):
                left_out.append(switch)
                self.strays += [(switch, hits)] * bool(hits)
        self._drop("switches", left_out)

    def _fills_gap(self, switch: Feature, hits: list[Hit]) -> bool:
        """Join two loose ends with a switch that is drawn in the gap between them."""
        drawing = self.drawing
        if len(hits) < 2 or hits[1].gap_m > SYMBOL_M:
            return False
        (one_m, one), (other_m, other) = map(drawing.nearest_spot, hits[:2])
        lines = [drawing.lines[hit.part] for hit in hits[:2]]
        is_between = hits[0].gap_m + hits[1].gap_m <= 1.2 * drawing.gap_m(one, other)
        are_loose = drawing.is_loose(one) and drawing.is_loose(other)
        are_ends = are_loose and max(one_m, other_m) <= drawing.join_m
        levels = {switch.kv, lines[0].kv, lines[1].kv} - {0.0}
        if not (is_between and are_ends and len(levels) < 2):
            return False
        switch.doubt(guesses.WHICH_SIDE, lines[0].id, lines[1].id)
        drawing.add_bridge(one, other, switch)
        return True

    def _named_end(self, switch: Feature, parts: list[int]) -> int:
        """Return the end of its line that a switch names, as an end or by its node."""
        ends = {"from": 2 * parts[0], "to": 2 * parts[-1] + 1}
        at_node = (
            e for e, s in ends.items() if self.drawing.group[s].name == switch.cells.get("bus")
        )
        if not (end := switch.cells.get("end") or next(at_node, "")):
            switch.doubt(guesses.WHICH_END)
        return ends[end or "from"]

    def _switch(self, switch: Feature, hits: list[Hit]) -> None:
        drawing, best = self.drawing, self._best(switch, hits)
        spot, line = self._on(switch, best), drawing.lines[best.part]
        here = [hit for hit in hits if hit.gap_m <= best.gap_m + drawing.join_m]
        is_alone = best.gap_m <= EXACT_M and not any(
            hit.gap_m <= 10 * EXACT_M for hit in here if hit is not best
        )
        found = Switch(switch, spot, best.part if is_alone else -1)
        others = [hit for hit in here if not drawing.is_close_to(spot, hit) and hit is not best]
        beside = next((hit for hit in others if drawing.lines[hit.part].kv == line.kv), None)
        if beside:
            along_m, end = drawing.nearest_spot(beside)
            loose = drawing.is_loose(spot) + (along_m <= drawing.join_m and drawing.is_loose(end))
            if (
                loose == 2
                or (loose and switch.is_open and not is_alone)
                or (switch.is_open and drawing.is_loose(spot))
            ):
                if loose < 2 or len(others) > 1 or beside.gap_m > EXACT_M:
                    switch.doubt(guesses.WHICH_SIDE, line.id, drawing.lines[beside.part].id)
                drawing.add_bridge(spot, drawing.spot_at(beside), switch)
                return
            found.beside = beside if switch.is_open and not is_alone else None
        rivals = [h for h in others if agree(drawing.lines[h.part].circuit, switch.circuit)]
        if rivals and not is_alone:
            switch.doubt(guesses.WHICH_SIDE, line.id)
        self.switches.append(found)

    def put_behind(self, switch: Switch, equipment: Feature) -> None:
        """Make a switch that of a transformer, a generator or a capacitor on its pole."""
        drawing = self.drawing
        spot = drawing.add_spot(drawing.xy[switch.spot], drawing.group[switch.spot].kv)
        own = [at for at, bridge in enumerate(drawing.bridges) if bridge.feature is equipment]
        for at in own:
            drawing.bridges[at] = drawing.bridges[at]._replace(one=spot)
        for placed in () if own else self.placed.values():
            placed[:] = [(each, spot if each is equipment else at) for each, at in placed]
        drawing.add_bridge(switch.spot, spot, switch.feature)


def _closest(levels: list[float], kv: float, other_kv: float) -> float | None:
    """Return the level of lines that a winding is on. Its rated voltage may be a little off."""
    near = [level for level in levels if kv and abs(level - kv) <= 0.15 * kv]
    near = [level for level in near if abs(level - kv) <= abs(level - other_kv)]
    return min(near, key=lambda level: abs(level - kv), default=None)
