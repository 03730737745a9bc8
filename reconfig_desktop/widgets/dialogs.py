"""A question about how to read a text, the choice of a table, and a prompt. None blocks."""

from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFileDialog,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from core.formats.report import Answers, Question
from core.text import tr
from reconfig_desktop.widgets.basic import tip, with_role

Role = QMessageBox.ButtonRole


def ask(parent: QWidget, question: Question, answered: Callable[[Answers], None]) -> None:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(tr("How should this be read?"))
    dialog.setLabelText(tip(question.text))
    dialog.setComboBoxItems(list(question.choices.values()))
    dialog.setComboBoxEditable(question.is_open)
    dialog.textValueSelected.connect(lambda text: answered({question.key: question.value_of(text)}))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def ask_text(parent: QWidget, title: str, text: str, accept: Callable[[str], object]) -> None:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(title)
    dialog.setTextValue(text)
    dialog.textValueSelected.connect(accept)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def choose_table(
    parent: QWidget, title: str, beside: Path | None, chosen: Callable[[Path], object]
) -> None:
    filters = f"{tr('Tables')} (*.csv *.tsv *.txt *.xlsx *.xlsm);;{tr('All files')} (*)"
    dialog = QFileDialog(parent, title, str(beside.parent) if beside else "", filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.accepted.connect(lambda: chosen(Path(dialog.selectedFiles()[0])))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def prompt(
    parent: QWidget,
    text: str,
    details: str,
    choices: Mapping[str, Callable[[], object]],
    cancel: str | None = "",
    cancelled: Callable[[], object] = lambda: None,
) -> None:
    """Ask what to do. The first choice is the default, and a second throws something away.

    If `cancel` is None, the first choice does nothing and takes its place.
    """
    box = QMessageBox(QMessageBox.Icon.Question, "Reconfig", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.RichText)
    box.setText(f"<p><b>{escape(text)}</b></p><p>{escape(details)}</p>")
    actions: dict[str, Callable[[], object]] = {}
    for (title, action), role in zip(
        choices.items(), (Role.AcceptRole, Role.DestructiveRole), strict=False
    ):
        button = box.addButton(title, role)
        if not actions:
            box.setDefaultButton(with_role(button, "primary"))
        actions[button.text()] = action
    if cancel is None:
        box.setEscapeButton(box.defaultButton())
    else:
        box.setEscapeButton(box.addButton(cancel or tr("Cancel"), Role.RejectRole))

    def finish() -> None:
        box.deleteLater()
        clicked = box.clickedButton()
        actions.get(clicked.text() if clicked else "", cancelled)()

    box.finished.connect(finish)
    box.open()
