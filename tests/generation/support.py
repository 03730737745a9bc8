"""Judges of a solution's JSON that share no flow or search with the engine."""

from functools import lru_cache

import numpy as np
import power_grid_model as pgm
from scipy.optimize import minimize

from core.generation.options import GenerationOptions
from core.generation.study import solve
from core.network.services import spurs
from core.network.state import State
from tests.support.reference import reference_flow


def study(network, monitor=None, **options):
    return solve(network, GenerationOptions.for_network(network, **options), monitor)


def closed_of(network, solution):
    return ~np.isin(network.branches.id, solution["open_branches"])


def net_loads_kva(network, solution):
    """By level and bus. A generator that the solution does not list keeps its output."""
    loads, generators = network.level_loads_kva(), network.generators
    listed = {unit["generator"] for unit in solution["units"]}
    for row, name in enumerate(generators.id):
        if name not in listed:
            loads[:, generators.bus[row]] -= generators.p_kw[row] + 1j * generators.q_kvar[row]
    for unit in solution["units"]:
        outputs = [step["p_kw"] + 1j * step["q_kvar"] for step in unit["dispatch"]]
        loads[:, network.buses.index[unit["bus"]]] -= outputs
    return loads


def grid_model_cost(network, solution):
    """By power-grid-model, with every bus referred to 1 kV. No shunts, charging or taps."""
    branches, count = network.branches, len(network.buses)
    ids = iter(range(10**9))

    def table(name, rows, **columns):
        made = pgm.initialize_array("input", name, rows)
        for key, values in {"id": [next(ids) for _ in range(rows)], **columns}.items():
            made[key] = values
        return made

    closed, kv = closed_of(network, solution), network.buses.kv[branches.from_bus]
    data = {
        "node": table("node", count, u_rated=1e3),
        "line": table(
            "line", len(branches), from_node=branches.from_bus, to_node=branches.to_bus,
            from_status=closed, to_status=closed, r1=branches.r_ohm / kv**2,
            x1=branches.x_ohm / kv**2, c1=0, tan1=0,
        ),
        "source": table(
            "source", len(network.sources), node=network.sources.bus, status=1,
            u_ref=network.sources.v_pu, sk=1e20,
        ),
        "sym_load": table("sym_load", count, node=np.arange(count), status=1, type=0),
    }  # fmt: skip
    losses_kw = []
    for load in net_loads_kva(network, solution) * 1000:
        data["sym_load"]["p_specified"], data["sym_load"]["q_specified"] = load.real, load.imag
        lines = pgm.PowerGridModel(data).calculate_power_flow(error_tolerance=1e-10)["line"]
        losses_kw.append((lines["p_from"] + lines["p_to"]).sum() / 1000)
    return network.levels.hours * network.levels.price_per_kwh @ losses_kw


@lru_cache(maxsize=1)
def allowed_a(network):
    """The ratings. A spur that is overloaded already may carry 15% more than it does."""
    before_a, max_a = reference_flow(network).i_a, network.branches.max_a
    is_free = spurs(network, State.normal(network)) & (before_a > max_a)
    return np.where(is_free, 1.15 * before_a, max_a)


def margins(network, options, flow):
    """How far inside each of the network's limits a reference flow is."""
    supplied_kva = np.array([flow.root_kva[bus] for bus in network.sources.bus])
    return np.r_[
        10 * (flow.v_pu - options.v_min),
        10 * (options.v_max - flow.v_pu),
        1 - (flow.i_a / allowed_a(network)) ** 2,
        1 - (abs(supplied_kva) / network.sources.max_kva) ** 2,
        [] if options.reverse_flow else supplied_kva.real / 1000,
    ]


def ranges(network, options, solution):
    """The rating and the lowest power factor of each unit."""
    generators = network.generators
    rows = [generators.index.get(unit["generator"]) for unit in solution["units"]]
    rating = [options.max_kva if row is None else generators.max_kva[row] for row in rows]
    cos = [options.min_pf if row is None else generators.min_pf[row] for row in rows]
    return np.array(rating), np.array(cos)


def scipy_loss_kw(network, options, solution, level):
    """SLSQP's least loss for the same sites and topology, from idle; None if it breaks a limit."""
    closed, (rating, cos) = closed_of(network, solution), ranges(network, options, solution)
    sites = [network.buses.index[unit["bus"]] for unit in solution["units"]]
    idle = [{**unit, "dispatch": [{"p_kw": 0, "q_kvar": 0}]} for unit in solution["units"]]
    load_kva, flows = net_loads_kva(network, {"units": idle})[level], {}

    def flow(x):  # Each unit's share of its rating, then its angle.
        if x.tobytes() not in flows:
            net = load_kva.copy()
            np.subtract.at(net, sites, rating * x[: len(sites)] * np.exp(1j * x[len(sites) :]))
            flows[x.tobytes()] = reference_flow(network, closed, net)
        return flows[x.tobytes()]

    start = np.r_[np.full(len(sites), 0.1), np.zeros(len(sites))]
    found = minimize(
        lambda x: flow(x).loss_kw / flow(start).loss_kw,
        start,
        method="SLSQP",
        bounds=[(0, 1)] * len(sites) + [(-angle, angle) for angle in np.arccos(cos)],
        constraints={"type": "ineq", "fun": lambda x: margins(network, options, flow(x))},
        options={"ftol": 1e-9, "eps": 1e-6, "maxiter": 40},
    )
    within = margins(network, options, flow(found.x)).min() > -1e-7
    return flow(found.x).loss_kw if within else None
