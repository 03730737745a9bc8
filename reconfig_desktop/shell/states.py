"""Puts each study's saved state back, and knows whether it has changed since."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.errors import ReconfigError
from core.operations.present import STUDY
from core.operations.room import ControlRoom
from core.text import tr
from reconfig_desktop.shell.study_area import StudyArea
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.study import Study

State = Mapping[str, Any]
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, OverflowError)


class States(QObject):
    #: `current` may now give something else.
    touched = Signal()
    recorded = Signal()

    def __init__(self, context: StudyContext, area: StudyArea) -> None:
        super().__init__(area)
        self._context, self._area = context, area
        self._clean: dict[str, State] = {}
        #: As in the file: of a study that this release lacks, or that waits for sound tables.
        self._waiting: dict[str, State] = {}
        #: As in the file, while the study verifies its saved result.
        self._loading: dict[str, State] = {}
        #: Keys that the study does not know, which go back into the file.
        self._unknown: dict[str, State] = {}
        #: Why the control room's record cannot be read. It then waits, and is saved as it was.
        self.damage = ""
        self.is_loading = False
        area.study_made.connect(self._adopt)
        context.document.opened.connect(self._forget)
        context.document.network_changed.connect(self._load_waiting)

    @property
    def modified(self) -> bool:
        return any(map(self.is_modified, self._area.studies))

    @property
    def has_room(self) -> bool:
        """Whether the window's control room is that of the study."""
        return STUDY not in self._waiting

    def is_modified(self, name: str) -> bool:
        is_shown = name in self._area.studies and name not in self._waiting
        return is_shown and self._state(name) != self._clean.get(name)

    def modified_states(self) -> dict[str, State]:
        return {name: self._state(name) for name in self._area.studies if self.is_modified(name)}

    def of_room(self) -> State:
        """Return the state of the study that keeps the control room, as it is at this moment."""
        return self._fresh(STUDY)

    def shows_locks(self, lock: tuple[str, ...]) -> bool:
        return tuple(self._area.study(STUDY).form.value("lock")) == lock

    def load_room(self, state: State) -> None:
        """Put another record of the control room in force, or in the place of one that waits."""
        had_room, self._waiting[STUDY] = self.has_room, state
        self._loading.pop(STUDY, None)
        self._load(STUDY) if had_room else self._load_waiting()

    def current(self) -> dict[str, State]:
        states = {name: self._state(name) for name in self._area.studies}
        states |= {STUDY: self.of_room()} if STUDY in states else {}
        states |= self._waiting
        return {name: state for name, state in states.items() if state}

    def mark_clean(self, *names: str) -> None:
        """Those studies, or all."""
        self._clean |= {name: self._state(name) for name in names or self._area.studies}

    def load(self, states: Mapping[str, State]) -> None:
        self._waiting = dict(states)
        self._load_waiting()

    def _state(self, name: str) -> State:
        return self._loading[name] if name in self._loading else self._fresh(name)

    def _fresh(self, name: str) -> State:
        state, unknown = self._area.studies[name].save_state(), self._unknown.get(name, {})
        options = unknown.get("options", {}) | state.get("options", {})
        return {**unknown, **state} | ({"options": options} if options else {})

    def _adopt(self, study: Study) -> None:
        name = self._name_of(study)
        self._clean[name] = self._state(name)
        study.edited.connect(self.touched)
        study.recorded.connect(self.recorded)
        study.state_changed.connect(self._follow)

    def _name_of(self, study: object) -> str:
        return next(name for name, made in self._area.studies.items() if made is study)

    def _forget(self) -> None:
        self._waiting, self._loading, self._unknown = {}, {}, {}
        self.damage = ""
        self.mark_clean()

    def _load_waiting(self) -> None:
        if self._context.document.problems:
            return
        for name in [name for name in self._area.kinds if name in self._waiting]:
            self._load(name)

    def _load(self, name: str) -> None:
        self.is_loading = True
        study, state = self._area.study(name), self._waiting.pop(name)
        try:
            study.load_state(state)
        except (ReconfigError, *_DAMAGE) as error:
            study.reset()
            self._clean[name] = state
            self._refuse(name, state, str(error) if isinstance(error, ReconfigError) else "")
            return
        finally:
            self.is_loading = False
        known = study.save_state()
        unknown = {key: state[key] for key in state.keys() - {*known, *study.old_keys, "result"}}
        options, used = state.get("options", {}), known.get("options", {})
        unknown["options"] = {key: options[key] for key in options.keys() - used}
        self._unknown[name] = unknown
        if study.running:
            self._loading[name] = state
        self._clean[name] = self._state(name)

    def _refuse(self, name: str, state: State, cause: str) -> None:
        """The control room never starts afresh: its record may hold tags."""
        text = tr(
            "The network is open, but the saved '{study}' could not be read and starts afresh. "
            "{cause}",
            study=tr(self._area.studies[name].title),
            cause=cause,
        )
        if name == STUDY:
            self._waiting[name] = state
            text = self.damage = tr(
                "The record of the present state, with its tags and its log, cannot be read. It is "
                "kept as it is, and no order for switching can be made. Open a sound copy of the "
                "study, or export the network and start a new one. {cause}",
                cause=cause,
            )
            self._context.operations.use(ControlRoom(self._context.document.network, as_built=True))
        self._context.problem.emit(text.strip())

    def _follow(self) -> None:
        study = self.sender()
        name = self._name_of(study)
        if name in self._loading and isinstance(study, Study) and not study.running:
            del self._loading[name]
            if study.result is not None:
                self._clean[name] = self._state(name)
        self.touched.emit()
