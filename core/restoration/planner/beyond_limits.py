"""Plans that go a little beyond the limits, to show what a supervisor's decision would buy.

Such a plan is searched for, sequenced and verified like any other, on an outage with wider limits.
It is then replayed against the normal limits, and each step that passes one is marked.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from operator import attrgetter

import numpy as np

from core.monitor import Clock
from core.network.model import Flags
from core.network.schema import FUSE
from core.network.state import State
from core.outage.judge import Limit, Verdict, judge
from core.outage.outage import Outage
from core.powerflow.limits import Violation
from core.powerflow.result import Flow
from core.restoration.options import CostOptions
from core.restoration.planner.planner import Planner
from core.restoration.planner.plans import describe
from core.restoration.result import Excess, Plan
from core.switching.order.replay import states, supplied
from core.switching.order.steps import CHANGES, Order, Step
from core.switching.writing.wording import all_steps
from core.text import joined, tr

#: How far the band may be passed, and a rating that has no emergency rating.
UNDER_PU, OVER_PU, OVERLOAD = 0.03, 0.01, 1.1
#: The later of two steps is marked for the same limit only if it passes it by this much more.
WORSE = 1e-3
Broken = dict[Limit, Violation]
_RELAXED = ("v_min", "v_max", "max_a", "max_kva")


@lru_cache(maxsize=2)
def relaxed(outage: Outage) -> Outage:
    """Return the outage with the wider limits. Pickups, reach and fuses' ratings do not change."""
    network, rated = outage.network, outage.rated
    branches, devices = network.branches, network.devices
    has_own = branches.emergency_a > branches.max_a
    max_a = np.where(has_own, branches.emergency_a, OVERLOAD * branches.max_a)
    device_a = devices.max_a * network.device_turns * np.where(devices.kind == FUSE, 1, OVERLOAD)
    np.minimum.at(max_a, devices.branch, device_a)
    # What sets no limit, because it was overloaded already, has to stay overloaded.
    is_free = np.isinf(outage.limits.max_a).reshape(len(max_a), -1).all(axis=1)
    wider = replace(
        rated,
        v_min_pu=rated.v_min_pu - UNDER_PU,
        v_max_pu=rated.v_max_pu + OVER_PU,
        max_a=np.where(is_free, rated.max_a, max_a),
        source_kva=OVERLOAD * rated.source_kva,
    )
    return replace(outage, rated=wider).solved_anew()


def plans_beyond_limits(
    outage: Outage, options: CostOptions, plans: tuple[Plan, ...], clock: Clock, cores: int = 1
) -> list[Plan]:
    """Return up to two plans that restore more than any of `plans`: the cheapest, and the quickest.

    One has no `excess` if it turns out to keep the normal limits after all.
    """
    fullest = min(plans, key=lambda plan: plan.unserved_kva)
    causes = {section.cause for section in fullest.dark_sections}
    if clock.must_stop or causes.isdisjoint(("limit", "collapse", "sequence")):
        return []
    planner = Planner(relaxed(outage), options, clock, only_cheapest=True, cores=cores)
    planner.searches.take_in([fullest.state])
    for done in planner.search():
        clock.report(fraction=done, message=tr("Searching beyond the limits"))
    fullest, quickest = planner.cheapest(), planner.recommended()
    found = [fullest, quickest] if restores_more(fullest, (quickest,)) else [quickest]
    return [
        marked(outage, plan.state, options, plan.order)
        for plan in found
        if restores_more(plan, plans)
    ]


def restores_more(plan: Plan, others: tuple[Plan, ...]) -> bool:
    return all(plan.unserved_kva < other.unserved_kva * (1 - 1e-6) - 1e-6 for other in others)


def marked(outage: Outage, state: State, options: CostOptions, order: Order) -> Plan:
    """Describe an order that holds in the `relaxed` outage against the normal limits."""
    plan = describe(outage, state, options, order)
    normal = _NormalLimits(outage, plan)
    excess, steps = normal.lasting_excess(options.repair_hours), []
    for step, broken in normal.newly_broken(set(excess)):
        for key, violation in broken.items() if step.stage != "return" else ():
            excess.setdefault(key, Excess(violation, 0.0))
        if broken and not step.breaks_limit:
            worst = max(broken.values(), key=attrgetter("severity"))
            text = tr("This step goes beyond the normal limits: {limit}.", limit=worst)
            step = replace(step, caution=joined([step.caution, text]), breaks_limit=True)
        steps.append(step)
    there, back = tuple(steps[: len(order.steps)]), tuple(steps[len(order.steps) :])
    return replace(
        plan,
        order=replace(order, steps=there, return_steps=back),
        excess=tuple(
            sorted(excess.values(), key=lambda each: (not each.hours, -each.violation.severity))
        ),
        roles=("beyond_limits",),
    )


