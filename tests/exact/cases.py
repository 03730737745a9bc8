"""Small random problems that use every feature of the model, and their optima by enumeration."""

from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np

from core.errors import FlowError, LoopError
from core.monitor import Monitor
from core.network.faults import Faults
from core.network.tables import Levels
from core.network.topology import trace
from core.outage.present import Present
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.problem import make_problem
from core.reconfiguration.result import ReconfigurationResult, evaluate
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.rules import shed_costs, unserved_costs
from tests.support.networks import random_network


class Recorder(Monitor):
    """Keeps every bound, and cancels after `reports` reports."""

    def __init__(self, reports=np.inf):
        self.bounds, self.reports = [], reports

    def report(self, progress):
        self.bounds.append(progress.lower_bound)
        if len(self.bounds) >= self.reports:
            self.cancel()


def odd_network(seed, **sizes):
    """Some have unloaded buses, net generation, reactors, leakage or a series capacitor."""
    rng = np.random.default_rng([seed, 1])
    network = random_network(
        seed, sources=rng.integers(1, 3), devices=rng.random() < 0.5, electrical=rng.random() < 0.6,
        headroom=(1.05, 2.2) if rng.random() < 0.7 else None, **sizes,
    )  # fmt: skip
    buses, branches, sources = network.buses, network.branches, network.sources
    if rng.random() < 0.4:
        scale = rng.choice([1, 1, 0, 0, -0.7], len(buses))
        scale[network.demand_response.bus] = 1
        shunt_kvar = buses.shunt_kvar * rng.choice([3, -1], len(buses))
        buses = replace(
            buses, p_kw=buses.p_kw * scale, q_kvar=buses.q_kvar * scale, shunt_kvar=shunt_kvar
        )
    if rng.random() < 0.15:
        x_ohm = branches.x_ohm * rng.choice([1, 1, 1, -1], len(branches))
        branches = replace(branches, x_ohm=x_ohm, g_us=branches.b_us / 20)
    if rng.random() < 0.3:
        most_kva = np.abs(network.load_kva).sum() * rng.uniform(0.9, 1.3) / len(sources)
        sources = replace(sources, max_kva=np.full(len(sources), most_kva))
    return replace(network, buses=buses, branches=branches, sources=sources), rng


def shared_options(network, rng):
    return {
        "v_min": rng.choice([0, 0.9, 0.95, 0.97]),
        "v_max": rng.choice([1.02, 1.05]),
        "lock": tuple(rng.choice(network.branches.id, rng.choice([0, 0, 1]))),
        "max_operations": int(rng.integers(1, 6)) if rng.random() < 0.25 else None,
    }


def planning_case(seed):
    network, rng = odd_network(seed, buses=10, ties=3, generators=seed % 3)
    count = rng.choice([1, 1, 3])
    hours, price, factor = rng.choice([0.0, 5, 9], count), *rng.uniform(0.3, 1.1, (2, count))
    levels = Levels(tuple("abc"[:count]), hours + (count == 1), price, factor, *np.ones((3, count)))
    return from_normal(replace(network, levels=levels), **shared_options(network, rng))


def from_normal(network, **chosen):
    """A start for Benders that no search has improved."""
    options = ReconfigurationOptions.for_network(network, **chosen)
    problem = make_problem(network, options)
    normal = evaluate(problem, problem.normal)
    return ReconfigurationResult(problem, options, (normal,), normal, 0.0)


def least_loss_cost(problem):
    """Infinite if no topology meets the limits."""
    rows, best = np.flatnonzero(problem.movable), np.inf
    most = np.inf if problem.max_operations is None else problem.max_operations
    for opened in combinations(rows, (~problem.normal[rows]).sum()):
        closed = problem.normal | problem.movable
        closed[list(opened)] = False
        if (closed != problem.normal).sum() <= most and trace(
            problem.network, closed
        ).supplied.all():
            with suppress(FlowError, LoopError):
                solution = evaluate(problem, closed)
                best = min(best, solution.cost) if solution.feasible else best
    return best


def restoration_case(seed, dispatchable=False):
    network, rng = odd_network(
        seed, buses=9, ties=3, contracts=2, generators=1 + seed % 2 if dispatchable else seed % 3,
        grid_forming=True,
    )  # fmt: skip
    if not dispatchable:
        fixed = np.zeros(len(network.generators), bool)
        network = replace(network, generators=replace(network.generators, dispatchable=fixed))
    faults = Faults(branches=(f"s{rng.integers(3)}",))
    if rng.random() < 0.3:
        faults = replace(faults, buses=(f"n{rng.integers(9)}",))
    options = RestorationOptions(
        switch_cost=rng.choice([0, 0, 60]), cold_load=rng.choice([1, 1.3]), shed_rate=0.8,
        islands=bool(rng.random() < 0.4), **shared_options(network, rng),
    )  # fmt: skip
    return RestorationProblem(Present.normal(network), faults).outage(options), options


def plan_cost(outage, options, state):
    """Also checks the state against the rules of a plan."""
    flow, isolation = outage.flow(state), outage.isolation
    assert not outage.limits.violations(outage.network, flow)
    assert flow.supplied[isolation.healthy].all()
    assert not (flow.supplied & ~isolation.healthy & ~isolation.affected).any()
    assert not state.closed[isolation.boundary].any()
    moved = state.closed != outage.start.closed
    assert outage.movable[moved].all()
    unserved = unserved_costs(outage, options)[isolation.affected & ~flow.supplied].sum()
    shed = shed_costs(outage, options)[state.shed].sum()
    return float(unserved + shed + options.switch_cost * moved.sum())
