"""What each feeder carries in one flow."""

from dataclasses import dataclass

import numpy as np

from core.network.feeders import feeders_in
from core.network.model import Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.extremes import lowest_bus, main_buses, most_loaded
from core.powerflow.result import Flow


@dataclass(frozen=True)
class FeederLoad:
    name: str
    i_a: float  # at its head
    customers: float
    loading_pct: float | None  # of the most loaded branch of its trunk
    loading_branch: str | None
    mv_min_pu: float | None
    mv_min_bus: str | None


def feeder_loads(network: Network, state: State, flow: Flow) -> tuple[FeederLoad, ...]:
    feeders, tree = feeders_in(network), trace(network, state.closed, state.roots(network))
    of_bus, of_branch = feeders.of_buses(tree), np.full(len(network.branches) + 1, -1)
    of_branch[tree.edge] = of_bus
    customers, main, found = np.nan_to_num(network.buses.customers), main_buses(network), []
    for at, (name, head) in enumerate(zip(feeders.name, feeders.head.tolist(), strict=True)):
        row = most_loaded(network, flow.i_a, of_branch[:-1] == at)
        bus = lowest_bus(flow.v_pu, main & (of_bus == at))
        found.append(
            FeederLoad(
                name,
                float(flow.i_a[head]),
                float(customers[of_bus == at].sum()),
                None if row is None else float(100 * flow.i_a[row] / network.rated_a[row]),
                None if row is None else network.branches.id[row],
                None if bus is None else float(flow.v_pu[bus]),
                None if bus is None else network.buses.id[bus],
            )
        )
    return tuple(found)
