"""What the search learns when the judge or the sequencer refuses one of its states."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import FlowError
from core.network.state import State
from core.outage.hours import Breach, hours_of
from core.outage.outage import Outage
from core.restoration.estimate.estimate import Estimate
from core.restoration.estimate.tightening import tightened
from core.switching.path import NoPathError

#: The most rows of a horizon that are searched, besides that of the fault.
MOST_HOURS = 8


class Refusal(NamedTuple):
    """The final state breaks a limit, or else no safe order leads to it."""

    state: State
    cause: Breach | NoPathError


def heeding(outage: Outage, searched: Estimate, refusals: list[Refusal], margin: float) -> Estimate:
    """Return the estimate to search next. It is the same one if nothing can be learnt."""
    estimate = searched
    for state, cause in refusals:
        with suppress(FlowError):
            if isinstance(cause, NoPathError):
                estimate = _after_no_path(outage, estimate, state, cause, margin)
            elif all(hour.row != cause.row for hour in estimate.others[len(searched.others) :]):
                estimate = _after_breach(outage, estimate, state, cause, margin)
    return estimate


def _after_breach(
    outage: Outage, estimate: Estimate, state: State, breach: Breach, margin: float
) -> Estimate:
    """Search the hour that broke too. If it has been searched, tighten its limits."""
    kinds, row = {each.kind for each in breach.violations}, breach.row
    is_timeless = bool(kinds) and kinds <= {"reach", "breaking", "phase", "output"}
    known = [hour for hour in estimate.others if hour.row == row]
    if "emergency" in kinds or (row and not known and not is_timeless):
        moment = hours_of(outage).moment(row)
        if "emergency" in kinds:  # In this hour the branch has to keep its normal rating.
            branch, emergency_a = (
                breach.violations[0].branch(outage.network),
                moment.limits.emergency_a,
            )
            known = [h for h in known if not np.asarray(h.estimate.real.limits.emergency_a)[branch]]
            emergency_a = np.where(np.arange(np.size(emergency_a)) == branch, 0.0, emergency_a)
            moment = replace(moment, limits=replace(moment.limits, emergency_a=emergency_a))
        if known or len(estimate.others) == MOST_HOURS:
            return estimate
        is_light = bool(kinds) and kinds <= {"v_max", "island_reverse"}
        return estimate.with_hour(row, moment, is_light)
    hours = estimate.others if "output" in kinds else () if is_timeless or not row else known[:1]
    others = tuple(
        replace(hour, estimate=tightened(hour.estimate, state, breach.violations, margin))
        if hour in hours
        else hour
        for hour in estimate.others
    )
    if is_timeless or not row:
        estimate = tightened(estimate, state, breach.violations, margin)
    return replace(estimate, others=others)


def _after_no_path(
    outage: Outage, estimate: Estimate, state: State, error: NoPathError, margin: float
) -> Estimate:
    """Put into the estimate whatever stood in the order's way."""
    obstacle, network = error.obstacle, outage.network
    early = [hour.row for hour in estimate.others if hour.is_early]
    if error.row is not None and error.row not in early and len(estimate.others) < MOST_HOURS:
        moment = hours_of(outage).moment(error.row, np.inf)
        return estimate.with_hour(error.row, moment, is_early=True)
    if obstacle.kind == "disconnector":
        link = estimate.stands_for[network.devices.branch[network.devices.index[obstacle.id]]]
        if (stuck := estimate.outage.movable & (np.arange(len(estimate.branches)) == link)).any():
            return estimate.with_outage(movable=estimate.outage.movable & ~stuck)
    running = estimate.tripped & (estimate.reduce(state).output_kva != 0)
    if estimate.counts_on_tripped and running.any():
        estimate = replace(estimate, counts_on_tripped=False)
    if estimate.phases:
        broken = obstacle.violation
        phases = estimate.phases.refusing(estimate.reduce(state), bool(broken and broken.sudden))
        # An estimate that is not folded has the right limits, and is wrong only about the order.
        limits = [broken] if broken and estimate.is_folded else []
        return tightened(replace(estimate, phases=phases), state, limits, margin)
    return estimate
