"""The open network's control room, for the window."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property

from PySide6.QtCore import QObject, QSettings, Signal

from core.errors import ReconfigError
from core.login import login_name
from core.operations.parameters import Parameters
from core.operations.room import ControlRoom
from core.operations.situation import Situation
from core.operations.watch import watch
from core.outage.present import Present

_OPERATOR = "operator"


class Operations(QObject):
    """The window's control room, which is changed only through `act`.

    `room` and `situation` exist once a network is open.
    """

    changed = Signal()
    #: It carries the reason why an action was not taken.
    refused = Signal(str)
    #: These carry the number of an incident that was closed, or a job that was prepared, here.
    incident_closed, job_prepared = Signal(int), Signal(int)
    #: It carries the name of the operator who has taken over.
    signed_in = Signal(str)
    #: A new alarm is on show.
    alarmed = Signal()

    room: ControlRoom
    situation: Situation
    is_under_way = False
    #: It is False in a drill whose adviser is off, where no suspect area or next move is shown.
    advises = True

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        #: It surrounds each action, to keep a study file in step. It may replace `room`, or refuse.
        self.keeping: Callable[[bool], AbstractContextManager[None]] = lambda anyway: nullcontext()
        self.parameters = Parameters()
        #: In a drill, this is the trainee's name. It is kept apart from the real operator's.
        self.trainee: str | None = None

    @cached_property
    def present(self) -> Present:
        """Return the state that a new incident would find, which the other tabs study."""
        return self.room.present()

    @property
    def operator(self) -> str:
        return self.trainee or operator_name()

    def set_operator(self, name: str) -> None:
        if self.trainee is None:
            set_operator_name(name)
        else:
            self.trainee = name.strip()

    def use(self, room: ControlRoom) -> None:
        self.room, room.operator = room, self.operator
        watch(room)
        self._announce()

    def sign_in(self, name: str) -> None:
        self.set_operator(name)
        self.room.operator = name
        self.signed_in.emit(name)

    def act(self, action: Callable[[ControlRoom], object], anyway: bool = False) -> bool:
        """Take an action, unless another writer has just changed the room that it was aimed at.

        One that means the same in any state, such as a note, is taken `anyway`.
        """
        if cause := self.refusal_of(action, anyway):
            self.refused.emit(cause)
        return not cause

    def refusal_of(self, action: Callable[[ControlRoom], object], anyway: bool = False) -> str:
        """Do as `act` does, but return why nothing was done, or "" if the action was taken."""
        try:
            with self.keeping(anyway):
                self.room.operator, known = self.operator, len(self.room.log)
                action(self.room)
                watch(self.room)
        except ReconfigError as error:
            self._announce()
            return str(error)
        closed = [e.incident for e in self.room.log.entries[known:] if e.kind == "closed"]
        self._announce()
        for number in closed:
            self.incident_closed.emit(number)
        return ""

    def _announce(self) -> None:
        vars(self).pop("present", None)
        self.situation, self.is_under_way = self.room.situation(), self.room.is_under_way
        self.changed.emit()


def operator_name() -> str:
    """Return the name that was last typed, or else the login name."""
    return str(QSettings().value(_OPERATOR, "")).strip() or login_name()


def set_operator_name(name: str) -> None:
    QSettings().setValue(_OPERATOR, name.strip())
