"""The cells of a storm's tables, as people type them."""

import re
from datetime import date, datetime

from core.errors import InputError, must_be
from core.formats.report import ImportReport
from core.formats.snapshot.elements import Elements
from core.formats.snapshot.pages import name_in
from core.formats.snapshot.values import Numbers, UnusableError
from core.formats.stamps import ask_date_order, has_date, is_stamp, read_moment
from core.formats.storm.columns import KVA, MINUTES, UNITS, Holds
from core.formats.tables.numbers import NOTHING
from core.formats.tables.vocabulary import fold
from core.network.model import Network
from core.network.schema import Cell, cell_text
from core.options import split_ids
from core.text import joined, listing, number, tr

#: An amount in its column's own unit, an id, or a list of them with commas between. A moment is
#: `HH:MM`, an ISO date and time, or a number of hours from the start.
Value = str | float
MOST_HOURS, MOST_KVA, MOST_NUMBER = 10_000, 1_000_000, 1e15
_WITH_UNIT = re.compile(r"(.*?\d)\s?([^\W\d_]+)\.?")
#: `2:30`, `2h30`, `2 h 30 min`, and a spreadsheet's `1 day, 2:30:00`.
_HOURS_AND_MINUTES = re.compile(
    r"(?:(\d+) days?,? ?)?(\d+)(?::(?=\d\d)| ?h(?:rs?|ours?|oras?)? ?(?:e |and )?)([0-5]?\d)"
    r"(?::([0-5]\d)(?:\.\d+)?| ?m[a-z]*)?"
)
_SPAN = re.compile(r"(?:das |de |from )?(.+?)\s*(?:[-–—/]|\b(?:to|a|às|as|até)\b)\s*(\d[^-/]*)")
_SEPARATORS = re.compile(r"\s*[,;|\n]\s*")


def is_empty(cell: Cell) -> bool:
    return cell_text(cell).lower() in ("", *NOTHING)


def bare_number(cell: Cell) -> Cell:
    """Return the cell without the unit that it may end in."""
    found = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    return found[1] if found and fold(found[2]) in MINUTES | KVA else cell


