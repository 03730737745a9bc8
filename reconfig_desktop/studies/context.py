"""What the shell gives every study: the document, the selection, the worker and the canvas."""

from PySide6.QtCore import QObject, Signal

from reconfig_desktop.canvas.view import Canvas
from reconfig_desktop.model.document import Document
from reconfig_desktop.model.selection import Selection
from reconfig_desktop.model.worker import Worker


class StudyContext(QObject):
    #: A passing line for the status bar.
    status = Signal(str)
    #: A message that stays over the window until it is dismissed.
    problem = Signal(str)
    #: Bring up the study of this folder name, and pass its `receive` the dictionary.
    study_requested = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        self.selection = Selection(self)
        self.worker = Worker()
        self.canvas = Canvas(self.selection)
        self.worker.failed.connect(self._report)

    def _report(self, error: Exception) -> None:
        self.problem.emit(str(error))
