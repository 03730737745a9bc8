"""From a final state to a plan: sequenced, verified and costed, with no help from the search."""

from dataclasses import replace

import numpy as np

from core.errors import NoSafeSequenceError
from core.network.state import State
from core.powerflow.flow import Flow
from core.restoration.darkness import dark_sections
from core.restoration.options import CostOptions
from core.restoration.region import Feeders, Region
from core.restoration.result import Cost, Dispatch, Plan
from core.restoration.rules import shed_costs, unserved_costs
from core.switching.incident import Incident
from core.switching.order import Order, Step
from core.switching.sequence import sequence
from core.switching.verify import verify
from core.text import tr


def plan_from_state(
    incident: Incident,
    state: State,
    options: CostOptions,
    feeders: Feeders | None = None,
    with_return: bool = True,
) -> Plan:
    """Raise `NoSafeSequenceError` unless the state is valid and can be reached safely."""
    region = (feeders or Feeders(incident)).changed_by(state)
    target = region.inside(state)
    order = sequence(region.incident, target, options, with_return)
    verify(region.incident, target, order, options)
    flow = incident.flow(state)
    if broken := incident.limits.violations(incident.network, flow):
        raise NoSafeSequenceError(tr("At the end, {limit}.", limit=broken[0]))
    return describe(incident, state, options, flow, with_the_rest(order, region, flow))


def describe(
    incident: Incident, state: State, options: CostOptions, flow: Flow, order: Order
) -> Plan:
    network, affected = incident.network, incident.isolation.affected
    kva, unserved = np.abs(incident.load_kva), affected & ~flow.supplied
    operations = int((state.closed != incident.start.closed).sum())
    output_kva = np.where(state.forming, flow.island_kva, state.output_kva)
    changed = state.forming | (state.output_kva != incident.start.output_kva)
    return Plan(
        state=state,
        flow=flow,
        order=order,
        cost=Cost(
            unserved=float(unserved_costs(incident, options)[unserved].sum()),
            demand_response=float(shed_costs(incident, options)[state.shed].sum()),
            switching=float(options.switch_cost * operations),
        ),
        operations=operations,
        open_branches=tuple(network.branches.ids(~state.closed)),
        unserved_buses=tuple(network.buses.ids(unserved)),
        shed_buses=tuple(network.buses.ids(state.shed)),
        dispatch=tuple(
            Dispatch(
                network.generators.id[unit],
                float(output_kva[unit].real),
                float(output_kva[unit].imag),
                bool(state.forming[unit]),
            )
            for unit in np.flatnonzero(changed & flow.supplied[network.generators.bus])
        ),
        restored_kva=float(kva[affected & flow.supplied].sum()),
        unserved_kva=float(kva[unserved].sum()),
        shed_kw=float(incident.block_kva.real[state.shed].sum()),
        dark_sections=dark_sections(incident, state, flow.supplied, options),
        existing_violations=tuple(incident.rated.violations(network, flow)),
    )


def with_the_rest(order: Order, region: Region, flow: Flow) -> Order:
    """A step reports the extremes of the whole network, not just of the feeders it was made on."""
    if region.buses.all():
        return order
    network = region.whole.network
    v_pu = np.where(region.buses | ~flow.supplied, np.inf, flow.v_pu)
    loading_pct = np.where(region.branches, 0, 100 * flow.i_a / network.branches.max_a)
    bus, branch = v_pu.argmin(), loading_pct.argmax()

    def widened(step: Step) -> Step:
        if v_pu[bus] < (step.v_min_pu or np.inf):
            step = replace(step, v_min_pu=float(v_pu[bus]), v_min_bus=network.buses.id[bus])
        if loading_pct[branch] > (step.loading_pct or 0):
            name = network.branches.id[branch]
            step = replace(step, loading_pct=float(loading_pct[branch]), loading_branch=name)
        return step

    return replace(
        order,
        steps=tuple(map(widened, order.steps)),
        return_steps=tuple(map(widened, order.return_steps)),
    )
