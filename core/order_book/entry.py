"""One entry of the book: the recommended order for one place, at one loading."""

import base64
import json
import zlib
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from core.codec import decode
from core.order_book.limit import Limit
from core.order_book.options import Loading
from core.order_book.places import Place
from core.reports.book_page import Page
from core.reports.order_facts import customers_text
from core.text import from_recipe, joined, listing, number, tr, with_recipes


class Stamp(NamedTuple):
    """The printing that a page comes from."""

    edition: int = 0
    data: str = ""  # the version of the network's data
    made: str = ""  # an ISO time


class Dark(NamedTuple):
    """Some of those who stay off."""

    buses: tuple[str, ...]
    kva: float
    customers: float | None
    reason: str


@dataclass(frozen=True)
class Entry:
    """With an `error` it has no order. Its bulk stays `packed`, as a book has thousands."""

    place: Place
    loading: Loading
    error: str = ""
    tripped: tuple[str, ...] = ()  # devices
    tripped_sources: tuple[str, ...] = ()
    is_fused: bool = False  # all that trips is a fuse
    isolation: tuple[str, ...] = ()  # the devices around the place
    opens: tuple[str, ...] = ()  # the other devices that end open
    closes: tuple[str, ...] = ()  # the ties that end closed
    recloses: tuple[str, ...] = ()  # what has tripped and ends closed, a source by its bus
    restored_kva: float = 0.0
    unserved_kva: float = 0.0  # outside the zone
    faulted_kva: float = 0.0  # inside it
    customers_off: float | None = None
    off_kw: float = 0.0  # if customers are not counted
    beyond_limits_kva: float = 0.0  # what a plan beyond the limits would restore besides
    limit: Limit | None = None
    packed: bytes = b""
    #: Digests: of all that its plan depends on, of all that only its words do, and of its page.
    inputs: str = ""
    looks: str = ""
    content: str = ""
    number: int = 0
    stamp: Stamp = Stamp()  # noqa: RUF009  It is frozen.

    def with_details(self, **details: Any) -> "Entry":
        text = json.dumps(details, allow_nan=False, separators=(",", ":"))
        return replace(self, packed=zlib.compress(text.encode(), 3))

    def details(self) -> dict[str, Any]:
        """Its `plan` as a study file has it, its `page`, and the `dark` sections."""
        if not self.packed:
            return {}
        return dict(json.loads(zlib.decompress(self.packed), object_hook=from_recipe))

    def printed(self) -> tuple[Page | None, list[Dark]]:
        details = self.details()
        page = decode(Page, details["page"]) if details else None
        return page, [Dark(*each) for each in details.get("dark", ())]

    @property
    def is_main(self) -> bool:
        """The others are for a blown fuse, after which nothing can be done but isolate."""
        return not self.is_fused or self.limit is not None

    @property
    def trips(self) -> str:
        sources = (tr("the source at {id}", id=name) for name in self.tripped_sources)
        return listing([*self.tripped, *sources], 4) or tr("nothing")

    @property
    def gist(self) -> str:
        """What the order does, in a few words."""
        if self.error:
            return tr("No order")
        if self.closes:
            return tr("Restore through {ids}", ids=listing(self.closes, 4))
        if self.limit:
            return tr("Restore with generators or shedding")
        if self.recloses:
            return tr("Isolate, and reclose {ids}", ids=listing(self.recloses, 4))
        return tr("Isolate only")

    @property
    def stay_off(self) -> str:
        if self.error:
            return ""
        if self.customers_off is not None:
            return customers_text(self.customers_off)
        return tr("{value} kW", value=number(self.off_kw))

    def to_json(self) -> dict[str, Any]:
        place, details = self.place, self.details()
        order = details.get("plan", {}).get("order", {})
        figures = ("restored_kva", "unserved_kva", "faulted_kva", "customers_off")
        return {
            "number": self.number,
            "kind": place.kind,
            "title": place.title,
            "faults": list(place.buses),
            "branches": list(place.branches),
            "sources": list(place.sources),
            "transformers": list(place.transformers),
            "feeder": place.feeder,
            **self.loading._asdict(),
            "tripped_devices": list(self.tripped),
            "tripped_branches": details.get("tripped_branches", []),
            "tripped_sources": list(self.tripped_sources),
            "points_of_isolation": list(self.isolation),
            **{name: None if self.error else getattr(self, name) for name in figures},
            "unserved_buses": details.get("unserved_buses", []),
            "holds_up_to": self.limit and self.limit.to_json(),
            **{key: order.get(key, []) for key in ("steps", "return_steps")},
            "warnings": details.get("page", {}).get("warnings", []),
            "edition": self.stamp.edition,
            "error": self.error or None,
        }

    def to_record(self) -> dict[str, Any]:
        return vars(self) | {
            "place": vars(self.place),
            "limit": self.limit and with_recipes(self.limit.to_json()),
            "packed": base64.b64encode(self.packed).decode(),
        }

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Entry":
        return decode(cls, record, limit=record["limit"] and Limit.from_json(record["limit"]))

    @property
    def name(self) -> str:
        return joined([tr("Entry {number}", number=self.number), self.place.title], ": ")
