"""The master problem of the Benders decomposition: a tree, and linear flows with their cuts."""

import numpy as np
from pyscipopt import quicksum
from scipy.cluster.hierarchy import fcluster, ward

from core.exact.arcs import Arc, Region
from core.exact.branch_flow import BranchFlow, Demand, times
from core.exact.radial import RadialConstraints
from core.exact.solver import Solver
from core.network.model import Flags, Ints
from core.network.topology import trace
from core.powerflow.grid import BASE_KVA
from core.reconfiguration.problem import ReconfigurationProblem

#: How much of the scaled cost one arc may hide before its cone is cut.
_COST_TOLERANCE = 0.01


def region_of(problem: ReconfigurationProblem) -> Region:
    network, sources = problem.links.network, problem.network.sources
    solid = problem.normal & ~problem.movable & problem.live[network.branches.from_bus]
    roots = {int(bus): (v, v) for bus, v in zip(sources.bus, sources.v_pu, strict=True)}
    usable = problem.movable | solid
    return Region(network, problem.link_limits, roots, problem.live, usable, solid)


def level_groups(problem: ReconfigurationProblem, most: int) -> list[Ints]:
    """Return at most this many groups of levels that have similar loads."""
    loads = np.c_[problem.net_kva.real, problem.net_kva.imag]
    if len(loads) <= most:
        labels = np.unique(loads, axis=0, return_inverse=True)[1].ravel()
    else:
        labels = fcluster(ward(loads), most, "maxclust")
    return [np.flatnonzero(labels == label) for label in np.unique(labels)]


class Master:
    """The master problem. It holds one flow for each group of levels, at the group's mean load.

    The relaxation is convex, so the mean of valid flows is valid, and costs no more than they do.
    `objective` is the cost divided by `unit`.
    """

    def __init__(
        self, solver: Solver, problem: ReconfigurationProblem, region: Region, groups: list[Ints],
        unit: float,
    ) -> None:  # fmt: skip
        self.solver, self.problem, self.region = solver, problem, region
        self.radial = RadialConstraints(solver, region)
        # Which way a junction is fed decides more than where a row of lines is open.
        solver.branch_first(x for a, x in self.radial.used.items() if region.into[a.head][2:])
        self.weights = np.array([problem.weights[group].sum() for group in groups])
        shares = [problem.weights[group] + (not problem.weights[group].any()) for group in groups]
        self.load_kva = [
            np.average(problem.load_kva[group], axis=0, weights=share)
            for group, share in zip(groups, shares, strict=True)
        ]
        prices = self.weights * BASE_KVA / unit
        self.flows = [self._flow(group, price) for group, price in enumerate(prices)]
        self.objective = quicksum(
            price * flow.loss() for price, flow in zip(prices.tolist(), self.flows, strict=True)
        )
        if problem.max_operations is not None:
            moved = quicksum(
                int(problem.links.operations[row])
                * (1 - self.radial.live(row) if closed else self.radial.live(row))
                for row, closed in enumerate(problem.normal)
                if problem.movable[row]
            )
            solver.require("most operations", moved <= problem.max_operations)

    def _flow(self, group: int, price: float) -> BranchFlow:
        generation_kva = self.problem.load_kva[0] - self.problem.net_kva[0]
        load = (self.load_kva[group] - generation_kva) / BASE_KVA
        power = {bus: times(value, 1) for bus, value in enumerate(load)}

        def tolerance(arc: Arc, scale: float) -> float:
            return min(0.1, _COST_TOLERANCE / max(1e-12, price * arc.z.real * scale**2))

        flow = BranchFlow(self.radial, Demand(power, load, np.abs(load)), tolerance)
        flow.add_typical_tangents()
        return flow

    def next_topology(self) -> Flags | None:
        """Return the master's present choice and rule it out, or return None if it is no tree."""
        problem, arcs = self.problem, self.radial.arcs_in_use()
        if self.radial.cut_rings(arcs):
            return None
        closed = np.where(problem.movable, self.radial.live_branches(arcs), problem.normal)
        opened = np.flatnonzero(problem.movable & ~closed).tolist()
        self.solver.require("another tree", quicksum(map(self.radial.live, opened)) >= 1, lazy=True)
        return closed

    def cut(self, closed: Flags) -> float:
        """Solve a topology's subproblems and add their cuts. Return its cost over the groups."""
        feeds = trace(self.region.network, closed).parent_branch
        arcs = [arc for arc in self.region.arcs if feeds[arc.head] == arc.edge]
        solved = [self.problem.flow(closed, load_kva) for load_kva in self.load_kva]
        for flow, solution in zip(self.flows, solved, strict=True):
            flow.add_tangents(arcs, solution)
        return float(self.weights @ [solution.loss_kw for solution in solved])
