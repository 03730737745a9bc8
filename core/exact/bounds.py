"""Ranges that flows and voltages keep in every valid radial state, whatever the topology."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from core.exact.arcs import MARGIN, Arc, Region
from core.network.model import Complexes, Floats
from core.powerflow.layout import grid_of

#: Off-nominal ratios along one path are taken to multiply a current by no more than this.
MOST_GAIN = 100.0
#: This value, in per unit, stands for no lower bound.
_UNBOUNDED = -1e9


@dataclass(frozen=True, eq=False)
class Ranges:
    """Bounds in per unit. A complex bound holds for P and Q separately.

    The bounds of an arc hold only while it is in use.
    """

    least_drawn: Complexes  # by bus: what it and all that hangs from it by bridges draw
    least: dict[Arc, complex]  # what the arc delivers to its head, and so also takes in
    most_i: dict[Arc, float]  # through its series impedance
    low_v: Floats  # by bus: squared voltage
    high_v: Floats


def negative_part(power: Complexes | complex) -> Complexes:
    return np.minimum(np.real(power), 0) + 1j * np.minimum(np.imag(power), 0)


def least_shunt(y: Complexes | complex, high_v: Floats | float) -> Complexes:
    """Return the least P and Q that an admittance draws, at squared voltages up to `high_v`."""
    return negative_part(np.conj(y)) * high_v


def find_ranges(region: Region, least_load: Complexes, most_load: Floats) -> Ranges:
    """Return the bounds on every arc's flow and every bus's voltage.

    While a bus is supplied, its P and Q are at least `least_load`, and its |S| at most `most_load`.
    """
    low_v, high_v = region.squared_voltages
    bus_y = grid_of(region.network).bus_y
    kept = least_load + least_shunt(bus_y, high_v[:-1])
    current = most_load / np.sqrt(low_v[:-1]) + np.abs(bus_y) * np.sqrt(high_v[:-1])
    for arc, *_ in filter(None, region.along.values()):
        # Charging is counted at the buses, for every branch that might be closed.
        for bus, y in ((arc.head, arc.half_y), (arc.tail, arc.half_y * arc.gain**2)):
            if y:
                kept[bus] += least_shunt(y, high_v[bus])
                current[bus] += abs(y) * np.sqrt(high_v[bus])
        if arc.z.imag < 0:  # A series capacitor makes reactive power as the current rises.
            kept[[arc.head, arc.tail]] += 1j * _UNBOUNDED
    for bus, open_ended in region.open_ended.items():
        for _, y in open_ended:
            kept[bus] += least_shunt(y, high_v[bus])
            current[bus] += abs(y) * np.sqrt(high_v[bus])
    least, most_i = _accumulate(region, kept, current)
    for arc in region.arcs:
        charging = abs(arc.half_y) * np.sqrt(high_v[arc.head])
        most_i[arc] = min(most_i[arc], arc.max_i + charging)
    return Ranges(kept, least, most_i, low_v, _highest_voltages(region, least))


def _accumulate(
    region: Region, kept: Complexes, current: Floats
) -> tuple[dict[Arc, complex], dict[Arc, float]]:
    """Return each arc's least power and highest current.

    Each mesh is summed into the bus that it hangs from, the farthest first.
    """
    least, most_i = {}, {}
    for entry, buses in reversed(region.meshes):
        inner = [arc for bus in buses for arc in region.into[bus] if not arc.bridge]
        steps = {arc.edge: abs(np.log(arc.gain)) for arc in inner}
        gain = np.exp(min(sum(steps.values()), np.log(MOST_GAIN)))
        total_i = float(gain * current[buses].sum())
        exported = dict(zip(buses, negative_part(kept[buses]).tolist(), strict=True))
        all_exported = sum(exported.values())
        for arc in inner:
            others = all_exported - exported[arc.head] - exported.get(arc.tail, 0)
            least[arc], most_i[arc] = complex(kept[arc.head] + others), total_i
        if entry:
            certain = [bus for bus in buses if region.required[bus] or bus == entry.head]
            total = complex(all_exported + sum(kept[bus] - exported[bus] for bus in certain))
            least[entry], most_i[entry] = total, total_i
            if not region.is_root(entry.tail):
                kept[entry.tail] += total if entry.always_used else negative_part(total)
                current[entry.tail] += total_i * entry.gain
    return least, most_i


def _highest_voltages(region: Region, least: dict[Arc, complex]) -> Floats:
    """Return the highest squared voltage that any path from a root can bring to each bus."""
    (low_v, limit), arcs = region.squared_voltages, region.arcs
    tails, heads = [arc.tail for arc in arcs], [arc.head for arc in arcs]
    gain = np.array([arc.gain**2 for arc in arcs])
    drop = np.array(
        [2 * (arc.z.conjugate() * least[arc]).real if arc.z.imag >= 0 else -np.inf for arc in arcs]
    )
    high_v = limit.copy()
    high_v[region.buses] = low_v[region.buses]
    high_v = _widest_paths(high_v, limit, tails, heads, gain, drop, len(region.buses))
    high_v[region.buses] *= 1 + MARGIN
    return high_v


def capacities(region: Region, ranges: Ranges, direction: complex) -> dict[Arc, float]:
    """Return the most that each arc can carry, along a direction of the P-Q plane.

    The direction lies in the first quadrant. The capacity is that of the widest path from a root,
    where each bus on the way takes its own load off.
    """
    arcs = region.arcs
    if any(arc.z.imag < 0 for arc in arcs):
        return {}

    def along(power: complex | Complexes) -> float:
        return float((power * direction.conjugate()).real)

    row = {arc: index for index, arc in enumerate(arcs)}
    limit = np.array([ranges.most_i[a] * a.gain * np.sqrt(ranges.high_v[a.tail]) for a in arcs])
    feeds, fed, kept = [], [], []
    for bus in region.buses:
        onward = region.out_of[bus]
        least = {
            a: along(ranges.least[a] if a.always_used else negative_part(ranges.least[a]))
            for a in onward
        }
        everything = along(ranges.least_drawn[bus]) + sum(least[a] for a in onward if not a.bridge)
        for feed, arc in product(region.into[bus], onward):
            if feed.edge != arc.edge:
                feeds.append(row[feed])
                fed.append(row[arc])
                kept.append(everything - least[arc])
    start = np.where([region.is_root(arc.tail) for arc in arcs], limit, -limit)
    most = _widest_paths(
        start, limit, feeds, fed, np.ones(len(kept)), np.array(kept), len(region.buses)
    )
    return dict(zip(arcs, (most + MARGIN * limit).tolist(), strict=True))


def _widest_paths(
    start: Floats, limit: Floats, tails: list[int], heads: list[int], gain: Floats, loss: Floats,
    steps: int,
) -> Floats:  # fmt: skip
    """Return the most that can arrive at each node, over a path of up to `steps` links.

    Each link multiplies what it carries by its `gain`, and then subtracts its `loss`.
    """
    tail, head, most = np.array(tails, np.int64), np.array(heads, np.int64), start
    for _ in range(steps):
        raised = most.copy()
        np.maximum.at(raised, head, np.minimum(gain * most[tail] - loss, limit[head]))
        if np.array_equal(raised, most):
            break
        most = raised
    return most
