"""Voltage, current, capacity and protection limits, element by element."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from core.network.model import Flags, Floats, Ints, Network
from core.network.profiles import shown
from core.network.schema import FUSE
from core.network.services import low_voltage_buses
from core.options import StudyOptions
from core.powerflow.result import Cover, Flow
from core.powerflow.taps import band_top_pu
from core.text import mark, number, tr

#: A value breaks a limit when it passes it by more than this share, which only allows for rounding.
SLACK = 1e-7
#: No customer is at a bus that an importer made, so its voltage only has to be sane.
INTERNAL_PU = 0.5, 1.5

#: A per-phase flow is solved less finely, so what it finds is allowed with this share to spare.
PHASE_SLACK = 2e-5
#: A regulator at the top of its band leaves the buses near it up to this much higher still.
BAND_SLACK_PU = 0.0005

LimitKind = Literal[
    "v_min", "v_max", "max_a", "max_kva", "island_kva", "island_reverse",
    "phase", "backwards", "backfeed", "tap_hunts", "capacitor_hunts",
    "reach", "pickup", "breaking", "emergency", "battery", "output",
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
    "backfeed": (mark("transformer {id} is energised from its low-voltage side"), 0),
    "tap_hunts": (mark("regulator {id} never settles"), 0),
    "capacitor_hunts": (mark("the capacitor at bus {id} never settles"), 0),
    "reach": (mark("a fault at bus {id} gives {device} {value} A, and it needs {limit} A"), 0),
    "pickup": (mark("device {id} carries {value} A, and picks up at {limit} A"), 1),
    "breaking": (mark("device {id} may have to break {value} A, above its {limit} A"), 0),
    "emergency": (mark("branch {id} has used up its {limit} h of emergency rating"), 2),
    "battery": (mark("battery {id} has given all its {limit} kWh"), 0),
    "output": (mark("battery {id} cannot give {value} kW until the repair, only {limit} kW"), 0),
}
#: Fault currents are the same in states that differ elsewhere, but for this much rounding.
COVER_SLACK = 1e-5


@dataclass(frozen=True)
class Violation:
    """A broken limit.

    `element` is the id of a bus, a branch, a device, a source's bus or a generator, as `kind`
    implies.
    """

    kind: LimitKind
    element: str
    value: float
    limit: float
    phase: str = ""
    sudden: bool = False  # only until the regulators react
    device: str = ""  # for `reach`: the one that protects the bus
    time: str = ""  # as `--at` takes it, if the state is judged over time

    @property
    def severity(self) -> float:
        """Return how badly the limit is broken. 1% of voltage weighs as 10% of a rating."""
        excess = abs(self.value - self.limit) / (self.limit or 1000)
        return 10 * excess if self.kind in ("v_min", "v_max") else excess

    def branch(self, network: Network) -> int:
        """Return the row of the branch whose current breaks the limit."""
        if self.kind == "pickup":
            return int(network.devices.branch[network.devices.index[self.element]])
        return network.branches.index[self.element]

    def __str__(self) -> str:
        text, decimals = _WORDING[self.kind]
        while decimals < 6 and round(self.value, decimals) == round(self.limit, decimals):
            decimals += 1
        value, limit = number(self.value, decimals), number(self.limit, decimals)
        name = tr("{id}, phase {phase},", id=self.element, phase=self.phase)
        name = name if self.phase else self.element
        text = tr(text, id=name, value=value, limit=limit, device=self.device)
        text = tr("{limit} at {time}", limit=text, time=shown(self.time)) if self.time else text
        return tr("{limit}, before the regulators react", limit=text) if self.sudden else text

    def to_json(self) -> dict[str, Any]:
        found = {"kind": self.kind, "id": self.element, "value": self.value, "limit": self.limit}
        found |= {key: value for key in ("device", "time") if (value := getattr(self, key))}
        return found | ({"phase": str("abc".index(self.phase) + 1)} if self.phase else {})


@dataclass(frozen=True, eq=False)
class Limits:
    """The limits of every element.

    Once `allowing` has widened them to a per-phase flow, those of buses and branches are by phase
    too.
    """

    v_min_pu: Floats  # by bus
    v_max_pu: Floats
    max_a: Floats  # by branch
    source_kva: Floats  # by source
    island_kva: Floats  # by generator
    may_be_short: Flags | bool = False  # by bus: see `Phases.short`
    least_served: Floats | float = 0.0  # by bus, while it is supplied
    may_hunt: Flags | bool = False  # by control
    pickup_a: Floats | float = np.inf  # by branch, on its from side
    reach: Floats | float = 0.0  # by bus: see `Cover.reach`
    breaking_a: Floats | float = np.inf  # by device
    emergency_a: Floats | float = 0.0  # by branch: allowed in place of `max_a`
    output_kw: Floats | float = np.inf  # by generator: what a battery can keep up

    @classmethod
    def rated(cls, network: Network, options: StudyOptions, island_reserve: float = 0) -> "Limits":
        """Return the limits that the network's ratings and a study's options set."""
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
            pickup_a=_pickups_a(network),
            reach=np.full(len(internal), float(options.reach_margin)) * ~internal,
            breaking_a=1000 * network.devices.breaking_ka,
        )

    @property
    def most_a(self) -> Floats:
        """Return the least of the limits on each branch's current."""
        return np.minimum(self._thermal_a, _shaped_for(np.asarray(self.pickup_a), self.max_a))

    @property
    def _thermal_a(self) -> Floats:
        return np.maximum(self.max_a, _shaped_for(np.asarray(self.emergency_a), self.max_a))

    def on_emergency(self, flow: Flow) -> Flags:
        """Mark the branches whose current only their emergency rating allows.

        The result is by hour too, if the flow is.
        """
        i_a = flow.phases.i_a if flow.phases else flow.i_a
        over = _breaks("max_a", i_a, _shaped_for(self.max_a, i_a))
        over &= _shaped_for(np.asarray(self.emergency_a), i_a) > 0
        return np.asarray(over.any(axis=1)) if flow.phases else over

    def at_columns(self, columns: Ints) -> "Limits":
        """Return the limits of some hours, out of limits that have a column for each hour."""
        wide = {name: each for name, each in vars(self).items() if np.ndim(each) == 2}
        return replace(self, **{name: each[:, columns] for name, each in wide.items()})

    def excess(self, flow: Flow) -> Floats:
        """Return for each of many balanced flows the severity of its worst violation, or 0."""
        pickups = ("pickup", flow.i_a, np.asarray(self.pickup_a))
        worst = np.zeros(flow.v_pu.shape[1])
        for kind, values, limits in (*self._checks(flow), pickups):
            limits = np.broadcast_to(_shaped_for(limits, values), values.shape)
            if (broken := _breaks(kind, values, limits)).any():
                severity = _severity(kind, values[broken], limits[broken])
                np.maximum.at(worst, np.nonzero(broken)[1], severity)
        return worst

    def _checks(self, flow: Flow) -> Iterator[tuple[LimitKind, Floats, Floats]]:
        """Yield the values and the limits of each kind that a flow may break."""
        phases = flow.phases
        v_pu, i_a = (phases.judged_pu, phases.i_a) if phases else (flow.v_pu, flow.i_a)
        if np.count_nonzero(v_pu < _shaped_for(self.v_min_pu, v_pu)):
            yield "v_min", v_pu, self.v_min_pu
        if _is_above(v_pu, self.v_max_pu):
            yield "v_max", v_pu, self.v_max_pu
        if _is_above(i_a, self.max_a):
            yield "max_a", i_a, self._thermal_a
        if _is_above(source_kva := np.abs(flow.source_kva), self.source_kva):
            yield "max_kva", source_kva, self.source_kva
        if np.count_nonzero(island_kva := flow.island_kva):
            yield "island_kva", np.abs(island_kva), self.island_kva
            yield "island_reverse", -island_kva.real, np.full(len(island_kva), 1e-3 * bool(phases))

    def allowing_bands(self, network: Network) -> "Limits":
        """Return limits that are slightly wider where regulators rest at the upper voltage limit.

        No switching decides on which side of the limit they stop, so it must not decide a plan.
        """
        if not network.per_phase or not len(network.phase_regulators):
            return self
        top_pu = band_top_pu(network).max()
        most_pu = np.clip(top_pu + BAND_SLACK_PU, self.v_max_pu, self.v_max_pu + BAND_SLACK_PU)
        return replace(self, v_max_pu=most_pu)

    def allowing_cover(self, cover: Cover | None) -> "Limits":
        """Return limits that allow the reach and the breaking duty which this protection has."""
        if cover is None:
            return self
        reach = np.fmin(self.reach, cover.reach * (1 - COVER_SLACK))
        breaking_a = np.fmax(self.breaking_a, cover.duty_a * (1 + COVER_SLACK))
        return replace(self, reach=reach, breaking_a=breaking_a)

    def allowing(self, flow: Flow) -> "Limits":
        """Return limits that let each element stay as far beyond its own as it is in `flow`."""
        limits, spare, phases = self, 0.0, flow.phases
        if phases:
            spare, hunts = PHASE_SLACK, limits.may_hunt | phases.control["hunts"]
            least = np.minimum(limits.least_served, np.where(flow.supplied, phases.served, 1))
            short = limits.may_be_short | phases.short
            limits = replace(limits, may_be_short=short, least_served=least, may_hunt=hunts)
        v_pu, i_a = (phases.judged_pu, phases.i_a) if phases else (flow.v_pu, flow.i_a)

        def widened(pick: np.ufunc, limit: Floats, found: Floats, sign: int) -> Floats:
            return np.asarray(pick(_shaped_for(limit, found), found * (1 + sign * spare)))

        return replace(
            limits.allowing_cover(flow.cover),
            pickup_a=widened(np.fmax, np.asarray(limits.pickup_a), flow.i_a, 1),
            v_min_pu=widened(np.fmin, limits.v_min_pu, v_pu, -1),
            v_max_pu=widened(np.fmax, limits.v_max_pu, v_pu, 1),
            max_a=widened(np.fmax, limits.max_a, i_a, 1),
            source_kva=widened(np.fmax, limits.source_kva, np.abs(flow.source_kva), 1),
        )

    def violations(self, network: Network, flow: Flow) -> list[Violation]:
        """Return every broken limit, the worst first. Each element is given at its worst phase."""
        found = self._broken(network, flow, False)
        if flow.sudden:
            lasting = {(each.kind, each.element) for each in found}
            sudden = self._broken(network, flow.sudden, True)
            found += [each for each in sudden if (each.kind, each.element) not in lasting]
        return found

    def _broken(self, network: Network, flow: Flow, sudden: bool) -> list[Violation]:
        """Return a flow's violations, the worst first.

        A weak feeder breaks hundreds of limits at once, so they are ranked as arrays.
        """
        found = self._phases_and_controls(network, flow) + self._tripping(network, flow)
        found += self.uncovered(network, flow.cover)
        found = [replace(each, sudden=True) for each in found] if sudden else found
        severity = [each.severity for each in found]
        buses, generators = network.buses.id, network.generators.id
        ids_of = {"v_min": buses, "v_max": buses, "max_a": network.branches.id, "max_kva": None}
        for kind, values, limits in self._checks(flow):
            letters = "abc" if values.ndim == 2 else [""]
            values, limits = (each.reshape(len(values), -1) for each in (values, limits))
            if not len(places := np.flatnonzero(_breaks(kind, values, limits))):
                continue
            rows, phases = np.divmod(places, values.shape[1])
            values, limits = values[rows, phases], limits[rows, phases % limits.shape[1]]
            shares = _severity(kind, values, limits)
            order = np.lexsort((-shares, rows))
            worst = order[rows[order] != np.concatenate(([-1], rows[order[:-1]]))]
            ids = ids_of.get(kind, generators) or network.buses.ids(network.sources.bus)
            cells = zip(*(x[worst].tolist() for x in (rows, values, limits, phases)), strict=True)
            found += [
                Violation(kind, ids[row], value, limit, letters[phase], sudden)
                for row, value, limit, phase in cells
            ]
            severity += shares[worst].tolist()
        ranked = sorted(range(len(found)), key=severity.__getitem__, reverse=True)
        return [found[at] for at in ranked]

    def uncovered(self, network: Network, cover: Cover | None) -> list[Violation]:
        """Return the faults that their protective device would not see, or could not break."""
        if cover is None:
            return []
        buses, devices, found = network.buses.id, network.devices.id, []
        for bus in (cover.reach < self.reach * (1 - SLACK)).nonzero()[0].tolist():
            amperes = float(cover.fault_a[bus]), float(cover.pickup_a[bus] * _at(self.reach, bus))
            found.append(Violation("reach", buses[bus], *amperes, device=devices[cover.guard[bus]]))
        return found + [
            Violation("breaking", devices[row], float(cover.duty_a[row]), _at(self.breaking_a, row))
            for row in (cover.duty_a > self.breaking_a * (1 + SLACK)).nonzero()[0].tolist()
        ]

    def _tripping(self, network: Network, flow: Flow) -> list[Violation]:
        """Return the devices that carry more than their pickup."""
        if not np.count_nonzero(flow.i_a > self.pickup_a):
            return []
        found, devices, turns = [], network.devices, network.device_turns
        for branch in np.flatnonzero(flow.i_a > self.pickup_a * (1 + SLACK)).tolist():
            rows = devices.on(branch)
            row = rows[int(np.nanargmin(devices.pickup_a[rows] * turns[rows]))]
            amperes = np.array([flow.i_a[branch], _at(self.pickup_a, branch)]) / turns[row]
            found.append(Violation("pickup", devices.id[row], *amperes.tolist()))
        return found

    def _phases_and_controls(self, network: Network, flow: Flow) -> list[Violation]:
        """Return the violations that have no size: missing phases, and controls that misbehave."""
        if not (phases := flow.phases):
            return []
        rows, shunts = network.regulator_branch, network.phase_shunts
        short = (phases.short > self.may_be_short) | flow.supplied & (
            phases.served < self.least_served
        )
        hunts = phases.control["hunts"] > self.may_hunt
        backwards = flow.backwards > phases.control["held"][: len(rows)]
        if not any(map(np.count_nonzero, (short, hunts, backwards))):
            return []
        taps, banks = np.split(hunts, [len(rows)])
        names: dict[LimitKind, list[str]] = {
            "phase": network.buses.ids(short),
            "backwards": network.branches.ids(rows[backwards]),
            "tap_hunts": network.branches.ids(rows[taps]),
            "capacitor_hunts": network.buses.ids(shunts.bus[shunts.control > 0][banks]),
        }
        found = ((kind, name) for kind, each in names.items() for name in dict.fromkeys(each))
        return [Violation(kind, name, 0, 1) for kind, name in found]


