"""PNG and SVG files of anything that a QPainter can paint."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from core.errors import InputError
from core.files import write_atomic
from core.text import mark, tr

IMAGE_FORMATS = {".png": mark("PNG image"), ".svg": mark("SVG drawing")}
PNG_DENSITY = 2


def write_image(
    path: str | Path, width: int, height: int, paint: Callable[[QPainter], None]
) -> None:
    suffix = Path(path).suffix.lower()
    if suffix not in IMAGE_FORMATS:
        raise InputError(tr("{path}: the name must end in .png or .svg.", path=path))
    write_atomic(path, image_bytes(suffix, width, height, paint))


def image_bytes(suffix: str, width: int, height: int, paint: Callable[[QPainter], None]) -> bytes:
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    if suffix == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # Tiny cannot clip.
        drawing.setOutputDevice(content)
        drawing.setResolution(96)
        drawing.setSize(QSize(width, height))
        drawing.setViewBox(QRect(0, 0, width, height))
        with QPainter(drawing) as painter:
            paint(painter)
    else:
        image = QImage(QSize(width, height) * PNG_DENSITY, QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.white)
        with QPainter(image) as painter:
            painter.scale(PNG_DENSITY, PNG_DENSITY)
            paint(painter)
        image.save(content, "PNG")  # type: ignore[call-overload]
    return bytes(content.data().data())
