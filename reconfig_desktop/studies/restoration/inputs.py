"""The left-hand side: the faults, the present state and the parameters."""

from PySide6.QtWidgets import QFrame

from core.restoration.options import RestorationOptions
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.groups import CREWS, PLANNING, SWITCHING, TIME
from reconfig_desktop.studies.restoration.faults_panel import FaultsPanel
from reconfig_desktop.studies.restoration.present_panel import PresentPanel
from reconfig_desktop.widgets.basic import column
from reconfig_desktop.widgets.form import OptionsForm


class Inputs(QFrame):
    """The shell puts `form` under it."""

    def __init__(self, context: StudyContext) -> None:
        super().__init__()
        self._operations = context.operations
        self.faults, self.present = FaultsPanel(context.selection), PresentPanel(context.operations)
        self.form = OptionsForm(
            RestorationOptions, TIME | PLANNING, ("prove", "plan_on"), folded=(SWITCHING, CREWS)
        )
        self.setLayout(column(self.faults, self.present))

    def show_room(self, base: Scene) -> None:
        self.faults.show_situation(self._operations.situation, base)
        self.present.show_situation(self._operations.situation)
        self.form.fold.step_back(self._operations.is_under_way)
