"""A step of an order, as Python's users get it."""

from collections.abc import Iterable

from core.api.results.result import adopted
from core.switching.order import steps


class Step(steps.Step):
    """One step of a switching order.

    Attributes
    ----------
    action
        "open", "close", "shed" and "dispatch" change the network. Others, such as "tag", "lock"
        and "hold", do not.
    target, device, at_bus
        The branch, bus or generator; and the switch that is worked, with the bus where it stands.
    stage, minute, remote
        The part of the order that it is in, when it is done, and whether by remote control.
    v_min_pu, loading_pct, restored_kw, customers_off
        The network just after it.
    note, caution, assumed
        Why it is made, what to beware of, and what an import guessed about its switch.
    """

    def __repr__(self) -> str:
        return f"<Step {self.action} {self.device or self.target!r} at minute {self.minute:.0f}>"


def public_steps(own: Iterable[steps.Step]) -> tuple[Step, ...]:
    return tuple(adopted(Step, step) for step in own)
