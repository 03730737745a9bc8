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
        """None unless the pointer is on an element of this kind."""
        return self.element.row(network) if self.element and self.element.kind == kind else None


class Tool:
    """Override what you need. The canvas itself selects, pans and zooms."""

    def click(self, hit: Hit) -> None:
        """A click, or Space or Enter on the selected element."""

    def double_click(self, hit: Hit) -> None:
        """Follows one `click`."""

    def hover(self, hit: Hit) -> None:
        """The pointer moved with no button down."""

    def press_key(self, key: Qt.Key) -> bool:
        """Return True if the key was used."""
        return False

    def start_drag(self, hit: Hit) -> bool:
        """Return True to receive `drag` and `drop` instead of panning."""
        return False

    def drag(self, hit: Hit) -> None:
        """The pointer moved."""

    def drop(self, hit: Hit) -> None:
        """The button was released."""

    def fill_menu(self, menu: QMenu, hit: Hit) -> None:
        """Add actions to the top of the context menu."""

    def paint_overlay(self, painter: QPainter, viewport: Viewport) -> None:
        """Paint over the diagram, in pixels."""
