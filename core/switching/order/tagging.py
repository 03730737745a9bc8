"""The tags, locks and permits that steps put on and take off."""

from collections.abc import Iterable

from core.outage.safeguards import REMOVALS, Safeguard
from core.switching.order.steps import Step

_KIND_REMOVED = {removal: kind for kind, removal in REMOVALS.items()}


def standing(before: Iterable[Safeguard], done: Iterable[Step]) -> tuple[Safeguard, ...]:
    """Those that are on once these steps are done."""
    found = {(each.kind, each.id): each for each in before}
    for step in done:
        action, name = step.confirm or step.action, step.device or step.target
        if action in REMOVALS:
            found.setdefault((action, name), Safeguard(action, name, step.remote))
        elif action in _KIND_REMOVED:
            found.pop((_KIND_REMOVED[action], name), None)
    return tuple(found.values())
