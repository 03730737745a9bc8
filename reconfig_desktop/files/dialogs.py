"""The questions and the report of an import, and the prompts about files. None of them blocks."""

from collections.abc import Callable, Mapping
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QInputDialog,
    QMessageBox,
    QTextBrowser,
    QWidget,
)

from core.formats.report import Answers, ImportReport, Question
from core.text import tr
from reconfig_desktop.panels.widgets import Banner, column, label, row, text_px, tip, with_role

Role = QMessageBox.ButtonRole


def ask(parent: QWidget, question: Question, answered: Callable[[Answers], None]) -> None:
    values = {text: value for value, text in question.choices.items()}
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(tr("How should this be read?"))
    dialog.setLabelText(tip(question.text))
    dialog.setComboBoxItems(list(values))
    dialog.textValueSelected.connect(lambda text: answered({question.key: values[text]}))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def prompt(
    parent: QWidget,
    text: str,
    details: str,
    choices: Mapping[str, Callable[[], object]],
    cancel: str = "",
    cancelled: Callable[[], object] = lambda: None,
) -> None:
    """The first choice is the default, and a second throws something away."""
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
    box.setEscapeButton(box.addButton(cancel or tr("Cancel"), Role.RejectRole))

    def finish() -> None:
        box.deleteLater()
        clicked = box.clickedButton()
        actions.get(clicked.text() if clicked else "", cancelled)()

    box.finished.connect(finish)
    box.open()


class ImportDialog(QDialog):
    """What was read, assumed and left out; an assumption that has an alternative can be changed."""

    #: Read the file again, with these answers.
    answered = Signal(object)
    loops_to_open = Signal()

    def __init__(
        self, parent: QWidget, name: str, report: ImportReport, problems: int, loops: int
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import of {name}", name=name))
        self._report = report
        self.page, self.verdict = QTextBrowser(), Banner()
        self.page.document().setDocumentMargin(12)
        self.page.setHtml("".join(_section(*section) for section in report.sections()))
        self.choices = {question.key: self._choice(question) for question in report.alternatives}
        questions = [
            row(label(question.text, wrap=True), self.choices[question.key], spacing=12)
            for question in report.alternatives
        ]
        for line in questions:
            line.setStretch(0, 1)
        buttons, roles = QDialogButtonBox(), QDialogButtonBox.ButtonRole
        self.again = buttons.addButton(tr("Import again"), roles.ActionRole)
        self.again.setVisible(bool(questions))
        self.again.setEnabled(False)
        self.again.clicked.connect(self._import_again)
        self.open_loops = buttons.addButton(
            tr("Open the loops at the best points"), roles.ActionRole
        )
        self.open_loops.setVisible(bool(loops) and not problems)
        self.open_loops.clicked.connect(self.accept)
        self.open_loops.clicked.connect(self.loops_to_open)
        self.go_on = with_role(buttons.addButton(tr("Continue"), roles.AcceptRole), "primary")
        self.go_on.setDefault(True)
        buttons.accepted.connect(self.accept)
        self.verdict.say(*_verdict(report, problems, loops))
        self.setLayout(column(self.verdict, self.page, *questions, buttons, margin=12, spacing=10))
        self.resize(text_px(660), text_px(480 if report.needs_attention else 280))
        self.go_on.setFocus()
        self.finished.connect(self.deleteLater)

    def _choice(self, question: Question) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(question.text)
        for value, text in question.choices.items():
            box.addItem(text, value)
        box.setCurrentIndex(max(0, box.findData(self._report.answers.get(question.key))))
        box.currentIndexChanged.connect(self._offer_again)
        return box

    def _offer_again(self) -> None:
        self.again.setEnabled(True)

    def _import_again(self) -> None:
        chosen = {key: box.currentData() for key, box in self.choices.items()}
        self.accept()
        self.answered.emit({**self._report.answers, **chosen})


def _section(heading: str, entries: list[str]) -> str:
    items = "".join(f"<li style='margin-bottom:3px'>{escape(entry)}</li>" for entry in entries)
    return f"<h3>{escape(heading)}</h3><ul style='margin-left:-20px'>{items}</ul>"


def _verdict(report: ImportReport, problems: int, loops: int) -> tuple[str, str]:
    if problems:
        text = tr(
            "Problems to mend before a study: {count}. The editor lists them.", count=problems
        )
        return text, "problem"
    if loops:
        text = tr(
            "Closed loops: {count}. Studies need a radial network; the diagram marks the loops.",
            count=loops,
        )
        return text, "notice"
    if report.needs_attention:
        return tr("The network is open. Check what was assumed or left out."), "notice"
    return tr("The network is open. Nothing was assumed or left out."), "info"
