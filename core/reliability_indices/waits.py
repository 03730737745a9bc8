"""How long each bus waits for supply after a fault, by the steps of its recommended plan."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.monitor import Clock
from core.network.faults import Faults, isolate
from core.network.model import Complexes, Flags, Floats, Ints
from core.network.topology import trace
from core.outage.outage import Outage
from core.radial.zones import zones_of
from core.reliability_indices.levels import levels_of
from core.reliability_indices.options import ReliabilityOptions
from core.restoration.options import CostOptions
from core.restoration.result import Plan
from core.restoration.studied.region import Region
from core.screening.search import FaultPlanner
from core.switching.order.replay import applied, supplied

#: Rows of first place, end and minutes, where places count the buses down the normal tree. A
#: feeder is then a few rows. Those who wait for the repair have infinite minutes.
Runs = Floats
TIE, CONTRACT, GENERATOR = "tie", "contract", "generator"
_SUPPLYING = ("open", "close", "energise", "de_energise", "dispatch")


@dataclass(frozen=True, eq=False)
class Waits:
    runs: Runs  # of those below the device that trips
    transferred: float = 0.0  # other customers, whom the order switches off for a while
    shed_kw: float = 0.0
    moves: tuple[tuple[str, float], ...] = ()  # each device that is operated, and the minute
    without: tuple[tuple[str, str, Runs], ...] = ()  # by kind and id of what the plan uses
    has_plan: bool = True
    cut_short: bool = False


class Timer(FaultPlanner):
    """Its surveys are the levels at the first load factor, then those at the second."""

    options: ReliabilityOptions

    @property
    def needs_timetable(self) -> bool:
        return True

    def surveys(self) -> list[tuple[CostOptions, Complexes | None]]:
        levels = levels_of(self.network, self.options)
        return [
            (replace(options, at=level.at), level.load_kva)
            for options, _ in super().surveys()
            for level in levels
        ]

    @cached_property
    def _places(self) -> Ints:
        return trace(self.network).position

    def assess(self, region: Region, outage: Outage, options: CostOptions, clock: Clock) -> Waits:
        plan = self.searched(outage, options, clock).recommended()
        cut_short, (minutes, tripped) = clock.must_stop, self._minutes(outage, plan)
        others = ~tripped & (minutes > 0)
        without = self._without(outage, options, clock, plan) if self.options.savings else ()
        steps = (step for step in plan.order.steps if step.action in ("open", "close"))
        return Waits(
            self._runs(region, minutes, tripped),
            float(np.nansum(outage.network.buses.customers[others])),
            plan.shed_kw,
            tuple((step.device or "", step.minute) for step in steps),
            tuple(
                (kind, name, self._runs(region, *self._minutes(outage, other)))
                for kind, name, other in without
            ),
            cut_short=cut_short,
        )

    def failed(self, region: Region, faults: Faults, cause: str) -> Waits:
        """All who lose supply wait for the repair."""
        outage = region.outage
        isolation = isolate(outage.network, faults, outage.start, outage.movable)
        live = supplied(outage.network, isolation.after_trips(outage.start))
        minutes = np.full(len(live), np.inf)
        return Waits(self._runs(region, minutes, isolation.was_live & ~live), has_plan=False)

    def _minutes(self, outage: Outage, plan: Plan) -> tuple[Floats, Flags]:
        """By bus: the time in the dark, and whether the trips began it."""
        network, state, minute = outage.network, outage.tripped, 0.0
        zones = zones_of(network, outage.start.closed & ~outage.movable)
        first = dark = ~zones.trace(state.closed, state.roots(network)).supplied
        minutes = np.zeros(zones.count)
        for step in plan.order.steps:
            if step.action in _SUPPLYING and not (step.automatic or step.time):
                minutes[dark] += step.minute - minute
                state, minute = applied(network, state, step), step.minute
                dark = ~zones.trace(state.closed, state.roots(network)).supplied
        was_live, minutes = outage.isolation.was_live, minutes[zones.of_bus]
        tripped = first[zones.of_bus] & was_live
        if self.options.switching_minutes is not None:
            minutes[tripped] = self.options.switching_minutes
        unserved = (dark[zones.of_bus] | (outage.lost_share(plan.flow) > 1e-9)) & was_live
        return np.where(unserved, np.inf, minutes * was_live), tripped | unserved

    def _runs(self, region: Region, minutes: Floats, buses: Flags) -> Runs:
        rows, own = region.bus_rows
        minutes, buses = minutes[own], buses[own]
        places = self._places[rows][buses]
        order = np.argsort(places)
        places, minutes = places[order], minutes[buses][order]
        is_first, is_last = np.ones((2, len(places)), bool)
        is_first[1:] = is_last[:-1] = (np.diff(places) != 1) | (minutes[1:] != minutes[:-1])
        return np.c_[places[is_first], places[is_last] + 1, minutes[is_first]]

    def _without(
        self, outage: Outage, options: CostOptions, clock: Clock, plan: Plan
    ) -> Iterator[tuple[str, str, Plan]]:
        network, trials = outage.network, []
        for device in np.flatnonzero(plan.state.closed & ~outage.start.closed).tolist():
            movable = outage.movable & (np.arange(len(network.devices)) != device)
            trials.append((TIE, network.devices.id[device], replace(outage, movable=movable), -1))
        trials += [(CONTRACT, bus, outage, network.buses.index[bus]) for bus in plan.shed_buses]
        for name in (each.generator for each in plan.dispatch):
            units = network.generators
            others = np.arange(len(units)) != units.index[name]
            flags = {key: getattr(units, key) & others for key in ("dispatchable", "grid_forming")}
            changed = replace(network, generators=replace(units, **flags))
            trials.append((GENERATOR, name, replace(outage, network=changed), -1))
        for kind, name, trial, spared in trials:
            with suppress(FlowError, NoSafeSequenceError):
                yield kind, name, self.searched(trial, options, clock, spared).recommended()
