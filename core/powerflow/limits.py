"""Voltage, current and capacity limits, element by element."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from core.network.model import Flags, Floats, Network
from core.network.services import low_voltage_buses
from core.options import StudyOptions
from core.powerflow.result import Flow
from core.text import mark, number, tr

#: A value breaks a limit when it passes it by more than this share: rounding, not a margin.
SLACK = 1e-7
#: No customer is at a bus that an importer made, so its voltage only has to be sane.
INTERNAL_PU = 0.5, 1.5

#: A per-phase flow is solved less finely, so what it finds is allowed with this share to spare.
PHASE_SLACK = 2e-5

LimitKind = Literal[
    "v_min", "v_max", "max_a", "max_kva", "island_kva", "island_reverse",
    "phase", "backwards", "tap_hunts", "capacitor_hunts",
]  # fmt: skip

_WORDING = {
    "v_min": (mark("bus {id} is at {value} pu, below {limit} pu"), 4),
    "v_max": (mark("bus {id} is at {value} pu, above {limit} pu"), 4),
    "max_a": (mark("branch {id} carries {value} A, above {limit} A"), 1),
    "max_kva": (mark("source {id} supplies {value} kVA, above {limit} kVA"), 0),
    "island_kva": (mark("generator {id} supplies {value} kVA, above {limit} kVA"), 0),
    "island_reverse": (mark("generator {id} would have to absorb {value} kW"), 0),
    "phase": (mark("a load or transformer at bus {id} is short of a phase"), 0),
    "backwards": (mark("regulator {id} is fed backwards, and is not held"), 0),
    "tap_hunts": (mark("regulator {id} never settles"), 0),
    "capacitor_hunts": (mark("the capacitor at bus {id} never settles"), 0),
}


@dataclass(frozen=True)
class Violation:
    """`element` is the id of a bus, a branch, a source's bus or a generator, as `kind` implies."""

    kind: LimitKind
    element: str
    value: float
    limit: float
    phase: str = ""
    sudden: bool = False  # only until the regulators react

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
        name = tr("{id}, phase {phase},", id=self.element, phase=self.phase)
        text = tr(text, id=name if self.phase else self.element, value=value, limit=limit)
        return tr("{limit}, before the regulators react", limit=text) if self.sudden else text

    def to_json(self) -> dict[str, Any]:
        found = {"kind": self.kind, "id": self.element, "value": self.value, "limit": self.limit}
        return found | ({"phase": str("abc".index(self.phase) + 1)} if self.phase else {})


@dataclass(frozen=True, eq=False)
class Limits:
    """Once they allow a per-phase flow, those of buses and branches are by phase too."""

    v_min_pu: Floats  # by bus
    v_max_pu: Floats
    max_a: Floats  # by branch
    source_kva: Floats  # by source
    island_kva: Floats  # by generator
    may_be_short: Flags | bool = False  # by bus: see `Phases.short`
    least_served: Floats | float = 0.0  # by bus, while it is supplied
    may_hunt: Flags | bool = False  # by control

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
        spare, phases = 0.0, flow.phases
        limits = self.allowing(flow.sudden) if flow.sudden else self
        if phases:
            spare, hunts = PHASE_SLACK, limits.may_hunt | phases.control["hunts"]
            least = np.minimum(limits.least_served, np.where(flow.supplied, phases.served, 1))
            short = limits.may_be_short | phases.short
            limits = replace(limits, may_be_short=short, least_served=least, may_hunt=hunts)
        v_pu, i_a = (phases.judged_pu, phases.i_a) if phases else (flow.v_pu, flow.i_a)

        def widened(pick: np.ufunc, limit: Floats, found: Floats, sign: int) -> Floats:
            return np.asarray(pick(_against(limit, found), found * (1 + sign * spare)))

        return replace(
            limits,
            v_min_pu=widened(np.fmin, limits.v_min_pu, v_pu, -1),
            v_max_pu=widened(np.fmax, limits.v_max_pu, v_pu, 1),
            max_a=widened(np.fmax, limits.max_a, i_a, 1),
            source_kva=widened(np.fmax, limits.source_kva, np.abs(flow.source_kva), 1),
        )

    def violations(self, network: Network, flow: Flow) -> list[Violation]:
        """Every broken limit, the worst first. An element has its worst phase."""
        buses, generators, phases = network.buses.id, network.generators.id, flow.phases
        v_pu, i_a = (phases.judged_pu, phases.i_a) if phases else (flow.v_pu, flow.i_a)
        no_reverse = np.full(len(generators), 1e-3 if phases else 0.0)
        checks: tuple[tuple[LimitKind, Any, Floats, Floats], ...] = (
            ("v_min", buses, v_pu, self.v_min_pu),
            ("v_max", buses, v_pu, self.v_max_pu),
            ("max_a", network.branches.id, i_a, self.max_a),
            ("max_kva", None, np.abs(flow.source_kva), self.source_kva),
            ("island_kva", generators, np.abs(flow.island_kva), self.island_kva),
            ("island_reverse", generators, -flow.island_kva.real, no_reverse),
        )
        found = self._unsound(network, flow)
        if flow.sudden:
            found += [replace(v, sudden=True) for v in self.violations(network, flow.sudden)]
        for kind, ids, values, limits in checks:
            limits = _against(limits, values)
            if kind == "v_min":
                broken = values < limits * (1 - SLACK)
            else:
                broken = values > limits * (1 + SLACK) + 1e-9
            if not broken.any():
                continue
            values_found, limits_found = (
                values[broken],
                np.broadcast_to(limits, values.shape)[broken],
            )
            cells = np.c_[np.argwhere(broken), np.full(len(values_found), 3)][:, :2]
            for (row, phase), value, limit in zip(
                cells.tolist(), values_found.tolist(), limits_found.tolist(), strict=True
            ):
                element = buses[network.sources.bus[row]] if ids is None else ids[row]
                found.append(Violation(kind, element, value, limit, "abc"[phase : phase + 1]))
        worst: dict[tuple[str, str], Violation] = {}
        for violation in sorted(
            found, key=lambda violation: (violation.sudden, -violation.severity)
        ):
            worst.setdefault((violation.kind, violation.element), violation)
        return list(worst.values())

    def _unsound(self, network: Network, flow: Flow) -> list[Violation]:
        """What is wrong with the phases and the controls, and has no degree."""
        if not (phases := flow.phases):
            return []
        rows, shunts = network.regulator_branch, network.phase_shunts
        short = (phases.short > self.may_be_short) | flow.supplied & (
            phases.served < self.least_served
        )
        taps, banks = np.split(phases.control["hunts"] > self.may_hunt, [len(rows)])
        names: dict[LimitKind, list[str]] = {
            "phase": network.buses.ids(short),
            "backwards": network.branches.ids(
                rows[flow.backwards > phases.control["held"][: len(rows)]]
            ),
            "tap_hunts": network.branches.ids(rows[taps]),
            "capacitor_hunts": network.buses.ids(shunts.bus[shunts.control > 0][banks]),
        }
        return [Violation(kind, name, 0, 1) for kind, each in names.items() for name in each]


def _against(limit: Floats, found: Floats) -> Floats:
    """A limit by element holds for each of its phases."""
    return limit[:, None] if limit.ndim < found.ndim else limit
