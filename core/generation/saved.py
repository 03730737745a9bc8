"""Read a result back from its JSON. Only its decisions are read, and the rest is solved again."""

from dataclasses import dataclass, replace

import numpy as np

from core.codec import Record, decode, refusing
from core.generation.options import GenerationOptions
from core.generation.problem import GenerationProblem, make_problem
from core.generation.result import SCENARIOS, GenerationResult, Placement, Scenario, verify
from core.generation.study import without_units
from core.network.model import Network
from core.reconfiguration.saved import saved_topology
from core.text import tr


@dataclass(frozen=True)
class _SavedOutput:
    p_kw: float
    q_kvar: float


@dataclass(frozen=True)
class _SavedUnit:
    bus: str
    generator: str | None
    dispatch: list[_SavedOutput]  # by level


def from_saved(network: Network, options: GenerationOptions, record: Record) -> GenerationResult:
    problem = make_problem(network, options)

    def read(row: Record) -> Placement | None:
        return None if row["solution"] is None else _placement(problem, row["solution"])

    with refusing(tr("The saved generator study does not fit this network.")):
        best, *others = (_placement(problem, solution) for solution in record["solutions"])
        return decode(
            GenerationResult,
            record,
            problem=problem,
            solutions=(best, *others),
            normal=without_units(problem, problem.planning.normal),
            scenarios=tuple(map(Scenario, SCENARIOS, map(read, record["scenarios"]))),
            by_units=tuple(map(read, record["by_units"])),
        )


def _placement(problem: GenerationProblem, solution: Record) -> Placement:
    network, units = problem.network, decode(list[_SavedUnit], solution["units"])
    open_branches = decode(tuple[str, ...], solution["open_branches"])
    closed = problem.planning.normal  # The network as given is the only one that may hold loops.
    if list(open_branches) != network.branches.ids(~network.branches.closed):
        closed = saved_topology(problem.planning, open_branches)
    names = [unit.generator for unit in units if unit.generator is not None]
    existing = np.array([network.generators.index[name] for name in names], np.int64)
    site = np.array([network.buses.index[unit.bus] for unit in units], np.int64)
    outputs = [[complex(each.p_kw, each.q_kvar) for each in unit.dispatch] for unit in units]
    shape = len(units), len(problem.planning.levels)
    output_kva = np.array(outputs, np.complex128).reshape(shape).T
    if not np.isfinite(output_kva).all():
        raise ValueError(output_kva)
    return verify(replace(problem, existing=existing), closed, site, output_kva)
