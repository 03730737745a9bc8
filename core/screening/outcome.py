"""What is kept of one fault's cheapest plan."""

from dataclasses import dataclass
from typing import Any

from core.restoration.result import DarkSection
from core.text import tr

_FIGURES = ("faulted_kva", "affected_kva", "unserved_kva", "shed_kw", "cost", "operations")


@dataclass(frozen=True)
class Saving:
    """How much worse the cheapest plan is without the contract at a bus."""

    bus: str
    cost: float
    unserved_kva: float


@dataclass(frozen=True)
class Outcome:
    faulted_kva: float  # in the zone that is taken out
    affected_kva: float
    unserved_kva: float
    shed_kw: float
    cost: float
    operations: int
    dark_sections: tuple[DarkSection, ...]  # the largest first
    savings: tuple[Saving, ...]  # one for each block that the plan sheds
    cut_short: bool  # by the time limit

    def to_json(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _FIGURES} | {"error": None}


@dataclass(frozen=True)
class Failure:
    """A fault with no plan. `cause` is untranslated, as it may come from another process."""

    cause: str

    def to_json(self) -> dict[str, Any]:
        return dict.fromkeys(_FIGURES) | {"error": tr(self.cause)}
