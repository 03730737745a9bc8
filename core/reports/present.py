"""Which state of the network a result is for, in words."""

from core.outage.present import Present
from core.text import joined, listing, tr


def state_text(present: Present) -> str:
    """Return a line for the top of a result."""
    if present.as_built:
        return normal_state_text()
    devices, closed = present.network.devices, present.state.closed
    opened, shut = devices.ids(devices.closed & ~closed), devices.ids(closed & ~devices.closed)
    if not (opened or shut):
        return tr("Present state: every switch is in its normal position.")
    return joined(
        [
            tr("Present state."),
            tr("Open: {ids}.", ids=listing(opened, 6)) if opened else "",
            tr("Closed: {ids}.", ids=listing(shut, 6)) if shut else "",
        ]
    )


def normal_state_text() -> str:
    return tr("Normal state: the network as built, without the present switching and tags.")


def state_left_out_text() -> str:
    return tr("The saved network leaves out the present state, with its tags and incidents.")
