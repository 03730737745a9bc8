"""What a variant is made of. Changes name elements by id, so they outlast a new import.

A `price` is the planner's own for the whole change. Without one, it comes from `prices.py`.
"""

from dataclasses import dataclass, replace
from typing import Literal

from core.edits.edit import Edit

TIE_SWITCHES = ("load_break", "breaker", "recloser", "disconnector")


@dataclass(frozen=True)
class NewTie:
    """A new line that is live from `from_bus`, with a normally open switch at `to_bus`.

    By default its conductor is the larger of those that feed its ends, and its length is the
    straight line on the map. The line and its switch share the `id`.
    """

    from_bus: str
    to_bus: str
    conductor: str = ""
    length_km: float | None = None
    switch: str = "load_break"
    remote: bool = True
    id: str = ""
    price: float | None = None
    kind: Literal["tie"] = "tie"

    @property
    def name(self) -> str:
        return self.id or f"tie-{self.from_bus}-{self.to_bus}"


@dataclass(frozen=True)
class Reconductor:
    """Another conductor on the lines among `branches`, or on the route between two buses."""

    conductor: str
    branches: tuple[str, ...] = ()
    from_bus: str = ""
    to_bus: str = ""
    price: float | None = None
    kind: Literal["conductor"] = "conductor"


@dataclass(frozen=True)
class RemoteSwitch:
    """Remote control for the device `id`, or a new remote switch on a branch that has no device.

    A new switch stands at `at_bus`, which is by default the end that is nearer to the source.
    """

    id: str
    at_bus: str = ""
    price: float | None = None
    kind: Literal["remote"] = "remote"


@dataclass(frozen=True)
class TableEdits:
    """Any edits to the tables, as the editor makes them. Only the planner can price them."""

    edits: tuple[Edit, ...]
    price: float | None = None
    kind: Literal["edits"] = "edits"


Change = NewTie | Reconductor | RemoteSwitch | TableEdits


@dataclass(frozen=True)
class Variant:
    """Changes under a name. They are made in turn, so one may build on those before it."""

    name: str
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class Work:
    """One change as it was made on a network."""

    sentence: str
    price: float
    price_assumed: bool  # the price rests on a typical figure, or on a length that was estimated
    branches: tuple[str, ...] = ()  # those that it adds or alters
    length_km: float = 0.0


def design_of(changes: tuple[Change, ...]) -> tuple[Change, ...]:
    """Return the changes without their prices, on which no figure but the price depends."""
    return tuple(replace(change, price=None) for change in changes)
