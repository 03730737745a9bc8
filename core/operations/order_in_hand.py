"""The plans of an incident, the one that is being carried out, and how far it has got."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property, partial, reduce
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from core.errors import ReconfigError
from core.network.faults import Faults
from core.network.state import State
from core.operations.field import Place, around, as_faults, as_places, permit_nodes
from core.outage.outage import Outage
from core.outage.safeguards import Safeguard
from core.powerflow.result import Flow
from core.restoration.result import Plan, RestorationResult
from core.switching.order.precedence import follows
from core.switching.order.replay import after, flow_after, states, supplied
from core.switching.order.steps import Step
from core.switching.order.tagging import standing
from core.switching.writing.wording import Line, all_steps, lines

if TYPE_CHECKING:
    from core.measurements.allocation import Allocation


class Paper(NamedTuple):
    """An order keeps its number and time of issue through every export."""

    reference: str  # the control room's own number, if it has given one
    issued: datetime

    @property
    def number(self) -> str:
        return self.reference or self.issued.strftime("%Y%m%d-%H%M%S")


@dataclass(frozen=True, eq=False)
class Replay:
    """An order to step through. A place counts the lines done: 0 is before the first."""

    outage: Outage
    plan: Plan

    @cached_property
    def lines(self) -> list[Line]:
        return lines(self.plan.order)

    @cached_property
    def follows(self) -> dict[int, tuple[int, ...]]:
        """For each line's number, those of the lines that it directly follows."""
        return follows(all_steps(self.plan.order))

    @cached_property
    def states(self) -> list[State]:
        """By place."""
        passed = states(self.outage, all_steps(self.plan.order))
        return [passed[0], *(passed[line.end] for line in self.lines)]

    def state_after(self, numbers: Sequence[int]) -> State:
        """Return the state once these lines are done, in this sequence."""
        known, state = vars(self).get("_last", ((), self.outage.tripped))
        if tuple(numbers[: len(known)]) != known:
            known, state = (), self.outage.tripped
        steps = (step for number in numbers[len(known) :] for step in self.lines[number - 1].steps)
        state = reduce(partial(after, self.outage.network), steps, state)
        vars(self)["_last"] = tuple(numbers), state  # The next call is for one line more.
        return state

    def faults_in(self, number: int, faults: Faults) -> list[Place]:
        """Return the order's faults in the zone whose permit a line cancels."""
        if number not in (known := vars(self).setdefault("_zones", {})):
            network, state = self.outage.network, self.states[number - 1]
            earlier = (step for line in self.lines[: number - 1] for step in line.steps)
            guards, name = (
                standing(self.outage.safeguards, earlier),
                self.lines[number - 1].step.zone,
            )
            zone = around(network, state, permit_nodes(network, state, guards, name))
            known[number] = [
                p for p in as_places(faults) if zone[as_faults([p]).nodes(network)].any()
            ]
        return list(known[number])

    def flow(self, place: int) -> Flow | None:
        return self.flow_after(range(1, place + 1))

    def flow_after(self, numbers: Sequence[int]) -> Flow | None:
        """Return the flow once these lines are done, in this sequence."""
        from core.restoration.planner.whole_job import for_order

        outage = for_order(self.outage, self.plan.order)
        steps = [step for number in numbers for step in self.lines[number - 1].steps]
        if outage.planned and outage.cold_factor != 1:  # Load is cold once it was dark.
            always = np.all([supplied(outage.network, s) for s in states(outage, steps)], axis=0)
            outage = replace(outage, cold_load=outage.cold_load & ~always)
        try:
            return flow_after(outage, self.state_after(numbers), steps[-1] if steps else None)
        except ReconfigError:
            return None


