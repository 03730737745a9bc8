"""An unexpected error goes to a log file and a dialog; the window and its study stay open."""

import platform
import traceback
from datetime import datetime
from importlib import metadata
from pathlib import Path
from types import TracebackType

import platformdirs
from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from core.errors import ReconfigError
from core.text import tr

LARGEST_LOG_BYTES = 1 << 20


class CrashReporter(QObject):
    """Set `sys.excepthook` to `report`."""

    #: The dialog is up. The moment to copy unsaved work, in case worse follows.
    shown = Signal()
    _raised = Signal(str, str)

    def __init__(self, window: QWidget, folder: Path | None = None) -> None:
        super().__init__(window)
        self._window = window
        self._folder = folder or Path(platformdirs.user_log_dir("reconfig"))
        self.log_path: Path | None = None
        self.dialog: QMessageBox | None = None
        # Queued, since the error may come from another thread or from the middle of painting.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, ReconfigError):
            self._raised.emit(str(error), "")
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        self._log(details)
        text = tr(
            "Something unexpected went wrong. Your study is still open, but check the result of "
            "your last action."
        )
        if self.log_path:
            text += "\n\n" + tr(
                "Please send this log file with your report:\n{path}", path=self.log_path
            )
        self._raised.emit(text, details)

    def _log(self, details: str) -> None:
        versions = ", ".join(
            f"{name} {metadata.version(name)}" for name in ("shiboken6", "numba", "numpy")
        )
        heading = f"{datetime.now().astimezone():%Y-%m-%d %H:%M:%S %z} {platform.platform()}"
        entry = f"{heading}, Python {platform.python_version()}, {versions}\n{details}\n"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            path = self._folder / "errors.log"
            full = path.exists() and path.stat().st_size > LARGEST_LOG_BYTES
            with path.open("w" if full else "a", encoding="utf-8", errors="replace") as stream:
                stream.write(entry)
            self.log_path = path
        except OSError:  # The dialog still shows the details.
            self.log_path = None

    def _show(self, text: str, details: str) -> None:
        if self.dialog and self.dialog.isVisible():  # One fault often raises many times.
            return
        self.dialog = QMessageBox(QMessageBox.Icon.Warning, "Reconfig", text, parent=self._window)
        self.dialog.setTextFormat(Qt.TextFormat.PlainText)
        self.dialog.setDetailedText(details)
        self.dialog.addButton(QMessageBox.StandardButton.Close)
        if details and self.log_path:
            button = self.dialog.addButton(
                tr("Open the log's folder"), QMessageBox.ButtonRole.ActionRole
            )
            button.clicked.connect(self._open_folder)
        self.dialog.open()
        self.shown.emit()

    def _open_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._folder))
