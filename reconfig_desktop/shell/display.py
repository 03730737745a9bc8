"""Says what to do when Qt cannot open a window, where Qt itself would abort."""

import ctypes
import os
import re
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from core.errors import ReconfigError
from core.text import tr
from reconfig_desktop.cli.console import tell

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

DEBIAN_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)


def start_qt() -> "QApplication":
    """The application object, or a `ReconfigError` that names the fix."""
    try:
        from PySide6.QtCore import qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise ReconfigError(_missing_library(str(error))) from None
    if isinstance(app := QApplication.instance(), QApplication):
        return app
    chosen = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if sys.platform == "linux" and not chosen:
        raise ReconfigError(_no_display())
    said: list[str] = []

    def listen(kind: Any, context: Any, message: str) -> None:
        said.append(message)
        if kind.name == "QtFatalMsg":  # Qt aborts as soon as this returns.
            tell(_diagnosis(said))
            os._exit(2)

    qInstallMessageHandler(listen)
    try:
        return QApplication(["reconfig"])
    finally:
        qInstallMessageHandler(None)


def _diagnosis(said: Sequence[str]) -> str:
    from PySide6.QtCore import QLibraryInfo

    wanted = os.environ.get("QT_QPA_PLATFORM", "xcb")
    if any("Could not find the Qt platform plugin" in line and wanted in line for line in said):
        return tr("Qt has no platform '{name}'. Unset QT_QPA_PLATFORM and try again.", name=wanted)
    if sys.platform != "linux":
        return tr("Qt cannot open a window: {cause}", cause=" ".join(said))
    try:
        ctypes.CDLL(
            f"{QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)}/platforms/libqxcb.so"
        )
    except OSError as error:
        return _missing_library(str(error))
    return _no_display()


def _missing_library(cause: str) -> str:
    if not (library := re.search(r"lib[\w.+-]+\.so[\d.]*(?=: cannot open)", cause)):
        return tr("Qt cannot be loaded ({cause}). Install the application again.", cause=cause)
    return tr(
        "The window needs the system library {library}. On Debian or Ubuntu, run: "
        "sudo apt install {packages}. On Fedora: sudo dnf install '{library}()(64bit)'. "
        "The subcommands work without it; see 'reconfig --help'.",
        library=library[0],
        packages=DEBIAN_PACKAGES,
    )


def _no_display() -> str:
    return tr(
        "The window cannot reach a display (DISPLAY is '{display}'). Start it from a desktop "
        "session, or connect with 'ssh -X'. The subcommands need none; see 'reconfig --help'.",
        display=os.environ.get("DISPLAY", ""),
    )