@dataclass(eq=False)
class OrderInHand:
    """A step is *ready* once all those that it follows are done. Any ready step may be taken."""

    result: RestorationResult
    replay: Replay
    #: By the number of each line that is done, in the sequence done: its entry in the log.
    done: dict[int, int] = field(default_factory=dict)
    #: With the warnings that were read. They stay the order's own, whatever changes later.
    acknowledged: dict[Plan, tuple[str, ...]] = field(default_factory=dict)
    papers: dict[Plan, Paper] = field(default_factory=dict)
    #: The `Situation.key` for which the rest was verified, if not the one that it was made for.
    verified_for: object = None
    allocation: "Allocation | None" = None  # the loads that it was made for

    @property
    def plan(self) -> Plan:
        return self.replay.plan

    @property
    def left(self) -> list[Line]:
        """As they are listed, so the first is always ready."""
        return [line for line in self.replay.lines if line.number not in self.done]

    @property
    def ready(self) -> list[Line]:
        return ready_lines(self.replay.lines, self.replay.follows, self.done)

    @property
    def reconnecting(self) -> list[Step]:
        """The steps that are happening by themselves, and are not confirmed yet."""
        return [step for line in self.ready if line.step.automatic for step in line.steps]

    def waits_for(self, line: Line) -> list[int]:
        """Return the numbers of the lines that it directly follows, and that are not done."""
        return [each for each in self.replay.follows[line.number] if each not in self.done]

    @property
    def steps_done(self) -> list[Step]:
        return [step for number in self.done for step in self.replay.lines[number - 1].steps]

    @property
    def steps_left(self) -> list[Step]:
        return [step for line in self.left for step in line.steps]

    @property
    def is_as_listed(self) -> bool:
        """Whether the lines that are done are the first of the list."""
        return max(self.done, default=0) == len(self.done)

    @property
    def is_begun(self) -> bool:
        return bool(self.done or self.acknowledged)

    @property
    def is_unfinished(self) -> bool:
        return self.is_begun and bool(self.left)

    @property
    def state(self) -> State:
        """As the order expects it now."""
        return self.replay.state_after(list(self.done))

    @property
    def faults(self) -> Faults:
        """Those that stand. A zone's are repaired once its permit is cancelled.

        One that has no permit is over once the return has begun, and no permit is left to cancel.
        """
        faults, replay = self.result.problem.faults, self.replay
        if not any(step.stage == "return" for step in self.steps_done):
            return faults
        clears = [line.number for line in replay.lines if line.step.confirm == "clear"]
        if all(number in self.done for number in clears):
            return Faults()
        repaired, under_permit = (
            {p for n in clears if (n in self.done) == is_done for p in replay.faults_in(n, faults)}
            for is_done in (True, False)
        )
        left = as_faults(p for p in as_places(faults) if p in under_permit or p not in repaired)
        return replace(faults, buses=left.buses, branches=left.branches) if left else Faults()

    @property
    def is_test(self) -> bool:
        return bool(self.result.problem.tested)

    @property
    def to_test(self) -> Faults:
        """The suspect places that a step which is left will energise."""
        is_left = self.is_test and any(step.test for step in self.steps_left)
        return self.result.problem.tested if is_left else Faults()

    @property
    def safeguards(self) -> tuple[Safeguard, ...]:
        return standing(self.result.problem.present.safeguards, self.steps_done)

    def done_in(self, replay: Replay) -> dict[int, int] | None:
        """Return `done` by the numbers of another order, if that allows the same beginning."""
        found: dict[int, int] = {}
        for number, entry in self.done.items():
            gist = _gist(self.replay.lines[number - 1])
            ready = ready_lines(replay.lines, replay.follows, found)
            if not (twin := next((line for line in ready if _gist(line) == gist), None)):
                return None
            found[twin.number] = entry
        return found

    def follow(self, plan: Plan) -> bool:
        """Go on with another of the plans, if its order allows all that has been done."""
        replay = Replay(self.result.outage, plan)
        if plan is not self.plan and (done := self.done_in(replay)) is not None:
            self.replay, self.done, self.verified_for = replay, done, None
        return plan is self.plan


def ready_lines(
    every: Sequence[Line], after: Mapping[int, Sequence[int]], done: Collection[int]
) -> list[Line]:
    return [
        line
        for line in every
        if line.number not in done and all(each in done for each in after[line.number])
    ]


def breaks_limit(line: Line) -> bool:
    """Such a step must be acknowledged on its own."""
    return any(step.breaks_limit for step in line.steps)


def held_order_number(saved: Mapping[str, Any]) -> str | None:
    """Return the number of a saved order that a crew may hold: it is issued, and unfinished."""
    with suppress(LookupError, TypeError, ValueError):
        plan = saved["plans"][saved["followed"]]
        steps = [*plan["order"]["steps"], *plan["order"]["return_steps"]]
        automatic = [bool(step.get("automatic")) for step in steps]
        lines = len(steps) - sum(map(all, pairwise(automatic)))
        if (paper := plan["paper"]) and len(saved["done"]) < lines:
            return Paper(str(paper[0]), datetime.fromisoformat(paper[1])).number
    return None


def _gist(line: Line) -> list[tuple[object, ...]]:
    return [
        (s.action, s.target, s.device, s.confirm, s.test, s.p_kw, s.q_kvar, s.stage == "return")
        for s in line.steps
    ]
