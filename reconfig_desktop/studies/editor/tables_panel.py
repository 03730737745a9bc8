"""The network's tables, one to a tab, which follow and set the selection."""

from PySide6.QtWidgets import QLineEdit, QPushButton, QStackedWidget, QTabBar, QWidget

from core.network.schema import PHASE_TABLES
from core.text import number, tr
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.model.unfinished import texts_of
from reconfig_desktop.studies.editor.actions import TABLE_OF, Actions
from reconfig_desktop.studies.editor.findings import TITLES, element_columns
from reconfig_desktop.studies.editor.table_view import TableView
from reconfig_desktop.widgets.basic import Banner, column, row, text_px
from reconfig_desktop.widgets.icons import set_icon


class TablesPanel(QWidget):
    def __init__(self, actions: Actions, selection: Selection) -> None:
        super().__init__()
        self.edits, self._selection = actions, selection
        self.views = {table: TableView(actions, table) for table in TITLES}
        self.tabs, self._pages, self.banner = QTabBar(), QStackedWidget(), Banner(closable=True)
        for view in self.views.values():
            view.setAccessibleName(tr(TITLES[view.table]))
            view.said.connect(self.banner.say)
            view.rows_chosen.connect(self._select)
            self.tabs.addTab(view.accessibleName())
            self._pages.addWidget(view)
        self.tabs.setExpanding(False)
        self.tabs.currentChanged.connect(self._pages.setCurrentIndex)
        self.add, self.remove = QPushButton(tr("Add a row")), QPushButton(tr("Remove rows"))
        set_icon(self.add, "plus")
        set_icon(self.remove, "minus")
        self.add.clicked.connect(lambda: self.add_row(self.view.table))
        self.remove.clicked.connect(lambda: self.view.remove_rows())
        self.filter = QLineEdit(placeholderText=tr("Filter"), clearButtonEnabled=True)
        self.filter.setAccessibleName(tr("Filter"))
        self.filter.setFixedWidth(text_px(110))
        self.filter.textEdited.connect(lambda text: self.view.cells.set_filter(text))
        self.tabs.currentChanged.connect(self._show_filter)
        for view in self.views.values():
            view.cells.modelReset.connect(self._show_filter)
        top = row(self.tabs, self.filter, self.add, self.remove)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.banner, self._pages, margin=6, spacing=4))
        selection.changed.connect(self._follow)

    @property
    def view(self) -> TableView:
        return list(self.views.values())[self.tabs.currentIndex()]

    def refresh(self, afresh: bool = False) -> None:
        self.banner.clear()
        document = self.edits.document
        has_phases = document.drawn.per_phase or any(map(document.tables.get, PHASE_TABLES))
        for place, (table, view) in enumerate(self.views.items()):
            view.refresh(afresh)
            title, count = tr(TITLES[table]), view.cells.count
            self.tabs.setTabText(place, f"{title} ({number(count)})" if count else title)
            self.tabs.setTabVisible(place, table not in PHASE_TABLES or has_phases)
        if afresh:
            self.tabs.setCurrentIndex(0)

    def go_to(self, table: str, at: int | None, key: str | None = None) -> TableView:
        """Show a table at a row, and return its view. With no `key`, the column stays."""
        view = self.views[table]
        self.tabs.setCurrentIndex(list(self.views).index(table))
        keys = view.cells.keys
        if at is not None or key:
            place = keys.index(key) if key in keys else max(view.currentIndex().column(), 0)
            view.go_to(at or 0, place)
        return view

    def add_row(self, table: str, bus: str | None = None) -> None:
        """Add a row at that bus or the selected one, with the cursor in the first cell to fill."""
        bus = bus or next((e.id for e in self._selection.elements if e.kind == "bus"), None)
        at = self.edits.add_row(table, bus)
        problems = self.edits.document.problems
        keys = (p.column for p in problems if (p.table, p.row) == (table, at))
        self.go_to(table, at, next(keys, self.views[table].cells.keys[0])).setFocus()

    def rename(self, element: Element) -> None:
        table = TABLE_OF[element.kind]
        view = self.go_to(table, self.edits.row_of(table, "id", element.id), "id")
        view.edit(view.currentIndex())

    def paste(self) -> None:
        self.view.paste()

    def _show_filter(self) -> None:
        if self.filter.text().strip().casefold() != self.view.cells.wanted:
            self.filter.setText(self.view.cells.wanted)

    def _select(self) -> None:
        if about := element_columns(self.view.table):
            names = texts_of(self.edits.document.tables, self.view.table, about[1])
            rows = self.view.selected()[0]
            self._selection.set((Element(about[0], names[at]) for at in rows), self)

    def _follow(self, origin: object) -> None:
        if origin is not self and self.isVisible() and self._selection.elements:
            kind, name = self._selection.elements[0]
            switch = self.edits.row_of("switches", "branch", name) if kind == "branch" else None
            if self.view.table == "switches" and switch is not None:
                self.go_to("switches", switch)
                return
            self.go_to(TABLE_OF[kind], self.edits.row_of(TABLE_OF[kind], "id", name))
