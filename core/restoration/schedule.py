"""When to shed and to dispatch, so that one topology holds until the repair at the least cost."""

from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from core.network.model import Flags, Floats, Ints
from core.network.state import State
from core.network.topology import trace
from core.outage.hours import Breach, Hours, Measures, Readings
from core.powerflow.limits import Violation
from core.restoration.rules import has_tripped, holds_without_tripped

#: Up to the first number of blocks, every choice of them is tried. With more, up to the second
#: number are swapped in or out.
MOST_ENUMERATED, MOST_SWAPPED = 6, 8
#: Each measure costs this share of the dearest block, so that a needless one is left out.
_TOKEN_COST_SHARE = 1e-9


@dataclass(frozen=True, eq=False)
class Schedule:
    """The shedding and the dispatch of one topology, row by row until the repair."""

    measures: Measures
    worth_kw: float  # what is shed, as `Horizon.block_worth_kw` weighs it
    #: This is why the state that was asked about does not hold as it is. If the schedule `holds`
    #: all the same, it sheds other blocks.
    breach: Breach | None
    holds: bool

    @property
    def state(self) -> State:
        """Return the state with every block shed that is shed at any time."""
        measures = self.measures
        return replace(measures.state, shed=np.asarray(measures.shed.any(axis=0)))


def make_schedule(
    hours: Hours,
    state: State,
    sheddable: Flags | bool = False,
    pickup_minutes: float = 0.0,
    busy_minutes: float = 0.0,
    last_minute: float = np.inf,
) -> Schedule:
    """Use the blocks and set points of `state`, or other `sheddable` blocks, only when needed.

    Nothing changes within the `busy_minutes`, while the switching goes on, nor from the
    `last_minute` on, when the return has begun.
    """
    return _Scheduler(hours, state, sheddable, pickup_minutes).run(busy_minutes, last_minute)


