"""What the window does with GIS layers that were read, or that could not be."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from core.formats.gis.errors import LayersError
from core.formats.report import Answers, QuestionError
from reconfig_desktop.shell.gis.memory import recall

if TYPE_CHECKING:
    from core.formats.gis.form import Form

Again = Callable[[Answers], object]


def read_as_remembered(form: "Form | None", again: Again) -> bool:
    """Have layers that were read with no answers read again, if answers are remembered for them."""
    if not (form and not form.answers and (answers := recall(form))):
        return False
    again(answers)
    return True


def ask_after(window: QWidget, name: str, error: LayersError, again: Again) -> None:
    """Any error may come of a wrong answer, so it is shown where the answers can be changed."""
    if not read_as_remembered(error.form, again):
        problem = "" if isinstance(error, QuestionError) else str(error)
        ask_about_layers(window, name, error.form, again, problem)


def ask_about_layers(
    window: QWidget, name: str, form: "Form", again: Again, problem: str = ""
) -> None:
    from reconfig_desktop.shell.gis.dialog import LayersDialog  # It loads the GIS libraries.

    dialog = LayersDialog(window, name, form, problem)
    dialog.answered.connect(again)
    dialog.open()
