"""The judge over time: one topology at many rows of a horizon, each with its own limits."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial
from hashlib import sha256
from typing import cast

import numpy as np

from core.errors import FlowError
from core.network.model import Complexes, Flags, Floats, Ints
from core.network.services import low_voltage_buses
from core.network.state import State
from core.outage.horizon import Horizon
from core.outage.judge import Verdict, judge
from core.outage.outage import Outage
from core.powerflow.balanced import BalancedSolver
from core.powerflow.faults.cover import cover_of
from core.powerflow.limits import Limits, Violation
from core.powerflow.remembered import Remembered
from core.powerflow.result import Flow
from core.powerflow.service_limits import without_services

MOST_TOPOLOGIES = 32

_moments: Remembered[Outage] = Remembered(400_000)


@dataclass(frozen=True, eq=False)
class Measures:
    """The shedding and the outputs of one topology, by row of the horizon and then by element."""

    state: State
    shed: Flags
    output_kva: Complexes  # as a `State` has it
    pickup_minutes: float = 0.0  # when cold load begins to decay

    @classmethod
    def steady(cls, state: State, rows: int, pickup_minutes: float = 0.0) -> "Measures":
        shed, output_kva = np.tile(state.shed, (rows, 1)), np.tile(state.output_kva, (rows, 1))
        return cls(state, shed, output_kva, pickup_minutes)

    def at(self, row: int) -> State:
        return replace(self.state, shed=self.shed[row], output_kva=self.output_kva[row])


@dataclass(frozen=True, eq=False)
class Readings:
    """By the rows that were asked for, and then by element."""

    excess: Floats  # the severity of the worst broken limit; 0 if the row holds
    i_a: Floats
    on_emergency: Flags  # by branch: only its emergency rating allows it
    given_kw: Floats  # by generator
    v_min_pu: Floats  # by row alone, and above low voltage
    v_max_pu: Floats
    lv_min_pu: Floats

    @property
    def lowest_pu(self) -> Floats:
        return np.fmin(self.v_min_pu, self.lv_min_pu)


@dataclass(frozen=True)
class Breach:
    row: int
    violations: tuple[Violation, ...]  # the worst first; none if the voltage collapses
    time: str

    @property
    def without_time(self) -> "Breach":
        return replace(self, violations=tuple(replace(each, time="") for each in self.violations))

    @property
    def objection(self) -> str:
        return Verdict(None).objection if not self.violations else str(self.violations[0])


class Hours:
    def __init__(self, outage: Outage, horizon: Horizon) -> None:
        self.outage, self.horizon, self.network = outage, horizon, outage.network
        self._first = replace(outage, horizon=None, counted_kva=None)
        self._followed: dict[bytes, tuple[Readings, Breach | None]] = {}
        self._low_voltage = low_voltage_buses(outage.network)
        self._topologies: dict[bytes, BalancedSolver] = {}

    def moment(self, row: int, pickup_minutes: float = 0.0, widened: bool = True) -> Outage:
        """Return the outage at one row. See `Outage.at_row`."""
        make = partial(self.outage.at_row, row, widened)
        moment = _moments.get(self.network, (self, row, widened), make) if row else self._first
        if moment.cold_factor == 1:
            return moment
        cold = self.horizon.cold(self.outage.cold_factor, pickup_minutes)[row]
        return moment if cold == moment.cold_factor else replace(moment, cold_factor=float(cold))

    def follow(self, measures: Measures, ahead: bool = True) -> tuple[Readings, Breach | None]:
        """Return the readings of a plan and its first breach, until the repair or also `ahead`.

        Per phase each row costs a flow, so rows that nobody is shown stay blank: those after the
        first breach, and those beyond the repair of a plan that only isolates, which always holds.
        """
        given = measures.shed, measures.output_kva, np.array([measures.pickup_minutes, ahead])
        key = sha256(measures.state.key + b"".join(each.tobytes() for each in given)).digest()
        if key not in self._followed:
            rows = np.arange(len(self.horizon.period) if ahead else self.horizon.count)
            if ahead and self.network.per_phase:
                first = self.follow(measures, ahead=False)[0]
                enough = self._has_read_enough(measures, first.excess)
                later = self._read_each(measures, rows[self.horizon.count :], enough)
                parts = zip(vars(first).values(), vars(later).values(), strict=True)
                readings = Readings(*map(np.concatenate, parts))
            else:
                readings = self.read(measures, rows)
            self._followed[key] = readings, self.first_breach(measures, readings)
        return self._followed[key]

    def _has_read_enough(self, measures: Measures, first: Floats) -> Callable[[Floats], bool]:
        """Return a test of the excess beyond the repair. `first` is the excess until then."""
        horizon, outage = self.horizon, self.outage
        runs_out = np.isfinite(horizon.energy_kwh).any() or np.any(outage.limits.emergency_a)
        last = measures.at(len(horizon.period) - 1)
        only_isolates = last.key == outage.isolated.key and not runs_out
        return lambda excess: (
            len(first) + len(excess) >= horizon.shown_rows
            and (only_isolates or bool(np.r_[first, excess][:-1].any()))
        )

    def read(self, measures: Measures, rows: Ints, until_broken: bool = False) -> Readings:
        """With `until_broken`, the other rows may stay blank once one is found to break a limit."""
        if self.network.per_phase and until_broken:
            order = np.argsort(-abs(self._net_kva[rows]), kind="stable")  # The likeliest first.
            found = self._read_each(measures, rows[order], lambda excess: bool(excess.any()))
            return Readings(*(column[np.argsort(order)] for column in vars(found).values()))
        if self.network.per_phase:
            return self._read_each(measures, rows)
        flow, failed = self._flows(measures, rows)
        free = self.outage.services & ~self.outage.worked(measures.state)
        limits = without_services(self._limits.at_columns(rows), self.network, free)
        excess = np.where(failed >= 0, np.inf, limits.excess(flow))
        if broken := self.outage.limits_in(measures.state).uncovered(self.network, flow.cover):
            excess = np.maximum(excess, broken[0].severity)
        return Readings(
            excess,
            flow.i_a.T,
            limits.on_emergency(flow).T,
            self._given_kw(measures, rows, flow.supplied, flow.island_kva.T),
            *self._extremes_pu(flow.v_pu, flow.v_pu),
        )

    def breach(self, measures: Measures, row: int) -> Breach:
        verdict = self._judged(measures, row)[1]
        time = self.horizon.period.time(row)
        return Breach(row, tuple(replace(each, time=time) for each in verdict.violations), time)

    def first_breach(self, measures: Measures, readings: Readings) -> Breach | None:
        """From the readings of the first rows. Emergency ratings and batteries last a while."""
        period, count, network = self.horizon.period, len(readings.excess), self.network
        first = int((readings.excess > 0).argmax()) if readings.excess.any() else count
        found = self.breach(measures, first) if first < count else None
        minutes = period.edges_minutes[first] if found else np.inf
        limits = np.array(self.horizon.emergency_hours), self.horizon.energy_kwh
        rates = readings.on_emergency.astype(np.float64), readings.given_kw
        for kind, rate, limit in zip(("emergency", "battery"), rates, limits, strict=True):
            spent = np.cumsum(rate * period.hours[:count, None], axis=0)
            left = np.broadcast_to(limit, spent.shape[1:]) - spent
            for at in np.flatnonzero(left[-1] < -1e-6).tolist():
                row = int((left[:, at] < -1e-6).argmax())
                minute = period.edges_minutes[row + 1] + 60 * left[row, at] / rate[row, at]
                if minute < minutes:
                    table = network.branches if kind == "emergency" else network.generators
                    time = period.time(row, minute - period.edges_minutes[row])
                    total = float(spent[-1, at]), float(spent[-1, at] + left[-1, at])
                    broken = Violation(kind, table.id[at], *total, time=time)  # type: ignore[arg-type]
                    found, minutes = Breach(row, (broken,), time), minute
        return found

    @cached_property
    def _net_kva(self) -> Complexes:
        """By row: all load less all output."""
        output_kva = self.horizon.output_factor @ self.network.generators.present_kva
        return np.asarray(self.horizon.load_kva.sum(axis=1) - output_kva)

    @cached_property
    def _limits(self) -> Limits:
        """As each row's outage has them, by element and row, but with those of every service."""
        outage, rows = self.outage, np.arange(len(self.horizon.period))
        before = self._flows(Measures.steady(outage.before, len(rows)), rows, False)[0]
        isolated = self._flows(Measures.steady(outage.isolated, len(rows), np.inf), rows)[0]
        limits = outage.rated_as(before)
        limits = outage.headroom.taken_from(limits) if outage.headroom else limits
        return replace(limits.allowing(isolated), emergency_a=outage.limits.emergency_a)

    def _topology(self, state: State) -> BalancedSolver:
        if (key := state.topology_key) not in self._topologies:
            if len(self._topologies) >= MOST_TOPOLOGIES:
                self._topologies.clear()
            self._topologies[key] = BalancedSolver(self.network, state)
        return self._topologies[key]

    def _flows(self, measures: Measures, rows: Ints, cold: bool = True) -> tuple[Flow, Ints]:
        horizon, outage, state = self.horizon, self.outage, measures.state
        demand_kva = horizon.load_kva[rows] - horizon.demand.block_kva[rows] * measures.shed[rows]
        if cold and outage.cold_factor != 1:
            factor = horizon.cold(outage.cold_factor, measures.pickup_minutes)
            demand_kva[:, outage.cold_load] *= factor[rows, None]
        topology = self._topology(state)
        flow, failed = topology.solve(demand_kva, self._outputs_kva(measures, rows))
        return replace(flow, cover=cover_of(self.network, state)), failed

    def _outputs_kva(self, measures: Measures, rows: Ints) -> Complexes:
        given = measures.output_kva[rows]
        follows = given == self.network.generators.present_kva
        return np.where(follows, given * self.horizon.output_factor[rows], given)

    def _extremes_pu(self, low_pu: Floats, high_pu: Floats) -> tuple[Floats, Floats, Floats]:
        """As `Readings` has them, along the first axis. They are each bus's lowest and highest."""
        named, low = ~self.network.buses.internal, self._low_voltage
        least, lv = (np.fmin.reduce(low_pu[named & rows], initial=np.nan) for rows in (~low, low))
        return least, np.fmax.reduce(high_pu[named & ~low], initial=np.nan), lv

    def _given_kw(
        self, measures: Measures, rows: Ints, supplied: Flags, island_kva: Complexes
    ) -> Floats:
        output_kva = np.where(measures.state.forming, island_kva, self._outputs_kva(measures, rows))
        return np.maximum(output_kva.real, 0) * supplied[self.network.generators.bus]

    def _judged(self, measures: Measures, row: int) -> tuple[Limits, Verdict]:
        """Widening a row's limits takes a flow, so that is done only if the state needs it."""
        for widened in (not self.network.per_phase, True):
            try:
                moment = self.moment(row, measures.pickup_minutes, widened)
            except FlowError:  # Beyond the repair, that only ends the time for which a plan holds.
                if row < self.horizon.count:
                    raise
                return self.outage.limits, Verdict(None)
            verdict = judge(moment, measures.at(row))
            flow = verdict.flow
            if (
                widened
                or not flow
                or not (verdict.violations or moment.limits.on_emergency(flow).any())
            ):
                break
        return moment.limits, verdict

    def _read_each(
        self, measures: Measures, rows: Ints, enough: Callable[[Floats], bool] | None = None
    ) -> Readings:
        """`enough` is told the excess of the rows that have been read, and may end the reading."""
        network = self.network
        excess, i_a = np.zeros(len(rows)), np.zeros((len(rows), len(network.branches)))
        over, given_kw = i_a > 0, np.zeros((len(rows), len(network.generators)))
        extremes_pu = np.full((3, len(rows)), np.nan)
        for at, row in enumerate(rows.tolist()):
            if enough and enough(excess[:at]):
                break
            limits, verdict = self._judged(measures, row)
            if not ((flow := verdict.flow) and flow.phases):
                excess[at] = np.inf
                continue
            excess[at] = max((each.severity for each in verdict.violations), default=0)
            i_a[at], over[at], one = flow.i_a, limits.on_emergency(flow), rows[at : at + 1]
            given_kw[at] = self._given_kw(measures, one, flow.supplied, flow.island_kva)[0]
            a, b, c = flow.phases.judged_pu.T
            extremes_pu[:, at] = self._extremes_pu(flow.v_pu, np.fmax(a, np.fmax(b, c)))
        return Readings(excess, i_a, over, given_kw, *extremes_pu)


def hours_of(outage: Outage) -> Hours:
    """They are kept with the outage, and so go when it does."""
    if outage.horizon is None:
        raise ValueError("The outage has no horizon.")
    if "hours" not in vars(outage):
        # With the outage itself, the two would hold each other until a full collection.
        vars(outage)["hours"] = Hours(copy(outage), outage.horizon)
    return cast(Hours, vars(outage)["hours"])
