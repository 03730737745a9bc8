"""Paints a document on a printer or into a PDF."""

import sys
from collections.abc import Container
from functools import cache

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF
from PySide6.QtGui import (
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
from reconfig_desktop.printing.pages import WIDTH, Block, paginate
from reconfig_desktop.printing.sheets import Printout

MARGIN_MM = 14
BAND = 70  # for the header, and for the footer


def page_layout() -> QPageLayout:
    letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    size = QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    margins = QMarginsF(*[MARGIN_MM] * 4)
    return QPageLayout(size, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)


def pdf_bytes(form: Printout) -> bytes:
    if QApplication.instance() is None:
        _start_qt()
    if not QFontDatabase.families():
        raise WriteError(tr("A PDF needs a font, and none is installed on this computer."))
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageLayout(page_layout())
    writer.setTitle(form.title)
    writer.setCreator("Reconfig")
    paint_pages(writer, form)
    return bytes(content.data().data())


def paint_pages(
    device: QPagedPaintDevice, form: Printout, only: Container[int] | None = None
) -> None:
    """`only` holds the numbers of the pages to paint, from 1."""
    scale = device.width() / WIDTH
    height = device.height() / scale
    top = max(BAND, form.header().height + 20)
    pages = paginate(form.blocks(), height - top - BAND)
    painter = QPainter()
    if not painter.begin(device):
        raise WriteError(tr("The printer cannot be started."))
    try:
        painter.scale(scale, scale)
        wanted = [page for page in range(1, len(pages) + 1) if only is None or page in only]
        for page in wanted:
            if page != wanted[0]:
                device.newPage()
            if page > 1:
                _paint(painter, form.header(), 0)
            down = top if page > 1 else 0.0
            for block in pages[page - 1]:
                _paint(painter, block, down)
                down += block.height
            footer = form.footer(page, len(pages))
            _paint(painter, footer, height - footer.height - 2)
    finally:
        painter.end()


def _paint(painter: QPainter, block: Block, down: float) -> None:
    painter.save()
    painter.translate(1, down)
    block.paint(painter)
    painter.restore()


@cache
def _start_qt() -> QApplication:
    """For the command line. Offscreen Qt finds no fonts on Windows, which needs no display."""
    return QApplication(
        ["reconfig", *([] if sys.platform == "win32" else ["-platform", "offscreen"])]
    )
