"""The load moves while the switching goes on, so each step is judged in the rows that it lasts."""

import numpy as np

from core.outage.hours import hours_of
from core.outage.judge import judge
from core.switching.sequencer.simulator import Later, Simulator
from core.switching.timetable.timeline import Timeline


def first_late_breach(there: Timeline) -> tuple[Later, str] | None:
    """The moment at which the order, by its own timetable, first breaks a limit; and how."""
    sim, judged = there.sim, set()
    if not (horizon := sim.outage.horizon):
        return None
    moments: dict[int, Later] = {}
    spells = zip(there.path[:-1], there.minutes, there.minutes[1:], strict=False)
    for at, first, last in spells:
        for row in range(max(horizon.row_at(first), 1), horizon.row_at(last) + 1):
            if at.flow is sim.start.flow or at.caution or (at.flow, row) in judged:
                continue
            judged.add((at.flow, row))
            if row not in moments:
                moments[row] = _later(sim, row)
            if cause := sim.judge_later(at, moments[row]).objection:
                return moments[row], cause
    return None


def _later(sim: Simulator, row: int) -> Later:
    hours, start = hours_of(sim.outage), sim.start
    moment, cold = hours.moment(row, np.inf), start.been_dark[sim.zones.of_bus]
    flow = judge(moment, start.state, cold=cold, off=start.tripped).flow
    limits = moment.limits.allowing(flow) if flow else moment.limits
    return Later(row, hours.horizon.period.time(row), moment, limits)
