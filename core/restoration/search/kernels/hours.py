"""The feeders under trial at the other hours that bind, and as a fault current sees them."""

import math
from typing import Any

from core.jit import inlined, inner
from core.powerflow.sweep import abs2, branch_flow, sweep
from core.restoration.search.kernels.arrays import SearchArrays

LEAST_NEED = 0.01


@inner
def drop_per_load(path_z: complex) -> float:
    """The voltage drop that a unit load at a typical power factor causes."""
    return 0.9 * path_z.real + 0.44 * abs(path_z.imag) + 1e-5


@inlined
def _set_load(s: SearchArrays, hour: Any, bus: int) -> None:
    s.hour_load[bus] = hour[bus].net - (hour[bus].block if s.bus[bus].shed else 0j)
    for index in range(len(s.unit) if s.bus[bus].has_unit and s.run[0].units else 0):
        unit = s.unit[index]
        if unit.bus == bus and (unit.forming or unit.output != unit.present):
            s.hour_load[bus] += hour[index].present - (0j if unit.forming else unit.output)


@inner
def sweep_feeder(s: SearchArrays, feeder: Any, out: Any, tolerance: float) -> complex:
    """Solve a feeder with `hour_load`. Return the current that it draws, or else NaN."""
    forest = s.forest
    current, head = forest.y[out.start] * feeder.v, out.start + 1
    while head < out.end:
        if not sweep(forest, head, head + forest.size[head], s.hour_load, tolerance):
            return complex(math.nan, 0.0)
        current += forest.gain[head] * forest.j[head]
        head += forest.size[head]
    return complex(current)


@inlined
def current_squared(s: SearchArrays, at: int) -> float:
    """In the branch that feeds a position, at whichever end carries more."""
    if s.branch[s.forest.branch[at]].plain:
        return abs2(s.forest.j[at])
    return branch_flow(s.grid, s.forest, at)[0]


@inlined
def solve_hours(s: SearchArrays, feeder: Any, out: Any, tolerance: float, slack: float) -> bool:
    """Raise each node's `over` and `beyond` to their worst. Return whether the flows converge."""
    forest, root = s.forest, out.start
    for index in range(len(s.hour)):
        hour = s.hour[index]
        _set_load(s, hour, feeder.root)
        for at in range(root + 1, out.end):
            _set_load(s, hour, forest.bus[at])
            forest.v[at] = hour[forest.bus[at]].v
        current = sweep_feeder(s, feeder, out, tolerance)
        if math.isnan(current.real):
            return False
        hour[out.slot].draw = feeder.v * current.conjugate()
        for at in range(root + 1, out.end):
            node, bus, row = s.node[at], hour[forest.bus[at]], forest.branch[at]
            squared = current_squared(s, at)
            cap, v2, bus.v = hour[row].cap * (1 + slack), abs2(forest.v[at]), forest.v[at]
            if squared > cap * cap:
                node.over = max(node.over, math.sqrt(squared) - cap)
            beyond = max(bus.low2 - v2, v2 - bus.high2) / 2 - min(slack, 5e-5) * v2
            node.beyond = max(node.beyond, beyond)
        if feeder.unit >= 0 and s.unit[feeder.unit].forming:
            supply = hour[out.slot].draw + s.hour_load[feeder.root]
            over = math.sqrt(abs2(supply)) - hour[feeder.unit].island_cap * (1 + slack)
            s.node[root].over = max(s.node[root].over, over, -supply.real)
    for at in range(root + 1, out.end):
        forest.v[at] = s.bus[forest.bus[at]].v
    return True


@inlined
def source_over(s: SearchArrays, index: int, slack: float) -> float:
    """How far a source passes its rating at the worst of these hours."""
    source, over = s.source[index], 0.0
    for at in range(len(s.hour) if source.cap < math.inf else 0):
        hour = s.hour[at]
        _set_load(s, hour, source.bus)
        supply = s.hour_load[source.bus] + s.grid.bus_y[source.bus].conjugate() * source.v**2
        for row in range(source.first_feeder, source.end_feeder):
            supply += hour[s.feeder[row].trial if s.feeder[row].touched else row].draw
        over = max(over, math.sqrt(abs2(supply)) - hour[index].source_cap * (1 + slack))
    return over


@inlined
def mark_uncovered(s: SearchArrays, feeder: Any, out: Any) -> None:
    """All below a bus that its protection does not reach has to be fed some other way."""
    forest, root = s.forest, s.node[out.start]
    root.fault_z, root.trip = feeder.fault_z, 0.0
    for at in range(out.start + 1, out.end):
        node, above, row = s.node[at], s.node[forest.up[at]], forest.branch[at]
        branch, bus = s.branch[row], s.bus[forest.bus[at]]
        if s.grid.to_bus[row] == forest.bus[at]:
            node.fault_z, trip = above.fault_z / branch.turns2 + branch.fault_z, branch.trip_down
        else:
            node.fault_z, trip = (above.fault_z + branch.fault_z) * branch.turns2, branch.trip_up
        node.trip = above.trip if trip < 0 else trip
        fault = bus.fault_volts / math.sqrt(abs2(node.fault_z))
        if fault < max(bus.reach * node.trip, bus.least_fault) or fault > branch.most_fault:
            node.over = max(node.over, math.sqrt(abs2(forest.j[at])) + LEAST_NEED)
