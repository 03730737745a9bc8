"""A picture of a network or of a result, as Python's users get it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike

from core.files import check_ending, write_atomic

#: Ids of buses, as a list or as one text with commas.
Place = str | Iterable[str]


@dataclass(eq=False)
class Diagram:
    """A picture that a notebook shows. It is painted when first needed, and needs no display."""

    name: str
    #: Given ".png" or ".svg", it returns the file's content, and its width on a screen in pixels.
    paint: Callable[[str], tuple[bytes, int]] = field(repr=False)
    check_destination: Callable[[str], None] = field(repr=False)

    @cached_property
    def _png(self) -> tuple[bytes, int]:
        return self.paint(".png")

    def to_png(self) -> bytes:
        """Return the content of a PNG file."""
        return self._png[0]

    def to_svg(self) -> str:
        """Return the text of an SVG file."""
        return self.paint(".svg")[0].decode()

    def save(self, path: str | PathLike[str]) -> None:
        """Write a .png or an .svg file, as the path's ending says."""
        is_png = check_ending(name := str(path), (".png", ".svg")) == ".png"
        self.check_destination(name)
        write_atomic(name, self.to_png() if is_png else self.to_svg().encode())

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self._png[0], {"width": self._png[1]}
