"""The warnings that an order gets from the rest of the control room."""

from collections.abc import Iterator

from core.operations.room import ControlRoom
from core.outage.safeguards import tagged_ids
from core.restoration.result import RestorationResult
from core.text import listing, mark, tr


def earlier_work(room: ControlRoom, result: RestorationResult) -> list[str]:
    """Warnings of what other orders have left behind. A crew may be at a fault that was cleared."""
    notes = [tr("Switch {id} has failed. Do not operate it.", id=name) for name in room.failed]
    text = mark("The remote control of {id} has failed.")
    notes += [tr(text, id=name) for name in room.no_remote]
    needed = {
        *room.network.devices.ids(result.outage.isolation.boundary),
        *tagged_ids(result.outage.spent),
    }
    earlier = (name for name in tagged_ids(result.problem.present.safeguards) if name not in needed)
    if result.problem.faults and not room.current.storm and (ids := listing(earlier)):
        text = tr(
            "An earlier order tagged {ids}. They stay open until this order's return takes "
            "their tags off, so that work must be finished by then.",
            ids=ids,
        )
        notes.insert(0, text)
    if ids := listing(room.network.devices.ids(room.situation().held)):
        notes.insert(0, tr("Other incidents need these to stay open: {ids}.", ids=ids))
    others = (each for each in room.incidents if each is not room.current)
    blocked = (name for each in others for name in room.log.reclosing_blocked(each.number))
    if ids := listing(dict.fromkeys(blocked)):
        notes.insert(0, tr("Other incidents need auto-reclose to stay blocked on {ids}.", ids=ids))
    waiting = [text for each in room.incidents for text in room.unconfirmed_steps(each)]
    return [*waiting, *room.disputed.values(), *_doubts(room), *notes]


def _doubts(room: ControlRoom) -> Iterator[str]:
    """Yield what the record takes for granted, though nobody has seen it."""
    for name in (
        name for each in room.incidents for name in each.guessed(room.network, room.state)
    ):
        yield tr("{id} is only taken to be open, from calls. Have it checked first.", id=name)
