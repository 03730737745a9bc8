"""One dialog for all questions about GIS layers, each beside a preview of its values."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QScrollArea,
    QWidget,
)

from core.errors import ReconfigError
from core.files import write_atomic
from core.formats.gis.answers import as_file
from core.formats.gis.form import Entry, Form
from core.text import number, tr
from reconfig_desktop.widgets.basic import (
    Banner,
    OneLine,
    column,
    label,
    row,
    text_px,
    tip,
    with_role,
)


class LayersDialog(QDialog):
    """Importing confirms the suggestions, so every one of them is always shown."""

    #: Read the file with these answers.
    answered = Signal(object)

    def __init__(self, parent: QWidget, name: str, form: Form, problem: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Layers of {name}", name=name))
        self.form, self._problem = form, problem
        #: The questions that are shown, by key.
        self.boxes: dict[str, QComboBox] = {}
        #: A question stays in view once it is answered.
        self._asked: set[str] = set()
        self.verdict, self._scroll = Banner(), QScrollArea()
        self._scroll.setWidgetResizable(True)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.show_all = QCheckBox(tr("Also show what is settled"))
        self.show_all.setChecked(not form.pending)
        self.show_all.toggled.connect(self._fill)
        buttons, roles = QDialogButtonBox(), QDialogButtonBox.ButtonRole
        self.save = buttons.addButton(tr("Save the answers…"), roles.ActionRole)
        self.save.setToolTip(tr("For the command line: --answer answers=FILE"))
        self.save.clicked.connect(self._choose_file)
        buttons.addButton(tr("Cancel"), roles.RejectRole)
        self.go = with_role(buttons.addButton(tr("Import"), roles.AcceptRole), "primary")
        for button in (self.save, self.go):  # Enter ends a typed answer, and confirms no others.
            button.setAutoDefault(False)
        buttons.accepted.connect(self._import)
        buttons.rejected.connect(self.reject)
        foot = row(self.show_all, None, buttons)
        self.setLayout(column(self.verdict, self._scroll, foot, margin=12, spacing=10))
        self.resize(text_px(920), text_px(600))
        self._refill = QTimer(self, singleShot=True, interval=0)
        self._refill.timeout.connect(self._fill)
        self.finished.connect(self.deleteLater)
        self._fill()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.go.hasFocus():
            self.go.click()

    def _fill(self) -> None:
        entries = self.form.entries
        self._asked |= {key for key, entry in entries.items() if entry.is_pending}
        for key in [key for key in self._asked if key in entries and entries[key].is_detail]:
            self._asked |= {other for other in entries if key.startswith(f"{other}.")}
        focused = next((key for key, box in self.boxes.items() if box.hasFocus()), "")
        page, grid, self.boxes = QWidget(), QGridLayout(), {}
        grid.setHorizontalSpacing(12)
        headings = {
            layer.name: tr("{name} (rows: {count})", name=layer.name, count=number(layer.count))
            for layer in self.form.outlines
        }
        for layer, heading in (headings | {"": tr("The whole network")}).items():
            own = [
                entry
                for key, entry in entries.items()
                if entry.layer == layer
                and (
                    self.show_all.isChecked()
                    or key in self._asked
                    or key in ("join_m", f"layer.{layer}", f"{layer}.notes")
                )
            ]
            if own:
                grid.addWidget(label(heading, "section", wrap=True), grid.rowCount(), 0, 1, 4)
            for entry in own:
                self._add_row(grid, entry)
        for at, stretch in enumerate((7, 4, 0, 4)):
            grid.setColumnStretch(at, stretch)
        grid.setRowStretch(grid.rowCount(), 1)
        page.setLayout(grid)
        position = self._scroll.verticalScrollBar().value()
        if old := self._scroll.takeWidget():
            old.deleteLater()
        self._scroll.setWidget(page)
        self._scroll.verticalScrollBar().setValue(position)
        if focused in self.boxes:
            self.boxes[focused].setFocus()
        self._say()

    def _add_row(self, grid: QGridLayout, entry: Entry) -> None:
        question, at = entry.question, grid.rowCount()
        box = self.boxes[question.key] = _Choice()
        box.setAccessibleName(question.text)
        values = next((o.values for o in self.form.outlines if o.name == entry.layer), {})
        box.setEditable(question.is_open)
        for value, text in question.choices.items():
            box.addItem(text, value)
            shown = ", ".join(filter(None, values.get(value, ())[:5]))
            box.setItemData(box.count() - 1, tip(shown), Qt.ItemDataRole.ToolTipRole)
        box.setCurrentIndex(box.findData(entry.value))
        box.activated.connect(partial(self._take, entry, box))
        if editor := box.lineEdit():
            typed = self.form.answers.get(question.key, entry.value)
            editor.setText(question.choices.get(typed, typed))
            editor.setCursorPosition(0)
            editor.editingFinished.connect(partial(self._take, entry, box))
            editor.textEdited.connect(lambda: self.go.setEnabled(True))
        title, preview = label(question.text, wrap=True), OneLine("muted")
        title.setIndent(text_px(28 if entry.is_detail else 10))
        preview.set_text(entry.preview)
        for place, widget in enumerate((title, box, label(self._state(entry), "strong"), preview)):
            grid.addWidget(widget, at, place)

    def _state(self, entry: Entry) -> str:
        if not entry.is_pending:
            return ""
        if self.form.answers.get(entry.question.key):
            return tr("Does not fit")
        return tr("Suggested") if entry.value else tr("Needed")

    def _missing(self) -> list[Entry]:
        answers = self.form.answers
        return [e for e in self.form.pending if not e.value or answers.get(e.question.key)]

    def _say(self) -> None:
        self.go.setEnabled(not (missing := self._missing()))
        if missing:
            text = tr("Answers that are still needed: {count}.", count=len(missing))
            self.verdict.say(text, "notice")
        elif self._problem:
            self.verdict.say(self._problem, "problem")
        elif self.form.pending:
            text = tr("Check each suggestion against its values. Importing confirms them.")
            self.verdict.say(text, "notice")
        else:
            text = tr("The answers are remembered for files with the same layers and attributes.")
            self.verdict.say(text)

    def _take(self, entry: Entry, box: QComboBox, *_: object) -> None:
        key, value = entry.question.key, entry.question.value_of(box.currentText())
        if self.boxes.get(key) is not box or value == self.form.answers.get(key, entry.value):
            return
        # What was said of another attribute's unit and values, or of another role, is void.
        below = f"{entry.layer if key == f'layer.{entry.layer}' else key}."
        answers = {
            k: v for k, v in self.form.answers.items() if entry.is_detail or not k.startswith(below)
        }
        self.form, self._problem = Form(self.form.outlines, answers | {key: value}), ""
        self._refill.start()

    def _confirmed(self) -> Form:
        for key, box in self.boxes.items():  # Where a button takes no focus, typing has not ended.
            if box.isEditable() and key in self.form.entries:
                self._take(self.form.entries[key], box)
        missing = self._missing()
        suggested = {e.question.key: e.value for e in self.form.pending if e not in missing}
        return Form(self.form.outlines, {**self.form.answers, **suggested})

    def _import(self) -> None:
        form = self._confirmed()
        is_seen = all(entry.question.key in self.boxes for entry in self.form.pending)
        if is_seen and not form.pending:
            self.accept()
            self.answered.emit(dict(form.answers))
        else:
            self._fill()

    def _choose_file(self) -> None:
        dialog = QFileDialog(self, tr("Save the answers"), "answers.txt", "*.txt")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("txt")
        dialog.fileSelected.connect(self._write)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _write(self, path: str) -> None:
        try:
            write_atomic(Path(path), as_file(self._confirmed()))
        except ReconfigError as error:
            self.verdict.say(str(error), "problem")


class _Choice(QComboBox):
    """Scrolling the page over it changes no answer, and a long choice does not widen the page."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(18)

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()
