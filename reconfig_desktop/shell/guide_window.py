"""The window of the operator's guide, whose pages are the Markdown files in resources/guide."""

import re
import unicodedata
from collections.abc import Iterator
from importlib import resources
from importlib.resources.abc import Traversable

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QLineEdit, QListWidget, QPushButton, QTextBrowser, QTextEdit, QWidget

from core.text import tr
from reconfig_desktop.widgets.basic import column, label, panel, row, text_px
from reconfig_desktop.widgets.theme import PRINT, Theme, themes

#: The first page. Its links give the others, in their order.
CONTENTS = "README.md"
MARGIN_PX = 18
#: A picture fits between the margins of A4 and of Letter, and is sharp there.
PAPER_PX, PAPER_SHARPNESS = 590, 2.0


def guide_folder(language: str) -> Traversable:
    return resources.files("resources") / "guide" / language


def read_pages(language: str) -> dict[str, str]:
    """Return the Markdown of each page, by its file's name."""
    folder = guide_folder(language)
    linked = re.findall(r"\]\(([\w-]+\.md)\)", (folder / CONTENTS).read_text("utf-8"))
    return {name: (folder / name).read_text("utf-8") for name in (CONTENTS, *linked)}


def _folded(text: str) -> str:
    """Return it in lower case and without accents, letter for letter."""
    return "".join(unicodedata.normalize("NFD", letter)[0].lower() for letter in text)


class Page(QTextDocument):
    """One page, set in a theme's colours."""

    def __init__(self, parent: QWidget, folder: Traversable, text: str, theme: Theme) -> None:
        super().__init__(parent)
        font = parent.font()
        font.setPointSizeF(parent.fontInfo().pointSizeF() * 1.1)
        self.setDefaultFont(font)
        self.setUndoRedoEnabled(False)
        self.setIndentWidth(text_px(30))
        self.setMarkdown(text)
        self.setDocumentMargin(MARGIN_PX)
        self._pictures: list[tuple[QTextCursor, QImage]] = []
        for block in self._blocks():
            _space(block)
        for piece in list(self._pieces()):
            look = piece.charFormat()
            if look.isImageFormat():
                content = folder.joinpath(*look.toImageFormat().name().split("/")).read_bytes()
                self._pictures.append((piece, QImage.fromData(content)))
            elif look.isAnchor():
                look.setForeground(QColor(theme.accent))
                piece.setCharFormat(look)
        for frame in self.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame, theme)

    def fit_pictures(self, width_px: int, sharpness: float) -> None:
        """They are scaled here, since a text document would drop their thin lines."""
        for piece, picture in self._pictures:
            look, width = piece.charFormat().toImageFormat(), min(picture.width(), width_px)
            scaled = picture.convertToFormat(QImage.Format.Format_RGB32).scaledToWidth(
                round(width * sharpness), Qt.TransformationMode.SmoothTransformation
            )
            self.addResource(QTextDocument.ResourceType.ImageResource, QUrl(look.name()), scaled)
            look.setWidth(width)
            look.setHeight(round(width * picture.height() / picture.width()))
            piece.setCharFormat(look)

    def places_of(self, words: list[str]) -> Iterator[QTextCursor]:
        """Yield each place that has one of these folded words."""
        for block in self._blocks():
            text = _folded(block.text())
            for found in re.finditer("|".join(map(re.escape, words)), text) if words else ():
                yield self._span(block.position() + found.start(), len(found[0]))

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.findBlockByNumber, range(self.blockCount()))

    def _pieces(self) -> Iterator[QTextCursor]:
        for block in self._blocks():
            for run in block.textFormats():
                yield self._span(block.position() + run.start, run.length)

    def _span(self, start: int, length: int) -> QTextCursor:
        cursor = QTextCursor(self)
        cursor.setPosition(start)
        cursor.setPosition(start + length, QTextCursor.MoveMode.KeepAnchor)
        return cursor


def _space(block: QTextBlock) -> None:
    cursor, look = QTextCursor(block), block.blockFormat()
    if not cursor.currentTable():
        look.setTopMargin(22 if look.headingLevel() > 1 else 0 if block.textList() else 10)
        look.setBottomMargin(6 if block.textList() else 10)
        cursor.setBlockFormat(look)


def _rule(table: QTextTable, theme: Theme) -> None:
    look = table.format()
    look.setWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    look.setBorderCollapse(True)
    look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    look.setBorderBrush(QColor(theme.border))
    look.setBorder(1)
    look.setCellPadding(5)
    look.setTopMargin(8)
    look.setBottomMargin(10)
    look.setHeaderRowCount(1)
    look.clearProperty(QTextFormat.Property.TableCellSpacing)
    table.setFormat(look)


class Reader(QTextBrowser):
    """It follows no link by itself, and keeps the pictures within its width."""

    def __init__(self) -> None:
        super().__init__()
        self.page: Page | None = None
        self.setOpenLinks(False)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_page(self, page: Page) -> None:
        old, self.page = self.page, page
        self.setExtraSelections([])
        self._fit()
        self.setDocument(page)
        if old:
            old.deleteLater()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()
        super().resizeEvent(event)

    def _fit(self) -> None:
        if self.page:
            width = max(self.viewport().width() - 2 * MARGIN_PX - 2, 50)
            self.page.fit_pictures(width, self.devicePixelRatioF())


