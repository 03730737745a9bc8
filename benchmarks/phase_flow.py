"""Per-phase flows a second over changing topologies, on one thread, against two peers.

The samples get unequal loads and a zero sequence. Every engine solves the same new topologies to
1e-7 pu: power-grid-model as one asymmetric batch, OpenDSS and ours one by one from Python.
"""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from dss import dss
from power_grid_model import PowerGridModel, initialize_array

from benchmarks.powerflow import seconds, topologies
from core.formats.load import load_network
from core.formats.save import save_network
from core.network.model import Flags, Floats, Network
from core.network.state import State
from core.powerflow.phases.controls import solve_as_set
from core.powerflow.phases.flow import TOLERANCE_PU
from core.powerflow.phases.solver import solver_of

COUNT = 200


def unbalanced(network: Network) -> tuple[Network, Floats]:
    """With each phase's share of the load, by bus."""
    buses, branches = network.buses, network.branches
    shares = np.random.default_rng(0).dirichlet([20] * 3, len(buses))
    columns = {f"p_{p}_kw": buses.p_kw * share for p, share in zip("abc", shares.T, strict=True)}
    for phase, share in zip("abc", shares.T, strict=True):
        columns[f"q_{phase}_kvar"] = buses.q_kvar * share
    branches = replace(branches, r0_ohm=2 * branches.r_ohm, x0_ohm=3 * branches.x_ohm)
    return replace(network, buses=replace(buses, **columns), branches=branches), shares


def grid_model_seconds(network: Network, shares: Floats, closed: Flags) -> tuple[float, Floats]:
    buses, lines, sources, data = network.buses, network.branches, network.sources, {}

    def add(component: str, count: int, **columns: object) -> None:
        used = sum(map(len, data.values()))
        table = data[component] = initialize_array("input", component, count)
        for name, values in (columns | {"id": used + np.arange(count)}).items():
            table[name] = values

    add("node", len(buses), u_rated=buses.kv * 1e3)
    add(
        "line", len(lines), from_node=lines.from_bus, to_node=lines.to_bus, from_status=1,
        to_status=1, r1=lines.r_ohm, x1=lines.x_ohm, r0=lines.r0_ohm, x0=lines.x0_ohm, c1=0, c0=0,
        tan1=0, tan0=0,
    )  # fmt: skip
    watts = network.load_kva[:, None] * shares * 1e3
    add(
        "asym_load", len(buses), node=np.arange(len(buses)), status=1, type=0,
        p_specified=watts.real, q_specified=watts.imag,
    )  # fmt: skip
    add("source", len(sources), node=sources.bus, status=1, u_ref=sources.v_pu, sk=1e20)
    model, update = PowerGridModel(data), initialize_array("update", "line", closed.shape)
    update["id"] = data["line"]["id"]
    update["from_status"] = update["to_status"] = closed

    def batch(method: str) -> Floats:
        return model.calculate_power_flow(
            symmetric=False, update_data={"line": update}, calculation_method=method, threading=-1,
            error_tolerance=TOLERANCE_PU, max_iterations=100,
            output_component_types={"node": ["u_pu"]},
        )["node"]["u_pu"]  # fmt: skip

    methods = ("newton_raphson", "iterative_current")
    return min(seconds(lambda m=m: batch(m), 3) for m in methods), batch(methods[0])


def opendss_seconds(network: Network, closed: Flags) -> float:
    engine, names = dss.NewContext(), network.branches.id
    engine.AllowChangeDir = False
    with tempfile.TemporaryDirectory() as folder:
        save_network(network, path := Path(folder) / "circuit.dss")
        engine.Text.Command = f'compile "{path}"'
    engine.Text.Command = f"set tolerance={TOLERANCE_PU} maxiterations=100"
    now = network.branches.closed.copy()

    def one_by_one() -> None:
        for row in closed:
            for at in np.flatnonzero(row != now):
                for end in (1, 2):
                    engine.Text.Command = f"{'close' if row[at] else 'open'} line.{names[at]} {end}"
            now[:] = row
            engine.ActiveCircuit.Solution.Solve()

    return seconds(one_by_one, 3)


def measure(name: str) -> None:
    closed = topologies(sample := load_network(name), COUNT)
    network, shares = unbalanced(sample)
    solver, load_kva = solver_of(network), network.load_kva
    states = [replace(State.normal(network), closed=row) for row in closed]

    def solved(state: State):
        solve_as_set(solver.circuit, work := solver.start(state, load_kva, None), TOLERANCE_PU)
        return work

    ours_s = seconds(lambda: [solved(state).v[0] for state in states], 3)
    theirs_s, v_pu = grid_model_seconds(network, shares, closed)
    error_pu = np.abs(np.array([solver.read(solved(state)).v_pu for state in states]) - v_pu).max()
    print(
        f"{name:12} {COUNT / ours_s:7,.0f}/s  {theirs_s / ours_s:5.1f} x power-grid-model  "
        f"{opendss_seconds(network, closed) / ours_s:5.1f} x OpenDSS  difference {error_pu:.0e} pu"
    )


if __name__ == "__main__":
    for sample_name in ("baran-wu-33", "brazil-136", "sweden-533"):
        measure(sample_name)