class _NormalLimits:
    """Judges a plan by the normal limits. Without a horizon there is just the row 0."""

    def __init__(self, outage: Outage, plan: Plan) -> None:
        self.outage, self.plan, self.horizon = outage, plan, outage.horizon
        self.count = self.horizon.count if self.horizon else 1

    def lasting_excess(self, repair_hours: float) -> dict[Limit, Excess]:
        """Return each limit that the final state passes: at its worst, and for how long in all."""
        course, found = self.plan.course, dict[Limit, Excess]()
        for row in range(self.count):
            state = course.measures.at(row) if course else self.plan.state
            moment = self._moment(row, course.measures.pickup_minutes if course else 0.0)
            hours = float(self.horizon.period.hours[row]) if self.horizon else repair_hours
            for key, each in self._by_limit(judge(moment, state), row).items():
                before = found.get(key, Excess(each, 0.0))
                worst = max(before.violation, each, key=attrgetter("severity"))
                found[key] = Excess(worst, before.hours + hours)
        return found

    def newly_broken(self, lasting: set[Limit]) -> Iterator[tuple[Step, Broken]]:
        """Yield each step with the limits that it passes, or passes further than the step before.

        A step answers for the later hours too, in which it leads to an excess that is `lasting`.
        """
        outage, steps = self.outage, all_steps(self.plan.order)
        passed = states(outage, steps)
        cold = ~supplied(outage.network, passed[0])
        known, flow = self._broken(passed[0], cold, outage.prior_flow, 0, self.count, lasting)
        for at, (step, state) in enumerate(zip(steps, passed[1:], strict=True)):
            is_within_run = step.automatic and any(s.automatic for s in steps[at + 1 : at + 2])
            if step.action not in CHANGES or is_within_run:
                yield step, {}
                continue
            is_return = step.stage == "return"
            cold = (cold | ~supplied(outage.network, state)) & (not is_return)
            ends = next((s.minute for s in steps[at + 1 :] if s.action in CHANGES), step.minute)
            first, last = (self._row(np.inf if is_return else m) for m in (step.minute, ends))
            before, (known, flow) = known, self._broken(state, cold, flow, first, last, lasting)
            worse = {
                key: each
                for key, each in known.items()
                if key not in before or each.severity > before[key].severity + WORSE
            }
            yield step, worse

    def _broken(
        self, state: State, cold: Flags, before: Flow, first: int, last: int, lasting: set[Limit]
    ) -> tuple[Broken, Flow]:
        """Return all that a state breaks up to the row `last`, and the `lasting` ones after it."""
        found, flow = dict[Limit, Violation](), before
        for row in range(first, self.count):
            moment, after = self._moment(row, np.inf), before if row == first else None
            verdict = judge(moment, state, cold=cold, in_parallel=True, after=after)
            flow = verdict.flow if verdict.flow and after else flow
            for key, each in self._by_limit(verdict, row).items():
                if row <= last or key in lasting:
                    found[key] = max(found.get(key, each), each, key=attrgetter("severity"))
        return found, flow

    def _moment(self, row: int, pickup_minutes: float) -> Outage:
        """A branch that outlasts its emergency hours is judged by its normal rating throughout."""
        if not (course := self.plan.course):
            return self.outage
        moment = course.hours.moment(row, pickup_minutes)
        if (in_time := course.emergency_hours <= course.hours.horizon.emergency_hours + 1e-9).all():
            return moment
        emergency_a = np.where(in_time, moment.limits.emergency_a, 0.0)
        return replace(moment, limits=replace(moment.limits, emergency_a=emergency_a))

    def _row(self, minute: float) -> int:
        return min(self.horizon.row_at(minute), self.count - 1) if self.horizon else 0

    def _by_limit(self, verdict: Verdict, row: int) -> Broken:
        time = self.horizon.period.time(row) if self.horizon else ""
        relaxable = (each for each in verdict.violations if each.kind in _RELAXED)
        return {(each.kind, each.element): replace(each, time=time) for each in relaxable}
