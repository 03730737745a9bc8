"""The compilation of the engine in the background, when the cache lacks any of it."""

import threading

from PySide6.QtCore import QObject, Qt, Signal

from core.compiling.job import Compilation, Status
from core.errors import ReconfigError


class Compiler(QObject):
    """The thread that compiles. Its signals come on the window's, and never once it is closed."""

    #: `status` has changed.
    changed = Signal()
    #: Nothing more will be compiled here. The text says why, if that is for an error.
    ended = Signal(str)
    _posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.status, self._is_closed = Status(), False
        self._compilation = Compilation(self._posted.emit)
        self._thread = threading.Thread(target=self._run, name="compiler", daemon=True)
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        if not self._is_closed:
            self._thread.start()

    def close(self, patience_s: float = 1.0) -> None:
        self._is_closed = True
        self._compilation.stop()
        if self._thread.is_alive():
            self._thread.join(patience_s)

    def _run(self) -> None:
        try:
            self._compilation.run()
        except Exception as error:
            self._posted.emit(error)
        else:
            self._posted.emit(None)

    def _deliver(self, news: Status | Exception | None) -> None:
        if self._is_closed:
            return
        self.status = news if isinstance(news, Status) else Status()
        self.changed.emit()
        if not isinstance(news, Status):
            self.ended.emit(str(news) if isinstance(news, ReconfigError) else "")
        if isinstance(news, Exception) and not isinstance(news, ReconfigError):
            raise news  # This is a defect, which goes on to the unexpected-error dialog.
