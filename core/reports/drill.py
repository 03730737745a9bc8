"""A drill as its trainee sees it, and its record for the training file."""

from dataclasses import dataclass
from datetime import datetime
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from core.drills.debrief import Debrief
from core.drills.drill import Drill
from core.drills.news import Message
from core.operations.times import now
from core.reports.order_document import json_bytes
from core.reports.sheet import Heading, Sheet, Value
from core.text import date_and_time, duration, joined, listing, mark, number, tr, wording

_MARK = mark("DRILL: {name}")


def is_drill_name(name: str) -> bool:
    """Return whether a network's name is that of a drill's."""
    return wording(name) == _MARK


def banner(drill: Drill) -> str:
    """Return the line that heads all that a command prints of a drill."""
    text = tr(
        "DRILL, not for switching: {title}. It is {time}, {minutes} min into the drill.",
        title=drill.scenario.title or tr("Untitled"),
        time=f"{drill.room.clock():%H:%M}",
        minutes=number(drill.minute),
    )
    return joined([text, drill.ended])


def unrepaired() -> str:
    return tr("A fault was left unrepaired, which costs three fifths of the score.")


def status_json(drill: Drill) -> dict[str, Any]:
    """Return what the trainee may know. Nothing in it tells of a hidden event."""
    return {
        "title": drill.scenario.title,
        "briefing": drill.scenario.briefing,
        "adviser": drill.has_adviser,
        "time": drill.room.clock().isoformat(),
        "minute": drill.minute,
        "crews": drill.scenario.crew_count,
        "ended": drill.ended or None,
        "complete": drill.is_complete,
        "customers_off": drill.customers_off,
        "messages": [
            {"minute": m.minute, "kind": m.kind, "text": m.text, "alarm": m.is_alarm}
            | {"ids": [name for _, name in m.places]}
            for m in drill.messages
        ],
        "jobs": [
            {
                "action": j.number,
                "incident": j.incident,
                "crew": j.crew,
                "text": j.text,
                "expected_minute": j.expected_minute,
            }
            for j in (*drill.jobs, *drill.repairs)
        ],
        "actions": [
            {"number": count, "minute": act.minute, "text": act.text(drill.network)}
            for count, act in enumerate(drill.acts, 1)
        ],
    }


def status_sheets(drill: Drill, messages: list[Message]) -> list[Sheet]:
    def time(minute: float | None) -> str:
        return (
            tr("After other work") if minute is None else f"{drill.attempt.time_at(minute):%H:%M}"
        )

    def who(crew: int | None) -> str:
        named = tr("Repair crew") if crew is None else tr("Control")
        return tr("Crew {number}", number=crew) if crew else named

    said = [(time(each.minute), each.text) for each in messages]
    jobs = [
        (j.number, who(j.crew), j.text, time(j.expected_minute))
        for j in (*drill.jobs, *drill.repairs)
    ]
    labels = tr("By"), tr("What"), tr("Expected")
    sheets = [
        Sheet(tr("From the field"), [Heading(tr("Time")), Heading(tr("What"))], said),
        Sheet(tr("Under way"), [Heading(tr("Action"), 0), *map(Heading, labels)], jobs),
    ]
    return [sheet for sheet in sheets if sheet.rows]


def currents_sheet(currents: list[tuple[str, float]]) -> Sheet:
    return Sheet(tr("Currents"), [Heading(tr("Switch")), Heading(tr("Current (A)"), 0)], currents)


