"""The page of an import's report, and of the findings in its data."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QUrl, Signal
from PySide6.QtWidgets import QTextBrowser

from core.checking.page import Section
from core.text import number, tr
from reconfig_desktop.widgets.theme import themes

#: A long list is unfolded by this many entries at a time, so that the page stays quick.
MORE_AT_ONCE = 100


class ReportPage(QTextBrowser):
    #: It carries the `Finding` that was clicked.
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.sections: Sequence[Section] = ()
        self._shown: list[int] = []
        self.setAccessibleName(tr("Import report"))
        self.setOpenLinks(False)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._follow)
        themes().changed.connect(self._fill)

    def show_sections(self, sections: Sequence[Section]) -> None:
        self.sections, self._shown = sections, [section.shown_at_first for section in sections]
        self.verticalScrollBar().setValue(0)
        self._fill()

    def _fill(self) -> None:
        scrolled = self.verticalScrollBar().value()
        self.setHtml("".join(map(self._html, range(len(self.sections)))))
        self.verticalScrollBar().setValue(scrolled)

    def _html(self, at: int) -> str:
        section = self.sections[at]
        items = [escape(entry) for entry in section.entries[: self._shown[at]]]
        for row, finding in enumerate(section.findings[: self._shown[at]]):
            items[row] = _link(f"{at}/{row}", items[row]) if finding.ids else items[row]
        if rest := len(section.entries) - len(items):
            text = escape(tr("Show more ({count} left)", count=number(rest)))
            items.append(_link(f"{at}/more", f"<i>{text}</i>"))
        lines = "".join(f"<li style='margin-bottom:3px'>{item}</li>" for item in items)
        return f"<h4>{escape(section.heading)}</h4><ul style='margin-left:-20px'>{lines}</ul>"

    def _follow(self, link: QUrl) -> None:
        at, row = link.toString().split("/")
        if row == "more":
            self._shown[int(at)] += MORE_AT_ONCE
            self._fill()
        else:
            self.chosen.emit(self.sections[int(at)].findings[int(row)])


def _link(target: str, html: str) -> str:
    style = f"color:{themes().current.accent}; text-decoration:none"
    return f"<a href='{target}' style='{style}'>{html}</a>"
