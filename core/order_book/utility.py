"""The books of a whole utility: one for each model, or for each feeder of a large BDGD."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import InputError
from core.files import check_ending, write_pieces
from core.network.model import Flags, Network
from core.order_book import sheets
from core.order_book.changes import Change
from core.order_book.folder import RECORD, file_stems
from core.order_book.options import BookOptions, Publisher
from core.order_book.planner import Wording, wording_digest
from core.order_book.study import solve
from core.reports.sheet import Heading, Sheet
from core.reports.spreadsheet import write_sheets
from core.switching.form.template import USUAL
from core.text import current_language, listing, tr, use_language
from core.utility.finding.models import Holdings, refuse_models
from core.utility.groups import Group
from core.utility.request import Request
from core.utility.result import Outcome, Row, UtilityResult
from core.utility.streaming import json_pieces
from core.utility.work import GroupWorker

EXPORTS = (".xlsx", ".csv", ".json")


@dataclass(frozen=True)
class BookRequest(Request):
    publisher: Publisher = field(default_factory=Publisher)
    root: Path = Path()  # where the models are

    @property
    def options_class(self) -> type[BookOptions]:
        return BookOptions

    @property
    def context(self) -> object:
        own = self.publisher
        wording = Wording(own.form or USUAL, own.language or current_language())
        return str(own.folder), own.form is None, wording_digest(wording)

    @property
    def reuses_groups(self) -> bool:
        """A folder's own record tells what stands, and its files may have gone meanwhile."""
        return self.publisher.folder is None

    def for_holdings(self, holdings: Holdings) -> "BookRequest":
        """Return it as a worker needs it, whose language and working folder are not ours."""
        own, root = self.publisher, holdings.path.resolve()
        folder = None if own.folder is None else Path(own.folder).resolve()
        if folder and root in (folder, *folder.parents):
            text = tr(
                "{path} is being read, or is part of what is read. Choose another name.",
                path=own.folder,
            )
            raise InputError(text)
        own = replace(own, folder=folder, language=own.language or current_language())
        return replace(self, publisher=own, root=holdings.path.absolute())

    def folders(self, group: Group) -> dict[str, Path]:
        """By owner: where its book goes, within the utility's folder."""
        path = group.model.path.absolute()
        own = Path() if path == self.root else path.relative_to(self.root)
        return {x: own / stem if x else own for x, stem in file_stems(group.owners).items()}


class BookWorker(GroupWorker):
    request: BookRequest

    def tables_of(
        self, group: Group, network: Network, options: Any, owner: np.ndarray, is_own: Flags
    ) -> dict[str, Any]:
        publisher, before = self.request.publisher, current_language()
        use_language(publisher.language or before)
        try:
            books = []
            for name, path in self.request.folders(group).items():
                folder = publisher.folder and Path(publisher.folder) / path
                own = replace(publisher, folder=folder)
                books.append(solve(network, options, self.monitor, None, own, owner == name, name))
            entries = [each for book in books for each in book.entries]
            summary = {
                "entries": len(entries),
                "planned": sum(book.planned for book in books),
                "changes": sum(len(book.changes) for book in books),
                "files": [path for book in books for path in book.files],
                "notes": [note for book in books for note in book.notes],
            }
            return {
                "summary": summary,
                "entries": [each.to_json() for each in entries if each.place.buses],
                "other_entries": [each.to_json() for each in entries if not each.place.buses],
                "rows": sheets.entries_sheet(entries).rows,
                "changes": [each._asdict() for book in books for each in book.changes],
            }
        finally:
            use_language(before)


@dataclass(frozen=True, eq=False)
class UtilityBooks(UtilityResult):
    request: BookRequest

    @property
    def factors(self) -> range:
        """The entries of every loading are in one list."""
        return range(1)

    @property
    def notes(self) -> list[str]:
        notes, folder = super().notes, self.request.publisher.folder
        if folder is None:
            return notes
        current = {x for each in self.finished for x in self.request.folders(each.group).values()}
        found = (path.parent.relative_to(folder) for path in Path(folder).rglob(RECORD))
        if others := sorted(path.as_posix() for path in found if path not in current):
            text = tr(
                "Books that this run has not brought up to date, and that may be stale: {names}.",
                names=listing(others),
            )
            notes.append(text)
        return notes

    def groups_sheet(self) -> Sheet:
        labels = tr("Entries"), tr("Planned in this run"), tr("Changes")
        headings = [Heading(tr("Group")), *(Heading(x, 0) for x in labels), Heading(tr("Notes"))]
        rows = [
            (
                each.group.name,
                *map(each.summary.get, ("entries", "planned", "changes")),
                each.error or " ".join(each.summary.get("notes", ())),
            )
            for each in self.outcomes
        ]
        return Sheet(tr("Groups"), headings, rows)

    def changes_sheet(self) -> Sheet:
        found = list(self._rows("changes"))
        sheet = sheets.changes_sheet([Change(*map(row.get, Change._fields)) for row in found])  # type: ignore[arg-type]
        rows = [(row["group"], *cells) for row, cells in zip(found, sheet.rows, strict=True)]
        return Sheet(sheet.title, [Heading(tr("Group")), *sheet.headings], rows)

    def export(self, path: str | Path) -> None:
        """Write JSON, or the tables of groups, entries and changes. Each book has its own pages."""
        suffix = check_ending(path, EXPORTS)
        refuse_models(path, [each.group.model for each in self.outcomes])
        if suffix == ".json":
            write_pieces(path, map(str.encode, json_pieces(self.lazy_json())))
            return
        empty = sheets.entries_sheet([])
        rows = [(each.group.name, *row) for each, own in self.tables_named("rows") for row in own]
        entries = Sheet(empty.title, [Heading(tr("Group")), *empty.headings], rows)
        write_sheets(path, [entries, self.groups_sheet(), self.changes_sheet()])

    def _rows(self, table: str) -> Iterator[Row]:
        return (
            {"group": o.group.name, **row} for o, own in self.tables_named(table) for row in own
        )

    def _json_at(self, at: int) -> dict[str, Any]:
        return super()._json_at(at) | {
            "entries": self._rows("entries"),
            "other_entries": self._rows("other_entries"),
            "changes": self._rows("changes"),
            "planned": sum(each.summary["planned"] for each in self.finished if not each.was_kept),
            "files": [path for each in self.finished for path in each.summary["files"]],
        }

    def _group_figures(self, outcome: Outcome, at: int) -> Row:
        return {key: outcome.summary.get(key) for key in ("entries", "planned", "changes")}
