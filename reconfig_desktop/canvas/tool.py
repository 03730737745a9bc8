"""What the mouse does on the diagram."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QMenu

from core.network.model import Network
from reconfig_desktop.canvas.viewport import Viewport
from reconfig_desktop.model.selection import Element, Kind


@dataclass(frozen=True)
class Hit:
    """What is under the pointer, and where that is in the layout's coordinates."""

    element: Element | None
    x: float = 0.0
    y: float = 0.0
    modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier
    device: int | None = None  # the one that was meant, or else the nearest on that branch

    def row(self, network: Network, kind: Kind) -> int | None:
        """Return the row of the element under the pointer, or None unless it is of this kind."""
        return self.element.row(network) if self.element and self.element.kind == kind else None


class Tool:
    """A use of the mouse. Override what you need: the canvas itself selects, pans and zooms."""

    def click(self, hit: Hit) -> None:
        """Handle a click, or Space or Enter on the selected element."""

    def double_click(self, hit: Hit) -> None:
        """Handle a double click, which comes after one `click`."""

    def hover(self, hit: Hit) -> None:
        """Handle a move of the pointer with no button down."""

    def press_key(self, key: Qt.Key) -> bool:
        """Return True if the key was used."""
        return False

    def start_drag(self, hit: Hit) -> bool:
        """Return True to receive `drag` and `drop` instead of panning."""
        return False

    def drag(self, hit: Hit) -> None:
        """Handle a move of the pointer during a drag."""

    def drop(self, hit: Hit) -> None:
        """Handle the release of the button after a drag."""

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        """Add actions to the top of the context menu."""

    def paint_overlay(self, painter: QPainter, viewport: Viewport) -> None:
        """Paint over the diagram, in pixels."""
