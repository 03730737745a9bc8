"""Voltage, current and capacity limits, element by element."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from core.network.model import Floats, Network
from core.network.services import low_voltage_buses
from core.options import StudyOptions
from core.powerflow.flow import Flow
from core.text import mark, number, tr

#: A value breaks a limit when it passes it by more than this share: rounding, not a margin.
SLACK = 1e-7
#: No customer is at a bus that an importer made, so its voltage only has to be sane.
INTERNAL_PU = 0.5, 1.5

LimitKind = Literal["v_min", "v_max", "max_a", "max_kva", "island_kva", "island_reverse"]

_WORDING = {
    "v_min": (mark("bus {id} is at {value} pu, below {limit} pu"), 4),
    "v_max": (mark("bus {id} is at {value} pu, above {limit} pu"), 4),
    "max_a": (mark("branch {id} carries {value} A, above {limit} A"), 1),
    "max_kva": (mark("source {id} supplies {value} kVA, above {limit} kVA"), 0),
    "island_kva": (mark("generator {id} supplies {value} kVA, above {limit} kVA"), 0),
    "island_reverse": (mark("generator {id} would have to absorb {value} kW"), 0),
}


@dataclass(frozen=True)
class Violation:
    """`element` is the id of a bus, a branch, a source's bus or a generator, as `kind` implies."""

    kind: LimitKind
    element: str
    value: float
    limit: float

    @property
    def severity(self) -> float:
        """Comparable between kinds: 1% of voltage weighs as 10% of a rating."""
        excess = abs(self.value - self.limit) / (self.limit or 1000)
        return 10 * excess if self.kind in ("v_min", "v_max") else excess

    def __str__(self) -> str:
        text, decimals = _WORDING[self.kind]
        while decimals < 6 and round(self.value, decimals) == round(self.limit, decimals):
            decimals += 1
        value, limit = number(self.value, decimals), number(self.limit, decimals)
        return tr(text, id=self.element, value=value, limit=limit)

    def to_json(self) -> dict[str, Any]:
        return {"kind": self.kind, "id": self.element, "value": self.value, "limit": self.limit}


@dataclass(frozen=True, eq=False)
class Limits:
    v_min_pu: Floats  # by bus
    v_max_pu: Floats
    max_a: Floats  # by branch
    source_kva: Floats  # by source
    island_kva: Floats  # by generator

    @classmethod
    def rated(cls, network: Network, options: StudyOptions, island_reserve: float = 0) -> "Limits":
        low_voltage, generators = low_voltage_buses(network), network.generators
        v_min = np.where(low_voltage, min(options.lv_min, options.v_min), float(options.v_min))
        v_max = np.where(low_voltage, max(options.lv_max, options.v_max), float(options.v_max))
        internal = network.buses.internal
        return cls(
            np.where(internal, np.minimum(v_min, INTERNAL_PU[0]), v_min),
            np.where(internal, np.maximum(v_max, INTERNAL_PU[1]), v_max),
            network.rated_a.copy(),
            network.sources.max_kva.copy(),
            np.minimum(generators.max_kva, generators.max_kw) * (1 - island_reserve),
        )

    def allowing(self, flow: Flow) -> "Limits":
        """Widened so that an element beyond its limit in `flow` may stay there, but no further."""
        return replace(
            self,
            v_min_pu=np.fmin(self.v_min_pu, flow.v_pu),
            v_max_pu=np.fmax(self.v_max_pu, flow.v_pu),
            max_a=np.fmax(self.max_a, flow.i_a),
            source_kva=np.fmax(self.source_kva, np.abs(flow.source_kva)),
        )

    def violations(self, network: Network, flow: Flow) -> list[Violation]:
        """Every broken limit, the worst first."""
        buses, generators = network.buses.id, network.generators.id
        no_reverse = np.zeros(len(generators))
        checks: tuple[tuple[LimitKind, Any, Floats, Floats], ...] = (
            ("v_min", buses, flow.v_pu, self.v_min_pu),
            ("v_max", buses, flow.v_pu, self.v_max_pu),
            ("max_a", network.branches.id, flow.i_a, self.max_a),
            ("max_kva", None, np.abs(flow.source_kva), self.source_kva),
            ("island_kva", generators, np.abs(flow.island_kva), self.island_kva),
            ("island_reverse", generators, -flow.island_kva.real, no_reverse),
        )
        found = []
        for kind, ids, values, limits in checks:
            if kind == "v_min":
                broken = values < limits * (1 - SLACK)
            else:
                broken = values > limits * (1 + SLACK) + 1e-9
            for row in broken.nonzero()[0].tolist():
                element = buses[network.sources.bus[row]] if ids is None else ids[row]
                found.append(Violation(kind, element, float(values[row]), float(limits[row])))
        return sorted(found, key=lambda violation: -violation.severity)
