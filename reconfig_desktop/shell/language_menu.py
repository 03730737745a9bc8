"""The menu that chooses the language of the next start."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from core.text import mark, tr
from reconfig_desktop.model.language import CONTEXT, LANGUAGES
from reconfig_desktop.shell.translators import (
    SYSTEM,
    language_in_use,
    own_translator,
    resolve,
    save_choice,
    saved_choice,
)

NEXT_START = mark("The language will change the next time you start Reconfig.")


def language_menu(window: QWidget) -> QMenu:
    menu = QMenu(tr("Lan&guage"), window)
    group = QActionGroup(menu)
    names = {SYSTEM: tr("As the &system")} | {code: name for code, (name, _) in LANGUAGES.items()}
    for choice, name in names.items():
        action = group.addAction(menu.addAction(name, partial(_choose, window, choice)))
        action.setCheckable(True)
        action.setChecked(choice == saved_choice())
    return menu


def _choose(window: QWidget, choice: str) -> None:
    save_choice(choice)
    if (code := resolve(choice)) == language_in_use():
        return
    # In the new language too: whoever asks for it may not read the present one.
    translated = own_translator(code).translate(CONTEXT, NEXT_START) or NEXT_START
    box = QMessageBox(window)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setIcon(QMessageBox.Icon.Information)
    box.setWindowTitle(LANGUAGES[code][0])
    box.setText(f"{translated}\n\n{tr(NEXT_START)}")
    box.open()
