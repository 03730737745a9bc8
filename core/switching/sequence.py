"""From any state to any other, in safe steps."""

import numpy as np

from core.errors import FlowError, LoopError, NoSafeSequenceError
from core.network.state import State
from core.switching.incident import Incident
from core.switching.narrate import narrate, write_order
from core.switching.options import SwitchingOptions
from core.switching.order import Order, Step
from core.switching.replay import repaired
from core.switching.search import find_path
from core.switching.simulator import Blocked, Leeway, Position, Simulator
from core.text import listing, tr


def sequence(
    incident: Incident, target: State, options: SwitchingOptions, with_return: bool = True
) -> Order:
    """The order from `incident.start`, after the trips, to `target`; then back to normal.

    Raises `NoSafeSequenceError` with the reason. Isolating alone and the way back always get an
    order: a step of theirs that has to break a rule carries a caution.
    """
    _check_target(incident, target)
    sim = Simulator(incident, target, options)
    last = _path(sim, Leeway.ANY if _only_isolates(incident, target) else Leeway.UNAVOIDABLE_DUTY)
    back: tuple[Step, ...] = ()
    if with_return:
        normal = State.normal(incident.network)
        way_back = Simulator(repaired(incident, last.state), normal, options, last.tripped)
        back = narrate(way_back, _path(way_back, Leeway.ANY), undoing=incident)
    return write_order(sim, last, back)


def _path(sim: Simulator, most: Leeway) -> Position:
    """A clean path if there is one, or else one that takes the least leeway."""
    isolation = sim.incident.isolation
    has_duty = (sim.disconnector & (isolation.tripped | isolation.boundary)).any()
    for leeway in Leeway:
        if leeway <= most and (has_duty or leeway != Leeway.UNAVOIDABLE_DUTY):
            try:
                return find_path(sim, leeway)
            except Blocked as error:
                refusal = error
    raise NoSafeSequenceError(tr("No safe switching sequence was found. {why}", why=refusal))


def _only_isolates(incident: Incident, target: State) -> bool:
    isolated = vars(incident.isolated)
    return all(np.array_equal(column, isolated[name]) for name, column in vars(target).items())


def _check_target(incident: Incident, target: State) -> None:
    network, isolation = incident.network, incident.isolation
    stuck = (target.closed != incident.start.closed) & ~incident.movable
    if stuck.any():
        ids = listing(network.branches.ids(stuck))
        raise NoSafeSequenceError(
            tr("These branches are locked or have no switch: {ids}.", ids=ids)
        )
    if (unisolated := target.closed & isolation.boundary).any():
        ids = listing(network.branches.ids(unisolated))
        raise NoSafeSequenceError(tr("These switches must be open to isolate: {ids}.", ids=ids))
    try:
        flow = incident.flow(target)
    except (LoopError, FlowError) as error:
        raise NoSafeSequenceError(str(error)) from None
    if (flow.supplied & isolation.out_buses).any():
        raise NoSafeSequenceError(tr("A generator would energise the isolated zone."))
    if (dark := isolation.healthy & ~flow.supplied).any():
        ids = listing(network.buses.ids(dark))
        raise NoSafeSequenceError(tr("These healthy buses would be left dark: {ids}.", ids=ids))
    broken = incident.limits.violations(network, flow)
    if broken and not _only_isolates(incident, target):
        raise NoSafeSequenceError(tr("In the final state {limit}.", limit=broken[0]))
