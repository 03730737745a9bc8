"""Placements as the full power flow judges them, and the study's result."""

from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from core.generation.problem import GenerationProblem
from core.network.build import build_network, to_tables
from core.network.model import Complexes, Flags, Ints, Network
from core.powerflow.limits import Violation
from core.powerflow.result import Flow
from core.reconfiguration.problem import ReconfigurationProblem
from core.reconfiguration.result import Solution, evaluate
from core.text import mark, number, tr

LEAST_REVERSE_KW = 1e-4  # Less is rounding.
SCENARIOS = {
    "I": mark("As given"),
    "II": mark("Reconfigured"),
    "III": mark("Then units, P only"),
    "IV": mark("Together, P only"),
    "V": mark("Together, P and Q"),
}


@dataclass(frozen=True)
class ReverseFlow:
    """Power that flows back into a source. It has the interface of a `Violation`."""

    element: str  # the source's bus
    value: float  # kW
    kind = "reverse_flow"

    @property
    def severity(self) -> float:
        return self.value / 1000

    def __str__(self) -> str:
        return tr(
            "{value} kW flow back into source {id}", id=self.element, value=number(self.value, 1)
        )

    def to_json(self) -> dict[str, Any]:
        return {"kind": self.kind, "id": self.element, "value": self.value, "limit": 0.0}


@dataclass(frozen=True, eq=False)
class Unit:
    """A generator that the study has placed or dispatched."""

    bus: str
    generator: str | None  # its id, if the network has it already
    output_kva: Complexes  # by level

    @property
    def size_kva(self) -> float:
        """Return the rating that the unit needs."""
        return float(np.abs(self.output_kva).max())


@dataclass(frozen=True, eq=False)
class Placement:
    """One solution: a topology, with the units' buses and outputs."""

    planning: ReconfigurationProblem  # with the units in it
    topology: Solution
    units: tuple[Unit, ...]
    violations: tuple[tuple[str, Violation | ReverseFlow], ...]  # with their levels, worst first

    @property
    def cost(self) -> float:
        return self.topology.cost

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def new_units(self) -> tuple[Unit, ...]:
        return tuple(unit for unit in self.units if unit.generator is None)

    def flow(self, level: int) -> Flow:
        return self.planning.level_flow(self.topology.closed_links, level)

    def to_json(self) -> dict[str, Any]:
        names, topology = self.planning.level_names, self.topology
        levels = zip(names, topology.level_loss_kw, topology.level_v_min_pu, strict=True)
        return {
            "open_branches": list(topology.open_branches),
            "open_devices": list(topology.open_devices),
            "cost": self.cost,
            "units": [
                {
                    "bus": unit.bus,
                    "generator": unit.generator,
                    "size_kva": unit.size_kva,
                    "dispatch": [
                        {"level": name, "p_kw": output.real, "q_kvar": output.imag}
                        for name, output in zip(names, unit.output_kva.tolist(), strict=True)
                    ],
                }
                for unit in self.units
            ],
            "v_min_pu": topology.v_min_pu,
            "operations": topology.operations,
            "levels": [{"level": name, "loss_kw": kw, "v_min_pu": v} for name, kw, v in levels],
            "feasible": self.feasible,
            "violations": [{"level": level, **found.to_json()} for level, found in self.violations],
        }


def verify(
    problem: GenerationProblem, closed: Flags, site: Ints, output_kva: Complexes
) -> Placement:
    """Return the placement, with every level solved by the ordinary power flow.

    Raise `FlowError` if a level has no solution.
    """
    network, new = problem.network, len(site) - len(problem.existing)
    planning = problem.with_units(site, output_kva)
    topology = evaluate(planning, closed)
    violations: list[tuple[str, Violation | ReverseFlow]] = list(topology.violations)
    for level, name in enumerate(() if problem.options.reverse_flow else planning.level_names):
        back_kw = -planning.level_flow(closed, level).source_kva.real
        for row in np.flatnonzero(back_kw > LEAST_REVERSE_KW):
            source = network.buses.id[network.sources.bus[row]]
            violations.append((name, ReverseFlow(source, float(back_kw[row]))))
    violations.sort(key=lambda found: -found[1].severity)
    names = [None] * new + network.generators.ids(problem.existing)
    units = tuple(
        Unit(network.buses.id[site[unit]], names[unit], output_kva[:, unit].copy())
        for unit in (*np.argsort(site[:new]), *range(new, len(site)))
    )
    return Placement(planning, topology, units, tuple(violations))


@dataclass(frozen=True, eq=False)
class Scenario:
    """One of the five cases that are compared, with its best placement."""

    numeral: str
    placement: Placement | None  # None if its flow has no solution

    @property
    def title(self) -> str:
        return tr(SCENARIOS[self.numeral])


@dataclass(frozen=True, eq=False)
class GenerationResult:
    """The best placements of generators, and any comparison that was asked for."""

    problem: GenerationProblem
    solutions: tuple[Placement, ...]  # the best first; never empty
    normal: Placement | None  # the network as given; None if its flow has no solution
    seconds: float
    scenarios: tuple[Scenario, ...] = ()
    by_units: tuple[Placement | None, ...] = ()  # the best with 0, 1, 2, ... new units
    complete: bool = True  # False while it runs, or if it was stopped early

    @property
    def best(self) -> Placement:
        return self.solutions[0]

    def saving(self, placement: Placement) -> float | None:
        """Return how much less a placement costs than the network as given."""
        return None if self.normal is None else self.normal.cost - placement.cost

    def to_json(self) -> dict[str, Any]:
        def described(placement: Placement | None) -> dict[str, Any] | None:
            if placement is None:
                return None
            return {**placement.to_json(), "saving": self.saving(placement)}

        return {
            "state": "normal",
            "model": self.problem.network.model,
            "solutions": [described(placement) for placement in self.solutions],
            "normal": described(self.normal),
            "scenarios": [
                {"scenario": scenario.numeral, "solution": described(scenario.placement)}
                for scenario in self.scenarios
            ],
            "by_units": [
                {"units": units, "solution": described(placement)}
                for units, placement in enumerate(self.by_units)
            ],
            "complete": self.complete,
            "seconds": self.seconds,
        }

    def network_with(self, placement: Placement, switched: bool = True) -> Network:
        """Return the network with the units in it. If `switched`, it has their topology too.

        Each unit's present output becomes its dispatch at the level nearest to factor 1.
        """
        network, options = self.problem.network, self.problem.options
        level = int(
            np.argmin(np.abs(self.problem.planning.levels.factor * options.load_factor - 1))
        )
        tables = to_tables(network.with_closed(placement.topology.closed) if switched else network)
        columns, known = tables["generators"].columns, network.generators.index
        names = (name for n in count(1) if (name := f"DG{n}") not in known)
        for unit in placement.units:
            row = len(columns["id"]) if unit.generator is None else known[unit.generator]
            if unit.generator is None:
                new = {"id": next(names), "bus": unit.bus, "max_kva": options.max_kva}
                for name, cells in columns.items():
                    cells.append((new | {"min_pf": options.min_pf}).get(name))  # type: ignore[arg-type]
            output = complex(unit.output_kva[level])
            columns["p_kw"][row], columns["q_kvar"][row] = output.real, output.imag
        return build_network(network.name, tables)
