"""What would follow if switches were operated by hand. Nothing is refused; dangers are named."""

from contextlib import suppress
from dataclasses import dataclass

from core.errors import FlowError, LoopError
from core.network.schema import DISCONNECTOR
from core.network.state import State
from core.network.topology import trace
from core.powerflow.flow import Flow
from core.switching.incident import Incident
from core.switching.replay import flow_after, roots_of
from core.switching.simulator import NO_CURRENT_A
from core.text import listing, tr

MOST_LIMITS = 3


@dataclass(frozen=True, eq=False)
class Assessment:
    """`dangers` keep the state from being a plan; `remarks` are for the order to deal with."""

    flow: Flow | None  # None if there is no solution
    dangers: tuple[str, ...]
    remarks: tuple[str, ...]


def assess(incident: Incident, state: State, before: State | None = None) -> Assessment:
    """`before` is the state that the last operation was made in."""
    network, isolation = incident.network, incident.isolation
    branches, tree = network.branches, trace(network, state.closed, roots_of(incident, state))
    live, dangers, remarks = tree.supplied, [], []
    fed = isolation.out_branches & state.closed & live[branches.from_bus]
    if not incident.planned and (fed.any() or (live & isolation.out_buses).any()):
        dangers.append(tr("The fault is energised."))
    if (unisolated := state.closed & isolation.boundary).any():
        dangers.append(tr("To isolate, open {ids}.", ids=listing(branches.ids(unisolated))))
    if (stuck := (state.closed != incident.start.closed) & ~incident.movable).any():
        dangers.append(tr("These switches must not move: {ids}.", ids=listing(branches.ids(stuck))))
    if len(tree.loop_branches):
        loop = [row for row in tree.loop(tree.loop_branches[0]) if incident.movable[row]]
        dangers.append(tr("A loop is closed. Open one of {ids}.", ids=listing(branches.ids(loop))))
    if (dark := isolation.healthy & ~live).any():
        dangers.append(tr("Healthy buses are dark: {ids}.", ids=listing(network.buses.ids(dark))))
    try:
        flow = flow_after(incident, state)
    except (FlowError, LoopError):
        return Assessment(None, (*dangers, tr("The voltage collapses.")), ())
    broken = incident.limits.violations(network, flow)
    dangers += [tr("Limit broken: {limit}.", limit=limit) for limit in broken[:MOST_LIMITS]]
    if len(broken) > MOST_LIMITS:
        dangers.append(tr("Further limits broken: {count}.", count=len(broken) - MOST_LIMITS))
    if before is not None:
        moved = (state.closed != before.closed) & (branches.switch == DISCONNECTOR)
        with suppress(FlowError, LoopError):
            i_a = flow.i_a + flow_after(incident, before).i_a if moved.any() else flow.i_a
            remarks += [
                tr("Disconnector {id} would switch load: the order must de-energise it.", id=name)
                for name in branches.ids(moved & (i_a > NO_CURRENT_A))
            ]
    return Assessment(flow, tuple(dangers), tuple(remarks))
