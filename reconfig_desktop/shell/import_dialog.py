"""The report of an import, in a dialog that does not block."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from core.checking.page import sections
from core.formats.report import Answers, ImportReport, Question
from core.text import tr
from reconfig_desktop.shell.gis.asking import ask_about_layers
from reconfig_desktop.widgets.basic import Banner, column, label, row, text_px, with_role
from reconfig_desktop.widgets.report_page import ReportPage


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
        self._name, self._report = name, report
        self.page, self.verdict = ReportPage(), Banner()
        self.page.show_sections(sections(report))
        self.choices = {question.key: self._choice(question) for question in report.alternatives}
        questions = [
            row(label(question.text, wrap=True), self.choices[question.key], spacing=12)
            for question in report.alternatives
        ]
        for line in questions:
            line.setStretch(0, 1)
        buttons, roles = QDialogButtonBox(), QDialogButtonBox.ButtonRole
        self.again = buttons.addButton(tr("Import again"), roles.ActionRole)
        self.again.setVisible(bool(questions or report.form))
        self.again.setEnabled(bool(report.form))
        self.again.clicked.connect(self._import_again)
        self.open_loops = buttons.addButton(
            tr("Open the loops at the best points"), roles.ActionRole
        )
        self.open_loops.setVisible(bool(loops) and not problems)
        self.open_loops.clicked.connect(self.accept)
        self.open_loops.clicked.connect(self.loops_to_open)
        self.check = buttons.addButton(tr("Check the data"), roles.ActionRole)
        self.check.hide()
        self.check.clicked.connect(self.accept)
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
        box.setEditable(question.is_open)
        if question.is_open and (typed := self._report.answers.get(question.key)):
            box.setEditText(question.choices.get(typed, typed))
        box.currentTextChanged.connect(self._offer_again)
        return box

    def _offer_again(self) -> None:
        self.again.setEnabled(True)

    def _import_again(self) -> None:
        chosen = {
            question.key: question.value_of(self.choices[question.key].currentText())
            for question in self._report.alternatives
        }
        if form := self._report.form:
            ask_about_layers(self, self._name, form, lambda new: self._answer({**new, **chosen}))
        else:
            self._answer({**self._report.answers, **chosen})

    def _answer(self, answers: Answers) -> None:
        self.accept()
        self.answered.emit(answers)


def _verdict(report: ImportReport, problems: int, loops: int) -> tuple[str, str]:
    if problems:
        text = tr(
            "Problems to mend before a study: {count}. The editor lists them.", count=problems
        )
        return text, "problem"
    if report.differences:
        return tr("The network differs from what its file says of itself. See below."), "problem"
    if loops:
        text = tr(
            "Closed loops: {count}. They are solved as they are, and the diagram marks them.",
            count=loops,
        )
        return text, "notice"
    if report.needs_attention:
        return tr("The network is open. Check what was not read, assumed or left out."), "notice"
    return tr("The network is open. Nothing was assumed or left out."), "info"
