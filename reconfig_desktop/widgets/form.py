"""A form made from the fields of an options class."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QWidget,
)

from core.errors import InputError
from core.formats.tables.words import ID_LISTS
from core.network.model import Network
from core.options import Option, StudyOptions, describe
from core.text import as_typed, from_typed, mark, tr
from reconfig_desktop.widgets.basic import Fold, column, label, panel, row, text_px, tip, with_role

Editor = QLineEdit | QCheckBox | QComboBox
#: These options are shown only for a network with profiles.
TIMED = ("at", "profile_levels")
LIMITS = {mark("Time"): TIMED, mark("Limits"): ("v_min", "v_max", "load_factor", "lock")}


class OptionsForm(QWidget):
    """A form with an editor for each option.

    `groups` gives the fields under each marked title, and those `folded` start shut, as Advanced
    does. Fields in no group come first. `hidden` fields have no editor, but `set_value` still sets
    them.
    """

    #: It carries the name of the field.
    changed = Signal(str)

    def __init__(
        self,
        options_class: type[StudyOptions],
        groups: Mapping[str, Sequence[str]] = LIMITS,
        hidden: Collection[str] = (),
        folded: Collection[str] = (),
    ) -> None:
        super().__init__()
        self._class = options_class
        self._items = {item.name: item for item in describe(options_class)}
        self._network: Network | None = None
        self._chosen: dict[str, Any] = {}
        self._errors: dict[str, InputError] = {}
        self.editors: dict[str, Editor] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._sections: list[tuple[Fold, list[str]]] = []
        self._units: dict[str, QLabel] = {}
        self._message = label(role="error", wrap=True)
        box = column(self._message, spacing=6)
        shown = [item for item in self._items.values() if item.name not in hidden]
        grouped = {name for names in groups.values() for name in names}
        rest = [item for item in shown if item.name not in grouped]
        sections = [(mark("Options"), [item for item in rest if not item.advanced], True)]
        for title, names in groups.items():
            items = [item for name in names for item in shown if item.name == name]
            sections.append((title, items, title not in folded))
        sections.append((mark("Advanced"), [item for item in rest if item.advanced], False))
        for title, items, opened in sections:
            if items:
                box.addWidget(section := Fold(tr(title), self._grid(items), opened))
                self._sections.append((section, [item.name for item in items]))
        defaults = QPushButton(tr("Reset parameters"))
        defaults.setToolTip(tr("Go back to this network's own settings."))
        defaults.clicked.connect(self.restore_defaults)
        box.addLayout(row(defaults, None))
        self.fold = Fold(tr("Parameters"), panel(box), opened=True)
        self.fold.button.hide()
        self.setLayout(column(self.fold))
        self._show_values()

    def put_away(self, holder: QScrollArea) -> None:
        """Fold the form into one line. When it is opened, its holder scrolls to it."""

        def scroll() -> None:
            holder.verticalScrollBar().setValue(self.y())

        self.fold.step_back(True)
        self.fold.button.clicked.connect(lambda: QTimer.singleShot(0, self, scroll))

    def set_network(self, network: Network, reset: bool = False) -> None:
        """Take a network's settings as the defaults. `reset` also forgets what the user chose."""
        self._network = network
        if reset:
            self._chosen.clear()
            self._errors.clear()
        self._show_values()

    def options(self, **overrides: Any) -> Any:
        """Return the options, or raise `InputError` while a field is wrong."""
        for error in self._errors.values():
            raise InputError(str(error))
        chosen = self._chosen | overrides
        return (
            self._class.for_network(self._network, **chosen)
            if self._network
            else self._class(**chosen)
        )

    def value(self, name: str) -> Any:
        """Return the field's last valid value."""
        item = self._items[name]
        if name in self._chosen:
            return self._chosen[name]
        if self._network and name in self._network.settings:
            with suppress(InputError):  # `options` reports it, with its place.
                return _checked(item, self._network.settings[name])
        return item.default

    def set_value(self, name: str, value: Any) -> None:
        self.load_state(self._chosen | {name: value}, announce=name)

    def rename_branches(self, names: Mapping[str, str]) -> None:
        """Rename branches in the lists of ids, with no signal. Call it before `set_network`."""
        for name in self._chosen.keys() & ID_LISTS:
            if ids := self._chosen[name]:
                self._chosen[name] = tuple(names.get(old, old) for old in ids)

    def restore_default(self, name: str) -> bool:
        """Go back to the network's own value. Return whether the user had chosen another."""
        if name not in self._chosen:
            return False
        chosen = self._chosen[name]
        self.load_state({k: v for k, v in self._chosen.items() if k != name}, announce=name)
        return bool(self.value(name) != chosen)

    def restore_defaults(self) -> None:
        self.load_state({})

    def save_state(self) -> dict[str, Any]:
        """Return what the user chose, as JSON data."""
        return {k: list(v) if isinstance(v, tuple) else v for k, v in self._chosen.items()}

    def load_state(self, state: Mapping[str, Any], announce: str = "") -> None:
        chosen = {
            k: tuple(v) if isinstance(v, list) else v for k, v in state.items() if k in self._items
        }
        for name, value in chosen.items():
            self._items[name].check(value)
            _require_kind(self._items[name], value)
        self._chosen = chosen
        self._errors = {k: v for k, v in self._errors.items() if announce and k != announce}
        self._show_values()
        self.changed.emit(announce)

    def _grid(self, items: list[Option]) -> QWidget:
        holder = QWidget()
        grid = QGridLayout(holder)
        grid.setContentsMargins(4, 0, 0, 0)
        grid.setSpacing(4)
        grid.setColumnStretch(0, 1)
        grid.setColumnMinimumWidth(2, text_px(36))
        for line, item in enumerate(items):
            editor = self.editors[item.name] = self._editor(item)
            meaning = tr(item.help)
            editor.setToolTip(tip(meaning))
            editor.setAccessibleName(tr(item.label))
            if isinstance(editor, QCheckBox):
                grid.addWidget(editor, line, 0, 1, 3)
                continue
            name = label(tr(item.label), wrap=True)
            name.setToolTip(editor.toolTip())
            grid.addWidget(name, line, 0)
            self._rows[item.name] = [name, editor]
            if item.kind in (int, float) and isinstance(editor, QLineEdit):
                editor.setAlignment(Qt.AlignmentFlag.AlignRight)
                editor.setFixedWidth(text_px(62))
                grid.addWidget(editor, line, 1)
                grid.addWidget(self._units.setdefault(item.name, label(role="muted")), line, 2)
            else:
                editor.setFixedWidth(text_px(124 if item.name == "at" else 104))
                grid.addWidget(editor, line, 1, 1, 2)
        return holder

    def _editor(self, item: Option) -> Editor:
        editor: Editor
        if item.kind is bool:
            editor = QCheckBox(tr(item.label))
            editor.clicked.connect(self._read)
        elif item.choices:
            editor = QComboBox()
            for value, text in item.choices.items():
                editor.addItem(tr(text), value)
            editor.activated.connect(self._read)
        else:
            editor = QLineEdit()
            if item.default in (None, ()):
                editor.setPlaceholderText(tr("1, 2, …") if item.kind is tuple else tr("not set"))
            if item.name == "at":
                editor.setPlaceholderText(tr("date, time or now"))
            editor.textChanged.connect(self._read)
        editor.setObjectName(item.name)
        return editor

    def _read(self) -> None:
        name = self.sender().objectName()
        item, editor = self._items[name], self.editors[name]
        self._errors.pop(name, None)
        if isinstance(editor, QCheckBox):
            self._chosen[name] = editor.isChecked()
        elif isinstance(editor, QComboBox):
            self._chosen[name] = editor.currentData()
        else:
            text = from_typed(editor.text()) if item.kind in (int, float) else editor.text()
            try:
                blank = not text.strip() and item.default is None
                self._chosen[name] = None if blank else _checked(item, text)
            except InputError as error:
                self._errors[name] = error
        self._show_errors()
        self.changed.emit(name)

    def _show_values(self) -> None:
        for name, shown in self._units.items():  # The network names its currency.
            shown.setText(tr(unit) if (unit := self._items[name].unit) else "")
        for name, editor in self.editors.items():
            if name in self._errors:
                continue
            value = self.value(name)
            editor.blockSignals(True)
            if isinstance(editor, QCheckBox):
                editor.setChecked(bool(value))
            elif isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findData(value))
            else:
                editor.setText(_text(value))
            editor.blockSignals(False)
        has_time = bool(self._network and self._network.profiles)
        idle = {name for name in TIMED if name in self._rows and not (has_time or self.value(name))}
        for name in self._rows.keys() & TIMED:
            for widget in self._rows[name]:
                widget.setVisible(name not in idle)
        for section, names in self._sections:
            section.setVisible(not idle.issuperset(names))
        self._show_errors()

    def _show_errors(self) -> None:
        changed = len((self._chosen.keys() | self._errors.keys()) & self.editors.keys())
        title = tr("Parameters: {count} changed", count=changed) if changed else tr("Parameters")
        self.fold.button.setText(title)
        for name, editor in self.editors.items():
            with_role(editor, "invalid" if name in self._errors else "")
        self._message.setText("\n".join(map(str, self._errors.values())))
        self._message.setVisible(bool(self._errors))


def _checked(item: Option, text: str) -> Any:
    value = item.parse(text)
    item.check(value)
    return value


def _require_kind(item: Option, value: Any) -> None:
    """Refuse a saved value of the wrong type. `Option.check` looks only at numbers and choices."""
    if item.kind in (int, float) or (value is None and item.default is None):
        return
    texts = value if isinstance(value, tuple) else ()
    if not isinstance(value, item.kind) or not all(isinstance(text, str) for text in texts):
        raise InputError(tr("The saved value of '{name}' is damaged.", name=tr(item.label)))


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(value)
    if isinstance(value, float):
        return as_typed(value)
    return "" if value is None else str(value)
