"""The list of variants, and the changes of the one in hand."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QListWidget, QMenu, QPushButton, QWidget

from core.errors import InputError
from core.reports.sheet import Heading, Sheet
from core.reports.variants import price_text
from core.text import joined, tr
from core.variants.build import MisfitError, is_made
from core.variants.changes import Variant, Work
from reconfig_desktop.model.selection import Selection
from reconfig_desktop.studies.shift.question import button
from reconfig_desktop.studies.variants.change_dialog import TITLES, ChangeDialog
from reconfig_desktop.studies.variants.shelf import Shelf
from reconfig_desktop.studies.variants.sketch import elements_of
from reconfig_desktop.widgets.basic import column, label, row, text_px
from reconfig_desktop.widgets.dialogs import ask_text, prompt
from reconfig_desktop.widgets.table import SheetTable


class ListPanel(QWidget):
    """It follows the variants only while in sight, or every edit would build them all again."""

    #: Carries a sentence for the planner.
    refused = Signal(str)

    def __init__(self, shelf: Shelf, selection: Selection) -> None:
        super().__init__()
        self._shelf = shelf
        self.names = QListWidget()
        self.names.setAccessibleName(tr("Variants"))
        self.names.setWordWrap(True)
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.names.setFixedHeight(text_px(84))
        self.new = button(tr("New##variant"), shelf.add_new)
        self.copy = button(tr("Copy"), self._copy)
        self.rename = button(tr("Rename…"), self._rename)
        self.delete = button(tr("Delete"), self._delete)
        self.more, self.menu = QPushButton(tr("More")), QMenu(self)
        self.more.setMenu(self.menu)
        self.adopt = QPushButton(tr("Adopt…"))
        self.adopt.setToolTip(tr("Put this variant into the network."))
        buttons = QGridLayout()
        buttons.setSpacing(4)
        for at, each in enumerate(
            (self.new, self.copy, self.rename, self.delete, self.more, self.adopt)
        ):
            buttons.addWidget(each, *divmod(at, 2))
        hint = tr("Choose a kind of change over the diagram, and click where it goes.")
        self.changes = SheetTable(hint, selection, sortable=False)
        self.changes.wrap_column(0)
        self.changes.setFixedHeight(text_px(170))
        self.total = label(role="strong", wrap=True)
        self.edit = button(tr("Edit…"), self._edit)
        self.remove = button(tr("Remove"), self._remove)
        box = column(self.names, margin=0, spacing=4)
        box.addLayout(buttons)
        box.addLayout(column(self.changes, self.total, row(self.edit, self.remove), spacing=4))
        self.setLayout(box)
        self.names.currentRowChanged.connect(shelf.turn_to)
        self.names.itemDoubleClicked.connect(self._rename)
        self.changes.row_activated.connect(self._edit)
        self.changes.selectionModel().selectionChanged.connect(self._enable)
        shelf.turned.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        shelf = self._shelf
        with QSignalBlocker(self.names):
            titles = list(map(self._title, shelf.variants))
            if titles != [self.names.item(at).text() for at in range(self.names.count())]:
                self.names.clear()
                self.names.addItems(titles)
            self.names.setCurrentRow(shelf.at)
        built, causes = shelf.fitting(shelf.changes)
        made = iter(built.works)
        works = [None if at in causes else next(made) for at in range(len(shelf.changes))]
        rows = [
            (_priced(work) if work else joined([tr(TITLES[change.kind]), causes[at]], ": "),)
            for at, (change, work) in enumerate(zip(shelf.changes, works, strict=True))
        ]
        links = [elements_of(shelf.network, built, work) if work else [] for work in works]
        self.changes.set_sheet(Sheet(tr("Works"), [Heading(tr("Works"))], rows), links.__getitem__)
        if causes and not is_made(shelf.network, shelf.changes):
            self.changes.sheet_model.alarming = set(causes)
        self.changes.select_rows([len(rows) - 1] if rows else [])
        price = price_text(built.price, built.price_assumed)
        self.total.setText(tr("In all: {price}", price=price) if rows and not causes else "")
        for each in (self.copy, self.rename, self.delete):
            each.setEnabled(shelf.current is not None)
        self.adopt.setEnabled(bool(rows) and not causes)
        self._enable()

    def _title(self, variant: Variant) -> str:
        if not isinstance(self._shelf.built(variant.changes), MisfitError):
            return variant.name
        if is_made(self._shelf.network, variant.changes):
            return tr("{name} (in the network)", name=variant.name)
        return tr("{name} (does not fit)", name=variant.name)

    def _enable(self) -> None:
        for each in (self.edit, self.remove):
            each.setEnabled(bool(self.changes.selected_rows()))

    def _copy(self) -> None:
        if current := self._shelf.current:
            self._shelf.add(replace(current))

    def _rename(self) -> None:
        def accept(name: str) -> None:
            try:
                self._shelf.rename(name)
            except InputError as error:
                self.refused.emit(str(error))

        if current := self._shelf.current:
            ask_text(self, tr("Name of the variant"), current.name, accept)

    def _delete(self) -> None:
        if (current := self._shelf.current) and current.changes:
            text = tr("Delete the variant '{name}'?", name=current.name)
            prompt(
                self, text, tr("The network stays as it is."), {tr("Delete"): self._shelf.delete}
            )
        else:
            self._shelf.delete()

    def _edit(self) -> None:
        for at in self.changes.selected_rows()[:1]:
            ChangeDialog(self, self._shelf, self._shelf.changes[at], at).open()

    def _remove(self) -> None:
        gone = self.changes.selected_rows()
        self._shelf.set_changes(c for at, c in enumerate(self._shelf.changes) if at not in gone)


def _priced(work: Work) -> str:
    price = price_text(work.price, work.price_assumed)
    return joined([work.sentence, tr("Price: {price}.", price=price)])
