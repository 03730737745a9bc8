"""The diagram's symbols, each drawn around the origin. Shape tells them apart, not colour."""

from collections.abc import Callable
from functools import partial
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


def _breaker(painter: QPainter, theme: Theme, is_open: bool) -> None:
    _use(painter, theme.ink, theme.surface if is_open else theme.ink, 1.2)
    painter.drawRect(_box(3.8))


def _recloser(painter: QPainter, theme: Theme, is_open: bool) -> None:
    """Draw a breaker's square with an R in it."""
    _use(painter, theme.ink, theme.surface if is_open else theme.ink, 1.2)
    painter.drawRect(_box(5.2))
    letter = QPainterPath(QPointF(-2, 3))
    letter.lineTo(-2, -3)
    letter.cubicTo(3.5, -3.6, 3.5, 0.8, -2, 0.2)
    letter.lineTo(2.2, 3)
    _use(painter, theme.ink if is_open else theme.surface, None, 1.2)
    painter.drawPath(letter)


def _blade(painter: QPainter, theme: Theme, is_open: bool, breaks_load: bool) -> None:
    """Draw a knife switch. As in IEC 60617, a disconnector's fixed contact is a bar."""
    _use(painter, theme.surface, theme.surface, 1.0)
    painter.drawRoundedRect(QRectF(-5.5, -6 if is_open else -2, 11, 9 if is_open else 4), 3, 3)
    _use(painter, theme.ink, theme.ink, 1.7)
    painter.drawLine(QLineF(-5, 0, 3.5, -6) if is_open else QLineF(-5, 0, 5, 0))
    _use(painter, theme.ink, theme.surface if is_open else theme.ink, 1.2)
    painter.drawEllipse(_box(1.7, -5))
    if breaks_load:
        painter.drawEllipse(_box(1.7, 5))
    else:
        painter.drawLine(QLineF(5, -3, 5, 3))


def _fuse(painter: QPainter, theme: Theme, is_open: bool) -> None:
    """Draw a fuse. The wire runs through it unless it is out."""
    _use(painter, theme.ink, theme.surface, 1.1)
    painter.drawRect(QRectF(-5.5, -2.6, 11, 5.2))
    painter.drawLine(QLineF(-3, 5, 3, -5) if is_open else QLineF(-5.5, 0, 5.5, 0))


def _transformer(painter: QPainter, theme: Theme) -> None:
    for line, fill in ((theme.surface, theme.surface), (theme.ink, None)):
        _use(painter, line, fill, 1.2)
        painter.drawEllipse(_box(4.2, -2.6))
        painter.drawEllipse(_box(4.2, 2.6))


def _folded(painter: QPainter, theme: Theme) -> None:
    """Draw a small transformer that hangs from its bus."""
    _use(painter, theme.muted, None, 1.0)
    painter.drawLine(QLineF(0, 2, 0, 5))
    painter.drawEllipse(_box(2.6, 0, 7.6))
    painter.drawEllipse(_box(2.6, 0, 11))


def _capacitor(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.ink, None, 1.2)
    painter.drawLines([QLineF(0, 0, 7, 7), QLineF(3.5, 8, 10.5, 8), QLineF(3.5, 11, 10.5, 11)])


def _earth(painter: QPainter, theme: Theme) -> None:
    bars = [QLineF(-half, down, half, down) for half, down in ((7, 8), (4.5, 11), (2, 14))]
    for colour, width in ((theme.guard, 5.0), ("#000000", 1.8)):
        _use(painter, colour, None, width)
        painter.drawLines([QLineF(0, 3, 0, 8), *bars])


def _ring(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.accent, theme.tint, 1.8)
    painter.drawEllipse(_box(9))


def _next(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.notice, theme.notice_tint, 2.6)
    painter.drawEllipse(_box(10.5))


def _tripped(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.danger, theme.surface, 1.7)
    painter.drawRect(_box(5.5))
    _cross(painter, 5.5)


def _fault(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.surface, theme.danger)
    painter.drawEllipse(_box(9.5))
    _use(painter, theme.surface, theme.surface, 0.5)
    _polygon(painter, (1.8, -6.5), (-4, 1), (-0.5, 1), (-1.8, 6.5), (4, -1), (0.5, -1))


