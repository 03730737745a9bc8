"""The window in which a drill is done: the operating workspace, with a clock and a debrief."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QDialog, QPushButton

from core.errors import ReconfigError
from core.operations.field import off_supply
from core.operations.migrate import read_room
from core.operations.room import ControlRoom
from core.text import joined, tr
from reconfig_desktop.model.compiler import Compiler
from reconfig_desktop.model.loading import Loaded, Seen
from reconfig_desktop.shell.about import show_sections
from reconfig_desktop.shell.study_area import CONTROL_ROOM
from reconfig_desktop.shell.study_window import FLOWS, StudyWindow
from reconfig_desktop.studies.drill.bar import DrillBar
from reconfig_desktop.studies.drill.briefing import brief
from reconfig_desktop.studies.drill.clock import PAUSED, REAL_TIME, Clock, drill_of, running
from reconfig_desktop.studies.drill.debrief import DebriefStudy
from reconfig_desktop.studies.drill.field_page import FieldPage
from reconfig_desktop.studies.drill.trainee import TraineeStudy
from reconfig_desktop.studies.flow.view import FlowStudy
from reconfig_desktop.studies.study import OPERATE
from reconfig_desktop.widgets.basic import Banner
from reconfig_desktop.widgets.dialogs import prompt

DEBRIEF, FIELD = "debrief", "field"
#: Of the window's height. The field's page is always open, so it takes less than others do.
FIELD_SHARE = 0.2
#: On a network of more buses than this, a drill begins with a view of what is off.
MOST_SEEN_WHOLE = 300
#: The commands that would open, edit or reach out to something real.
_WITHHELD = (
    *("new", "open", "folder", "utility", "recover", "start", "profiles", "network", "template"),
    *("form", "snapshot", "operate", "plan", "prepare_job", "update", "my_edits"),
)


class DrillWindow(StudyWindow):
    """It keeps no recovery copy, watches no snapshot, and writes only to a drill's file."""

    #: The drill is read, and `begin` may follow.
    ready = Signal()
    #: Carries the reason why it cannot be read. The window then closes.
    failed = Signal(str)
    closed = Signal()
    #: The trainee wants the real control room.
    real_wanted = Signal()

    def __init__(self, compiler: Compiler) -> None:
        kinds = {CONTROL_ROOM: TraineeStudy, "flow": FlowStudy, DEBRIEF: DebriefStudy}
        super().__init__(kinds, compiler)
        self._operations = operations = self.context.operations
        operations.trainee = ""
        self._after_closing: Callable[[], object] | None = None
        self._has_ended = False
        self.clock = Clock(operations, self.context.worker.busy)
        self.bar, self.real_alarm = DrillBar(operations, self.clock), Banner(closable=True)
        self.real_alarm.box.insertWidget(1, leave := QPushButton(tr("Go to the real window")))
        leave.clicked.connect(self.real_alarm.clear)
        leave.clicked.connect(self.real_wanted)
        self.area.add_strip(self.bar, is_first=True)
        self.area.add_strip(self.real_alarm, is_first=True)
        self.area.navigator.flatten()
        self.area.panels.drawer_share[OPERATE] = FIELD_SHARE
        self._add_commands()
        self.bar.briefing.clicked.connect(self._brief)
        self.bar.finish.clicked.connect(self._finish)
        self.field.unread_changed.connect(self._count_unread)
        operations.changed.connect(self._follow_drill)
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusWindowChanged.connect(self._mark_dialogs)

    def load(self, read: Callable[[], Loaded]) -> None:
        """A first run of the drill in the background finds any damage, and loads the kernels."""

        def job(_: object) -> Loaded:
            loaded = read()
            assert loaded.study
            running(read_room(loaded.network, loaded.study.studies[CONTROL_ROOM])).currents()
            return loaded

        def fail(error: Exception) -> None:
            self.failed.emit(str(error) if isinstance(error, ReconfigError) else "")
            self.close()

        self.context.worker.submit(self, job, self._put, failed=fail)

    def begin(self) -> None:
        self.show()
        self.activateWindow()
        if self._has_ended:
            self.area.turn_to(DEBRIEF)
        else:
            self.workplace.show_page(FIELD)
            self._show_outage()
            self._brief()

    def close_for(self, then: Callable[[], object]) -> bool:
        """Return whether it closed at once. If it has to ask, `then` follows a yes."""
        if self.close():
            return True
        self._after_closing = then
        self.raise_()
        self.activateWindow()
        return False

    def tell_of_real_alarm(self) -> None:
        """This window may cover the real one."""
        self.clock.set_speed(PAUSED)
        text = tr("THIS IS NOT PART OF THE DRILL: the real control room has a new alarm.")
        self.real_alarm.say(text, "problem")

    def show_network_details(self) -> None:
        document = self.context.document
        show_sections(self, document.drawn.name, document.report.sections())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.clock.set_speed(PAUSED)
        if not self._may_close:
            self._after_closing = None
        super().closeEvent(event)
        if event.isAccepted():
            self.closed.emit()
            if self._after_closing:
                QTimer.singleShot(0, self._after_closing)
            self.deleteLater()

    def _awaits_kernels(self, lane: object) -> bool:
        """On a first start, the field's flows are compiled before the drill begins."""
        if lane is self:
            return any(stage in self.compiler.status.awaited for stage in FLOWS)
        return super()._awaits_kernels(lane)

    def _add_pages(self) -> None:
        self.field = FieldPage(self.context)
        self.area.panels.drawer.add_page(FIELD, tr("Field"), self.field)
        super()._add_pages()

    def _add_commands(self) -> None:
        commands = self.commands
        commands.withhold(*_WITHHELD)
        commands.actions["quit"].setText(tr("&Close the drill"))
        add = partial(commands.add, "study")
        commands.menus["study"].addSeparator()
        add("pause", tr("Stop or start the clock"), self._toggle_clock, "F10")
        add("skip", tr("Next event"), self.clock.skip, "F11")
        add("field", tr("Field"), partial(self.workplace.show_page, FIELD), "Ctrl+M")

    def _put(self, loaded: Loaded) -> None:
        self.opener.put(loaded)
        trainee, debrief = self.area.study(CONTROL_ROOM), self.area.study(DEBRIEF)
        assert isinstance(trainee, TraineeStudy) and isinstance(debrief, DebriefStudy)
        self.clock.changed.connect(trainee.headline.show_time)
        debrief.rewound.connect(self._rewind)
        self.ready.emit()

    def _show_outage(self) -> None:
        room = self._operations.room
        if len(room.network.buses) > MOST_SEEN_WHOLE:
            self.context.canvas.frame(off := off_supply(room.network, room.state), off)

    def _entitle(self) -> None:
        super()._entitle()
        self.setWindowTitle(_marked(self.windowTitle()))

    def _mark_dialogs(self) -> None:
        for dialog in QApplication.topLevelWidgets():
            if isinstance(dialog, QDialog) and self._owns(dialog):
                dialog.setWindowTitle(_marked(dialog.windowTitle()))

    def _owns(self, dialog: QDialog) -> bool:
        parent = dialog.parentWidget()
        while parent and parent is not self:
            parent = parent.parentWidget()
        return parent is self

    def _count_unread(self, count: int) -> None:
        self.workplace.set_page_title(FIELD, tr("Field") + f" ({count})" * bool(count))

    def _toggle_clock(self) -> None:
        self.clock.set_speed(PAUSED if self.clock.speed else REAL_TIME)

    def _brief(self) -> None:
        if drill := drill_of(self._operations):
            brief(self, self._operations, drill, partial(self.clock.set_speed, REAL_TIME))

    def _finish(self) -> None:
        def finish() -> None:
            self._operations.act(lambda room: running(room).finish())

        if not (drill := drill_of(self._operations)) or drill.ended:
            self.area.turn_to(DEBRIEF)
        elif drill.is_complete:
            finish()
        else:
            details = tr("Whoever is off now counts as off until the drill's time is up.")
            choices = {tr("Go on"): lambda: None, tr("Finish it"): finish}
            prompt(self, tr("Finish the drill now?"), details, choices, cancel=None)

    def _follow_drill(self) -> None:
        """The debrief comes up by itself when the drill ends, once that action is complete."""
        drill, had_ended = drill_of(self._operations), self._has_ended
        self._has_ended = bool(drill and drill.ended)
        if self._has_ended and not had_ended and self.isVisible():
            QTimer.singleShot(0, self, partial(self.area.turn_to, DEBRIEF))

    def _rewind(self, room: ControlRoom) -> None:
        """The new attempt has no file yet, so a file keeps the attempt that was marked."""
        self.session.shared.follow(None, Seen())
        trainee = self.area.show_study(CONTROL_ROOM)
        assert isinstance(trainee, TraineeStudy)
        trainee.use(room)
        self.workplace.show_page(FIELD)
        self.session.changed.emit()
        self.status.say(tr("The drill is rewound, and its clock is stopped."))


def _marked(title: str) -> str:
    mark = tr("DRILL")
    return title if title.startswith(mark) else joined([mark, title], ": ")
