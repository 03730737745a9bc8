"""Topologies as the full power flow judges them, and the study's result."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.errors import FlowError
from core.exact.proof_of import ProofOf
from core.network.model import Flags
from core.powerflow.limits import Violation
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.problem import ReconfigurationProblem


@dataclass(frozen=True, eq=False)
class Solution:
    """One topology, with its losses, voltages and broken limits at every level."""

    closed: Flags  # by device
    closed_links: Flags
    open_branches: tuple[str, ...]
    to_open: tuple[str, ...]  # against the normal state
    to_close: tuple[str, ...]
    open_devices: tuple[str, ...]
    devices_to_open: tuple[str, ...]
    devices_to_close: tuple[str, ...]
    cost: float
    loss_kw: float | None  # at factor 1; None if the flow has no solution there
    level_loss_kw: tuple[float, ...]
    level_v_min_pu: tuple[float, ...]
    level_v_min_phase: tuple[str, ...]
    violations: tuple[tuple[str, Violation], ...]  # (level, what it breaks), the worst first
    excess: float  # the sum of their severities

    @property
    def operations(self) -> int:
        return len(self.devices_to_open) + len(self.devices_to_close)

    @property
    def v_min_pu(self) -> float:
        return min(self.level_v_min_pu)

    @property
    def v_min_phase(self) -> str:
        return self.level_v_min_phase[self.level_v_min_pu.index(self.v_min_pu)]

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def rank(self) -> tuple[float, float, int]:
        """Return the key to sort by: the violation, then the rounded cost, then the operations."""
        return float(f"{self.excess:.8e}"), float(f"{self.cost:.8e}"), self.operations

    def to_json(self) -> dict[str, Any]:
        return {
            "open_branches": list(self.open_branches),
            "loss_kw": self.loss_kw,
            "cost": self.cost,
            "v_min_pu": self.v_min_pu,
            "feasible": self.feasible,
            "operations": self.operations,
            "to_open": list(self.to_open),
            "to_close": list(self.to_close),
            "open_devices": list(self.open_devices),
            "devices_to_open": list(self.devices_to_open),
            "devices_to_close": list(self.devices_to_close),
            "violations": [{"level": level, **found.to_json()} for level, found in self.violations],
        }


def evaluate(problem: ReconfigurationProblem, closed: Flags) -> Solution:
    """Return a topology of links, solved at every level. Raise `FlowError` if one diverges."""
    network, normal = problem.network, problem.links.base
    now = problem.links.to_devices(closed).copy()
    limits = problem.limits_in(now)
    losses, voltages, violations, loss_kw = [], [], [], None
    for level, name in enumerate(problem.level_names):
        flow = problem.level_flow(closed, level)
        losses.append(flow.loss_kw)
        voltages.append((flow.v_min_pu, flow.v_min_phase))
        violations += [(name, found) for found in limits.violations(network, flow)]
        if np.array_equal(problem.load_kva[level], problem.nominal_kva):
            loss_kw = flow.loss_kw
    if loss_kw is None:
        with suppress(FlowError):
            loss_kw = problem.flow(closed, problem.nominal_kva).loss_kw
    return Solution(
        closed=now,
        closed_links=closed.copy(),
        open_branches=tuple(network.open_branches(now)),
        to_open=tuple(network.open_branches(now | ~normal)),
        to_close=tuple(network.open_branches(normal | ~now)),
        open_devices=tuple(network.open_devices(now)),
        devices_to_open=tuple(network.devices.ids(normal & ~now)),
        devices_to_close=tuple(network.devices.ids(now & ~normal)),
        cost=float(problem.weights @ losses),
        loss_kw=loss_kw,
        level_loss_kw=tuple(losses),
        level_v_min_pu=tuple(v_pu for v_pu, _ in voltages),
        level_v_min_phase=tuple(phase for _, phase in voltages),
        violations=tuple(sorted(violations, key=lambda found: -found[1].severity)),
        excess=sum(found.severity for _, found in violations),
    )


def evaluate_all(problem: ReconfigurationProblem, topologies: list[Flags]) -> list[Solution]:
    """Return the topologies whose flow has a solution at every level."""
    solutions = []
    for closed in topologies:
        with suppress(FlowError):
            solutions.append(evaluate(problem, closed))
    return solutions


def ranked(solutions: Iterable[Solution], most: int) -> tuple[Solution, ...]:
    """Return the best distinct solutions. One that breaks a limit is listed only if all do."""
    distinct = {solution.open_branches: solution for solution in solutions}
    best = sorted(distinct.values(), key=lambda solution: solution.rank)
    return tuple([solution for solution in best if solution.feasible] or best)[:most]


def frontier(solutions: list[Solution]) -> tuple[Solution, ...]:
    """Return the solutions that are better than every other with no more operations."""
    kept: list[Solution] = []
    for solution in sorted(solutions, key=lambda s: (s.operations, s.rank)):
        if not kept or solution.rank < kept[-1].rank:
            kept.append(solution)
    return tuple(kept)


@dataclass(frozen=True, eq=False)
class ReconfigurationResult:
    """The topologies whose losses cost the least, and the saving by operations."""

    problem: ReconfigurationProblem
    options: ReconfigurationOptions
    solutions: tuple[Solution, ...]  # the best first; never empty
    normal: Solution | None  # the network as given; None if its flow has no solution
    seconds: float
    tradeoff: tuple[Solution, ...] = ()  # by rising operations, each better than the one before
    history: tuple[tuple[float, float], ...] = ()  # (seconds, cost) at each gain
    lower_bound: float | None = None  # on the cost of every topology within the limits
    bounds: tuple[tuple[float, float], ...] = ()  # (seconds, lower bound) at each rise
    notes: tuple[str, ...] = ()
    proof: ProofOf | None = None

    @property
    def best(self) -> Solution:
        return self.solutions[0]

    @property
    def gap(self) -> float | None:
        """Return the share of the best cost that might still be saved."""
        if self.lower_bound is None or not self.best.feasible:
            return None
        return max(0.0, 1 - self.lower_bound / self.best.cost) if self.best.cost > 0 else 0.0

    def to_json(self) -> dict[str, Any]:
        return {
            "model": self.problem.network.model,
            "state": "normal",
            "solutions": [solution.to_json() for solution in self.solutions],
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "proof": self.proof and self.proof._asdict(),
            "normal": self.normal and self.normal.to_json(),
            "tradeoff": [solution.to_json() for solution in self.tradeoff],
            "levels": list(self.problem.level_names),
            "notes": list(self.notes),
            "seconds": self.seconds,
        }
