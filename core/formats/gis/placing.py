"""Finds the line that a point is on, and puts loads, generators and capacitors there."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from core.errors import is_unknown
from core.formats.gis.drawing import Drawing, Group, Hit, agree, places_of, points_of
from core.formats.gis.features import Feature
from core.formats.report import ImportReport, note
from core.network import guesses
from core.network.schema import LOW_VOLTAGE_KV
from core.text import mark, number

#: A point that is on no line is taken to the nearest within this distance: a source from the
#: middle of its yard, and a customer over a service line that is not drawn.
YARD_M, SERVICE_M = 100.0, 500.0
_ON_LOW_VOLTAGE = ("loads", "generators")
_TOO_FAR = mark("They are not near any line, or have no geometry.")


class Placer:
    def __init__(
        self, drawing: Drawing, features: dict[str, list[Feature]], report: ImportReport
    ) -> None:
        self.drawing, self.features, self.report = drawing, features, report
        #: By role: the features that have found a spot, with it.
        self.placed: dict[str, list[tuple[Feature, int]]] = {
            role: [] for role in ("sources", "transformers", "loads", "generators", "capacitors")
        }
        self.placed |= {"buses": [], "regulators": []}
        #: By a transformer's id, the spot that its customers are on.
        self._secondaries: dict[str, int] = {}
        #: The transformers whose low-voltage lines are not drawn.
        self._lumped: list[Feature] = []
        self._moved: list[str] = []

    def _near(self, role: str) -> Iterator[tuple[Feature, Any, list[Hit]]]:
        """Yield each feature with its place, and the lines near it that it may belong to."""
        drawing, points = self.drawing, points_of(features := self.features[role])
        every = drawing.hits(points, drawing.near_m)
        for feature, xy, hits in zip(features, places_of(points).tolist(), every, strict=True):
            if hits and role not in ("transformers", "sources"):
                hits = [hit for hit in hits if agree(feature.kv, drawing.lines[hit.part].kv)] or [
                    hit for hit in hits if is_low(drawing.lines[hit.part].kv) == is_low(feature.kv)
                ]
            yield feature, xy, hits

    def _best(self, feature: Feature, hits: list[Hit], lowest: bool = False) -> Hit:
        """Among the lines on its pole, take its own circuit's, and then the highest voltage's."""
        lines, reach_m = self.drawing.lines, hits[0].gap_m + self.drawing.join_m
        return min(
            (hit for hit in hits if hit.gap_m <= reach_m),
            key=lambda hit: (
                lines[hit.part].id != feature.cells.get("branch"),
                not agree(lines[hit.part].circuit, feature.circuit),
                lines[hit.part].kv * (1 if lowest else -1),
            ),
        )

    def _on(self, feature: Feature, hit: Hit) -> int:
        if hit.gap_m > self.drawing.join_m:
            self._say_moved(feature, hit.gap_m, self.drawing.lines[hit.part].id)
        return self.drawing.spot_at(hit)

    def _say_moved(self, feature: Feature, gap_m: float, target: str) -> None:
        feature.doubt(guesses.OFF_LINE, target)
        self._moved.append(f"{feature.id} ({number(gap_m, 1)} m)")

    def _drop(self, role: str, features: list[Feature]) -> None:
        for feature in features:
            self.report.account.drop(feature.layer.name, _TOO_FAR, 1, feature.amounts(role))
        text = mark("Points that are near no line, or have no geometry: {names}.")
        note(self.report.left_out, text, (feature.id for feature in features), 100)

    def _by_name(self, feature: Feature) -> int | None:
        """A name that leads nowhere is a mistake, unless the feature's place says where it is."""
        named = self.drawing.named
        for key, spots in (("bus", named), ("from_bus", named), ("transformer", self._secondaries)):
            if (name := feature.cells.get(key)) in spots:
                return spots[name]
            if name and feature.shape is None:
                raise feature.error(is_unknown(key, name))
        return None

    def _nearest(self, features: list[Feature], takes: Any, within_m: float) -> list[Hit | None]:
        """Return for each feature the nearest line of a voltage that it `takes`, or None."""
        drawing, found = self.drawing, list[Hit | None]([None] * len(features))
        parts = np.flatnonzero([takes(line.kv) for line in drawing.lines] if features else [])
        points = points_of(features)
        rows, near = shapely.STRtree(drawing.shapes[parts]).query_nearest(points, within_m)
        for row, hit in drawing.measure(points, rows, parts[near]):
            found[row] = found[row] or hit
        return found

    def _shunts(self, role: str, switched: set[Group]) -> None:
        """Place loads, generators or capacitors. The groups that have a switch are `switched`."""
        drawing, placed, off = self.drawing, self.placed[role], []
        units = points_of(self._lumped)
        lumped = shapely.STRtree(units)
        for feature, _, hits in self._near(role):
            spot = self._by_name(feature)
            if spot is None and hits and hits[0].gap_m <= drawing.join_m:
                spot = drawing.spot_at(self._best(feature, hits, role in _ON_LOW_VOLTAGE))
            if spot is None:
                off.append(feature)
            else:
                placed.append((feature, spot))
        lost, has_low = [], bool(self._lumped) or any(is_low(each.kv) for each in drawing.lines)
        for goes_low in (False, True):
            low_ones = has_low and role in _ON_LOW_VOLTAGE
            own = [f for f in off if goes_low == (low_ones and f.kv <= LOW_VOLTAGE_KV)]
            hits_of = self._nearest(own, is_low if goes_low else lambda _: True, SERVICE_M)
            pairs, gaps = lumped.query_nearest(points_of(own if goes_low else []), SERVICE_M, True)
            unit_of = {row: (gap, k) for row, k, gap in zip(*pairs.tolist(), gaps, strict=True)}
            for row, (feature, hit) in enumerate(zip(own, hits_of, strict=True)):
                gap_m, unit = unit_of.get(row, (math.inf, -1))
                if hit and hit.gap_m < gap_m:
                    # A service line starts at a pole. At a switch's, it could land on either side.
                    spot = drawing.nearest_spot(hit)[1]
                    is_switched = drawing.group[spot] in switched
                    placed.append((feature, drawing.spot_at(hit) if is_switched else spot))
                    self._say_moved(feature, hit.gap_m, drawing.lines[hit.part].id)
                elif unit >= 0:
                    placed.append((feature, self._secondaries[self._lumped[unit].id]))
                    self._say_moved(feature, gap_m, self._lumped[unit].id)
                else:
                    lost.append(feature)
        self._drop(role, lost)


def is_low(kv: float) -> bool:
    return 0 < kv <= LOW_VOLTAGE_KV
