"""The diagram's symbols, each drawn around the origin. Shape tells them apart, not colour."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from core.text import mark
from reconfig_desktop.widgets.theme import Theme


def translucent(colour: str, alpha: int) -> QColor:
    result = QColor(colour)
    result.setAlpha(alpha)
    return result


def _use(painter: QPainter, line: str, fill: str | None, width: float = 1.4) -> None:
    pen = QPen(QColor(line), width)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    painter.setPen(pen)
    painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)


def _box(radius: float, x: float = 0.0, y: float = 0.0) -> QRectF:
    return QRectF(x - radius, y - radius, 2 * radius, 2 * radius)


def _polygon(painter: QPainter, *corners: tuple[float, float]) -> None:
    painter.drawPolygon([QPointF(*corner) for corner in corners])


def _cross(painter: QPainter, radius: float, x: float = 0.0, y: float = 0.0) -> None:
    box = _box(radius, x, y)
    painter.drawLine(box.topLeft(), box.bottomRight())
    painter.drawLine(box.bottomLeft(), box.topRight())


def _source(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.surface, theme.ink)
    painter.drawRoundedRect(_box(8.5), 3, 3)
    wave = QPainterPath(QPointF(-5, 0))
    wave.cubicTo(-1.5, -9, 1.5, 9, 5, 0)
    _use(painter, theme.surface, None, 1.6)
    painter.drawPath(wave)


def _open(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.ink, theme.surface, 1.2)
    painter.drawRect(_box(3.5))


def _breaker(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.ink, theme.ink, 1)
    painter.drawRect(_box(3.2))


def _recloser(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.ink, theme.surface, 1.1)
    painter.drawEllipse(_box(5))
    _use(painter, theme.ink, theme.ink, 1)
    painter.drawRect(_box(2.2))


def _load_break(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.muted, theme.muted, 1)
    _polygon(painter, (0, -3), (3, 0), (0, 3), (-3, 0))


def _disconnector(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.ink, None, 1.5)
    painter.drawLine(QLineF(-2.5, 4, 2.5, -4))


def _fuse(painter: QPainter, theme: Theme) -> None:
    wave = QPainterPath(QPointF(-5, 0))
    wave.cubicTo(-1.5, -11, 1.5, 11, 5, 0)
    _use(painter, theme.ink, None, 1.4)
    painter.drawPath(wave)


def _moved(painter: QPainter, theme: Theme, fill: str) -> None:
    _use(painter, theme.accent, theme.tint, 1.8)
    painter.drawEllipse(_box(8))
    _use(painter, theme.ink, fill, 1.3)
    painter.drawRect(_box(3.4))


def _tripped(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.danger, theme.surface, 1.7)
    painter.drawRect(_box(5.5))
    _cross(painter, 5.5)


def _fault(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.surface, theme.danger)
    painter.drawEllipse(_box(9.5))
    _use(painter, theme.surface, theme.surface, 0.5)
    _polygon(painter, (1.8, -6.5), (-4, 1), (-0.5, 1), (-1.8, 6.5), (4, -1), (0.5, -1))


def _violation(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.danger, theme.danger, 1.2)
    _polygon(painter, (0, -5.5), (5.5, 4), (-5.5, 4))
    _use(painter, theme.surface, None, 1.3)
    painter.drawLines([QLineF(0, -2, 0, 0.5), QLineF(0, 2.6, 0, 2.7)])


def _shed(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.notice, theme.notice_tint, 1.6)
    _polygon(painter, (-6, -4), (6, -4), (0, 6.5))


def _regulator(painter: QPainter, theme: Theme) -> None:
    """A circle with an arrow through it."""
    _use(painter, theme.ink, theme.surface, 1.2)
    painter.drawEllipse(_box(4.5))
    painter.drawLine(QLineF(-5, 6, 4, -5))
    painter.setBrush(QColor(theme.ink))
    _polygon(painter, (6.2, -7.6), (5.4, -4.2), (3, -6.2))


def _tagged(painter: QPainter, theme: Theme) -> None:
    """A label that hangs from the device."""
    _use(painter, theme.danger, theme.danger, 1.2)
    painter.drawLine(QLineF(3, 5, 8, 11))
    _polygon(painter, (8, 9), (12, 13), (12, 22), (4, 22), (4, 13))
    _use(painter, theme.surface, theme.surface, 1)
    painter.drawEllipse(_box(0.9, 8, 13))


def _machine(painter: QPainter, line: str, fill: str, letter: str) -> None:
    """A G in a circle, on a stalk, so that the bus stays in sight."""
    _use(painter, line, fill)
    painter.drawLine(QLineF(0, 0, -6, 7))
    painter.drawEllipse(_box(6, -9, 10))
    path = QPainterPath()
    path.arcMoveTo(_box(3, -9, 10), 50)
    path.arcTo(_box(3, -9, 10), 50, 305)
    path.lineTo(-8.6, 10.3)
    _use(painter, letter, None, 1.3)
    painter.drawPath(path)


def _new_unit(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.surface, theme.accent)
    painter.drawEllipse(_box(9))
    _use(painter, theme.on_accent, None, 2)
    painter.drawLines([QLineF(-4, 0, 4, 0), QLineF(0, -4, 0, 4)])


def _forming(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.island, theme.surface)
    painter.drawEllipse(_box(8.5, -9, 10))
    _machine(painter, theme.island, theme.island, theme.surface)


def _candidate(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.accent, None, 1.5)
    _polygon(painter, (0, -7), (7, 0), (0, 7), (-7, 0))


def _locked(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.ink, theme.surface, 1.3)
    painter.drawRoundedRect(QRectF(-2.4, -17, 4.8, 8), 2.4, 2.4)
    _use(painter, theme.ink, theme.ink, 1)
    painter.drawRoundedRect(QRectF(-4, -12.5, 8, 6), 1, 1)


def _failed(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.notice, theme.notice_tint)
    painter.drawEllipse(_box(6, 0, -12))
    _cross(painter, 2.4, 0, -12)


def _highlight(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.notice, None, 2.2)
    painter.drawEllipse(_box(9))


class Symbol(NamedTuple):
    name: str  # in the legend
    paint: Callable[[QPainter, Theme], None]
    centre: tuple[float, float] = (0, 0)


SYMBOLS = {
    "source": Symbol(mark("Source"), _source),
    "breaker": Symbol(mark("Breaker"), _breaker),
    "recloser": Symbol(mark("Recloser"), _recloser),
    "load_break": Symbol(mark("Load-break switch"), _load_break),
    "disconnector": Symbol(mark("Disconnector"), _disconnector),
    "fuse": Symbol(mark("Fuse"), _fuse),
    "regulator": Symbol(mark("Regulator"), _regulator),
    "open": Symbol(mark("Open switch"), _open),
    "opened": Symbol(mark("Opened"), lambda p, theme: _moved(p, theme, theme.surface)),
    "closed": Symbol(mark("Closed"), lambda p, theme: _moved(p, theme, theme.ink)),
    "tripped": Symbol(mark("Tripped"), _tripped),
    "fault": Symbol(mark("Fault"), _fault),
    "violation": Symbol(mark("Beyond a limit"), _violation),
    "shed": Symbol(mark("Shed"), _shed),
    "generator": Symbol(
        mark("Generator"), lambda p, t: _machine(p, t.ink, t.surface, t.ink), (-8, 9)
    ),
    "forming": Symbol(mark("Island source"), _forming, (-8, 9)),
    "new_unit": Symbol(mark("New unit"), _new_unit),
    "candidate": Symbol(mark("Candidate"), _candidate),
    "locked": Symbol(mark("Locked"), _locked, (0, -12)),
    "failed": Symbol(mark("Failed switch"), _failed, (0, -12)),
    "tagged": Symbol(mark("Tagged"), _tagged, (8, 14)),
    "highlight": Symbol("", _highlight),
}


def paint_symbol(
    painter: QPainter, symbol: str, theme: Theme, x: float, y: float, size: float = 1.0
) -> None:
    painter.save()
    painter.translate(x, y)
    painter.scale(size, size)
    SYMBOLS[symbol].paint(painter, theme)
    painter.restore()
