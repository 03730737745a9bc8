"""Saving the open study, and keeping unsaved work from being lost."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import ReconfigError
from core.formats.study_file import SUFFIX, StudyFile
from core.text import date_and_time, mark, tr
from reconfig_desktop.model.loading import Loaded, Seen, from_study
from reconfig_desktop.model.placing import positions_of, ties_of
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.shell.opening import Opener
from reconfig_desktop.shell.recovery import LeftBehind, Recovery
from reconfig_desktop.shell.shared_file import AtOddsError, SharedFile
from reconfig_desktop.shell.states import States
from reconfig_desktop.shell.study_area import StudyArea
from reconfig_desktop.widgets.dialogs import prompt

Action = Callable[[], object]
COPY_AFTER_MS = 1000
COPY_SHARE = 0.05  # of the window's time: a large network is copied less often


class Session(QObject):
    """Without a `recovery`, no copy of unsaved work is kept."""

    #: `file` or `modified` may have changed.
    changed = Signal()
    saved = Signal(Path)

    def __init__(
        self, area: StudyArea, opener: Opener, exporter: Exporter, recovery: Recovery | None
    ) -> None:
        super().__init__(area)
        self._area, self._opener, self._exporter, self._recovery = area, opener, exporter, recovery
        self._context = area.context
        self._document = document = area.context.document
        self._states = States(area.context, area)
        self.shared = SharedFile(area.context, self._states, self.record, opener.put)
        self._origin = StudyFile("", {})
        self._recovered: tuple[Loaded, LeftBehind, Seen] | None = None
        self._copy_failed = False
        self._timer = QTimer(self, singleShot=True, interval=COPY_AFTER_MS)
        self._timer.timeout.connect(self.keep_copy)
        self.shared.written.connect(self._written)
        self._states.touched.connect(self._touch)
        self._states.recorded.connect(self.keep_copy)
        document.history.indexChanged.connect(self._touch)
        document.opened.connect(self._forget)

    @property
    def file(self) -> Path | None:
        """The study file that Save writes to. An imported file is never written."""
        return self.shared.path

    @property
    def modified(self) -> bool:
        document = self._document
        return document.is_open and (
            document.edited or self.shared.is_behind or self._states.modified
        )

    def begin(self, loaded: Loaded) -> None:
        """The document has just opened it."""
        self._origin = loaded.study or StudyFile("", {})
        if loaded.study:
            network = None if loaded.problems else self._document.network
            self.shared.follow(loaded.path, Seen.of(loaded.study), network)
            self._states.load(loaded.study.studies)
        recovered, self._recovered = self._recovered, None
        if recovered and recovered[0] is loaded:
            self.shared.follow(loaded.path, recovered[2])
            self._document.history.resetClean()
            if self.keep_copy():
                recovered[1].discard()
            self.shared.look()
        self.changed.emit()

    def record(self) -> StudyFile:
        document, area = self._document, self._area
        return replace(
            self._origin,
            name=self._origin.name if document.drawn.is_drill else document.drawn.name,
            tables=document.tables,
            report=replace(document.report, held_back=document.held_back),
            positions=positions_of(document.layout),
            schematic=document.layout.schematic,
            ties=ties_of(document.layout),
            studies=self._states.current(),
            shown=area.shown,
        )

    def save(self, then: Action = lambda: None) -> None:
        """`then` runs only once the file is safely written."""
        if self.file is None:
            self.save_as(then)
        else:
            self._save_to(self.file, then)

    def save_as(self, then: Action = lambda: None) -> None:
        self._exporter.choose(
            tr("Save the study"),
            self.file.stem if self.file else self._document.drawn.name,
            {SUFFIX: mark("Reconfig study")},
            lambda path: self._save_to(path, then),
            self.file or self._document.path,
        )

    def confirm(self, then: Action) -> None:
        """Run `then`, which drops the document, unless there are changes that the user keeps."""
        self._area.finish_typing()
        if not self.modified:
            then()
            return
        details = tr("Otherwise they are lost.")
        if self._document.drawn.is_drill:
            details = tr("Otherwise this attempt at the drill is lost.")
        elif self._context.operations.is_under_way and (self.shared.is_behind or not self.file):
            details = tr("An incident is under way: its tags, its state and its log would be lost.")
        prompt(
            self._area.window(),
            tr("Save the changes to {name}?", name=self.title),
            details,
            {tr("Save"): lambda: self.save(then), tr("Don't save"): then},
        )

    @property
    def title(self) -> str:
        return self.file.name if self.file else self._document.drawn.name

    def end(self) -> None:
        """The window closes with the user's consent."""
        self._timer.stop()
        self.shared.follow(None, Seen())
        if self._recovery:
            self._recovery.clear()
        self._recovery = None

    def keep_copy(self) -> bool:
        """Bring the recovery copy up to date. False if there is none."""
        self._timer.stop()
        started, kept = time.perf_counter(), False
        if self._recovery and not self.modified:
            self._recovery.clear()
        elif self._recovery:
            try:
                self._recovery.keep(self.record(), self.file, self.shared.seen)
                kept = True
            except ReconfigError as error:
                if not self._copy_failed:
                    text = tr(
                        "Unsaved work cannot be recovered after a crash. {cause}", cause=error
                    )
                    self._context.problem.emit(text)
            self._copy_failed = not kept
        spent_ms = 1000 * (time.perf_counter() - started)
        self._timer.setInterval(max(COPY_AFTER_MS, round(spent_ms / COPY_SHARE)))
        self.changed.emit()
        return kept

    def offer_recovery(self) -> bool:
        """False if no window has left unsaved work behind."""
        if not (left := self._recovery and self._recovery.left_behind()):
            return False
        try:
            study, original, seen = left.read()
        except ReconfigError as error:
            left.set_aside()
            text = tr(
                "Unsaved work in {folder} cannot be recovered. {cause}",
                folder=left.path.parent,
                cause=error,
            )
            self._context.problem.emit(text)
            return True

        def recover() -> None:
            self._recovered = replace(from_study(study), path=original), left, seen
            self._opener.show(self._recovered[0])

        def discard() -> None:
            left.discard()
            self.offer_recovery()

        prompt(
            self._area.window(),
            tr(
                "Recover the unsaved work on {name}?",
                name=original.name if original else study.name,
            ),
            tr(
                "Reconfig did not close normally. The copy is from {time}.",
                time=date_and_time(left.time),
            ),
            {tr("Recover"): recover, tr("Discard"): discard},
            tr("Later"),
            left.lock.unlock,
        )
        return True

    def _save_to(self, path: Path, then: Action, replacing: bool = False) -> None:
        if path.suffix.lower() != SUFFIX:  # Never over a network's own file.
            path = path.with_name(path.name + SUFFIX)
            if path.exists():
                text = tr(
                    "{file} exists. Choose it by its full name to replace it.", file=path.name
                )
                self._context.problem.emit(text)
                return
        self._area.finish_typing()
        is_own = self.file and os.path.realpath(self.file) == os.path.realpath(path)
        at_odds = []

        def write(path: Path) -> None:
            try:
                self.shared.save(replacing) if is_own else self.shared.save_as(path)
            except AtOddsError:
                at_odds.append(path)
                raise

        if self._exporter.write(path, write):
            self.saved.emit(path)
            then()
        elif at_odds:
            prompt(
                self._area.window(),
                tr("{file} is not as this window last read or saved it.", file=path.name),
                tr(
                    "Replacing it loses what another window saved of the network. It is not "
                    "replaced if a tag or an entry in the log would be lost."
                ),
                {
                    tr("Save as…"): lambda: self.save_as(then),
                    tr("Replace it"): lambda: self._save_to(path, then, replacing=True),
                },
            )

    def _written(self) -> None:
        self._document.history.setClean()
        self._states.mark_clean()
        self.keep_copy()

    def _touch(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _forget(self) -> None:
        self._origin = StudyFile("", {})
        self.shared.follow(None, Seen())
        self._timer.setInterval(COPY_AFTER_MS)
        self.keep_copy()
