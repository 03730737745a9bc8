"""The operator's record of carrying out an order. No Qt."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

import numpy as np

from core.errors import ReconfigError
from core.network.state import State
from core.powerflow.flow import Flow
from core.reports.order import all_steps, instruction, is_on_branch
from core.reports.order_document import OrderDocument
from core.reports.restoration import plan_document
from core.reports.sheet import Heading, Sheet
from core.restoration.result import Plan, RestorationResult
from core.switching.incident import Incident
from core.switching.order import Step
from core.switching.replay import flow_after, states, supplied
from core.text import date_and_time, listing, tr
from reconfig_desktop.studies.restoration.case import Case


def now() -> datetime:
    return datetime.now().astimezone()


@dataclass(frozen=True, eq=False)
class Walk:
    """An order to step through. A place counts the steps taken: 0 is before the first."""

    incident: Incident
    plan: Plan

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return all_steps(self.plan.order)

    @cached_property
    def states(self) -> list[State]:
        return states(self.incident, self.steps)

    def flow(self, place: int) -> Flow | None:
        incident = self.incident
        if incident.planned and incident.cold_factor != 1:  # Load is cold once it was dark.
            always = np.all([supplied(incident, s) for s in self.states[: place + 1]], axis=0)
            incident = replace(incident, cold_load=incident.cold_load & ~always)
        try:
            return flow_after(
                incident, self.states[place], self.steps[place - 1] if place else None
            )
        except ReconfigError:
            return None


@dataclass(eq=False)
class Desk:
    """What has been done since the plans were made for `case`. Steps are done in their order."""

    case: Case
    done: list[tuple[Step, datetime]] = field(default_factory=list)
    #: An order keeps its number and time of issue through every export.
    papers: dict[Plan, tuple[str, datetime]] = field(default_factory=dict)

    def fits(self, plan: Plan) -> bool:
        """Whether its order begins with what has been done, as orders do while they isolate."""
        steps = all_steps(plan.order)[: len(self.done)]
        return [_gist(step) for step in steps] == [_gist(step) for step, _ in self.done]

    def next_step(self, plan: Plan) -> Step | None:
        steps = all_steps(plan.order)
        return steps[len(self.done)] if self.fits(plan) and len(self.done) < len(steps) else None

    def times(self, plan: Plan) -> dict[int, datetime]:
        return dict(enumerate(time for _, time in self.done)) if self.fits(plan) else {}

    def case_now(self, walk: Walk) -> Case:
        """The case to plan again from. Once the return has begun, the faults are repaired."""
        if not self.done:
            return self.case
        case, steps = self.case, [step for step, _ in self.done]
        entries = tuple((time, instruction(case.network, step)) for step, time in self.done)
        passed = walk.states if self.fits(walk.plan) else states(walk.incident, steps)
        case = replace(case.at(passed[len(steps)]), log=case.log + entries)
        tagged = dict.fromkeys(case.tagged, True)
        tagged |= {step.target: step.action == "tag" for step in steps if is_on_branch(step)}
        case = replace(case, tagged=tuple(name for name in tagged if tagged[name]))
        return replace(case, elements=(), planned=False) if steps[-1].stage == "return" else case

    def paper(self, plan: Plan) -> tuple[str, datetime]:
        return self.papers.setdefault(plan, ("", now()))

    def notes(self, result: RestorationResult) -> list[str]:
        """What earlier orders have left behind. A crew may still be at a fault that was cleared."""
        notes = [tr("Switch {id} has failed. Do not operate it.", id=i) for i in self.case.failed]
        needed = self.case.network.branches.ids(result.incident.isolation.boundary)
        if ids := listing(name for name in self.case.tagged if name not in needed):
            text = tr(
                "An earlier order tagged {ids}, but this one does not keep them open. Begin only "
                "once that work is finished, and its earths and tags are off.",
                ids=ids,
            )
            notes.insert(0, text)
        return notes

    def document(self, result: RestorationResult, plan: Plan) -> OrderDocument:
        document, (reference, issued) = plan_document(result, plan), self.paper(plan)
        rows = [(date_and_time(time), text) for time, text in self.case.log]
        log = Sheet(tr("Done before this order"), [Heading(tr("Time")), Heading(tr("Step"))], rows)
        return replace(
            document,
            notes=[*self.notes(result), *document.notes],
            lists=[*document.lists, log],
            done=self.times(plan),
            reference=reference,
            issued=issued,
        )


def _gist(step: Step) -> tuple[object, ...]:
    return step.action, step.target, step.p_kw, step.q_kvar, step.stage == "return"