def _work(painter: QPainter, theme: Theme) -> None:
    """Draw a spanner."""
    _use(painter, theme.surface, theme.ink)
    painter.drawEllipse(_box(9.5))
    _use(painter, theme.surface, theme.surface, 2.4)
    painter.drawLine(QLineF(-4.3, 4.3, 1, -1))
    painter.drawEllipse(_box(2.3, 2.2, -2.2))
    _use(painter, theme.ink, None, 2.4)
    painter.drawLine(QLineF(2.6, -2.6, 5, -5))


def _near_limit(painter: QPainter, theme: Theme) -> None:
    """Draw an empty triangle, where `_violation` draws a full one."""
    _use(painter, theme.notice, theme.notice_tint, 1.6)
    _polygon(painter, (0, -6.5), (6.5, 4.5), (-6.5, 4.5))
    painter.drawLines([QLineF(0, -2, 0, 0.3), QLineF(0, 2.6, 0, 2.7)])


def _generator(painter: QPainter, theme: Theme) -> None:
    """Draw a small grey generator, since there may be one at every other bus."""
    painter.translate(-3, -0.8)
    painter.scale(0.78, 0.78)
    _machine(painter, theme.muted, theme.surface, theme.muted)


def _violation(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.danger, theme.danger, 1.2)
    _polygon(painter, (0, -5.5), (5.5, 4), (-5.5, 4))
    _use(painter, theme.surface, None, 1.3)
    painter.drawLines([QLineF(0, -2, 0, 0.5), QLineF(0, 2.6, 0, 2.7)])


def _shed(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.notice, theme.notice_tint, 1.6)
    _polygon(painter, (-6, -4), (6, -4), (0, 6.5))


def _regulator(painter: QPainter, theme: Theme) -> None:
    """Draw a circle with an arrow through it."""
    _use(painter, theme.ink, theme.surface, 1.2)
    painter.drawEllipse(_box(4.5))
    painter.drawLine(QLineF(-5, 6, 4, -5))
    painter.setBrush(QColor(theme.ink))
    _polygon(painter, (6.2, -7.6), (5.4, -4.2), (3, -6.2))


def _tagged(painter: QPainter, theme: Theme) -> None:
    """Draw a label around the device. Hung beside it, the label would lie on a neighbour."""
    outline = (-8, -7), (7, -7), (13, -2.5), (13, 2.5), (7, 7), (-8, 7)
    for colour, width in (("#000000", 4.2), (theme.guard, 2.2)):
        _use(painter, colour, None, width)
        _polygon(painter, *outline)
    _use(painter, theme.guard, theme.guard, 1)
    _polygon(painter, *outline[1:5])
    _use(painter, "#000000", "#000000", 1)
    painter.drawEllipse(_box(1, 10, 0))


def _machine(painter: QPainter, line: str, fill: str, letter: str) -> None:
    """Draw a G in a circle, on a stalk, so that the bus stays in sight."""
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


def _planned(painter: QPainter, theme: Theme, is_remote: bool) -> None:
    """Draw a ring, around an aerial or around an open switch."""
    _use(painter, theme.island, theme.surface, 1.8)
    painter.drawEllipse(_box(8.5))
    _use(painter, theme.island, None, 1.5)
    if is_remote:
        painter.drawLines([QLineF(0, -4, 0, 5), QLineF(0, 0, -4, -4), QLineF(0, 0, 4, -4)])
    else:
        painter.drawRect(_box(3.5))


def _forming(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.island, theme.surface)
    painter.drawEllipse(_box(8.5, -9, 10))
    _machine(painter, theme.island, theme.island, theme.surface)


def _candidate(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.accent, None, 1.5)
    _polygon(painter, (0, -7), (7, 0), (0, 7), (-7, 0))


def _locked(painter: QPainter, theme: Theme) -> None:
    """Draw a padlock whose body holds the device."""
    _use(painter, theme.ink, None, 1.4)
    painter.drawArc(QRectF(-4, -12, 8, 11), 0, 180 * 16)
    painter.drawRoundedRect(QRectF(-7, -6.5, 14, 12), 2, 2)


