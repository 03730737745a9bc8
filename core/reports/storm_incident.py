"""A storm that is under way: its repairs, its restoration times, and its order as a document."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from core.codec import encode
from core.network.feeders import feeders_in
from core.network.topology import trace
from core.operations.incident import Incident
from core.operations.repairs import DamageState, damage_states
from core.operations.restoration_times import Back, restoration_times
from core.operations.room import ControlRoom
from core.operations.storm_order import StormInHand
from core.operations.storm_record import crew_title, place_of
from core.reports.board import soon
from core.reports.order_cells import Cells
from core.reports.order_document import OrderDocument
from core.reports.order_facts import has_customers
from core.reports.sheet import Heading, Sheet
from core.switching.order.steps import Step
from core.text import date_and_time, duration, joined, listing, mark, number, tr

STATES = {"begun": mark("Under repair"), "waiting": mark("Waiting"), "done": mark("Repaired")}


def repairs_sheet(room: ControlRoom, states: Sequence[DamageState]) -> Sheet:
    """Return the repairs: those under way, those that wait as scheduled, and those done."""
    now, rank = room.clock(), list(STATES)
    labels = tr("Damage"), tr("Place##noun"), tr("Status"), tr("Crew"), tr("Begins"), tr("Ends")
    rows = [
        (
            each.damage.id,
            place_of(each.damage).name,
            tr(STATES[each.state]),
            crew_title(each.crew),
            *(soon(time, now) if time else "" for time in (each.start, each.end)),
        )
        for each in sorted(states, key=lambda each: (rank.index(each.state), each.start or now))
    ]
    return Sheet(tr("Repairs"), [Heading(label) for label in labels], rows)


def times_sheet(room: ControlRoom, times: Sequence[Back]) -> Sheet:
    now, is_counted = room.clock(), has_customers(room.network)
    headings = [
        *map(Heading, (tr("Expected back"), tr("Feeder"))),
        *[Heading(tr("Customers"), 0), Heading(tr("Priority customers"), 0)] * is_counted,
        *(Heading(tr("Load (kW)"), 0), Heading(tr("Step"), 0), Heading(tr("Waits for"))),
    ]
    rows: list[tuple[Any, ...]] = [
        (
            *(soon(each.time, now), listing(feeders, 4)),
            *(each.customers, each.priority_customers) * is_counted,
            *(
                each.load_kw,
                each.step,
                tr("A repair") if each.waits_for_repair else tr("Switching##incident"),
            ),
        )
        for each, feeders in zip(times, _feeders(room, times), strict=True)
    ]
    return Sheet(tr("Restoration times"), headings, rows)


def storm_sheets(room: ControlRoom, own: Incident) -> list[Sheet]:
    """Return a storm's tables that have rows. There are none unless the incident is a storm."""
    times, states = restoration_times(room, own), damage_states(room.log, own)
    return [each for each in (times_sheet(room, times), repairs_sheet(room, states)) if each.rows]


def storm_json(room: ControlRoom, own: Incident) -> dict[str, Any] | None:
    if not (storm := own.storm):
        return None
    times = restoration_times(room, own)
    return {
        "incident": own.number,
        "start": storm.start.isoformat(),
        "crews": [crew.name for crew in storm.crews],
        "mobile_generators": [each.id for each in storm.generators],
        "running": room.running_units,
        "repairs": [
            {"id": each.damage.id, place_of(each.damage).kind: each.damage.place}
            | {"state": each.state, "crew": each.crew or None}
            | {"start": encode(each.start), "end": encode(each.end)}
            for each in damage_states(room.log, own)
        ],
        "restoration": [
            each._asdict()
            | {
                "time": encode(each.time),
                "buses": room.network.buses.ids(each.buses),
                "feeders": feeders,
            }
            for each, feeders in zip(times, _feeders(room, times), strict=True)
        ],
    }


def work_text(room: ControlRoom, step: Step) -> str:
    """Return who repairs what under the permit that a step issues or cancels, in a storm."""
    states, now = damage_states(room.log, room.current) if step.zone else [], room.clock()
    own = [each for each in states if each.zone == step.zone and each.crew]
    texts = [
        tr(
            "{crew} repairs {id} until {time}.",
            crew=crew_title(s.crew),
            id=s.damage.id,
            time=soon(s.end, now),
        )
        for s in own
        if s.end and s.state != "done"
    ]
    if len(crews := dict.fromkeys(crew_title(each.crew) for each in own)) > 1:
        text = mark(
            "Several crews work under this permit. Each must be clear before it is cancelled: "
            "{names}."
        )
        texts.append(tr(text, names=listing(crews)))
    return joined(texts)


def adrift_text(late: float) -> str:
    """Return the advice for a storm that is so many minutes behind its schedule, if it is."""
    if not late:
        return ""
    return tr(
        "The storm is {time} behind its schedule. Plan again, for the loads of this hour.",
        time=duration(60 * late, 60),
    )


def _feeders(room: ControlRoom, times: Sequence[Back]) -> list[list[str]]:
    if not times:
        return []
    feeders = feeders_in(room.network)
    own = feeders.of_buses(trace(room.network))
    return [[feeders.name[at] for at in np.unique(own[t.buses]).tolist() if at >= 0] for t in times]


@dataclass(frozen=True, eq=False, kw_only=True)
class StormInHandDocument(OrderDocument):
    """A storm's order in hand.

    Its steps are due at times of day, and its cover has the repairs and the last time.
    """

    due: Mapping[int, str]
    summary: Sequence[tuple[str, str]]

    def cover(self) -> list[tuple[str, str]]:
        return list(self.summary)

    def outcome(self) -> list[tuple[str, str]]:
        moves = sum(step.action in ("open", "close") for step in self.order.steps)
        return [(tr("Opening and closing steps"), number(moves))]

    def _span(self) -> list[str]:
        return []  # Each step was checked for its own time.

    @cached_property
    def cells(self) -> Cells:
        return replace(super().cells, due=self.due)


def storm_document(room: ControlRoom, order: StormInHand) -> OrderDocument:
    own, storm, now = room.current, room.current.storm, room.clock()
    assert storm
    times, left = restoration_times(room, own), damage_states(room.log, own)
    summary = [(tr("Repairs left"), number(sum(each.state != "done" for each in left)))]
    summary += [(tr("Last customer back"), date_and_time(each.time)) for each in times[-1:]]
    return StormInHandDocument(
        order.replay.outage,
        order.plan.state,
        order.plan.order,
        order.options,
        order.result.problem.faults,
        purpose=tr("To repair the storm's damage. Each zone has its own permit."),
        lists=storm_sheets(room, own)[::-1],
        details={"storm": storm_json(room, own)},
        flow=order.plan.flow,
        crew_names=dict(enumerate(map(crew_title, order.crews), 1)),
        due={
            line.number - 1: soon(storm.time_of(line.step.minute), now)
            for line in order.replay.lines
        },
        summary=summary,
    )
