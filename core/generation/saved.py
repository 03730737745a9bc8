"""A result from its JSON. Only the decisions are read: every figure is worked out again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.generation.options import GenerationOptions
from core.generation.problem import GenerationProblem, make_problem
from core.generation.result import SCENARIOS, GenerationResult, Placement, Scenario, verify
from core.generation.study import without_units
from core.network.model import Network
from core.reconfiguration.saved import saved_topology
from core.text import tr


def from_saved(
    network: Network, options: GenerationOptions, data: Mapping[str, Any]
) -> GenerationResult:
    problem = make_problem(network, options)

    def read(solution: Mapping[str, Any] | None) -> Placement | None:
        return None if solution is None else _placement(problem, solution)

    try:
        best, *others = (_placement(problem, solution) for solution in data["solutions"])
        scenarios = zip(SCENARIOS, data["scenarios"], strict=False)
        return GenerationResult(
            problem,
            (best, *others),
            without_units(problem, problem.planning.normal),
            float(data["seconds"]),
            tuple(Scenario(numeral, read(row["solution"])) for numeral, row in scenarios),
            tuple(read(row["solution"]) for row in data["by_units"]),
            bool(data["complete"]),
        )
    except (LookupError, TypeError, ValueError):
        raise InputError(tr("The saved generator study does not fit this network.")) from None


def _placement(problem: GenerationProblem, solution: Mapping[str, Any]) -> Placement:
    network, units = problem.network, solution["units"]
    closed = problem.planning.normal  # Scenario I, which alone may hold loops.
    if solution["open_branches"] != network.branches.ids(~network.branches.closed):
        closed = saved_topology(problem.planning, solution["open_branches"])
    names = [unit["generator"] for unit in units if unit["generator"] is not None]
    existing = np.array([network.generators.index[name] for name in names], np.int64)
    site = np.array([network.buses.index[unit["bus"]] for unit in units], np.int64)
    steps = [[complex(s["p_kw"], s["q_kvar"]) for s in unit["dispatch"]] for unit in units]
    output_kva = np.array(steps, np.complex128).reshape(len(units), len(problem.planning.levels)).T
    return verify(replace(problem, existing=existing), closed, site, output_kva)
