"""The menu of what the diagram draws, and whether as a map or as a schematic."""

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QToolButton

from core.text import tr
from reconfig_desktop.canvas.scene import Layers
from reconfig_desktop.model.document import Document
from reconfig_desktop.model.layout import has_map
from reconfig_desktop.model.views import can_fold
from reconfig_desktop.widgets.icons import set_icon


class LayersButton(QToolButton):
    """The button with that menu. Layers are remembered for the user, and never change the study."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        #: It is None for whichever the network's own layout is.
        self.schematic: bool | None = None
        self.choices, group = QMenu(tr("La&yers"), self), QActionGroup(self)
        self.views = {False: QAction(tr("Map"), group), True: QAction(tr("Schematic"), group)}
        titles = tr("Low voltage"), tr("Generators"), tr("Labels")
        self.switches = {n: QAction(t, self) for n, t in zip(Layers._fields, titles, strict=True)}
        for action in (*self.views.values(), *self.switches.values()):
            action.setCheckable(True)
        for name, action in self.switches.items():
            default = Layers._field_defaults[name]
            action.setChecked(bool(QSettings().value(f"layers/{name}", default, bool)))
            action.triggered.connect(self._remember)
        group.triggered.connect(self._choose_view)
        self.choices.addActions(list(self.views.values()))
        self.choices.addSeparator()
        self.choices.addActions(list(self.switches.values()))
        self.setMenu(self.choices)
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setToolTip(tr("Map or schematic, and layers"))
        self.setAccessibleName(self.toolTip())
        set_icon(self, "layers")

    @property
    def value(self) -> Layers:
        return Layers(*(action.isChecked() for action in self.switches.values()))

    def forget(self) -> None:
        self.schematic = None

    def offer(self, document: Document, is_fixed: bool) -> None:
        own = document.layout
        self.views[
            own.schematic if is_fixed or self.schematic is None else self.schematic
        ].setChecked(True)
        self.views[True].setEnabled(not is_fixed)
        self.views[False].setEnabled(not is_fixed and (not own.schematic or has_map(own.network)))
        self.switches["low_voltage"].setEnabled(not is_fixed and can_fold(own))

    def _choose_view(self) -> None:
        self.schematic = self.views[True].isChecked()
        self.changed.emit()

    def _remember(self) -> None:
        for name, is_on in self.value._asdict().items():
            QSettings().setValue(f"layers/{name}", is_on)
        self.changed.emit()