def _severity(kind: str, values: Floats, limits: Floats) -> Floats:
    """Return `Violation.severity` for whole arrays."""
    shares = abs(values - limits) / np.where(limits, limits, 1000)
    return 10 * shares if kind in ("v_min", "v_max") else shares


def _breaks(kind: str, values: Floats, limits: Floats) -> Flags:
    return (
        values < limits * (1 - SLACK) if kind == "v_min" else values > limits * (1 + SLACK) + 1e-9
    )


def _is_above(values: Floats, limit: Floats) -> bool:
    return bool(np.count_nonzero(values > _shaped_for(limit, values)))


def _at(limit: Floats | float, row: int) -> float:
    """Return a row's limit. A number in place of a column holds for every row."""
    return float(limit[row] if isinstance(limit, np.ndarray) and limit.ndim else limit)


def _pickups_a(network: Network) -> Floats:
    """Return each branch's lowest pickup, leaving out a fuse whose pickup is its rating."""
    devices, found = network.devices, np.full(len(network.branches), np.inf)
    rated = (devices.kind == FUSE) & (devices.pickup_a == devices.max_a)
    np.fmin.at(found, devices.branch[~rated], (devices.pickup_a * network.device_turns)[~rated])
    return found


def _shaped_for(limit: Floats, found: Floats) -> Floats:
    """Return an element's limit in a shape that holds for each of its phases, or each hour."""
    return limit[:, None] if 0 < limit.ndim < found.ndim else limit
