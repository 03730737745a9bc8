"""A rota in an incident: each changeover is an order from the present state."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from core.codec import encode
from core.errors import InputError
from core.operations.field import following
from core.operations.room import ControlRoom
from core.operations.saved import options_from_json, reading
from core.operations.situation import Situation
from core.restoration.result import RestorationResult
from core.switching.order.saved import state_from_json, state_to_json
from core.text import number, tr

if TYPE_CHECKING:
    from core.rota.result import Rota


def adopt(room: ControlRoom, rota: "Rota") -> None:
    """Keep a rota with the current incident. Its first turn is the order in hand."""
    room.current.turns = tuple(
        {
            **turn.span._asdict(),
            "off_customers": turn.off_customers,
            "off_kva": turn.off_kva,
            "state": state_to_json(room.network, turn.state),
            "options": encode(turn.options),
        }
        for turn in rota.turns * (len(rota.turns) > 1)
    )
    if room.current.turns:
        room.write("note", tr("A rota of {count} turns is adopted.", count=number(len(rota.turns))))


def listed(turns: tuple[Mapping[str, Any], ...]) -> list[dict[str, Any]]:
    """Return each turn's times, and who is off in it."""
    return [{k: v for k, v in turn.items() if k not in ("state", "options")} for turn in turns]


def order_for(situation: Situation, turn: int) -> RestorationResult:
    """Return the order to a turn, which counts from 1. What no turn moves stays as it stands."""
    from core.rota.changeover import turn_result

    turns, target = situation.incident.turns, situation.state
    if not turns:
        raise InputError(tr("The incident has no rota."))
    if not 1 <= turn <= len(turns):
        raise InputError(tr("The rota has turns 1 to {count}.", count=len(turns)))
    with reading():
        states = [state_from_json(situation.network, each["state"]) for each in turns]
        options = options_from_json(turns[turn - 1]["options"])
    for state in states:
        target = following(target, state, states[turn - 1])
    if target.key == situation.state.key:
        raise InputError(tr("The network is in that turn already."))
    return turn_result(situation.problem, options, target)
