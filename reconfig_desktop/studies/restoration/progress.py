"""The operator's record of carrying out an order. No Qt."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

import numpy as np

from core.errors import ReconfigError
from core.network.state import State
from core.powerflow.result import Flow
from core.reports.order import Line, all_steps, instruction, lines
from core.reports.order_document import OrderDocument
from core.reports.restoration import plan_document
from core.reports.sheet import Heading, Sheet
from core.restoration.result import Plan, RestorationResult
from core.switching.outage import Outage
from core.switching.replay import flow_after, states, supplied
from core.switching.safeguards import standing
from core.text import date_and_time, listing, tr
from reconfig_desktop.studies.restoration.situation import Situation


def now() -> datetime:
    return datetime.now().astimezone()


@dataclass(frozen=True, eq=False)
class OrderReplay:
    """An order to step through. A place counts the lines done: 0 is before the first."""

    outage: Outage
    plan: Plan

    @cached_property
    def lines(self) -> list[Line]:
        return lines(self.plan.order)

    @cached_property
    def states(self) -> list[State]:
        """By place."""
        passed = states(self.outage, all_steps(self.plan.order))
        return [passed[0], *(passed[line.end] for line in self.lines)]

    def flow(self, place: int) -> Flow | None:
        outage = self.outage
        if outage.planned and outage.cold_factor != 1:  # Load is cold once it was dark.
            always = np.all([supplied(outage.network, s) for s in self.states[: place + 1]], axis=0)
            outage = replace(outage, cold_load=outage.cold_load & ~always)
        try:
            return flow_after(
                outage, self.states[place], self.lines[place - 1].step if place else None
            )
        except ReconfigError:
            return None


@dataclass(eq=False)
class OrderProgress:
    """What has been done since the plans were made for `situation`. Steps are done in order."""

    situation: Situation
    done: list[tuple[Line, datetime]] = field(default_factory=list)
    #: An order keeps its number and time of issue through every export.
    papers: dict[Plan, tuple[str, datetime]] = field(default_factory=dict)

    def fits(self, plan: Plan) -> bool:
        """Whether its order begins with what has been done, as orders do while they isolate."""
        first = lines(plan.order)[: len(self.done)]
        return [_gist(line) for line in first] == [_gist(line) for line, _ in self.done]

    def next_line(self, plan: Plan) -> Line | None:
        return next(iter(lines(plan.order)[len(self.done) :]), None) if self.fits(plan) else None

    def times(self, plan: Plan) -> dict[int, datetime]:
        return dict(enumerate(time for _, time in self.done)) if self.fits(plan) else {}

    def situation_now(self, replay: OrderReplay) -> Situation:
        """The situation to plan again from. Once the return has begun, the faults are repaired."""
        if not self.done:
            return self.situation
        situation, steps = self.situation, [step for line, _ in self.done for step in line.steps]
        entries = tuple((time, instruction(situation.network, line)) for line, time in self.done)
        fits = self.fits(replay.plan)
        state = replay.states[len(self.done)] if fits else states(replay.outage, steps)[-1]
        situation = replace(situation.at(state), log=situation.log + entries)
        situation = replace(situation, safeguards=standing(situation.safeguards, steps))
        return (
            replace(situation, elements=(), planned=False)
            if steps[-1].stage == "return"
            else situation
        )

    def paper(self, plan: Plan) -> tuple[str, datetime]:
        return self.papers.setdefault(plan, ("", now()))

    def notes(self, result: RestorationResult) -> list[str]:
        """What earlier orders have left behind. A crew may still be at a fault that was cleared."""
        notes = [
            tr("Switch {id} has failed. Do not operate it.", id=i) for i in self.situation.failed
        ]
        needed = self.situation.network.devices.ids(result.outage.isolation.boundary)
        if ids := listing(name for name in self.situation.tagged if name not in needed):
            text = tr(
                "An earlier order tagged {ids}. They stay open until this order's return takes "
                "their tags off, so that work must be finished by then.",
                ids=ids,
            )
            notes.insert(0, text)
        return notes

    def document(self, result: RestorationResult, plan: Plan) -> OrderDocument:
        document, (reference, issued) = plan_document(result, plan), self.paper(plan)
        rows = [(date_and_time(time), text) for time, text in self.situation.log]
        log = Sheet(tr("Done before this order"), [Heading(tr("Time")), Heading(tr("Step"))], rows)
        return replace(
            document,
            notes=[*self.notes(result), *document.notes],
            lists=[*document.lists, log],
            done=self.times(plan),
            reference=reference,
            issued=issued,
        )


def _gist(line: Line) -> list[tuple[object, ...]]:
    return [
        (s.action, s.target, s.device, s.confirm, s.p_kw, s.q_kvar, s.stage == "return")
        for s in line.steps
    ]
