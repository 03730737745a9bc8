"""The smallest changes to a state. Each keeps the tallies, and is journalled so as to be undone."""

from typing import Any

from core.jit import inner
from core.restoration.search.kernels.arrays import SearchArrays

SWITCH, SUPPLY, SHED, FORMING, OUTPUT = range(5)


@inner
def _apply(s: SearchArrays, kind: int, index: int, output: complex) -> complex:
    """Toggle a flag, or set a generator's output and return the old one."""
    run = s.run[0]
    if kind == SWITCH:
        branch = s.branch[index]
        sign = 1 if branch.closed == branch.start else -1
        branch.closed = not branch.closed
        run.operations += sign * branch.operations
        run.minutes += sign * branch.minutes
        run.awkward += sign * branch.awkward
        run.signature ^= (index + 1) * 2654435761
        return output
    if kind >= FORMING:
        unit = s.unit[index]
        index = unit.bus
        run.units -= unit.forming or unit.output != unit.present
        s.bus[index].output -= 0j if unit.forming else unit.output
        if kind == FORMING:
            unit.forming = not unit.forming
        else:
            unit.output, output = output, unit.output
        run.units += unit.forming or unit.output != unit.present
        s.bus[index].output += 0j if unit.forming else unit.output
    bus = s.bus[index]
    if kind == SUPPLY:
        bus.dark = not bus.dark
        sign = 1 if bus.dark else -1
        run.unserved += sign * bus.value
        run.unserved_kva += sign * bus.kva
    elif kind == SHED:
        bus.shed = not bus.shed
        sign = 1 if bus.shed else -1
        run.shed_cost += sign * bus.price
        run.shed_count += sign
        run.signature ^= (index + 1) * 40503 << 20
    s.load[index] = bus.demand - bus.output - (bus.block if bus.shed else 0j)
    return output


@inner
def change(s: SearchArrays, kind: int, index: int, output: complex) -> None:
    entry = s.change[s.run[0].changes]
    s.run[0].changes += 1
    entry.kind, entry.index, entry.output = kind, index, _apply(s, kind, index, output)


@inner
def touch(s: SearchArrays, feeder: int) -> None:
    """Have a feeder solved again. A source bus has none (-1)."""
    if feeder >= 0 and not s.feeder[feeder].touched:
        s.feeder[feeder].touched = True
        s.touched[s.run[0].touched] = feeder
        s.run[0].touched += 1


@inner
def finish(s: SearchArrays, keep: bool) -> None:
    """End the move under trial, undoing it unless it is kept."""
    run = s.run[0]
    if not keep:
        for at in range(run.changes - 1, -1, -1):
            _apply(s, s.change[at].kind, s.change[at].index, s.change[at].output)
    for at in range(run.touched):
        s.feeder[s.touched[at]].touched = False
    run.changes, run.touched, run.estimate = 0, 0, -run.need


@inner
def cost(run: Any) -> float:
    return run.unserved + run.shed_cost + run.switch_cost * run.operations


@inner
def goal(run: Any) -> float:
    """What a walk minimises, apart from the penalty on broken limits."""
    load = (
        run.per_unserved * run.unserved
        + run.per_kva * run.unserved_kva
        + run.per_shed * run.shed_cost
    )
    over_cap = max(run.operations - run.most_operations, 0) * run.operation_need
    return (
        load
        + (run.barrier if load > run.target else 0.0)
        + run.per_operation * run.operations
        + run.per_minute * run.minutes
        + run.per_unit * run.units
        + run.penalty * over_cap
    )
