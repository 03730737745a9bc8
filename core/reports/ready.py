"""The steps of the order in hand that are ready, by who takes them."""

from typing import NamedTuple

from core.operations.instructions import crew_names, instructions
from core.operations.order_in_hand import OrderInHand
from core.operations.permits import permits_of
from core.operations.room import ControlRoom
from core.reports.board import soon
from core.reports.order import done_by
from core.switching.writing.wording import Line, instruction
from core.text import tr

#: In a storm, a step that has no crew is for later if it is due further off than this.
SOON_MINUTES = 30


class Ready(NamedTuple):
    line: Line
    by: str  # the crew, the permit's holder, or the control room
    what: str
    state: str  # when it is due, or what it waits for in the field
    is_later: bool  # Its crew has another step to take first.


def ready_steps(room: ControlRoom, order: OrderInHand) -> list[Ready]:
    """Return the ready steps: the control room's, each crew's next, and then those for later."""
    given, names, network = instructions(room), crew_names(room), order.replay.outage.network
    holders = {permit.zone: permit.holder for permit in permits_of(room, room.current)}
    storm, now, later, found = room.current.storm, room.clock(), for_later(room, order), []
    for line in order.ready:
        step, entry, is_later = line.step, given.get(line.number), line.number in later
        by = (entry and entry.crew) or done_by(step, names)
        what = instruction(network, line, room.form.wording)
        state = tr("Later") if is_later else ""
        if storm:
            state = tr("Due {time}", time=soon(storm.time_of(step.minute), now))
        if step.confirm == "permit":
            what = tr("Issue the permit for the zone of {id}", id=step.target)
        elif step.confirm == "clear":
            what = tr("Cancel the permit for the zone of {id}", id=step.target)
            by, state = holders.get(step.target) or by, tr("At work")
        if entry:
            state = tr("Told {time}", time=soon(room.log.time_of(entry.number), now))
        found.append(Ready(line, by, what, state, is_later))
    return sorted(found, key=_place)


def for_later(room: ControlRoom, order: OrderInHand) -> set[int]:
    """Return the ready steps whose crew has another to take first, or that are not due for long."""
    first = {line.step.crew: line.number for line in reversed(order.left)}
    given, storm = instructions(room), room.current.storm
    soon_minute = storm.minute_of(room.clock()) + SOON_MINUTES if storm else float("inf")
    return {
        line.number
        for line in order.ready
        if line.number not in given and line.step.confirm != "clear"
        if (
            first[line.step.crew] != line.number
            if line.step.crew
            else line.step.minute > soon_minute
        )
    }


def _place(each: Ready) -> tuple[int, int]:
    step = each.line.step
    if each.is_later:
        return 2, each.line.number
    return int(not step.remote or step.confirm == "clear"), step.crew or 0
