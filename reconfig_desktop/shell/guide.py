"""Opens the operator's guide at the page for what the operator is doing."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from core.operations.incident import Incident
from core.text import tr
from reconfig_desktop.shell.guide_window import CONTENTS, GuideWindow
from reconfig_desktop.shell.panels import LOG
from reconfig_desktop.shell.study_area import StudyArea
from reconfig_desktop.shell.translators import language_in_use
from reconfig_desktop.studies.restoration.panels import RestorationPanels
from reconfig_desktop.studies.shift.additions import BOARD

_TAB_PAGES = {
    "windows": "jobs.md",
    "storm": "storm.md",
    "book": "book.md",
    "variants": "variants.md",
}


class Guide(QObject):
    """Its window has no parent, so that it can be used while a dialog waits for an answer."""

    def __init__(self, window: QWidget, area: StudyArea) -> None:
        super().__init__(window)
        self._window, self._area = window, area
        self.viewer: GuideWindow | None = None

    def follow(self, action: QAction) -> None:
        """A dialog keeps the window's keys from it, so each dialog gets the action too."""
        self._action = action
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._lend_action)

    def open(self) -> None:
        page = self._dialog_page(QApplication.activeWindow()) or self._window_page()
        if not self.viewer:
            self.viewer = GuideWindow(language_in_use())
            self._window.destroyed.connect(self.viewer.deleteLater)
            self._window.installEventFilter(self)
        self.viewer.open_at(page)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous() and self.viewer:
            self.viewer.close()
        return False

    def _lend_action(self, old: QWidget | None, new: QWidget | None) -> None:
        dialog = new.window() if new else None
        is_new = isinstance(dialog, QDialog) and self._action not in dialog.actions()
        if dialog and is_new and dialog in self._window.findChildren(QDialog):
            dialog.addAction(self._action)

    def _dialog_page(self, dialog: QWidget | None) -> str:
        """A dialog that has no page of its own takes that of the one it was opened from."""
        pages = {
            "ReviewDialog": "snapshot.md",
            "PointEditor": "snapshot.md",
            "UpdateReview": "new-data.md",
            "MyEdits": "new-data.md",
            "FormEditor": "form.md",
            "HandoverDialog": "handover.md",
            "ReportDialog": "report.md",
            "JobDialog": "jobs.md",
            "JobForm": "jobs.md",
            tr("Transfer a permit to work"): "permits.md",
            tr("Insert a step"): "amend.md",
            tr("Countermand the instruction?"): "trouble.md",
        }
        while dialog:
            if page := pages.get(type(dialog).__name__) or pages.get(dialog.windowTitle()):
                return page
            dialog = dialog.parentWidget()
        return ""

    def _window_page(self) -> str:
        area = self._area
        if not area.isVisible():
            return CONTENTS
        if area.shown == "drill" or area.context.document.drawn.is_drill:
            return "drills.md"
        desk = area.current.desk if isinstance(area.current, RestorationPanels) else None
        if desk and desk.danger.isVisible():
            return "conductor.md"
        if area.alarms.texts:
            return "alarm.md"
        drawer = area.panels.drawer
        if drawer.page in (BOARD, LOG) and drawer.isAncestorOf(self._window.focusWidget()):
            return "board.md"
        if not desk:
            return _TAB_PAGES.get(area.shown or "", "window.md")
        if desk.page == "rota":
            return "supply.md"
        return _incident_page(area.context.operations.room.current)


def _incident_page(own: Incident) -> str:
    left = own.order.left if own.order and own.order.is_begun else ()
    if left and left[0].step.confirm in ("permit", "clear"):
        return "permits.md"
    if own.storm:
        return "storm.md"
    if own.unconfirmed:
        return "finding.md"
    if own.event == "supply_lost":
        return "supply.md"
    if own.planned and not own.begun:
        return "jobs.md"
    return "fault.md" if own.reports or own.begun else "window.md"
