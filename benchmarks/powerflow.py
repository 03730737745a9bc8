"""Power flows a second over changing topologies, on one thread, against two peers.

Each flow starts flat on a new radial topology and stops at 1e-8 pu. The peers each run their
faster method: power-grid-model as one batch, pandapower with numba.
"""

import argparse
import time
from collections.abc import Callable

import numpy as np
import pandapower as pp
from power_grid_model import PowerGridModel, initialize_array

from core.errors import FlowError
from core.formats.load import load_network
from core.jit import kernel
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.network.topology import trace
from core.powerflow.flow import solve_flow
from core.powerflow.forest import Forest, build_forest, make_forest
from core.powerflow.grid import BASE_KVA, Grid
from core.powerflow.layout import grid_of
from core.powerflow.sweep import solve_forest
from tests.support.peers import to_pandapower, to_power_grid_model

TOLERANCE_PU = 1e-8


@kernel
def solve_batch(
    grid: Grid, closed: Flags, roots: Ints, root_v: Floats, load: Complexes, forest: Forest,
    v: Complexes,
) -> None:  # fmt: skip
    for row in range(len(closed)):
        count = build_forest(grid, closed[row], roots, root_v, forest)
        solve_forest(forest, count, load, TOLERANCE_PU)
        for at in range(count):
            v[row, forest.bus[at]] = forest.v[at]


def topologies(network: Network, count: int) -> Flags:
    """A random walk of branch exchanges that keeps the lowest voltage near its normal value."""
    rng, state, rows = np.random.default_rng(0), State.normal(network), []
    floor_pu = solve_flow(network).v_min_pu - 0.03
    while len(rows) < count:
        tie = rng.choice(np.flatnonzero(~state.closed))
        opened = rng.choice(trace(network, state.closed).loop(tie))
        trial = state.changed("closed", tie, True).changed("closed", opened, False)
        try:
            if opened != tie and solve_flow(network, trial).v_min_pu > floor_pu:
                state = trial
                rows.append(state.closed)
        except FlowError:
            continue
    return np.array(rows)


def seconds(job: Callable[[], object], repeats: int = 5) -> float:
    job()
    times = []
    for _ in range(repeats):
        started = time.thread_time()
        job()
        times.append(time.thread_time() - started)
    return float(np.median(times))


def measure(name: str, count: int) -> None:
    network = load_network(name)
    closed, sources = topologies(network, count), network.sources
    v = np.zeros((count, len(network.buses)), complex)
    arguments = (
        grid_of(network), closed, sources.bus.copy(), sources.v_pu.copy(),
        network.load_kva / BASE_KVA, make_forest(len(network.buses)), v,
    )  # fmt: skip
    ours = count / seconds(lambda: solve_batch(*arguments))

    data = to_power_grid_model(network)
    model, update = PowerGridModel(data), initialize_array("update", "generic_branch", closed.shape)
    update["id"] = data["generic_branch"]["id"]
    update["from_status"] = update["to_status"] = closed

    def batch(method: str) -> Floats:
        return model.calculate_power_flow(
            update_data={"generic_branch": update}, calculation_method=method, threading=-1,
            error_tolerance=TOLERANCE_PU, max_iterations=100,
            output_component_types={"node": ["u_pu"]},
        )["node"]["u_pu"]  # fmt: skip

    methods = ("newton_raphson", "iterative_current")
    pgm = max(count / seconds(lambda method=method: batch(method), 3) for method in methods)
    error_pu = np.abs(batch(methods[0]) - np.abs(v)).max()

    net = to_pandapower(network)

    def one_by_one() -> None:
        for row in closed[:20]:
            net.line["in_service"] = row
            pp.runpp(net, init="flat")

    panda = 20 / seconds(one_by_one, 3)
    print(
        f"{name:12} {ours:9,.0f}/s  {ours / pgm:5.1f} x power-grid-model  "
        f"{ours / panda:6,.0f} x pandapower  largest difference {error_pu:.0e} pu"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--topologies", type=int, default=1000)
    count = parser.parse_args().topologies
    for sample in ("baran-wu-33", "brazil-136", "sweden-533"):
        measure(sample, count)
