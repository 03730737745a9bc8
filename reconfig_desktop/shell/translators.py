"""The window's language: which one it is, and Qt's translators for it. Needs no display."""

from dataclasses import replace
from functools import cache
from importlib import resources

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QSettings, QTranslator

from core.text import use_language
from reconfig_desktop.model.language import CONTEXT, ENGLISH, LANGUAGES, best_match, catalogue_file

SYSTEM = "system"
SETTING = "language"

_in_use = ENGLISH
_installed: list[QTranslator] = []


def language_in_use() -> str:
    return _in_use


def saved_choice() -> str:
    """A language's code, or `SYSTEM`."""
    choice = str(_settings().value(SETTING, SYSTEM))
    return choice if choice in LANGUAGES else SYSTEM


def save_choice(choice: str) -> None:
    _settings().setValue(SETTING, choice)


def resolve(choice: str) -> str:
    if choice != SYSTEM:
        return choice
    return best_match(QLocale.system().uiLanguages()) or ENGLISH


def start_translating(code: str | None = None) -> None:
    """Our own texts, by default as the user chose. It comes before the first file is read."""
    global _in_use
    _in_use = code or resolve(saved_choice())
    language = LANGUAGES[_in_use][1]
    if _in_use != ENGLISH:
        translator = own_translator(_in_use)
        # Cached: searches ask for the same few texts thousands of times, from the worker's thread.
        language = replace(language, translate=cache(lambda t: translator.translate(CONTEXT, t)))
    use_language(language)


def translate_qt() -> None:
    """Qt's own dialogs, buttons, key names and numbers. It needs the application object."""
    QLocale.setDefault(QLocale(_in_use))
    while _installed:
        QCoreApplication.removeTranslator(_installed.pop())
    if _in_use != ENGLISH:
        _installed.extend((own_translator(_in_use), _qt_translator(_in_use)))
    for translator in _installed:
        QCoreApplication.installTranslator(translator)


def own_translator(code: str) -> QTranslator:
    translator = QTranslator()
    with resources.as_file(catalogue_file(code, ".qm")) as path:
        translator.load(str(path))
    return translator


def _settings() -> QSettings:
    """Named in full, as they are read before the application object exists."""
    return QSettings(QSettings.defaultFormat(), QSettings.Scope.UserScope, "reconfig", "reconfig")


def _qt_translator(code: str) -> QTranslator:
    translator = QTranslator()
    translator.load(f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    return translator
