"""File > My edits: what differs from the import, and what an update has held back."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from core.edits.edit import Edit, Misfit
from core.edits.marks import target_of
from core.edits.matching import BY_BUS
from core.edits.rows import KIND_OF
from core.errors import InputError
from core.network.schema import cell_text
from core.reports.new_data import edits_sheet, held_sheet
from core.reports.spreadsheet import write_sheets
from core.text import tr
from reconfig_desktop.model import own_edits
from reconfig_desktop.model.selection import Element
from reconfig_desktop.shell.beside import BesideDiagram
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.shell.new_data.review import SHEET_FORMATS, counted, titled
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.widgets.basic import Banner, column, row, text_px, tip
from reconfig_desktop.widgets.dialogs import ask_text
from reconfig_desktop.widgets.table import SheetTable


class MyEdits(BesideDiagram):
    """Each button is one step of the editor's history, so Undo takes it back."""

    def __init__(self, window: QWidget, context: StudyContext, exporter: Exporter) -> None:
        super().__init__(window, context.canvas)
        self.setWindowTitle(tr("My edits"))
        self._document, self._exporter = context.document, exporter
        self._in_force: list[Edit] = []
        #: Those that are held back, and those that are undecided.
        self._held: list[list[Misfit]] = [[], []]
        self.banner, self.tabs = Banner(closable=True), QTabWidget()
        hints = tr("Nothing differs from the import."), tr("No edit is held back."), ""
        self.tables = [SheetTable(hint, context.selection) for hint in hints]
        for table in self.tables:
            self.tabs.addTab(table, "")
            table.selectionModel().selectionChanged.connect(self._offer)
        for table in self.tables[1:]:
            table.wrap_column(5)
        self.revert = self._button(tr("Revert to the import"), self._revert)
        self.apply = self._button(tr("Apply"), self._apply)
        self.re_aim = self._button(tr("Apply to another id…"), self._re_aim)
        self.dismiss = self._button(tr("Dismiss"), self._dismiss)
        self.dismiss.setToolTip(tip(tr("Take the selected edits off this list for good.")))
        self.export = self._button(tr("Export…"), self._export)
        close = self._button(tr("Close"), self.close)
        buttons = row(self.revert, self.apply, self.re_aim, self.dismiss, None, self.export, close)
        self.setLayout(column(self.banner, self.tabs, buttons, margin=12, spacing=8))
        self.resize(text_px(860), text_px(400))
        self.tabs.currentChanged.connect(self._offer)
        self._document.network_changed.connect(self._refresh)
        self._document.layout_changed.connect(self._refresh)
        self._document.opened.connect(self.close)

    def bring_up(self) -> None:
        super().bring_up()
        self.banner.clear()
        self._refresh()
        self.tabs.setCurrentIndex(1 if self._held[0] else 2 if self._held[1] else 0)

    def _button(self, text: str, slot: Callable[[], object]) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: self._attempt(slot))
        return button

    def _attempt(self, action: Callable[[], object]) -> None:
        self.banner.clear()
        try:
            action()
        except InputError as error:
            self.banner.say(str(error), "problem")
        else:
            if problems := self._document.problems:
                text = tr("Mend this in the editor, or undo it: {cause}", cause=problems[0].cause)
                self.banner.say(text, "notice")

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        found, held = own_edits.edits_in(self._document), self._document.held_back
        self._in_force = found or []
        self._held = [[each for each in held if each.undecided == flag] for flag in (False, True)]
        sheets = [
            edits_sheet(self._in_force),
            held_sheet(tr("Held back"), self._held[0]),
            held_sheet(tr("Undecided"), self._held[1]),
        ]
        lists = [self._in_force, *([each.edit for each in own] for own in self._held)]
        unknown = tr("This study has no record of its import, so your edits cannot be listed.")
        for at, (table, sheet) in enumerate(zip(self.tables, sheets, strict=True)):
            hint = unknown if found is None and not at else ""
            table.set_sheet(titled(sheet), partial(_elements, lists[at]), hint)
            self.tabs.setTabText(at, counted(sheet))
        self.tabs.setTabVisible(2, bool(self._held[1]))
        self._offer()

    def _offer(self) -> None:
        at = self.tabs.currentIndex()
        has_rows = self.tables[at].selectionModel().hasSelection()
        for button in (self.revert, self.apply, self.re_aim, self.dismiss):
            button.setVisible((button is self.revert) == (at == 0))
            button.setEnabled(has_rows)

    @property
    def _chosen(self) -> list[Misfit]:
        at = self.tabs.currentIndex()
        return [self._held[at - 1][place] for place in self.tables[at].selected_rows()]

    def _revert(self) -> None:
        rows = self.tables[0].selected_rows()
        own_edits.revert(self._document, [self._in_force[place] for place in rows])

    def _apply(self) -> None:
        own_edits.take_up(self._document, self._chosen, [each.edit for each in self._chosen])

    def _dismiss(self) -> None:
        own_edits.dismiss(self._document, self._chosen)

    def _re_aim(self) -> None:
        held = self._chosen
        table, key = target_of(held[0].edit, self._document.tables)

        def take_up(name: str) -> None:
            edits = [each.edit.with_ids({table: {key: name.strip()}}) for each in held]
            own_edits.take_up(self._document, held, edits)

        title = tr("The id in {table} to use in place of '{key}'", table=table, key=key)
        ask_text(self, title, key, lambda name: self._attempt(partial(take_up, name)))

    def _export(self) -> None:
        sheets = [table.sheet for table in self.tables]
        self._exporter.ask(
            tr("My edits"), SHEET_FORMATS, lambda p: partial(write_sheets, p, sheets)
        )


def _elements(edits: Sequence[Edit], at: int) -> Iterator[Element]:
    edit = edits[at]
    if kind := KIND_OF.get("buses" if edit.table in BY_BUS else edit.table):
        yield Element(kind, cell_text(edit.new) if edit.kind == "rename" else edit.key)
