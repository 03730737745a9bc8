"""The sequencer's model of the network: positions, and the actions that lead between them.

It works on `Zones`, and goes down to buses only to ask the judge.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.errors import LoopError
from core.monitor import Clock, OutOfTime
from core.network.model import Flags, Floats
from core.network.schema import AT_BOTH, DISCONNECTOR
from core.network.state import State
from core.network.topology import Tree
from core.outage.judge import Limit, Verdict, judge
from core.outage.options import SwitchingOptions
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.powerflow.limits import Limits, Violation
from core.powerflow.result import Flow
from core.radial.zones import zones_of
from core.text import joined, mark, tr

#: The charging current that a disconnector may switch (IEC 62271-102).
DISCONNECTOR_A = 0.5

_ON_ACTION = {
    "open": ("devices", mark("On opening {id}, {cause}.")),
    "close": ("devices", mark("On closing {id}, {cause}.")),
    "dispatch": ("generators", mark("On dispatching {id}, {cause}.")),
    "hold_tap": ("branches", mark("On holding {id} at neutral, {cause}.")),
    "release_tap": ("branches", mark("On releasing {id}, {cause}.")),
    "resume": ("generators", mark("When generators such as {id} reconnect, {cause}.")),
    "shed": ("buses", mark("On changing the load of {id}, {cause}.")),
    "reconnect": ("buses", mark("On changing the load of {id}, {cause}.")),
    "energise": ("buses", mark("On switching the source at {id}, {cause}.")),
    "de_energise": ("buses", mark("On switching the source at {id}, {cause}.")),
}


class Leeway(IntEnum):
    """Which rules a step may break, under a caution, once every clean way has failed."""

    NONE = 0
    UNAVOIDABLE = 1  # those that merely isolating, and re-energising what is healthy, breaks too
    ANY = 2


class Blocked(Exception):
    """An action is unsafe in this position."""

    def __init__(self, reason: str, violation: Violation | None = None) -> None:
        super().__init__(reason)
        self.violation = violation


class Later(NamedTuple):
    """A row of the horizon that the switching runs into."""

    row: int
    time: str
    outage: Outage
    limits: Limits


class OutOfFlows(Exception):
    """The simulator has solved its `most_flows`."""


@dataclass(frozen=True, eq=False)
class Position:
    """The network after an action, linked to the position before it.

    The action `resume` is that of the generators which reconnect by themselves after a pickup.
    """

    state: State
    tripped: Flags  # by generator: it went dark, and has had no dispatch since
    been_dark: Flags  # by zone
    flow: Flow | None  # None if the voltage collapses
    tree: Tree  # of zones
    before: "Position | None" = None
    action: str = ""
    row: int = -1
    minute: float = 0.0
    parallel_deg: float | None = None  # the angle across the switch, if it closed a parallel
    caution: str = ""
    breaks_limit: bool = False  # the caution is for a limit
    marginal: str = ""  # see `Verdict.marginal`
    excused: frozenset[Limit] = frozenset()  # the limits that may be so

    @property
    def live(self) -> Flags:
        return self.tree.supplied

    @cached_property
    def key(self) -> bytes:
        return self.state.key + self.tripped.tobytes()

    @property
    def cautioned(self) -> bool:
        """Whether the last action, or what followed it by itself, breaks a rule."""
        pickup = self.before if self.action == "resume" else None
        return bool(self.caution or (pickup and pickup.caution))

    def history(self) -> list["Position"]:
        positions = [self]
        while positions[-1].before:
            positions.append(positions[-1].before)
        return positions[::-1]


class Simulator:
    """Applies actions. Raises `Blocked` for one that breaks a rule, and `OutOfTime`."""

    def __init__(
        self,
        outage: Outage,
        target: State,
        options: SwitchingOptions,
        may_parallel: bool,
        clock: Clock | None = None,
        after: Position | None = None,
    ) -> None:
        """`after` ends an earlier order, whose generators and taps this one starts with."""
        self.outage, self.target, self.options = outage, target, options
        self.network, self.may_parallel, self.clock = outage.network, may_parallel, clock
        devices, isolation = self.network.devices, outage.isolation
        self.zones = zones_of(self.network, outage.start.closed & ~outage.movable)
        self.sites = self.zones.of_bus[self.network.generators.bus]
        self.disconnector = devices.kind == DISCONNECTOR
        self.breaks_load = outage.movable & ~self.disconnector
        self.minutes = np.where(devices.remote, options.remote_minutes, options.manual_minutes)
        #: Devices with a fault inside them: a branch that has one switch for both its ends.
        self.faulted = isolation.boundary & isolation.out_branches[devices.branch]
        self.faulted &= (devices.end == AT_BOTH) & (not outage.planned)
        self.leeway, self.flows_solved, self.met_unavoidable = Leeway.NONE, 0, False
        self.is_return, self.most_flows = after is not None, math.inf
        self.first_refusal: Blocked | None = None
        #: Every step has to hold at these moments too.
        self.later: list[Later] = []

        state = outage.tripped
        tree = self._trace(state)
        dark = ~tree.supplied
        tripped = dark[self.sites] | (after.tripped if after else False)
        before = (after and after.flow) or outage.prior_flow
        flow = judge(outage, state, cold=dark[self.zones.of_bus], off=tripped, after=before).flow
        self.start = Position(state, tripped, dark, flow, tree)
        self.limits = outage.limits.allowing(flow) if flow else outage.limits
        self.goal = self._trace(target)
        self.wanted = self.goal.supplied

    @cached_property
    def weight(self) -> Floats:
        """What a minute in the dark costs in each zone: customers (or else kW) times priority."""
        buses = self.network.buses
        count = np.nan_to_num(buses.customers) + 1e-6 * np.maximum(self.outage.load_kva.real, 0)
        return self.zones.total(count * buses.priority) * self.wanted

    @cached_property
    def load_kva(self) -> Floats:
        """By zone."""
        return self.zones.total(np.abs(self.outage.load_kva))

    @cached_property
    def healthy(self) -> Flags:
        """The zones that have supply once the faults are merely isolated."""
        return self._trace(self.outage.isolated).supplied

    @cached_property
    def twins(self) -> list[int]:
        """The devices that close the target's standing parallels."""
        spare = self.target.closed & self.wanted[self.zones.near]
        spare[self.goal.edge[self.goal.edge >= 0]] = False
        return np.flatnonzero(spare & (self.zones.near != self.zones.far)).tolist()

    def ends(self, device: int) -> tuple[int, int]:
        return self.zones.near.item(device), self.zones.far.item(device)

    def is_dead(self, at: Position, device: int) -> bool:
        near, far = self.ends(device)
        return not (at.live[near] or at.live[far])

    def live_buses(self, at: Position) -> Flags:
        return at.live.take(self.zones.of_bus)

    def switch(
        self, at: Position, device: int, close: bool, parallel_deg: float | None = None
    ) -> Position:
        if not close and at.before and (at.action, at.row) == ("close", device):
            return at.before  # Spare the switch a close that the next step undoes.
        if parallel_deg is None and at.parallel_deg is None:
            at = self.hold_for(at, at.state.changed("closed", device, close))
        step = self._next(at, "close" if close else "open", device, "closed", device, close)
        step = replace(step, minute=at.minute + self.minutes[device], parallel_deg=parallel_deg)
        if self.is_dead(at, device):
            return step
        after = self._solved(at, step)
        if self.disconnector[device] and self._switches_load(at, after, device):
            isolation = self.outage.isolation
            unavoidable = isolation.tripped[device] or isolation.boundary[device]
            if not self._excuses(unavoidable):
                raise self._blocked(step, tr("the disconnector would switch load current"))
            after = replace(after, caution=joined([self._duty_caution(device), after.caution]))
        return self._resumed(at, after)

    def set_source(self, at: Position, source: int, on: bool) -> Position:
        action, bus = "energise" if on else "de_energise", int(self.network.sources.bus[source])
        at = self.hold_for(at, at.state.changed("source_on", source, on))
        step = self._next(at, action, bus, "source_on", source, on)
        step = replace(step, minute=at.minute + self.options.remote_minutes)
        return self._resumed(at, self._solved(at, step))

    def shed(self, at: Position, bus: int, shed: bool) -> Position:
        step = self._next(at, "shed" if shed else "reconnect", bus, "shed", bus, shed)
        return self._solved(at, step) if at.live[self.zones.of_bus[bus]] else step

    def dispatch(self, at: Position, unit: int, kva: complex, forming: bool = False) -> Position:
        if forming:
            at = self.hold_for(at, at.state.changed("forming", unit, True))
        step = self._next(at, "dispatch", unit, "output_kva", unit, kva)
        tripped = at.tripped.copy()
        tripped[unit] = False
        step = replace(step, state=step.state.changed("forming", unit, forming), tripped=tripped)
        return self._resumed(at, self._solved(at, step))

    def hold_for(self, at: Position, state: State) -> Position:
        """Hold the regulators that a state would feed backwards."""
        if len(state.held):
            with suppress(LoopError):  # The step itself will be refused.
                return self._set_held(
                    at, with_holds(self.network, state).held > at.state.held, True
                )
        return at

    def tidy_holds(self, at: Position) -> Position:
        """Release what is no longer fed backwards, unless it will be in the end."""
        if not (at.state.held | self.target.held).any():
            return at
        needed = with_holds(self.network, at.state).held
        at = self._set_held(at, needed > at.state.held, True)
        return self._set_held(at, at.state.held > (needed | self.target.held), False)

    def set_tap(self, at: Position, branch: int, held: bool) -> Position:
        units = self.network.regulator_branch == branch
        step = self._next(at, "hold_tap" if held else "release_tap", branch, "held", units, held)
        return self._solved(at, replace(step, minute=at.minute + self.options.remote_minutes))

    def _set_held(self, at: Position, units: Flags, held: bool) -> Position:
        for branch in np.unique(self.network.regulator_branch[units]).tolist():
            at = self.set_tap(at, branch, held)
        return at

    def judge(self, at: Position, off: Flags) -> Verdict:
        self.flows_solved += 1
        if self.flows_solved > self.most_flows:
            raise OutOfFlows
        return judge(
            self.outage,
            at.state,
            self.limits,
            cold=at.been_dark.take(self.zones.of_bus),
            off=off,
            in_parallel=at.parallel_deg is not None,
            after=at.flow or self.outage.prior_flow,
        )

    def judge_later(self, at: Position, later: Later) -> Verdict:
        cold, in_parallel = at.been_dark[self.zones.of_bus], at.parallel_deg is not None
        verdict = judge(
            later.outage, at.state, later.limits, cold=cold, off=at.tripped, in_parallel=in_parallel
        )
        broken = verdict.without(verdict.marginal).violations
        return Verdict(verdict.flow, tuple(replace(each, time=later.time) for each in broken))

    def _next(
        self, at: Position, action: str, row: int, column: str, index: int | Flags, value: complex
    ) -> Position:
        """With the flow and the tree of `at` still."""
        if self.clock and self.clock.overdue:
            raise OutOfTime
        state = at.state.changed(column, index, value)
        return Position(
            state,
            at.tripped,
            at.been_dark,
            at.flow,
            at.tree,
            at,
            action,
            row,
            at.minute,
            excused=at.excused,
        )

    def _solved(self, at: Position, step: Position) -> Position:
        try:
            tree = self._trace(step.state)
            live, gained = tree.supplied, tree.supplied & ~at.live
            onto_fault = step.state.closed & self.faulted & live[self.zones.near]
            if onto_fault.any() or (gained & ~self.wanted & ~self.start.live).any():
                raise self._blocked(step, tr("a section that must stay dead would be energised"))
            verdict = self.judge(step, step.tripped)
        except LoopError:
            raise self._blocked(step, tr("a loop would be closed")) from None
        for later in () if verdict.objection else self.later:
            if (then := self.judge_later(step, later)).objection:
                raise self._blocked(step, then.objection, *then.violations[:1])
        passed, marginal = verdict.marginal, ""
        if passed and not (self.is_return or self._reenergises(step, live)):
            passed &= step.excused
        binding = verdict.without(passed)
        if passed and not binding.objection:
            marginal = tr("Within the regulators' play, {cause}.", cause=verdict.objection)
        if caution := binding.objection:
            if step.parallel_deg is not None or not self._excuses(self._reenergises(step, live)):
                raise self._blocked(step, caution, *binding.violations[:1])
            caution = tr("After this step {cause}. No way round it was found.", cause=caution)
        return replace(
            step,
            tripped=step.tripped | ~live[self.sites],
            been_dark=at.been_dark | ~live,
            flow=verdict.flow,
            tree=tree,
            caution=caution,
            breaks_limit=bool(caution),
            marginal=marginal,
            excused=step.excused | passed if passed else step.excused,
        )

    def _resumed(self, before: Position, at: Position) -> Position:
        """Nothing holds back generators that reconnect by themselves: they belong to a pickup."""
        units = at.tripped & self.network.generators.automatic & (at.state.output_kva != 0)
        if not (units := units & (at.live & ~before.live)[self.sites]).any():
            return at
        first, tripped = int(units.argmax()), at.tripped & ~units
        step = replace(at, tripped=tripped, before=at, action="resume", row=first, caution="")
        return self._solved(at, step)

    def _excuses(self, unavoidable: bool) -> bool:
        self.met_unavoidable |= bool(unavoidable)
        return self.leeway >= (Leeway.UNAVOIDABLE if unavoidable else Leeway.ANY)

    def _reenergises(self, step: Position, live: Flags) -> bool:
        """Whether a step undoes a trip, with nothing but healthy zones live."""
        cause = step.before if step.action == "resume" and step.before else step
        recloses = cause.action == "close" and self.outage.isolation.tripped[cause.row]
        return (recloses or cause.action == "energise") and not (live & ~self.healthy).any()

    def _switches_load(self, at: Position, after: Position, device: int) -> bool:
        """A generator that has tripped counts as load too: it may not have."""
        changed, branch = at.live != after.live, self.network.devices.branch[device]
        return bool(
            not (at.flow and after.flow)
            or abs(at.flow.i_a[branch] - after.flow.i_a[branch]) > DISCONNECTOR_A
            or self.load_kva[changed].any()
            or at.state.output_kva[changed[self.sites]].any()
        )

    def _trace(self, state: State) -> Tree:
        return self.zones.trace(state.closed, state.roots(self.network))

    def _blocked(self, step: Position, cause: str, violation: Violation | None = None) -> Blocked:
        table, text = _ON_ACTION[step.action]
        name = getattr(self.network, table).id[step.row]
        return Blocked(tr(text, id=name, cause=cause), violation)

    def _duty_caution(self, device: int) -> str:
        return tr(
            "{id} is a disconnector under load, and the data name no switch that can take the "
            "load off it. De-energise it at the substation before it is operated.",
            id=self.network.devices.id[device],
        )
