"""Copies of unsaved work. Each window locks its own, so one that can be locked was left behind."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from core.errors import WriteError
from core.formats.study_file import SUFFIX, StudyFile, read_study, write_study
from core.operations.present import STUDY
from core.text import tr, with_recipes
from reconfig_desktop.model.loading import Seen
from reconfig_desktop.model.selection import Element

_ORIGINAL = "recovered_from"


@dataclass(frozen=True)
class LeftBehind:
    """Locked for as long as this object lives, so that no other window offers it as well."""

    path: Path
    lock: QLockFile
    time: datetime

    def read(self) -> tuple[StudyFile, Path | None, Seen]:
        """The study, the file that it was last saved to, and how that file then stood."""
        study = read_study(self.path)
        unknown = dict(study.unknown)
        original, study = unknown.pop(_ORIGINAL, None), replace(study, unknown=unknown, digest="")
        match original:
            case [str(path), [str(digest), str(tables), dict(room), list(names), bool(unwritten)]]:
                renamed = {Element(kind, old): new for kind, old, new in names}
                seen = Seen(digest, {**study.studies, STUDY: room}, lambda: tables, renamed)
                return study, Path(path), replace(seen, unwritten=unwritten)
            case [str(path), _]:  # An earlier release kept only a time stamp.
                return study, Path(path), Seen(studies=study.studies)
        return study, None, Seen()

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink()
        self.lock.unlock()

    def set_aside(self) -> None:
        """Keep a copy that cannot be read, but offer it no more."""
        with suppress(OSError):
            self.path.rename(self.path.with_suffix(".unread"))
        self.lock.unlock()


class Recovery:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / f"{secrets.token_hex(8)}{SUFFIX}"
        self._lock = _lock_of(self._path)

    def keep(self, study: StudyFile, original: Path | None, seen: Seen) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        except OSError as error:
            text = tr("Cannot write {path}: {cause}.", path=self.folder, cause=error.strerror)
            raise WriteError(text) from None
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        room = with_recipes(seen.studies.get(STUDY, {}))
        renamed = [[*element, name] for element, name in seen.renamed.items()]
        then = [seen.digest, seen.tables_digest, room, renamed, seen.unwritten]
        unknown = {**study.unknown, _ORIGINAL: original and [str(original), then]}
        write_study(self._path, replace(study, unknown=unknown))

    def clear(self) -> None:
        with suppress(OSError):
            self._path.unlink()
        self._lock.unlock()

    def left_behind(self) -> LeftBehind | None:
        """The newest copy whose window is gone."""
        times = {}
        for path in self.folder.glob(f"*{SUFFIX}"):
            with suppress(OSError):  # Its window may remove it at any moment.
                times[path] = path.stat().st_mtime
        for path in sorted(times.keys() - {self._path}, key=times.__getitem__, reverse=True):
            if (lock := _lock_of(path)).tryLock(0) and path.exists():
                return LeftBehind(path, lock, datetime.fromtimestamp(times[path]).astimezone())
        return None


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # However old, it is stale only once its process has ended.
    return lock