@dataclass(frozen=True, eq=False)
class DrillReport:
    found: Debrief

    @property
    def title(self) -> str:
        return tr("DRILL: training record")

    @property
    def network(self) -> str:
        return self.found.attempt.network.name

    @property
    def issued(self) -> datetime:
        return now()

    @property
    def _unit(self) -> str:
        return tr("Customer-minutes") if self.found.counts_customers else tr("kVA-minutes")

    def summary_sheet(self) -> Sheet:
        found, attempt = self.found, self.found.attempt
        scenario, rewinds = attempt.scenario, [self._time(each) for each in attempt.rewinds]
        score = tr("{score} of 100", score=number(found.score))
        capped = tr("An unsafe act limits it to {cap}.", cap=found.cap) if found.cap < 100 else ""
        running = tr("Not yet. It is marked as if nothing more were done.")
        left = tr("It was not made, which costs a twentieth of the score.")
        rows = [
            (tr("Drill"), scenario.title or tr("Drill")),
            (tr("Network"), self.network),
            (tr("Trainee"), attempt.trainee or tr("Not recorded")),
            (tr("Played on"), date_and_time(attempt.played) if attempt.played else tr("Not yet")),
            (tr("The drill's clock began at"), self._time(0)),
            (tr("Played for"), duration(60 * attempt.minute, least_s=60)),
            (tr("Ended"), found.ended or running),
            (tr("Adviser"), tr("On##adviser") if scenario.adviser else tr("Off##adviser")),
            *[(tr("Actions left to the adviser"), number(attempt.advised))] * bool(attempt.advised),
            *[(tr("Rewound to"), listing(rewinds))] * bool(rewinds),
            (tr("Score"), joined([score, capped], ". ")),
            *[(tr("Repair"), unrepaired())] * found.is_left_unrepaired,
            *[(tr("Return to normal"), left)] * found.is_left_off_normal,
            (tr("Unsafe acts"), number(len(found.unsafe_actions))),
            (self._unit, number(found.customer_minutes)),
            (tr("With the best play"), number(found.best_customer_minutes)),
            (tr("With nothing done"), number(found.idle_customer_minutes)),
        ]
        return Sheet(self.title, [Heading(tr("Item")), Heading(tr("Value"))], rows)

    def sheets(self) -> list[Sheet]:
        found, when, what = self.found, Heading(tr("Time")), Heading(tr("What"))
        action = Heading(tr("Action"), 0)
        unsafe: list[tuple[Value, ...]] = [
            (each.rewind_to + 1, self._time(each.minute), each.text, each.cap)
            for each in found.unsafe_actions
        ]
        decisions = [
            (
                d.rewind_to + 1,
                self._time(d.minute),
                d.text,
                d.best or tr("The same"),
                d.customer_minutes,
            )
            for d in found.decisions
        ]
        price = Heading(
            tr("Price ({unit})", unit=self._unit.lower() if found.counts_customers else self._unit),
            0,
        )
        best = Heading(tr("The best play from there"))
        own = [(act.minute, act.text(found.attempt.network)) for act in found.attempt.acts]
        sheets = [
            self.summary_sheet(),
            Sheet(tr("Unsafe acts"), [action, when, what, Heading(tr("Highest score"), 0)], unsafe),
            Sheet(tr("What was hidden"), [what], [(text,) for text in found.truth]),
            Sheet(
                tr("Decisions"), [action, when, Heading(tr("The trainee")), best, price], decisions
            ),
            Sheet(
                tr("Side by side"),
                [action, when, Heading(tr("The trainee")), when, Heading(tr("The best play"))],
                self._side_by_side(own, list(found.best_play)) if found.ended else [],
            ),
        ]
        return [sheet for sheet in sheets if sheet.rows]

    def _side_by_side(
        self, own: list[tuple[float, str]], best: list[tuple[float, str]]
    ) -> list[tuple[Value, ...]]:
        """Return a row for each act. Those that both plays have share one."""
        rows: list[tuple[Value, ...]] = []
        ours, theirs = ([text for _, text in each] for each in (own, best))
        matcher = SequenceMatcher(None, ours, theirs, autojunk=False)
        for _, first, end, start, stop in matcher.get_opcodes():
            for one, other in zip_longest(range(first, end), range(start, stop)):
                left = (
                    (None, "", "")
                    if one is None
                    else (one + 1, self._time(own[one][0]), own[one][1])
                )
                right = ("", "") if other is None else (self._time(best[other][0]), best[other][1])
                rows.append((*left, *right))
        return rows

    def _time(self, minute: float) -> str:
        return f"{self.found.attempt.time_at(minute):%H:%M}"

    def to_json(self) -> dict[str, Any]:
        found, attempt = self.found, self.found.attempt
        events = attempt.scenario.events if found.ended else ()
        return {
            "network": self.network,
            "title": attempt.scenario.title,
            "trainee": attempt.trainee or None,
            "played": attempt.played and attempt.played.isoformat(),
            "ended": found.ended or None,
            "score": found.score,
            "cap": found.cap,
            "left_off_normal": found.is_left_off_normal,
            "left_unrepaired": found.is_left_unrepaired,
            "cost_unit": "customer_minutes" if found.counts_customers else "kva_minutes",
            "customer_minutes": found.customer_minutes,
            "best_customer_minutes": found.best_customer_minutes,
            "idle_customer_minutes": found.idle_customer_minutes,
            "unsafe_actions": [
                {"action": u.rewind_to + 1, "minute": u.minute, "kind": u.kind, "id": u.id}
                | {"text": u.text, "cap": u.cap}
                for u in found.unsafe_actions
            ],
            "decisions": [
                {"action": d.rewind_to + 1, "minute": d.minute, "text": d.text}
                | {"best": d.best or None, "customer_minutes": d.customer_minutes}
                for d in found.decisions
            ],
            "best_play": [{"minute": minute, "text": text} for minute, text in found.best_play],
            "events": [dict(vars(event)) for event in events],
            "rewinds": list(attempt.rewinds),
            "advised_actions": attempt.advised,
        }

    def as_json(self) -> bytes:
        return json_bytes({"drill": True, **self.to_json()})
