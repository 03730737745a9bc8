"""From a final state to a plan: sequenced, verified and costed, with no help from the search."""

import numpy as np

from core.monitor import Clock
from core.network.state import State
from core.powerflow.flow import with_holds
from core.restoration.darkness import dark_sections
from core.restoration.options import CostOptions
from core.restoration.result import Cost, Dispatch, Plan
from core.restoration.rules import shed_costs, unserved_costs
from core.switching.order import Order
from core.switching.outage import Outage
from core.switching.sequence import sequence
from core.switching.verify import verify


def plan_from_state(
    outage: Outage,
    state: State,
    options: CostOptions,
    with_return: bool = True,
    clock: Clock | None = None,
) -> Plan:
    """Raise `NoSafeSequenceError` unless the state is valid and can be reached safely."""
    state = with_holds(outage.network, state)
    order = sequence(outage, state, options, with_return, clock)
    verify(outage, state, order, options)
    return describe(outage, state, options, order)


def describe(outage: Outage, state: State, options: CostOptions, order: Order) -> Plan:
    flow = outage.flow(state)
    network, affected = outage.network, outage.isolation.affected
    kva, lost = np.abs(outage.load_kva), outage.lost_share(flow)
    operations = int((state.closed != outage.start.closed).sum())
    output_kva = np.where(state.forming, flow.island_kva, state.output_kva)
    changed = state.forming | (state.output_kva != outage.start.output_kva)
    return Plan(
        state=state,
        flow=flow,
        order=order,
        cost=Cost(
            unserved=float((unserved_costs(outage, options) * lost)[lost > 0].sum()),
            demand_response=float(shed_costs(outage, options)[state.shed].sum()),
            switching=float(options.switch_cost * operations),
        ),
        operations=operations,
        open_branches=tuple(network.open_branches(state.closed)),
        open_devices=tuple(network.open_devices(state.closed)),
        unserved_buses=tuple(network.buses.named(lost > 0)),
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
        restored_kva=float((kva * flow.served)[affected & flow.supplied].sum()),
        unserved_kva=float((kva * lost)[lost > 0].sum()),
        shed_kw=float(outage.block_kva.real[state.shed].sum()),
        dark_sections=dark_sections(outage, state, flow, options),
        existing_violations=tuple(outage.rated.violations(network, flow)),
    )
