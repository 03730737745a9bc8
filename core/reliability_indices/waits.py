"""How long each bus waits for supply after a fault, by the steps of its recommended plan."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from core.errors import FlowError, NoSafeSequenceError
from core.monitor import Clock
from core.network.faults import Faults, isolate
from core.network.model import Complexes, Flags, Floats, Ints
from core.network.topology import trace
from core.outage.outage import Outage
from core.reliability_indices.final_states import FinalState
from core.reliability_indices.levels import levels_of
from core.reliability_indices.options import ReliabilityOptions
from core.restoration.options import CostOptions
from core.restoration.planner.floor import can_only_isolate
from core.restoration.planner.outline import Outline
from core.restoration.planner.plans import TimedPath, path_to
from core.restoration.studied.region import Region
from core.screening.search import FaultPlanner
from core.switching.order.replay import supplied

#: A bus's *position* is its number in a walk down the normal tree, so whatever a branch feeds has
#: consecutive positions. A *run* is a stretch of positions that wait equally long. Its row has the
#: first position, the one after the last, and the minutes, which are infinite until the repair.
Runs = Floats
TIE, CONTRACT, GENERATOR = "tie", "contract", "generator"
#: A plan whose timed cost is within this ratio of the best may win once a switch is remote.
CLOSE_RIVAL = 1.25


@dataclass(frozen=True, eq=False)
class Waits:
    """What the recommended plan for one fault does to the customers."""

    runs: Runs  # of the buses below the device that trips
    transferred: float = 0.0  # other customers, whom the order switches off for a while
    shed_kw: float = 0.0
    moves: tuple[tuple[str, float], ...] = ()  # each device that is operated, and the minute
    without: tuple[tuple[str, str, Runs], ...] = ()  # without each tie, contract or generator
    quickest: tuple[FinalState, ...] = ()  # that of the plan, and of any close rival
    has_plan: bool = True
    cut_short: bool = False


class WaitPlanner(FaultPlanner):
    """Plans each fault, and times each bus's wait.

    Its surveys are the levels at the first load multiplier, and then those at the second.
    """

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
    def _positions(self) -> Ints:
        return trace(self.network).position

    def assess(self, region: Region, outage: Outage, options: CostOptions, clock: Clock) -> Waits:
        return self._waits(region, self._quickest(outage, options, clock), options, clock)

    def assess_again(
        self, region: Region, outage: Outage, options: CostOptions, earlier: tuple[FinalState, ...]
    ) -> Waits:
        """Find new orders for the final states that were best before, and search for no others."""
        paths = []
        for state in earlier:
            with suppress(NoSafeSequenceError):
                paths.append(path_to(outage, state.on(outage), options))
        paths = sorted(paths, key=partial(_timed_cost, options=options))
        return self._waits(
            region, paths or [path_to(outage, outage.isolated, options)], options, Clock(None)
        )

    def _waits(
        self, region: Region, quickest: list[TimedPath], options: CostOptions, clock: Clock
    ) -> Waits:
        found, outage = quickest[0], quickest[0].path.timetable.sim.outage
        cut_short, (minutes, tripped) = clock.must_stop, self._minutes(found)
        plan = Outline(outage, options, found.path.target, found.measures)
        without = self._without(plan, clock) if self.options.savings else ()
        timetable, ids = found.path.timetable, outage.network.devices.id
        steps = zip(timetable.path, timetable.minutes, strict=True)
        return Waits(
            self._runs(region, minutes, tripped),
            float(np.nansum(outage.network.buses.customers[~tripped & (minutes > 0)])),
            plan.shed_kw,
            tuple((ids[at.row], minute) for at, minute in steps if at.is_switching),
            tuple(
                (kind, name, self._runs(region, *self._minutes(other)))
                for kind, name, other in without
            ),
            tuple(FinalState.of(outage, each.path.target) for each in quickest),
            cut_short=cut_short,
        )

    def _quickest(
        self, outage: Outage, options: CostOptions, clock: Clock, spared: int = -1
    ) -> list[TimedPath]:
        """Return the path of the recommended plan, and that of a close rival if it has one."""
        if self.options.depth != "full" and can_only_isolate(outage, options):
            return [path_to(outage, outage.isolated, options)]
        planner, cost = (
            self.searched(outage, options, clock, spared),
            partial(_timed_cost, options=options),
        )
        best = planner.recommended_path()
        others = sorted((each for each in planner.paths if each is not best), key=cost)
        return [best, *(each for each in others[:1] if cost(each) < CLOSE_RIVAL * cost(best))]

    def failed(self, region: Region, faults: Faults, cause: str) -> Waits:
        """A fault with no plan leaves everyone who loses supply waiting for the repair."""
        outage = region.outage
        isolation = isolate(outage.network, faults, outage.start, outage.movable)
        live = supplied(outage.network, isolation.after_trips(outage.start))
        minutes = np.full(len(live), np.inf)
        return Waits(self._runs(region, minutes, isolation.was_live & ~live), has_plan=False)

    def _minutes(self, found: TimedPath) -> tuple[Floats, Flags]:
        """Return each bus's minutes without supply, and whether the fault itself cut it off."""
        timetable = found.path.timetable
        outage, zones = timetable.sim.outage, timetable.sim.zones
        first, dark = timetable.dark[0], timetable.dark[-1]
        minutes = np.diff(timetable.minutes) @ timetable.dark[:-1]
        was_live, minutes = outage.isolation.was_live, minutes[zones.of_bus]
        tripped = first[zones.of_bus] & was_live
        if self.options.switching_minutes is not None:
            minutes[tripped] = self.options.switching_minutes
        lost = outage.lost_share(outage.flow(found.path.target))
        unserved = (dark[zones.of_bus] | (lost > 1e-9)) & was_live
        return np.where(unserved, np.inf, minutes * was_live), tripped | unserved

    def _runs(self, region: Region, minutes: Floats, buses: Flags) -> Runs:
        rows, own = region.bus_rows
        minutes, buses = minutes[own], buses[own]
        positions = self._positions[rows][buses]
        order = np.argsort(positions)
        positions, minutes = positions[order], minutes[buses][order]
        is_first, is_last = np.ones((2, len(positions)), bool)
        is_first[1:] = is_last[:-1] = (np.diff(positions) != 1) | (minutes[1:] != minutes[:-1])
        return np.c_[positions[is_first], positions[is_last] + 1, minutes[is_first]]

    def _without(self, plan: Outline, clock: Clock) -> Iterator[tuple[str, str, TimedPath]]:
        """Plan the fault again without each tie, contract and generator that the plan uses."""
        outage, network, trials = plan.outage, plan.outage.network, []
        for device in np.flatnonzero(plan.state.closed & ~outage.start.closed).tolist():
            movable = outage.movable & (np.arange(len(network.devices)) != device)
            trials.append((TIE, network.devices.id[device], replace(outage, movable=movable), -1))
        shed = np.flatnonzero(plan.shed).tolist()
        trials += [(CONTRACT, network.buses.id[bus], outage, bus) for bus in shed]
        for name in network.generators.ids(plan.dispatched):
            units = network.generators
            others = np.arange(len(units)) != units.index[name]
            flags = {key: getattr(units, key) & others for key in ("dispatchable", "grid_forming")}
            changed = replace(network, generators=replace(units, **flags))
            trials.append((GENERATOR, name, replace(outage, network=changed), -1))
        for kind, name, trial, spared in trials:
            with suppress(FlowError, NoSafeSequenceError):
                yield kind, name, self._quickest(trial, plan.options, clock, spared)[0]


def _timed_cost(found: TimedPath, options: CostOptions) -> float:
    plan = Outline(found.path.timetable.sim.outage, options, found.path.target, found.measures)
    return found.unserved_cost + sum(plan.cost_parts[1:])
