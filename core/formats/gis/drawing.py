"""The lines as they are drawn, and the places at which things are joined to them.

A *part* is one unbroken stretch of a line feature. A *spot* is a place on a part: part k starts at
spot 2k and ends at spot 2k + 1, and a *cut* is a spot in between. A few spots are on no part, such
as the secondary of a transformer that feeds no drawn line. A *group* is a set of joined spots.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from core.formats.gis.features import Feature
from core.network.columns import Floats

#: Places that are this near were snapped together by whoever drew them.
EXACT_M = 0.02
#: What lies within so many times the joining distance is a near miss.
NEAR_FACTOR, LEAST_NEAR_M = 3.0, 5.0
#: A line's direction at a spot is taken over this length.
HEADING_M = 5.0
#: A spot, and 1 or -1 for the way along its part in which a line leaves it.
Arm = tuple[int, int]


@dataclass(eq=False, slots=True)
class Group:
    """`kv` is 0, and `circuit` and `name` are empty, where they are not known."""

    spots: list[int]
    kv: float
    circuit: str
    name: str = ""
    #: It is where lines meet exactly, or is on a line's middle, so it is no loose end.
    is_firm: bool = False


class Join(NamedTuple):
    one: int
    other: int
    gap_m: float
    #: It is 0 for a sure join. Of the doubtful ones in a loop, that with the most is undone.
    doubt: float


class Hit(NamedTuple):
    """A part near some place, and how far along it the nearest point is."""

    gap_m: float
    part: int
    at_m: float


class Bridge(NamedTuple):
    """A switch or a transformer that is a branch of its own between two spots."""

    one: int
    other: int
    feature: Feature


class Drawing:
    def __init__(self, lines: Sequence[Feature], shapes: Any, join_m: float) -> None:
        """`lines` has the feature of each part, and `shapes` its geometry or None."""
        self.lines, self.shapes, self.join_m = lines, shapes, max(join_m, EXACT_M)
        self.near_m = max(NEAR_FACTOR * join_m, LEAST_NEAR_M)
        self.length_m: list[float] = np.nan_to_num(shapely.length(shapes)).tolist()
        self.tree = shapely.STRtree(shapes)
        ends = np.column_stack([shapely.get_point(shapes, 0), shapely.get_point(shapes, -1)])
        self.end_points = ends.ravel()
        self.ends: Floats = places_of(self.end_points)
        self.part: list[int] = np.arange(len(lines)).repeat(2).tolist()
        self.at_m = [at for length in self.length_m for at in (0.0, length)]
        self.xy: list[Any] = self.ends.tolist()
        self.group = [
            Group([spot], lines[part].kv, lines[part].circuit)
            for spot, part in enumerate(self.part)
        ]
        self.cuts: dict[int, list[int]] = defaultdict(list)
        self.joins: list[Join] = []
        self.bridges: list[Bridge] = []
        #: Pairs of spots within the joining distance that were not joined.
        self.apart: list[Join] = []
        #: The spot of each node that the file names.
        self.named: dict[str, int] = {}
        #: Spots with a short way between them. To join two would bypass what is on that way.
        self._close = DisjointSet(range(len(self.part)))
        for part, length in enumerate(self.length_m):
            if shapes[part] is not None and length <= 2 * self.join_m:
                self._close.merge(2 * part, 2 * part + 1)

    def finish(self) -> None:
        """Give back the memory of what only joining needs, which is much on a large network."""
        del self._close, self.tree, self.end_points
        self.joins.clear()

    def add_spot(self, xy: Any, kv: float = 0.0, part: int = -1, at_m: float = 0.0) -> int:
        spot, circuit = len(self.part), self.lines[part].circuit if part >= 0 else ""
        self.part.append(part)
        self.at_m.append(at_m)
        self.xy.append(xy)
        self.group.append(Group([spot], kv, circuit, is_firm=True))
        self._close.add(spot)
        return spot

    def node(self, name: str, xy: Any) -> int:
        """Return the spot of a named node, which is made if no line names it."""
        if name not in self.named:
            self.named[name] = spot = self.add_spot(xy)
            self.group[spot].name = name
        return self.named[name]

    def nearest_spot(self, hit: Hit) -> tuple[float, int]:
        """Return the part's spot that is nearest to a hit, after the distance along the part."""
        spots = (2 * hit.part, 2 * hit.part + 1, *self.cuts.get(hit.part, ()))
        return min((abs(self.at_m[spot] - hit.at_m), spot) for spot in spots)

    def spot_at(self, hit: Hit, within_m: float | None = None) -> int:
        """Return a spot within so far of a hit, or else cut the part there."""
        along_m, spot = self.nearest_spot(hit)
        if along_m <= (self.join_m if within_m is None else within_m):
            return spot
        point = shapely.line_interpolate_point(self.shapes[hit.part], hit.at_m)
        xy = shapely.get_coordinates(point)[0].tolist()
        cut = self.add_spot(xy, self.lines[hit.part].kv, hit.part, hit.at_m)
        for other in (2 * hit.part, 2 * hit.part + 1, *self.cuts[hit.part]):
            if abs(self.at_m[other] - hit.at_m) <= 2 * self.join_m:
                self._close.merge(cut, other)
        self.cuts[hit.part].append(cut)
        return cut

    def join(self, one: int, other: int, gap_m: float = 0.0, doubt: float = 0.0) -> None:
        kept, gone = self.group[one], self.group[other]
        if kept is gone:
            return
        if len(kept.spots) < len(gone.spots):
            kept, gone = gone, kept
        for spot in gone.spots:
            self.group[spot] = kept
        kept.spots += gone.spots
        kept.kv, kept.circuit = kept.kv or gone.kv, kept.circuit or gone.circuit
        kept.name = kept.name or gone.name
        kept.is_firm = kept.is_firm or gone.is_firm or gap_m <= EXACT_M
        self._close.merge(one, other)
        self.joins.append(Join(one, other, gap_m, doubt))

    def add_bridge(self, one: int, other: int, feature: Feature) -> None:
        self.bridges.append(Bridge(one, other, feature))
        self._close.merge(one, other)

    def are_close(self, one: int, other: int) -> bool:
        return bool(self._close.connected(one, other))

    def is_close_to(self, spot: int, hit: Hit) -> bool:
        along_m, other = self.nearest_spot(hit)
        return along_m <= 2 * self.join_m and self.are_close(spot, other)

    def is_loose(self, spot: int) -> bool:
        return len(self.group[spot].spots) == 1 and spot < len(self.ends)

    def hits(self, points: Any, within_m: float) -> list[list[Hit]]:
        """Return for each point the parts within so far of it, the nearest first."""
        found: list[list[Hit]] = [[] for _ in points]
        for row, hit in self.measure(points, *self.tree.query(points, "dwithin", within_m)):
            found[row].append(hit)
        return found

    def measure(self, points: Any, rows: Any, parts: Any) -> list[tuple[int, Hit]]:
        """Return a hit for each pair of a point's row and a part, the nearest first."""
        gaps = shapely.distance(points[rows], self.shapes[parts])
        at = shapely.line_locate_point(self.shapes[parts], points[rows])
        order = np.lexsort((parts, gaps.round(4)))
        hits = map(Hit, gaps[order].tolist(), parts[order].tolist(), at[order].tolist())
        return list(zip(rows[order].tolist(), hits, strict=True))

    def arms(self, spot: int) -> list[Arm]:
        """Return the lines that leave a spot's group."""
        found = []
        for each in self.group[spot].spots:
            if each < len(self.ends):
                found.append((each, 1 - 2 * (each % 2)))
            elif self.part[each] >= 0:
                found += [(each, 1), (each, -1)]
        return found

    def reached_from(self, spot: int, centre: Any, within_m: float) -> set[int]:
        """Return the spots that lines lead to from one, without leaving a circle."""
        found, waiting = {spot}, [spot]
        while waiting:
            part = self.part[spot := waiting.pop()]
            along = (2 * part, 2 * part + 1, *self.cuts.get(part, ())) if part >= 0 else ()
            for other in {*self.group[spot].spots, *along} - found:
                found.add(other)
                waiting += [other] * (math.dist(self.xy[other], centre) <= within_m)
        return found

    def heading(self, part: int, at_m: float, way: int) -> complex:
        """Return the direction in which a line leaves a place, as a number of size 1."""
        if self.shapes[part] is None:
            return 0j
        if at_m == (0.0 if way > 0 else self.length_m[part]):
            return complex(self._end_headings[2 * part + (way < 0)])
        along = [at_m, max(at_m + way * HEADING_M, 0.0)]
        here, there = shapely.get_coordinates(
            shapely.line_interpolate_point(self.shapes[part], along)
        )
        step = complex(*(there - here))
        return step / (abs(step) or 1.0)

    def heading_of(self, arm: Arm) -> complex:
        return self.heading(self.part[arm[0]], self.at_m[arm[0]], arm[1])

    @cached_property
    def _end_headings(self) -> Any:
        along = np.tile([HEADING_M, -HEADING_M], len(self.lines))
        steps = places_of(shapely.line_interpolate_point(self.shapes.repeat(2), along)) - self.ends
        steps = steps[:, 0] + 1j * steps[:, 1]
        return np.nan_to_num(steps / np.maximum(np.nan_to_num(abs(steps)), 1e-9))

    def gap_m(self, one: int, other: int) -> float:
        return math.dist(self.xy[one], self.xy[other])


def places_of(points: Any) -> Floats:
    """Return the coordinates of points, with NaN for a missing one."""
    return np.column_stack([shapely.get_x(points), shapely.get_y(points)])


def points_of(features: Sequence[Feature]) -> Any:
    """Return one point for each feature, or None."""
    return shapely.centroid(np.array([feature.shape for feature in features], object))


def agree(one: Any, other: Any) -> bool:
    """Return whether two voltages or two circuits are the same, or one is not known."""
    return not one or not other or one == other
