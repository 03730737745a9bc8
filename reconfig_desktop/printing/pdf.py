"""Paints a document on a printer or into a PDF."""

import sys
from collections.abc import Container
from functools import cache

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QPointF
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtWidgets import QApplication

from core.errors import WriteError
from core.text import tr
from reconfig_desktop.printing.pages import WIDTH, Block, Style, paginate
from reconfig_desktop.printing.sheets import Printout

MARGIN_MM = 14
BAND = 70  # for the header, and for the footer
STAMP = Style(40, bold=True)


_SIZES = {
    "a4": QPageSize.PageSizeId.A4,
    "letter": QPageSize.PageSizeId.Letter,
    "legal": QPageSize.PageSizeId.Legal,
    "a3": QPageSize.PageSizeId.A3,
}


def page_layout(form: Printout) -> QPageLayout:
    letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    size = QPageSize(_SIZES.get(form.paper, _SIZES["letter" if letter else "a4"]))
    turned = QPageLayout.Orientation[form.orientation.title()]
    return QPageLayout(size, turned, QMarginsF(*[MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)


def pdf_bytes(form: Printout) -> bytes:
    if QApplication.instance() is None:
        start_qt()
    if not QFontDatabase.families():
        raise WriteError(tr("A PDF needs a font, and none is installed on this computer."))
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageLayout(page_layout(form))
    writer.setTitle(form.title)
    writer.setCreator("Reconfig")
    paint_pages(writer, form)
    return bytes(content.data().data())


def paint_pages(
    device: QPagedPaintDevice, form: Printout, only: Container[int] | None = None
) -> None:
    """`only` holds the numbers of the pages to paint, from 1."""
    pages = Pages(form, device.width(), device.height())
    painter = QPainter()
    if not painter.begin(device):
        raise WriteError(tr("The printer cannot be started."))
    try:
        wanted = [page for page in range(1, len(pages) + 1) if only is None or page in only]
        for page in wanted:
            if page != wanted[0]:
                device.newPage()
            pages.paint(painter, page)
    finally:
        painter.end()


class Pages:
    """A document flowed onto pages that have this much room inside their margins, in any unit."""

    def __init__(self, form: Printout, width: float, height: float) -> None:
        self._form, self._scale = form, min(width, height) / WIDTH
        form.width = width / self._scale - 2  # The outer rules must not be clipped.
        self._bottom, self._top = height / self._scale, max(BAND, form.header().height + 20)
        form.height = self._bottom - self._top - BAND
        self._pages = paginate(form.blocks(), form.height)

    def __len__(self) -> int:
        return len(self._pages)

    def paint(self, painter: QPainter, page: int) -> None:
        """Pages count from 1."""
        painter.save()
        painter.scale(self._scale, self._scale)
        if page > 1:
            _paint(painter, self._form.header(), 0)
        down = self._top if page > 1 else 0.0
        for block in self._pages[page - 1]:
            _paint(painter, block, down)
            down += block.height
        footer = self._form.footer(page, len(self))
        _paint(painter, footer, self._bottom - footer.height - 2)
        if self._form.is_drill:
            _stamp(painter, tr("DRILL"), self._form.width, self._bottom)
        painter.restore()


def _stamp(painter: QPainter, text: str, width: float, height: float) -> None:
    """Lay a word across the page, so faintly that all beneath it can be read."""
    painter.translate(width / 2, height / 2)
    painter.rotate(-40)
    painter.scale(*[0.9 * min(width, height) / STAMP.width_of(text)] * 2)
    painter.setFont(STAMP.font)
    painter.setPen(QColor(0, 0, 0, 34))
    painter.drawText(QPointF(-STAMP.width_of(text) / 2, 0.3 * STAMP.line_height), text)


def _paint(painter: QPainter, block: Block, down: float) -> None:
    painter.save()
    painter.translate(1, down)
    block.paint(painter)
    painter.restore()


@cache
def start_qt() -> QApplication:
    """For the command line. Offscreen Qt finds no fonts on Windows, which needs no display."""
    return QApplication(
        ["reconfig", *([] if sys.platform == "win32" else ["-platform", "offscreen"])]
    )