class Cells:
    """Reads those of one table. Every error begins with `place`, the file and row being read."""

    def __init__(
        self, network: Network, origin: str, numbers: Numbers, report: ImportReport
    ) -> None:
        self.network, self.place = network, origin
        self._origin, self._numbers, self._report = origin, numbers, report
        self._elements = Elements(network)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def read(self, cell: Cell, holds: Holds, heading: str, unit: float | None) -> Value:
        """`unit` is the size of the one that the heading names."""
        text = name_in(cell)
        match holds:
            case "bus" | "branch":
                return self.element(text, holds)
            case "buses":
                names = [text] if text in self.network.buses.index else _SEPARATORS.split(text)
                return ", ".join(self.element(name, "bus") for name in names if name)
            case "words":
                return ", ".join(split_ids(re.sub(r"[;|/+\n]", ",", text)))
            case "hours" | "minutes" | "kva":
                return self._amount(cell, holds, heading, unit)
            case "number":
                return self._number(cell, heading)
            case "moment":
                return self.moment(cell, heading, unit)
        return text if holds == "place" else " ".join(text.split())

    def element(self, name: str, kind: str) -> str:
        """Return the id of a bus or a branch. A switch stands for its branch."""
        if found := self._found(name, kind):
            return found
        if kind == "bus":
            cause = tr("{network} has no bus '{id}'.", network=self.network.name, id=name[:60])
        else:
            cause = tr("{network} has no branch '{id}'.", network=self.network.name, id=name[:60])
        other = tr("It has a branch with that id.") if kind == "bus" else ""
        other = other or tr("It has a bus with that id.")
        is_other = self._found(name, "branch" if kind == "bus" else "bus")
        raise self.error(joined([cause, other if is_other else ""]))

    def either(self, name: str) -> tuple[str, str]:
        """Return whether a place is a `bus` or a `branch`, and its id."""
        if said := re.fullmatch(r"(?i)(bus|barra)\s+(.+)|(?:branch|ramo|trecho)\s+(.+)", name):
            kind, own = ("bus", said[2]) if said[1] else ("branch", said[3])
            if found := self._found(own, kind):
                return kind, found
        places = [(kind, found) for kind in ("bus", "branch") if (found := self._found(name, kind))]
        if not places:
            raise self.error(self._elements.unknown(name))
        if len(places) > 1:
            text = tr(
                "'{id}' is both a bus and a branch. Call the column bus or branch.", id=name[:60]
            )
            raise self.error(text)
        return places[0]

    def between(self, one: str, other: str) -> str:
        """Return the id of the branch that joins two buses."""
        branches, (a, b) = self.network.branches, self.network.bus_rows((one, other), self.place)
        start, end = branches.from_bus, branches.to_bus
        names = branches.ids(((start == a) & (end == b)) | ((start == b) & (end == a)))
        if len(names) == 1:
            return names[0]
        if names:
            text = tr("Several branches join these buses. Name one of {ids}.", ids=listing(names))
            raise self.error(text)
        raise self.error(tr("No branch joins the buses {one} and {other}.", one=one, other=other))

    def moment(self, cell: Cell, heading: str, unit: float | None = None) -> Value:
        text = name_in(cell).lower()
        if text.startswith("+") or (unit and ":" not in text):
            amount = text.removeprefix("+").strip() if isinstance(cell, str) else cell
            return self._amount(amount, "hours", heading, unit or MINUTES["h"])
        text = re.sub(r"^24(?=[:h])|^1 day, 0(?=:)", "00", text)
        days = [
            read_moment(text, first, date.today()) if is_stamp(text) else None
            for first in ("day", "month")
        ]
        if None not in days and days[0] != days[1]:
            days = days[ask_date_order(self._origin, text, self._report) == "month" :]
        if not (found := next(filter(None, days), None)):
            wanted = tr("a time of day such as 19:00, or hours from the start such as +8")
            raise self.error(must_be(heading, wanted, name_in(cell)))
        return _moment_text(found, has_date(text))

    def shift(self, cell: Cell, heading: str, unit: float | None) -> tuple[Value | None, Value]:
        """Return when it begins and ends, or else None and its length in hours."""
        if span := _SPAN.fullmatch(name_in(cell).lower()):
            ends = (f"{end}:00" if end.isdigit() and len(end) < 3 else end for end in span.groups())
            first, last = (self.moment(end, heading) for end in ends)
            return first, last
        return None, self._amount(cell, "hours", heading, unit or MINUTES["h"])

    def _found(self, name: str, kind: str) -> str:
        """A switch, or one unit of a bank, gives its branch."""
        network, find = self.network, self._elements.find
        found = (
            find(name, "buses")
            if kind == "bus"
            else find(name, "branches") or find(name, "devices")
        )
        if not found or kind == "bus" or found.id in network.branches.index:
            return found.id if found else ""
        rows = set(network.devices.branch[network.known_devices([found.id])].tolist())
        return network.branches.id[rows.pop()] if len(rows) == 1 else found.id

    def _number(self, cell: Cell, heading: str) -> float:
        value = self._numbers.bare(cell, self.place, heading)
        if value is not None and 0 <= value < MOST_NUMBER:
            return value
        wanted = tr("{number} of at least {low}", number=tr("a number"), low=0)
        raise self.error(must_be(heading, wanted, name_in(cell)))

    def _amount(self, cell: Cell, holds: Holds, heading: str, unit: float | None) -> float:
        own = {"hours": MINUTES["h"]}.get(holds, 1.0)
        text = name_in(cell).lower()
        if holds != "kva" and (found := _HOURS_AND_MINUTES.fullmatch(text)):
            parts = zip(found.groups("0"), (1440, 60, 1, 1 / 60), strict=True)
            value = sum(int(part) * size for part, size in parts) / own
        else:
            bare = bare_number(cell)
            if bare != cell:
                unit = UNITS[holds].get(fold(str(cell).removeprefix(str(bare))), -1.0)
            try:
                value, left = self._numbers.read(bare, self.place, heading)
            except UnusableError:
                value, left = -1.0, ""
            unit = -1.0 if left or value < 0 else unit or self._asked_unit(holds, heading)
            value = -1.0 if unit < 0 else float(f"{value * unit / own:.12g}")
        most = MOST_KVA if holds == "kva" else MOST_HOURS * MINUTES["h"] / own
        if not 0 <= value <= most or (holds == "kva" and not value):
            wanted = tr("a time from 0 to {hours} hours", hours=number(MOST_HOURS))
            wanted = tr("a number of kVA above 0") if holds == "kva" else wanted
            raise self.error(must_be(heading, wanted, name_in(cell)))
        return value

    def _asked_unit(self, holds: Holds, heading: str) -> float:
        question = tr(
            "{file}: the column '{header}' names no unit. Which is it in?",
            file=self._origin,
            header=heading,
        )
        choices = {"hours": tr("hours"), "minutes": tr("minutes")}
        choices = {"kva": "kVA", "mva": "MVA"} if holds == "kva" else choices
        return UNITS[holds][self._report.ask(f"{fold(heading)}.unit", question, choices)]


def _moment_text(moment: datetime, is_dated: bool) -> str:
    return moment.isoformat(timespec="minutes") if is_dated else f"{moment:%H:%M}"
