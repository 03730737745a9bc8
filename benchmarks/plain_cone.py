"""The peer: the textbook mixed-integer cone models, given to SCIP with its default settings.

They cover lines and loads only, which is all that the benchmarks' networks hold.
"""

import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscipopt import Model, quicksum

from core.network.model import Flags, Network
from core.outage.outage import Outage
from core.powerflow.grid import BASE_KVA
from core.powerflow.layout import grid_of
from core.powerflow.limits import Limits
from core.reconfiguration.problem import ReconfigurationProblem
from core.restoration.options import CostOptions
from core.restoration.rules import shed_costs, unserved_costs, usable_switches


@dataclass(frozen=True)
class Outcome:
    """Times are CPU seconds inside the solver."""

    history: list[tuple[float, float]]  # (seconds, cost) of each solution
    lower_bound: float
    seconds: float
    proven: bool

    @property
    def cost(self) -> float:
        return min((cost for _, cost in self.history), default=math.inf)

    def seconds_to(self, cost: float) -> float | None:
        """When it first came within 0.01% of a cost, if it did."""
        return min((s for s, found in self.history if found <= cost * 1.0001 + 1e-6), default=None)


def reconfigure(problem: ReconfigurationProblem, limit_s: float, gap: float) -> Outcome:
    network, model = problem.network, Model()
    supplied = problem.live.astype(float).tolist()
    live = _tree(model, network, problem.movable | problem.normal, problem.movable, supplied)
    losses = []
    for weight, load in zip(problem.weights, problem.net_kva / BASE_KVA, strict=True):
        demand = [(value.real, value.imag) for value in load.tolist()]
        loss = _flow(model, network, problem.limits, live, demand, np.abs(load).sum())
        losses.append(float(weight) * BASE_KVA * loss)
    return _solve(model, quicksum(losses), limit_s, gap)


def restore(outage: Outage, options: CostOptions, limit_s: float) -> Outcome:
    network, isolation, model = outage.network, outage.isolation, Model()
    branches, start = network.branches, outage.start.closed
    supplied = [
        model.addVar(vtype="B") if affected else float(healthy)
        for affected, healthy in zip(isolation.affected, isolation.healthy, strict=True)
    ]
    movable = usable_switches(outage)
    live = _tree(model, network, movable | outage.isolated.closed, movable, supplied)
    load, block = (
        outage.demand_kva(outage.start) / BASE_KVA,
        outage.block_kva / BASE_KVA,
    )
    value, price = unserved_costs(outage, options), shed_costs(outage, options)
    demand, costs = [], []
    for bus, lit in enumerate(supplied):
        shed: Any = 0.0
        if block[bus] and options.demand_response:
            shed = model.addVar(vtype="B")
            model.addCons(shed <= lit)
        demand.append(
            [part(load[bus]) * lit - part(block[bus]) * shed for part in (np.real, np.imag)]
        )
        costs.append(float(value[bus] * isolation.affected[bus]) * (1 - lit) + price[bus] * shed)
    _flow(model, network, outage.limits, live, demand, np.abs(load).sum())
    moves = [int((start != outage.isolated.closed).sum())]
    for row in np.flatnonzero(movable).tolist():
        moves.append(model.addVar(vtype="B") if start[row] else live[row])
        for bus in (branches.from_bus[row], branches.to_bus[row]) if start[row] else ():
            model.addCons(moves[-1] >= supplied[bus] - live[row])
    if options.max_operations is not None:
        model.addCons(quicksum(moves) <= max(options.max_operations, moves[0]))
    return _solve(model, quicksum(costs) + options.switch_cost * quicksum(moves), limit_s, 0.0)


def _tree(model: Model, network: Network, usable: Flags, movable: Flags, supplied: list) -> dict:
    """A variable for each branch that may be live; each supplied bus has one parent."""
    branches, live = network.branches, {}
    parents: list[list] = [[] for _ in supplied]
    for row in np.flatnonzero(usable).tolist():
        live[row], down, up = (model.addVar(vtype="B") for _ in range(3))
        model.addCons(down + up == live[row])
        for bus, parent in ((branches.to_bus[row], down), (branches.from_bus[row], up)):
            parents[bus].append(parent)
            model.addCons(
                live[row] <= supplied[bus] if movable[row] else live[row] == supplied[bus]
            )
    for bus, feeds in enumerate(parents):
        model.addCons(quicksum(feeds) == (0 if bus in network.sources.bus else supplied[bus]))
    return live


def _flow(
    model: Model, network: Network, limits: Limits, live: dict, demand: list, total_load: float
) -> Any:
    """Add the branch-flow equations, with big-M voltage drops. Return the loss."""
    grid, sources = grid_of(network), network.sources
    if len(network.generators) or grid.bus_y.any() or grid.half_y.any() or (grid.ratio != 1).any():
        raise ValueError("The plain model has no generators, shunts or transformers.")
    low, high = limits.v_min_pu**2, limits.v_max_pu**2
    v = [model.addVar(lb=lowest, ub=highest) for lowest, highest in zip(low, high, strict=True)]
    spread, losses = high.max() - low.min(), []
    drawn = [[[p], [q]] for p, q in demand]
    for row, closed in live.items():
        start, end, z = grid.from_bus[row], grid.to_bus[row], complex(grid.z[row])
        most_i = min(limits.max_a[row] / grid.base_a[row], total_load / math.sqrt(low.min()))
        most = most_i * math.sqrt(high[start])
        p, q, current = model.addVar(lb=-most), model.addVar(lb=-most), model.addVar()
        model.addCons(p * p + q * q <= current * v[start])
        model.addCons(current <= most_i**2 * closed)
        error = v[start] - v[end] - 2 * (z.real * p + z.imag * q) + abs(z) ** 2 * current
        for side in (1, -1):
            model.addCons(side * error <= spread * (1 - closed))
            model.addCons(side * p <= most * closed)
            model.addCons(side * q <= most * closed)
        for part, (flow, ohms) in enumerate(((p, z.real), (q, z.imag))):
            drawn[start][part].append(flow)
            drawn[end][part].append(ohms * current - flow)
        losses.append(z.real * current)
    for bus, v_pu, most_kva in zip(sources.bus, sources.v_pu, limits.source_kva, strict=True):
        p, q = model.addVar(lb=None), model.addVar(lb=None)
        drawn[bus][0].append(-p)
        drawn[bus][1].append(-q)
        model.addCons(v[bus] == v_pu**2)
        if most_kva < math.inf:
            model.addCons(p * p + q * q <= (most_kva / BASE_KVA) ** 2)
    for parts in drawn:
        for terms in parts:
            model.addCons(quicksum(terms) == 0)
    return quicksum(losses)


def _solve(model: Model, objective: Any, limit_s: float, gap: float) -> Outcome:
    model.hideOutput()
    model.setObjective(objective)
    model.setParams({"timing/clocktype": 1, "limits/time": limit_s, "limits/gap": gap})
    started = time.process_time()
    model.optimize()
    seconds = time.process_time() - started
    history = [(model.getSolTime(found), model.getSolObjVal(found)) for found in model.getSols()]
    proven = model.getStatus() in ("optimal", "gaplimit")
    return Outcome(sorted(history), max(0.0, model.getDualbound()), seconds, proven)