class _Scheduler:
    """The search for a schedule. A *measure* is a block to shed, or a generator to dispatch.

    `use` is by row and measure, with the blocks first.
    """

    def __init__(
        self, hours: Hours, state: State, sheddable: Flags | bool, pickup_minutes: float
    ) -> None:
        self.hours, self.state, self.pickup_minutes = hours, state, pickup_minutes
        outage, horizon, start = hours.outage, hours.horizon, hours.outage.isolated
        self.rows, given = np.arange(horizon.count), state.shed & ~start.shed
        if np.any(sheddable):
            tree = trace(outage.network, state.closed, state.roots(outage.network))
            roots = tree.root[tree.supplied & (outage.isolation.affected | given)]
            sheddable = sheddable & np.isin(tree.root, roots) & ~start.shed
        self.blocks = np.flatnonzero(given | sheddable)
        self.units = np.flatnonzero((state.output_kva != start.output_kva) & ~state.forming)
        self.is_unit = np.arange(len(self.blocks) + len(self.units)) >= len(self.blocks)
        self.given = np.r_[given[self.blocks], np.ones(len(self.units), bool)]
        self.worth_kw = np.zeros((horizon.count, len(self.given)))
        self.worth_kw[:, ~self.is_unit] = horizon.block_worth_kw[:, self.blocks]
        self.price = self.worth_kw + _TOKEN_COST_SHARE * (self.worth_kw.max(initial=0) or 1)
        self.is_slow = outage.network.per_phase and len(outage.load_kva) * horizon.count > 5000
        self.use = np.zeros(self.price.shape, bool)
        self.cost = np.full(horizon.count, np.inf)
        self.strict: Flags | bool = False  # by branch: its emergency rating may not be used

    def run(self, busy_minutes: float, last_minute: float) -> Schedule:
        idle = self._offer(self.use)
        if np.isinf(self.cost).any() and self.given.any():
            idle = self._offer(self.given)
        breach = None
        if np.isinf(self.cost).any():
            row = int(np.where(np.isinf(self.cost), idle, -1).argmax())
            breach = self.hours.breach(self._measures(self.given), row)
        self._improve()
        if np.isinf(self.cost).any():
            return Schedule(self._measures(self.given), 0.0, breach, False)
        if np.any(self.hours.outage.limits.emergency_a):
            breach = self._spare_emergency() or breach
        self._help_pickup()
        self._bridge()
        busy = self.hours.horizon.row_at(busy_minutes) + 1
        late = self.hours.horizon.row_at(last_minute - 1e-3)
        self.use[late:] = self.use[late:].any(axis=0)
        busy = busy if busy <= late or last_minute == np.inf else len(self.rows)
        self.use[:busy] = self.use[:busy].any(axis=0)
        measures, last = self._measures(self.use), None
        if self.use.any() or self._has_stores:
            last = self._breach(measures, self.hours.read(measures, self.rows))
        return Schedule(measures, float(self.worth_kw[self.use].sum()), last or breach, not last)

    def _help_pickup(self) -> None:
        """Begin with the given measures that are needed until the tripped generators run."""
        outage, first = self.hours.moment(0, self.pickup_minutes), self.use[0] | self.given

        def holds_with(use: Flags) -> bool:
            return holds_without_tripped(outage, self._measures(use).at(0))

        if (first == self.use[0]).all() or not has_tripped(outage, self.state):
            return
        if holds_with(self.use[0]):
            return
        # If it cannot all be picked up at once, only the search knows what each stage needs.
        extra = np.flatnonzero(first > self.use[0]).tolist() if holds_with(first) else []
        for at in sorted(extra, key=lambda at: -self.price[0, at]):
            first[at] = False
            first[at] = not holds_with(first)
        if not self.hours.read(self._measures(first), self.rows[:1]).excess[0]:
            self.use[0] = first

    def _bridge(self) -> None:
        """Keep a measure up through a short pause, where the limits allow that."""
        horizon, use = self.hours.horizon, self.use.copy()
        edges = horizon.period.edges_minutes
        for at in np.flatnonzero(use.any(axis=0)) if horizon.least_release_minutes else ():
            for last, again in pairwise(np.flatnonzero(use[:, at]).tolist()):
                use[last:again, at] |= (
                    edges[again] - edges[last + 1] <= horizon.least_release_minutes
                )
        if len(rows := np.flatnonzero((use != self.use).any(axis=1))):
            rows = rows[self.hours.read(self._measures(use), rows).excess == 0]
            self.use[rows] = use[rows]

    @property
    def _has_stores(self) -> bool:
        uses_energy = np.isfinite(self.hours.horizon.energy_kwh[self.state.forming]).any()
        return bool(uses_energy or np.any(self.hours.outage.limits.emergency_a))

    def _measures(self, use: Flags) -> Measures:
        use, start = np.broadcast_to(use, self.use.shape), self.hours.outage.isolated
        found = Measures.steady(self.state, len(self.rows), self.pickup_minutes)
        found.shed[:, self.blocks] = use[:, ~self.is_unit]
        outputs = self.state.output_kva[self.units], start.output_kva[self.units]
        found.output_kva[:, self.units] = np.where(use[:, self.is_unit], *outputs)
        return found

    def _offer(self, use: Flags) -> Floats:
        """Take these measures in each row where they hold and cost less.

        Return each row's excess.
        """
        use, excess = np.broadcast_to(use, self.use.shape).copy(), np.zeros(len(self.rows))
        cost = (self.price * use).sum(axis=1)
        if len(rows := np.flatnonzero(cost < self.cost)):
            readings = self.hours.read(self._measures(use), rows, until_broken=not len(self.given))
            excess[rows] = readings.excess + (readings.on_emergency & self.strict).any(axis=1)
            rows = rows[excess[rows] == 0]
            self.use[rows], self.cost[rows] = use[rows], cost[rows]
        return excess

    def _improve(self) -> None:
        if not self.cost.any() or not len(self.given):
            return
        blocks, each = np.flatnonzero(~self.is_unit), np.eye(len(self.given), dtype=bool)
        if len(blocks) <= MOST_ENUMERATED and not self.is_slow:
            choices = np.array(list(product((False, True), repeat=len(blocks))), bool)
            for choice in sorted(choices, key=lambda c: self.price.sum(axis=0)[blocks] @ c):
                for dispatch in (True, False)[: 1 + self.is_unit.any()]:
                    self._offer(np.r_[choice, np.full(len(self.units), dispatch)])
        else:
            for use in (self.is_unit, self.given & ~self.is_unit, np.ones_like(self.given)):
                self._offer(use)
            dearest = blocks[np.argsort(-self.price.sum(axis=0)[blocks])]
            self._release(dearest)
            used = np.asarray(self.use.any(axis=0))
            for out in () if self.is_slow else dearest[used[dearest]][:MOST_SWAPPED]:
                for into in dearest[self.price[0, dearest] < self.price[0, out]][:MOST_SWAPPED]:
                    self._offer_change(self.use & ~each[out] | each[into])
            self._release(dearest)
        self._release(np.flatnonzero(self.is_unit))

    def _offer_change(self, use: Flags) -> None:
        """Offer these measures only to the rows that hold already."""
        lost = np.isinf(self.cost)
        self.cost[lost] = 0
        self._offer(use)
        self.cost[lost] = np.inf

    def _release(self, measures: Ints) -> None:
        for at in measures.tolist():
            self._offer_change(self.use & (np.arange(len(self.given)) != at))

    def _spare_emergency(self) -> Breach | None:
        """Bring a branch under its normal rating in the rows where that costs least.

        Return the moment at which the state as it was given would have had to be so.
        """
        hours, found = self.hours, None
        length = hours.horizon.period.hours[: len(self.rows)]
        for _ in range(MOST_SWAPPED):
            readings = hours.read(self._measures(self.use), self.rows)
            over = length @ readings.on_emergency - hours.horizon.emergency_hours
            if over.max() <= 1e-9:
                break
            branch, (use, cost) = int(over.argmax()), (self.use.copy(), self.cost.copy())
            found, rows = self._too_long(readings, branch), readings.on_emergency[:, branch]
            self.strict = self.strict | (np.arange(len(over)) == branch)
            self.cost = np.where(rows, np.inf, 0)
            self._offer(self.given)
            self._improve()
            extra = np.where(rows, (self.cost - cost) / length, np.inf)
            order = np.argsort(extra, kind="stable")
            taken = order[: np.searchsorted(np.cumsum(length[order]), over[branch] - 1e-9) + 1]
            taken = taken[np.isfinite(extra[taken])]
            use[taken], cost[taken] = self.use[taken], self.cost[taken]
            self.use, self.cost = use, cost
            if length[taken].sum() < over[branch] - 1e-9:
                break
        return found

    def _too_long(self, readings: Readings, branch: int) -> Breach:
        """Return the breach in the heaviest row that a branch's emergency hours do not cover."""
        horizon, network = self.hours.horizon, self.hours.network
        rows = np.flatnonzero(readings.on_emergency[:, branch])
        rows = rows[np.argsort(-readings.i_a[rows, branch])]
        spent = np.cumsum(horizon.period.hours[rows])
        row, name = (
            int(rows[(spent > horizon.emergency_hours + 1e-9).argmax()]),
            network.branches.id[branch],
        )
        broken = Violation("emergency", name, float(spent[-1]), horizon.emergency_hours)
        return Breach(row, (broken,), horizon.period.time(row))

    def _breach(self, measures: Measures, readings: Readings) -> Breach | None:
        """Return the first breach as the search needs it: a row to add, or a battery's output."""
        found, network = self.hours.first_breach(measures, readings), self.hours.network
        broken = found.violations[0] if found and found.violations else None
        if broken and broken.kind == "emergency":
            return self._too_long(readings, network.branches.index[broken.element])
        if found and broken and broken.kind == "battery":
            given_kw = readings.given_kw[:, network.generators.index[broken.element]]
            kw = float(given_kw.max()), float(given_kw.max()) * broken.limit / broken.value
            output = Violation("output", broken.element, *kw)
            return Breach(int(given_kw.argmax()), (output,), found.time)
        return found
