"""A result as data for a study file. Only topologies are kept: they are judged again on loading."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from core.errors import InputError
from core.exact.proof_of import ProofOf
from core.network.model import Flags, Network
from core.network.topology import trace
from core.reconfiguration.options import ReconfigurationOptions
from core.reconfiguration.problem import ReconfigurationProblem, make_problem
from core.reconfiguration.result import ReconfigurationResult, Solution, evaluate, evaluate_all
from core.text import tr


def to_saved(result: ReconfigurationResult) -> dict[str, Any]:
    return {
        "solutions": [list(solution.open_branches) for solution in result.solutions],
        "tradeoff": [list(solution.open_branches) for solution in result.tradeoff],
        "history": [list(point) for point in result.history],
        "bounds": [list(point) for point in result.bounds],
        "lower_bound": result.lower_bound,
        "proof": result.proof and [result.proof.lower_bound, result.proof.cost],
        "notes": list(result.notes),
        "seconds": result.seconds,
    }


def from_saved(
    network: Network, options: ReconfigurationOptions, saved: Mapping[str, Any]
) -> ReconfigurationResult:
    problem = make_problem(network, options)
    try:
        best, *others = (_solution(problem, names) for names in saved["solutions"])
        proof = saved.get("proof")
        return ReconfigurationResult(
            problem=problem,
            options=options,
            solutions=(best, *others),
            normal=next(iter(evaluate_all(problem, [problem.normal])), None),
            seconds=float(saved["seconds"]),
            tradeoff=tuple(_solution(problem, names) for names in saved["tradeoff"]),
            history=tuple((float(at), float(cost)) for at, cost in saved["history"]),
            lower_bound=None if saved["lower_bound"] is None else float(saved["lower_bound"]),
            bounds=tuple((float(at), float(bound)) for at, bound in saved["bounds"]),
            proof=ProofOf("balanced", *map(float, proof)) if proof else None,
            notes=tuple(map(str, saved["notes"])),
        )
    except (KeyError, TypeError, ValueError):
        raise InputError(tr("The saved topologies do not fit this network. Run again.")) from None


def _solution(problem: ReconfigurationProblem, open_branches: list[str]) -> Solution:
    return evaluate(problem, saved_topology(problem, open_branches))


def saved_topology(problem: ReconfigurationProblem, open_branches: list[str]) -> Flags:
    """The closed links. Raises `KeyError` or `ValueError` if the problem does not allow them."""
    network = problem.network
    closed = np.ones(len(network.branches), bool)
    closed[[network.branches.index[name] for name in open_branches]] = False
    moved = closed != network.branches.closed
    stuck = moved & ~problem.movable[problem.links.leader]
    closed = problem.normal ^ (moved & problem.movable)
    topology = trace(problem.links.network, closed)
    if stuck.any() or len(topology.loop_branches) or (topology.supplied != problem.live).any():
        raise ValueError
    return closed
