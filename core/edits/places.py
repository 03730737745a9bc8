"""Where the buses of two imports stand, on one map."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from core.edits.plain import Plain, PlainTable
from core.network.columns import Floats
from core.network.graph import label_nodes

DEGREES = ("longitude", "latitude")
METRES_PER_DEGREE = 111_195.0
#: Two points this close are on one pole, and an element that has moved further than `FAR_M` is
#: taken for another. Coordinates with no known unit are measured by the usual length of a branch.
SAME_POLE_M, FAR_M = 1.0, 200.0
SAME_POLE_SPANS, FAR_SPANS = 0.02, 5.0


@dataclass(frozen=True)
class Places:
    """Each side gives `[east, north]` by bus, for the buses that have a position."""

    old: Mapping[str, Floats]
    new: Mapping[str, Floats]
    same_pole: float
    far: float
    #: The positions come from longitude and latitude, so that a distance is one on the ground.
    is_on_ground: bool

    def distance(self, old_bus: object, new_bus: object) -> float:
        """Return NaN if either has no position."""
        if old_bus not in self.old or new_bus not in self.new:
            return np.nan
        return float(np.hypot(*(self.old[str(old_bus)] - self.new[str(new_bus)])))

    def poles(self) -> tuple[dict[str, int], dict[str, int]]:
        """Return a number by old bus and by new bus, which is equal for those on one pole."""
        if not (self.old and self.new):
            return {}, {}
        points, which = np.unique([*self.old.values(), *self.new.values()], False, True, axis=0)
        pairs = KDTree(points).query_pairs(self.same_pole, output_type="ndarray")
        labels = label_nodes(len(points), pairs[:, 0], pairs[:, 1])[which.ravel()].tolist()
        count = len(self.old)
        return (
            dict(zip(self.old, labels[:count], strict=True)),
            dict(zip(self.new, labels[count:], strict=True)),
        )


def places_of(old: Plain, new: Plain) -> Places:
    before, after = (_points(each["buses"], DEGREES) for each in (old, new))
    if before and after:
        narrowing = np.cos(np.radians(np.median([point[1] for point in after.values()])))
        scale = METRES_PER_DEGREE * np.array([narrowing, 1])
        before, after = ({bus: xy * scale for bus, xy in e.items()} for e in (before, after))
        return Places(before, after, SAME_POLE_M, FAR_M, is_on_ground=True)
    before, after = (_points(each["buses"], ("x", "y")) for each in (old, new))
    shift = map_shift(old, new, {bus: bus for bus in before})
    span = _usual_span(new, after)
    moved = {bus: xy + shift for bus, xy in before.items()}
    return Places(moved, after, SAME_POLE_SPANS * span, FAR_SPANS * span, is_on_ground=False)


def map_shift(old: Plain, new: Plain, buses: Mapping[str, str]) -> Floats:
    """Return how far the origin of `x` and `y` has moved, as it does when a network grows."""
    before, after = (_points(each["buses"], ("x", "y")) for each in (old, new))
    moves = [
        after[now] - before[was] for was, now in buses.items() if was in before and now in after
    ]
    if not moves:
        return np.zeros(2)
    shift = np.median(moves, axis=0)
    is_shared = np.hypot(*(moves - shift).T) <= _usual_span(new, after) / 10
    return shift if is_shared.mean() > 0.5 else np.zeros(2)


def _points(buses: PlainTable, columns: tuple[str, str]) -> dict[str, Floats]:
    cells = [[_coordinate(cell) for cell in buses.column(name)] for name in columns]
    points = np.array(cells, float).reshape(2, -1).T
    return {buses.keys[row]: points[row] for row in np.flatnonzero(np.isfinite(points).all(1))}


def _coordinate(cell: str | float | None) -> float:
    try:
        return np.nan if cell is None else float(cell)
    except ValueError:
        return np.nan


def _usual_span(tables: Plain, points: Mapping[str, Floats]) -> float:
    ends = zip(*map(tables["branches"].column, ("from_bus", "to_bus")), strict=True)
    steps = [points[str(a)] - points[str(b)] for a, b in ends if a in points and b in points]
    lengths = np.hypot(*np.reshape(steps, (-1, 2)).T)
    return float(np.median(lengths[lengths > 0])) if lengths.any() else 0.0