class GuideWindow(QWidget):
    def __init__(self, language: str) -> None:
        super().__init__()
        self.setWindowTitle(tr("Operator's guide") + " – Reconfig")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self._folder, self._pages = guide_folder(language), read_pages(language)
        self.shown, self._is_a_find = "", False
        #: The pages that were left, each with how far it was scrolled.
        self._history: list[tuple[str, int]] = []
        self.reader, self.contents = Reader(), QListWidget()
        self.reader.setAccessibleName(tr("Operator's guide"))
        self.contents.setAccessibleName(tr("Contents"))
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.addItems([text.partition("\n")[0][2:] for text in self._pages.values()])
        self.search = QLineEdit(placeholderText=tr("Search the guide"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search the guide"))
        self.nothing = label(tr("No page has all these words."), "muted", wrap=True)
        self.nothing.hide()
        self.back, self.print = QPushButton(tr("Back##page")), QPushButton(tr("Print this page…"))
        side = panel(column(self.search, self.nothing, self.contents))
        side.setFixedWidth(text_px(230))
        page = column(row(self.back, None, self.print), self.reader)
        self.setLayout(row(side, page, margin=8, spacing=8))
        room = self.screen().availableSize()
        self.resize(min(text_px(1100), room.width()), min(text_px(820), room.height() - 60))
        self.contents.currentRowChanged.connect(self._choose)
        self.reader.anchorClicked.connect(lambda url: self.turn_to(url.toString()))
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._next_match)
        self.back.clicked.connect(self._go_back)
        self.print.clicked.connect(self._preview)
        themes().changed.connect(self._follow_theme)
        self.back.setShortcut("Alt+Left")
        self.print.setShortcut(QKeySequence.StandardKey.Print)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence("Esc"), self, self.close)

    def open_at(self, name: str) -> None:
        self.search.clear()
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.turn_to(name)
        self.raise_()
        self.activateWindow()
        self.reader.setFocus()

    def turn_to(self, name: str) -> None:
        """Anything but a page of the guide is ignored."""
        if name in self._pages and name != self.shown:
            if self.shown:
                self._history.append((self.shown, self.reader.verticalScrollBar().value()))
            self._show(name)
            self._next_match()

    def print_on(self, printer: QPrinter) -> None:
        page = Page(self, self._folder, self._pages[self.shown], PRINT)
        page.fit_pictures(PAPER_PX, PAPER_SHARPNESS)
        page.print_(printer)
        page.deleteLater()

    @property
    def _words(self) -> list[str]:
        return _folded(self.search.text()).split()

    def _show(self, name: str, scrolled: int = 0) -> None:
        self.shown, self._is_a_find = name, False
        page = Page(self, self._folder, self._pages[name], themes().current)
        self.reader.show_page(page)
        page.size()  # It is laid out to its end, so that it can be scrolled that far.
        self.reader.verticalScrollBar().setValue(scrolled)
        self.contents.setCurrentRow(list(self._pages).index(name))
        self.back.setEnabled(bool(self._history))
        self._mark_words()

    def _choose(self, at: int) -> None:
        if at >= 0:
            self.turn_to(list(self._pages)[at])

    def _go_back(self) -> None:
        self._show(*self._history.pop())

    def _follow_theme(self) -> None:
        if self.shown:
            self._show(self.shown, self.reader.verticalScrollBar().value())

    def _filter(self) -> None:
        """List the pages that have every word, and show one of them."""
        words, found = self._words, []
        for at, (name, text) in enumerate(self._pages.items()):
            read = _folded(re.sub(r"!\[.*?\]\(.*?\)|\]\(.*?\)", " ", text))
            found += [name] * all(word in read for word in words)
            self.contents.setRowHidden(at, name not in found)
        self.nothing.setVisible(not found)
        if found and self.shown not in found:
            if self._is_a_find:  # Back skips the pages that passed by during the typing.
                self._show(found[0])
            self.turn_to(found[0])
            self._is_a_find = True
        if words:
            self.reader.moveCursor(QTextCursor.MoveOperation.Start)
            self._next_match()
        self._mark_words()

    def _mark_words(self) -> None:
        marks = []
        for place in self.reader.page.places_of(self._words) if self.reader.page else ():
            marks.append(each := QTextEdit.ExtraSelection())
            each.cursor = place
            each.format.setBackground(QColor(themes().current.guard))
            each.format.setForeground(QColor(PRINT.ink))
        self.reader.setExtraSelections(marks)

    def _next_match(self) -> None:
        if places := list(self.reader.page.places_of(self._words) if self.reader.page else ()):
            at = self.reader.textCursor().position()
            self.reader.setTextCursor(next((p for p in places if p.position() > at), places[0]))

    def _preview(self) -> None:
        dialog = QPrintPreviewDialog(self)
        dialog.paintRequested.connect(self.print_on)
        dialog.finished.connect(dialog.deleteLater)
        dialog.resize(self.size())
        dialog.open()
