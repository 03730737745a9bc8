"""Variants from a table or from the editor, and variants into a table or into the network."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QWidget

from core.edits.difference import difference
from core.errors import InputError, ReconfigError
from core.formats.report import Answers, ImportReport, QuestionError
from core.formats.variants import read_variants
from core.network.model import Network
from core.reports.sheet import Sheet
from core.reports.spreadsheet import write_sheets
from core.reports.variants import variants_sheet
from core.text import listing, mark, tr
from core.variants.build import build
from core.variants.changes import TableEdits
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.shift.question import Question
from reconfig_desktop.studies.variants.shelf import Shelf
from reconfig_desktop.widgets.dialogs import ask, choose_table, prompt

T = TypeVar("T")
Reader = Callable[[Path, Network, ImportReport], T]
_FORMATS = {".xlsx": mark("Excel workbook"), ".csv": mark("CSV table")}


class Exchange:
    """`say` shows a sentence of a `Banner`'s kind."""

    def __init__(
        self, parent: QWidget, context: StudyContext, shelf: Shelf, say: Callable[[str, str], None]
    ) -> None:
        self._parent, self._context, self._shelf, self._say = parent, context, shelf, say
        self._document = context.document

    def choose(self, title: str, read: Reader[T], take: Callable[[T], object]) -> None:
        """Ask for a table, read it with whatever questions that takes, and hand it on."""

        def attempt(path: Path, answers: Answers | None = None) -> None:
            report = ImportReport(answers=answers or {})
            try:
                found = read(path, self._document.network, report)
            except QuestionError as error:
                ask(
                    self._parent,
                    error.question,
                    lambda more: attempt(path, {**report.answers, **more}),
                )
                return
            except ReconfigError as error:
                self._say(str(error), "problem")
                return
            if not found:
                self._say(tr("{file} has no rows.", file=path.name), "problem")
                return
            take(found)
            if report.unread:
                self._say(tr("Not read: {names}.", names=listing(report.unread)), "notice")

        choose_table(self._parent, title, self._document.path, attempt)

    def write(self, subject: str, sheets: Sequence[Sheet]) -> None:
        self._context.export_requested.emit(
            subject, _FORMATS, lambda path: partial(write_sheets, path, sheets)
        )

    def choose_variants(self) -> None:
        self.choose(tr("Variants"), read_variants, lambda found: self._shelf.add(*found))

    def write_variants(self) -> None:
        variants = self._shelf.variants
        if any(isinstance(change, TableEdits) for each in variants for change in each.changes):
            text = tr("Edits to the tables have no row in that table. The study file keeps them.")
            self._say(text, "notice")
        self.write(tr("Variants"), [variants_sheet(variants)])

    def take_edits(self) -> None:
        """Ask which of the last edits to take out of the network, and keep as a variant."""
        history, first = self._document.history, QComboBox()
        if not history.index():
            self._say(tr("Make the edits under Edit network first."), "notice")
            return
        first.addItems([f"{at + 1}. {history.text(at)}" for at in range(history.index())])
        first.setCurrentIndex(
            history.cleanIndex() if 0 <= history.cleanIndex() < history.index() else 0
        )

        def answer() -> str:
            self._document.guard(partial(self._take_back, first.currentIndex()))
            return ""

        details = tr("That edit and all after it leave the network, and become a new variant.")
        title, fields = tr("Make a variant of the last edits"), {tr("From the edit"): first}
        Question(self._parent, title, details, fields, tr("Make a variant"), answer).open()

    def _take_back(self, index: int) -> None:
        document = self._document
        latest, edited = document.history.index(), document.tables
        document.history.setIndex(index)
        edits = () if document.problems else tuple(difference(document.tables, edited))
        if edits:
            self._shelf.add_new((TableEdits(edits),))
        else:
            document.history.setIndex(latest)
        self._context.study_requested.emit("variants", {})
        if not edits:
            text = tr(
                "No variant was made: those edits change nothing, or the tables had problems "
                "before them."
            )
            self._say(text, "problem")

    def adopt(self) -> None:
        if variant := self._shelf.current:
            prompt(
                self._parent,
                tr("Put '{name}' into the network?", name=variant.name),
                tr(
                    "Every study will take it as built, and switching orders will use it. Adopt it "
                    "only once it is in the field, or in a copy of the study that is for planning."
                ),
                {tr("Put into the network"): self._adopt},
            )

    def _adopt(self) -> None:
        document, variant = self._document, self._shelf.current
        assert variant
        try:
            network = build(document.network, variant.changes, tables=document.tables).network
        except InputError as error:
            self._say(str(error), "problem")
            return
        document.set_network(network, tr("Adopt '{name}'", name=variant.name), adopts=True)
        if document.network is network:
            self._say(tr("The network now has this change, which Undo takes back."), "info")
