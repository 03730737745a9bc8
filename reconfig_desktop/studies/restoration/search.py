"""The search for the current incident's fault: its suspect area, and the advice on it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from core.errors import ReconfigError
from core.operations import locating
from core.operations.field import Place, as_faults
from core.operations.finding import Finding
from core.restoration.options import RestorationOptions
from reconfig_desktop.studies.context import StudyContext

if TYPE_CHECKING:
    from core.location.area import SuspectArea
    from core.location.moves import Advice, Move
    from core.location.sections import Section


class FaultSearch(QObject):
    """The search for the current incident's fault, with the advice on where to look next.

    The advice comes from the worker. It is None from any change until the new one is ready.
    """

    changed = Signal()

    def __init__(self, context: StudyContext, options: Callable[[], RestorationOptions]) -> None:
        super().__init__()
        self.operations, self._worker, self._options = context.operations, context.worker, options
        self.finding: Finding | None = None  # only while the fault has yet to be found
        self.area: SuspectArea | None = None
        self.advice: Advice | None = None
        self.move: Move | None = None  # the one on show
        self.problem = ""  # why there is no area, or no advice
        self._key: object = None

    @property
    def options(self) -> RestorationOptions:
        return self._options()

    @property
    def moves(self) -> list["Move"]:
        """Those of the advice, without the patrols that are out already."""
        out = self.finding.patrols if self.finding else ()
        places = [({*each.buses}, {*each.branches}) for each in out]
        return [
            move
            for move in (self.advice.moves if self.advice else ())
            if move.kind != "patrol"
            or not any(
                {*move.buses} <= buses and {*move.branches} <= lines for buses, lines in places
            )
        ]

    def follow_room(self) -> None:
        situation, own = self.operations.situation, self.operations.room.current
        is_advised = own.unconfirmed and self.operations.advises
        finding, options, problem = own.finding if is_advised else None, None, ""
        try:
            options = self.options if finding else None
        except ReconfigError as error:
            problem = str(error)
        key = finding and (
            finding,
            situation.key,
            situation.safeguards,
            situation.crews_at,
            options,
        )
        if key == self._key:
            return
        self._worker.drop(self)
        self._key, self.finding, self.problem = key, finding, problem
        self.area = self.advice = self.move = None
        if options:
            try:
                self.area = locating.area_of(situation, options)
            except ReconfigError as error:
                self.problem = str(error)
            else:
                job = partial(locating.advice, situation, options)
                self._worker.submit(self, lambda _: job(), self._take, failed=self._fail)
        self.changed.emit()

    def choose(self, move: "Move") -> None:
        self.move = move
        self.changed.emit()

    def give_up_restoring(self) -> None:
        """The plans bring nobody back, though the advice expected it, so the next move is due."""
        if self.advice:
            others = tuple(each for each in self.advice.moves if each.kind != "restore")
            self._take(replace(self.advice, moves=others))

    def section_at(self, place: Place) -> "Section | None":
        """Return the suspect section that holds a place."""
        if not self.area:
            return None
        node = as_faults([place]).nodes(self.area.network)[0]
        return next((each for each in self.area.sections if node in each.places), None)

    def _take(self, advice: "Advice | None") -> None:
        self.advice = advice
        self.move = next(iter(self.moves), None)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.problem = str(error)
        self.changed.emit()
