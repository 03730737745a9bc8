"""The box that finds a bus, a branch or a device by its id."""

from PySide6.QtCore import QStringListModel, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCompleter, QLineEdit

from core.network.model import Network
from core.text import tr
from reconfig_desktop.model.document import Document
from reconfig_desktop.model.selection import Element, Kind
from reconfig_desktop.widgets.basic import with_role
from reconfig_desktop.widgets.icons import set_icon

MOST_MATCHES = 12


def find(network: Network, text: str) -> list[Element]:
    """Return the matches: exact ids first, and buses before branches before devices.

    "branch 7" looks among branches alone.
    """
    wanted = text.strip().casefold()
    if not wanted:
        return []
    exact: list[Element] = []
    partial: list[Element] = []
    tables: tuple[tuple[Kind, tuple[str, ...]], ...] = (
        ("bus", network.buses.id),
        ("branch", network.branches.id),
        ("device", network.switches.id),
    )
    for kind, ids in tables:
        keys = wanted, wanted.removeprefix(Element(kind, "").title.casefold())
        names = [name for name in ids if keys[1] in name.casefold() or wanted == name.casefold()]
        names.sort(key=lambda name: (name != text.strip(), len(name)))
        for name in names[:MOST_MATCHES]:
            (exact if name.casefold() in keys else partial).append(Element(kind, name))
    return (exact + partial)[:MOST_MATCHES]


class SearchBox(QLineEdit):
    found = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._matches: dict[str, Element] = {}
        self._titles = QStringListModel(self)
        self._popup = QCompleter(self._titles, self)
        self._popup.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._popup.setWidget(self)
        self._popup.activated.connect(self._choose)
        self.setPlaceholderText(tr("Find by name"))
        self.setAccessibleName(self.placeholderText())
        self.setMinimumWidth(100)
        self.setMaximumWidth(170)
        set_icon(
            self.addAction(QIcon(), QLineEdit.ActionPosition.LeadingPosition), "search", "muted"
        )
        self.textEdited.connect(self._suggest)
        self.returnPressed.connect(self._choose_first)

    def _suggest(self, text: str) -> None:
        self._matches = {element.title: element for element in find(self._document.drawn, text)}
        self._titles.setStringList(list(self._matches))
        with_role(self, "invalid" if text.strip() and not self._matches else "")
        self._popup.complete()

    def _choose_first(self) -> None:
        popup = self._popup.popup()
        # With a suggestion picked, the completer itself reports it.
        if self._matches and not (
            popup and popup.isVisible() and popup.selectionModel().hasSelection()
        ):
            self._choose(next(iter(self._matches)))

    def _choose(self, title: str) -> None:
        if popup := self._popup.popup():
            popup.hide()
        element, self._matches = self._matches.get(title), {}
        if element:
            self.clear()
            self.found.emit(element)
