"""The network that the window has open."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from core.formats.samples import Sample
from core.network.model import Network
from reconfig_desktop.canvas.layout import Layout, lay_out


class Document(QObject):
    """`network` and `layout` exist once `is_open`."""

    #: Another network has replaced the last one: studies start afresh.
    opened = Signal()
    #: The open network was edited: results are stale.
    network_changed = Signal()
    #: Only the drawing moved.
    layout_changed = Signal()

    network: Network
    layout: Layout

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.is_open = False
        self.path: Path | None = None
        self.sample: Sample | None = None
        self.edited = False

    def open(
        self,
        network: Network,
        layout: Layout | None = None,
        path: Path | None = None,
        sample: Sample | None = None,
    ) -> None:
        self.network, self.layout = network, layout or lay_out(network)
        self.path, self.sample = path, sample
        self.is_open, self.edited = True, False
        self.opened.emit()

    def set_network(self, network: Network, layout: Layout | None = None) -> None:
        """Apply an edit. The drawing stays as it is while its buses and branches do."""
        if layout is None:
            layout = self.layout if self.layout.suits(network) else lay_out(network)
        self.network, self.layout, self.edited = network, layout, True
        self.network_changed.emit()

    def set_layout(self, layout: Layout) -> None:
        self.layout = layout
        self.layout_changed.emit()
