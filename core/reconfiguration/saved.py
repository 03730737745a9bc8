"""A result as a record for a study file. Its topologies are solved again when it is read."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.codec import Record, decode, encode, refusing
from core.exact.proof_of import ProofOf
from core.network.model import Flags, Network
from core.network.topology import trace
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.problem import ReconfigurationProblem, make_problem
from core.reconfiguration.result import ReconfigurationResult, evaluate, evaluate_all
from core.text import tr


@dataclass(frozen=True)
class _SavedResult:
    solutions: list[tuple[str, ...]]  # the open branches of each
    tradeoff: list[tuple[str, ...]]
    proof: tuple[float, float] | None = None  # the balanced equivalent's lower bound and cost


def to_saved(result: ReconfigurationResult) -> dict[str, Any]:
    saved = _SavedResult(
        [solution.open_branches for solution in result.solutions],
        [solution.open_branches for solution in result.tradeoff],
        result.proof and (result.proof.lower_bound, result.proof.cost),
    )
    return encode(saved) | encode(result, without=("problem", "options", "normal", *vars(saved)))


def from_saved(
    network: Network, options: ReconfigurationOptions, record: Record
) -> ReconfigurationResult:
    problem = make_problem(network, options)
    with refusing(tr("The saved topologies do not fit this network. Run again.")):
        saved = decode(_SavedResult, record)
        (best, *others), tradeoff = (
            [evaluate(problem, saved_topology(problem, names)) for names in topologies]
            for topologies in (saved.solutions, saved.tradeoff)
        )
        return decode(
            ReconfigurationResult,
            record,
            problem=problem,
            options=options,
            solutions=(best, *others),
            normal=next(iter(evaluate_all(problem, [problem.normal])), None),
            tradeoff=tuple(tradeoff),
            proof=saved.proof and ProofOf("balanced", *saved.proof),
        )


def saved_topology(problem: ReconfigurationProblem, open_branches: tuple[str, ...]) -> Flags:
    """Return the closed links. Raises `KeyError` or `ValueError` if they are not allowed."""
    network = problem.network
    closed = np.ones(len(network.branches), bool)
    closed[[network.branches.index[name] for name in open_branches]] = False
    moved = closed != network.branches.closed
    stuck = moved & ~problem.movable[problem.links.leader]
    closed = problem.normal ^ (moved & problem.movable)
    topology = trace(problem.links.network, closed)
    if stuck.any() or len(topology.loop_branches) or (topology.supplied != problem.live).any():
        raise ValueError(open_branches)
    return closed
