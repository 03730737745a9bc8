"""The results of `book`."""

from collections.abc import Mapping
from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.present import NOTES, state_line
from core.api.results.restore import RestoreResult
from core.api.results.result import Block, Result
from core.api.results.tidy import STEP, Layout, Rows, listed
from core.api.results.utility import GROUPS, failures
from core.operations.present import has_present_state
from core.order_book import sheets
from core.order_book.result import Book
from core.order_book.utility import UtilityBooks
from core.order_book.volume import in_index_order
from core.reports.order import steps_text
from core.reports.present import normal_state_text
from core.reports.restoration import summary
from core.reports.sheet import Sheet, first_rows
from core.text import number, tr

#: A terminal shows the top of each table; JSON, exports and the folder have every row.
MOST_ROWS, MOST_FILES = 60, 12


class _OfBooks(Result):
    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", "edition data_version planned not_reached model state seconds"),
        "entries": Rows(
            "entries",
            "number kind title feeder at load_factor restored_kva unserved_kva faulted_kva "
            "customers_off holds_up_to_factor holds_up_to_cause faults branches sources "
            "transformers tripped_devices tripped_branches tripped_sources points_of_isolation "
            "edition error",
            "entry",
        ),
        "steps": Rows("entries.steps", STEP, "number"),
        "limits": Rows("entries.holds_up_to_feeders", "feeder studied_a most_a takes_load"),
        **listed("bus", "entries.unserved_buses"),
        **listed("text", "entries.warnings"),
        "changes": Rows("changes", "kind number feeder title what why"),
        **listed("path", "files"),
        **NOTES,
    }

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        """An entry's steps go on with its return. Each group of a utility numbers its own."""
        entries = data["entries"] + data.pop("other_entries")
        for entry in entries:
            entry["steps"], entry["entry"] = (
                entry["steps"] + entry.pop("return_steps"),
                entry["number"],
            )
        return data | {"entries": entries}

    def _write(self, paths: Mapping[str, str]) -> None:
        super(Result, self).export(paths["export"])  # type: ignore[misc]


class BookResult(_OfBooks, Book):
    """The prepared orders.

    Attributes
    ----------
    entries
        One for each place at which a fault can be, with its `number` and its order.
    changes
        What differs from the edition that was in `out` before.
    files
        The paths that this run wrote in `out`.
    """

    def _index(self) -> Sheet:
        if self.is_update:
            return sheets.changes_sheet(self.changes)
        return sheets.index_sheet(in_index_order(self.entries))

    def _blocks(self) -> list[Block]:
        tables = (
            first_rows(s, MOST_ROWS) for s in (self._index(), sheets.feeders_sheet(self.entries))
        )
        wrote = [tr("Wrote {path}.", path=path) for path in self.files]
        if len(wrote) > MOST_FILES:
            wrote = [
                tr("Wrote {count} files in {path}.", count=number(len(wrote)), path=self.folder)
            ]
        if self.folder is None and not self.called.written:
            wrote = [tr("Give --out FOLDER to print the book.")]
        lines = "\n".join([self.summary, *self.notes, *wrote])
        return [*(sheet for sheet in tables if sheet.rows), lines]

    def _state_mark(self) -> list[str]:
        return [normal_state_text()] * has_present_state(self.network)

    def _card(self) -> Card:
        figures = {"entries": len(self.entries), "changes": len(self.changes)}
        return Card(figures, [self._index()], [self.summary, *self.notes])


class UtilityBookResult(_OfBooks, UtilityBooks):
    """A book for each group of a utility. An entry is known by its `group` and its number."""

    LAYOUT: ClassVar[Layout] = {
        **GROUPS,
        **_OfBooks.LAYOUT,
        "entries": _OfBooks.LAYOUT["entries"]._replace(key="group entry"),
    }

    def write_files(self) -> None:
        super().write_files()
        self.called.remarks = failures(self)

    def _blocks(self) -> list[Block]:
        tables = (first_rows(s, MOST_ROWS) for s in (self.groups_sheet(), self.changes_sheet()))
        return [*(sheet for sheet in tables if sheet.rows), "\n".join([self.tally, *self.notes])]

    def _card(self) -> Card:
        figures = {"outcomes": len(self.outcomes), "finished": len(self.finished)}
        return Card(figures, [self.groups_sheet()], [self.tally, *self.notes], name=self.name)


class EntryResult(RestoreResult):
    """An entry of a book, verified from the present state. It is the one plan."""

    def _title(self) -> str:
        return tr("Entry {number}", number=self.called.given.entry)

    def _blocks(self) -> list[Block]:
        wording = self.called.form(to_print=False).wording
        return [
            *self.known.alarm_lines(),
            *self.known.snapshot_blocks(),
            state_line(self.problem.present),
            summary(self),
            steps_text(self.problem.network, self.chosen.order, self._title(), wording),
            "\n".join(self._warnings()),
        ]
