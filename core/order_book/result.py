"""The book, as a study's result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core.errors import InputError
from core.files import check_ending, write_atomic
from core.formats.replacing import refuse_input
from core.network.model import Network
from core.order_book import sheets
from core.order_book.changes import Change
from core.order_book.entry import Entry, Stamp
from core.order_book.volume import Volume, caution, pdf_of, volumes_of
from core.reports.order_document import json_bytes
from core.reports.sheet import Heading, Sheet
from core.reports.spreadsheet import sheets_bytes
from core.switching.form.template import Template
from core.text import joined, listing, number, tr

EXPORTS = (".pdf", ".xlsx", ".csv", ".json")


@dataclass(frozen=True, eq=False)
class Book:
    """A run that was stopped has the entries that it finished, and has changed no page."""

    network: Network
    model: str
    entries: tuple[Entry, ...]  # from the sources outwards
    stamp: Stamp
    form: Template
    folder: Path | None = None
    changes: tuple[Change, ...] = ()  # since the edition before; a first edition has none
    written: tuple[str, ...] = ()  # the files in the folder that this run wrote
    planned: int = 0  # how many entries this run planned
    missing: int = 0  # how many it did not reach
    is_stopped: bool = False
    is_update: bool = False  # there was an edition before, with which this run has compared it
    #: Of a book that was only read: the numbers of the entries whose data have changed since.
    outdated: frozenset[int] = frozenset()
    #: And the options that it was made with, by name.
    asked: Mapping[str, Any] = field(default_factory=dict)
    seconds: float = 0.0

    def volumes(self) -> list[Volume]:
        return volumes_of(self.network.name, self.entries, self.stamp, self.form)

    @property
    def files(self) -> list[str]:
        return [str(self.folder / name) for name in self.written if self.folder]

    @property
    def notes(self) -> list[str]:
        notes = []
        if self.is_stopped:
            text = tr(
                "The run was stopped. Entries not reached: {count}.", count=number(self.missing)
            )
            rest = tr("No page was written or replaced. Run it again to go on.")
            notes.append(joined([text, rest if self.folder else ""]))
        if failed := [str(each.number) for each in self.entries if each.error]:
            notes.append(tr("Entries with no order: {numbers}.", numbers=listing(failed)))
        if self.outdated:
            text = tr(
                "The data or the parameters have changed since the book was made. Entries that may "
                "be out of date: {count}. Update the book.",
                count=number(len(self.outdated)),
            )
            notes.append(text)
        return notes

    @property
    def summary(self) -> str:
        text = tr(
            "Edition {edition}, from data version {version}. Entries: {count}. Planned in this "
            "run: {planned}.",
            edition=self.stamp.edition,
            version=self.stamp.data,
            count=number(len(self.entries)),
            planned=number(self.planned),
        )
        return joined([text, sheets.changes_text(self.changes) * self.is_update])

    def sheets(self) -> list[Sheet]:
        lines = [caution(), self.network.name, self.summary, *self.notes]
        return [
            sheets.entries_sheet(self.entries),
            Sheet(tr("About this book"), [Heading(tr("Notes"))], [(line,) for line in lines]),
            *[sheets.changes_sheet(self.changes)] * bool(self.changes),
            *sheets.detail_sheets(self.entries),
            sheets.places_sheet(self.entries),
        ]

    def lazy_json(self) -> dict[str, Any]:
        """As `to_json`, but with iterators for the entries."""
        return {
            "entries": (each.to_json() for each in self.entries if each.place.buses),
            "other_entries": (each.to_json() for each in self.entries if not each.place.buses),
            "model": self.model,
            "state": "normal",
            "edition": self.stamp.edition,
            "data_version": self.stamp.data,
            "changes": [each._asdict() for each in self.changes],
            "planned": self.planned,
            "not_reached": self.missing,
            "files": self.files,
            "notes": self.notes,
            "seconds": self.seconds,
        }

    def to_json(self) -> dict[str, Any]:
        data = self.lazy_json()
        return data | {key: list(data[key]) for key in ("entries", "other_entries")}

    def export(self, path: str | Path) -> None:
        """Write the whole book into one file, of the kind that its ending names."""
        suffix = check_ending(path, EXPORTS)
        refuse_input(path, self.network.inputs)
        if suffix == ".pdf":
            if self.is_stopped:
                raise InputError(tr("The book is not finished, so it cannot be printed."))
            content = pdf_of(self.volumes())
        elif suffix == ".json":
            content = json_bytes(self.to_json())
        else:
            content = sheets_bytes(path, self.sheets())
        write_atomic(path, content)
