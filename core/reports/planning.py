"""What the reports of the planning studies have in common."""

from collections.abc import Sequence
from typing import Protocol

from core.network.model import Network
from core.reports.sheet import Heading, Sheet
from core.text import tr


class Costed(Protocol):
    @property
    def cost(self) -> float: ...


def saving_pct(normal: Costed | None, found: Costed | None) -> float | None:
    if found is None or normal is None or normal.cost <= 0:
        return None
    return 100 * (1 - found.cost / normal.cost)


def cost_heading(network: Network) -> Heading:
    """Return the heading for the cost of losses."""
    return Heading(tr("Cost ({unit})", unit=network.loss_unit), 2)


def verdict(feasible: bool) -> str:
    return tr("Met") if feasible else tr("Broken")


def violations_sheet(violations: Sequence[tuple[str, object]]) -> Sheet:
    """Return a table of broken limits, from pairs of a level's name and what is broken there."""
    rows = [(level, str(violation)) for level, violation in violations]
    return Sheet(tr("Broken limits"), [Heading(tr("Level")), Heading(tr("Limit"))], rows)