def _failed(painter: QPainter, theme: Theme) -> None:
    """Draw a diamond around the device, with a cross on its edge."""
    _use(painter, theme.notice, None, 2.0)
    _polygon(painter, (0, -11), (11, 0), (0, 11), (-11, 0))
    _use(painter, theme.notice, theme.notice_tint, 1.3)
    painter.drawEllipse(_box(4.2, -6, -6))
    _cross(painter, 1.7, -6, -6)


def _suspect(painter: QPainter, theme: Theme) -> None:
    """Draw a question mark."""
    _use(painter, theme.danger, theme.surface, 1.8)
    painter.drawEllipse(_box(9.5))
    hook = QPainterPath(QPointF(-3, -2.5))
    hook.cubicTo(-3, -7.5, 7, -4.5, 0, 0.5)
    hook.lineTo(0, 1.8)
    _use(painter, theme.danger, None, 1.8)
    painter.drawPath(hook)
    painter.drawLine(QLineF(0, 5, 0, 5.2))


def _dot(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.surface, theme.ink, 1.0)
    painter.drawEllipse(_box(3.5))


def _flag(painter: QPainter, theme: Theme, has_flagged: bool) -> None:
    """Draw a filled pennant, or an empty one."""
    _use(painter, theme.ink, theme.danger if has_flagged else theme.surface, 1.3)
    painter.drawLine(QLineF(0, 4, 0, 19))
    _polygon(painter, (0, 7), (11, 11), (0, 15))


def _patrol(painter: QPainter, theme: Theme) -> None:
    """Draw a head and shoulders."""
    _use(painter, theme.surface, theme.accent)
    painter.drawEllipse(_box(9))
    _use(painter, theme.on_accent, theme.on_accent, 0.5)
    painter.drawEllipse(_box(2.4, 0, -3))
    painter.drawChord(QRectF(-5, 0.5, 10, 10), 0, 180 * 16)


def _call(painter: QPainter, theme: Theme) -> None:
    """Draw a telephone's handset."""
    _use(painter, theme.notice, theme.notice_tint, 1.4)
    painter.drawEllipse(_box(8.5))
    handset = QPainterPath(QPointF(-3.2, -3.6))
    handset.quadTo(-3, 3, 3.6, 3.2)
    _use(painter, theme.notice, None, 2.0)
    painter.drawPath(handset)
    _use(painter, theme.notice, None, 3.2)
    painter.drawLines([QLineF(-3, -3.6, -2, -2.6), QLineF(2.6, 2, 3.6, 3)])


def _repaired(painter: QPainter, theme: Theme) -> None:
    """Draw a tick."""
    _use(painter, theme.muted, theme.surface, 1.2)
    painter.drawEllipse(_box(6.5))
    _use(painter, theme.ink, None, 1.7)
    painter.drawLines([QLineF(-3, 0.3, -0.9, 2.6), QLineF(-0.9, 2.6, 3, -2.4)])


def _damage(painter: QPainter, theme: Theme) -> None:
    """Draw a fault's symbol, smaller, since a storm has dozens."""
    painter.scale(0.8, 0.8)
    _fault(painter, theme)


def _crew(painter: QPainter, theme: Theme) -> None:
    """Draw a disc with the crew's number, of which the legend shows the first."""
    _use(painter, theme.surface, theme.accent)
    painter.drawEllipse(_box(8.5))
    _use(painter, theme.on_accent, None, 1.8)
    painter.drawLines([QLineF(-2, -2, 0.6, -4), QLineF(0.6, -4, 0.6, 4)])


def _truck(painter: QPainter, theme: Theme) -> None:
    """Draw a box on two wheels, with a G on its side."""
    _use(painter, theme.surface, theme.island, 1.2)
    painter.drawRoundedRect(QRectF(-9, -7, 18, 12), 2.5, 2.5)
    for across in (-5, 5):
        painter.drawEllipse(_box(2.8, across, 6))
    letter = QPainterPath()
    letter.arcMoveTo(_box(3, 0, -1), 50)
    letter.arcTo(_box(3, 0, -1), 50, 305)
    letter.lineTo(0.4, -0.7)
    _use(painter, theme.surface, None, 1.3)
    painter.drawPath(letter)


def _highlight(painter: QPainter, theme: Theme) -> None:
    _use(painter, theme.notice, None, 2.2)
    painter.drawEllipse(_box(9))


class Symbol(NamedTuple):
    name: str  # in the legend
    paint: Callable[[QPainter, Theme], None]
    centre: tuple[float, float] = (0, 0)
    turns: bool = False  # with its branch


#: This follows the kind of a device in the name of its symbol, while it is open.
OPEN = " open"
_SWITCHES: dict[str, tuple[str, str, Callable[..., None], bool]] = {
    "breaker": (mark("Breaker"), mark("Open breaker"), _breaker, False),
    "recloser": (mark("Recloser"), mark("Open recloser"), _recloser, False),
    "load_break": (
        mark("Load-break switch"),
        mark("Open switch"),
        partial(_blade, breaks_load=True),
        True,
    ),
    "disconnector": (
        mark("Disconnector"),
        mark("Open disconnector"),
        partial(_blade, breaks_load=False),
        True,
    ),
    "fuse": (mark("Fuse"), mark("Open fuse"), _fuse, True),
}

SYMBOLS = {
    "source": Symbol(mark("Source"), _source),
    **{
        kind + OPEN * is_open: Symbol(names[is_open], partial(paint, is_open=is_open), turns=turns)
        for kind, (*names, paint, turns) in _SWITCHES.items()
        for is_open in (False, True)
    },
    "transformer": Symbol(mark("Transformer"), _transformer, turns=True),
    "folded": Symbol(mark("Transformer and low voltage"), _folded, (0, 8)),
    "capacitor": Symbol(mark("Capacitor"), _capacitor, (6, 7)),
    "regulator": Symbol(mark("Regulator"), _regulator),
    "ring": Symbol(mark("Moved"), _ring),
    "next": Symbol(mark("Next step"), _next),
    "earth": Symbol(mark("Earthed"), _earth, (0, 8)),
    "tripped": Symbol(mark("Tripped"), _tripped),
    "fault": Symbol(mark("Fault"), _fault),
    "work": Symbol(mark("Planned work"), _work),
    "suspect": Symbol(mark("Suspect area"), _suspect),
    "chance": Symbol("", _dot),
    "number": Symbol(mark("Section"), _dot),
    "move": Symbol(mark("Next move"), _highlight),
    "patrol": Symbol(mark("Patrol"), _patrol),
    "call": Symbol(mark("Call"), _call),
    "damage": Symbol(mark("Damage##one"), _damage),
    "repairing": Symbol(mark("Under repair"), _work),
    "repaired": Symbol(mark("Repaired"), _repaired),
    "crew": Symbol(mark("Crew"), _crew),
    "mobile": Symbol(mark("Mobile generator"), _truck),
    "seen": Symbol(mark("Flagged"), partial(_flag, has_flagged=True), (4, 11)),
    "unseen": Symbol(mark("Not flagged"), partial(_flag, has_flagged=False), (4, 11)),
    "violation": Symbol(mark("Beyond a limit"), _violation),
    "overload": Symbol("", _violation),
    "near_limit": Symbol(mark("Near its rating"), _near_limit),
    "shed": Symbol(mark("Shed"), _shed),
    "generator": Symbol(mark("Generator"), _generator, (-10, 7)),
    "forming": Symbol(mark("Island source"), _forming, (-8, 9)),
    "new_unit": Symbol(mark("New unit"), _new_unit),
    "new_tie": Symbol(mark("New tie switch"), partial(_planned, is_remote=False)),
    "new_remote": Symbol(mark("New remote switch"), partial(_planned, is_remote=True)),
    "candidate": Symbol(mark("Candidate"), _candidate),
    "locked": Symbol(mark("Locked"), _locked, (0, -3)),
    "failed": Symbol(mark("Failed switch"), _failed),
    "tagged": Symbol(mark("Tagged"), _tagged, (2, 0)),
    "highlight": Symbol("", _highlight),
}


def paint_symbol(
    painter: QPainter,
    symbol: str,
    theme: Theme,
    x: float,
    y: float,
    size: float = 1.0,
    angle_deg: float = 0.0,
) -> None:
    painter.save()
    painter.translate(x, y)
    painter.scale(size, size)
    painter.rotate(-angle_deg)
    SYMBOLS[symbol].paint(painter, theme)
    painter.restore()
