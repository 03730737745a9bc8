"""Where compiled kernels are kept: one folder for each, named after its digest.

numba's own cache notices edits to a kernel's file only. It also lists all of a kernel's versions in
one index, which two processes that compile at once can get wrong.
"""

import os
import pickle
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs
from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.sigutils import normalize_signature

from core.kernel_digest import Part, digest, read_part

FOLDER = Path(
    os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("reconfig"), "kernels"
)
KEPT_DAYS = 30

#: These are the folders of the kernels that this process has loaded or saved.
used: set[Path] = set()
_parts: dict[Any, Part] = {}


def remove_unused() -> None:
    """Delete the kernels that nothing has loaded for `KEPT_DAYS`, such as an older release's."""
    for entry in FOLDER.glob("*"):
        with suppress(OSError):
            if time.time() - entry.stat().st_mtime > KEPT_DAYS * 86400:
                shutil.rmtree(entry)


class KernelCache(NullCache):
    """The cache that numba asks before it compiles one kernel, and fills afterwards."""

    #: It is False once a global has changed under a kernel, as no digest then tells what was
    #: compiled.
    _is_saving = True

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        folder = self._folder(signature, _as_first_read)
        try:
            saved = _files(folder).load(None)
        except (OSError, EOFError, pickle.UnpicklingError):  # A power cut can leave half a file.
            saved = None
        if saved is None:
            if self._kernel.py_func.__closure__:
                # Machine code is linked by name, which all that one function makes would share.
                self._kernel.py_func.__qualname__ = folder.name
            return None
        used.add(folder)
        with suppress(OSError):
            os.utime(folder)
        return CompileResult._rebuild(context, *saved)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        folder = self._folder(signature, _as_first_read)
        if folder != self._folder(signature, read_part):
            KernelCache._is_saving = False
        # A dynamic global is an address, which holds in this process only.
        if KernelCache._is_saving and not compiled.library.has_dynamic_globals:
            with suppress(OSError):  # With nowhere to write, each process compiles for itself.
                folder.mkdir(parents=True, exist_ok=True)
                files = _files(folder)
                files.flush()
                files.save(None, compiled._reduce())
                used.add(folder)

    def _folder(self, signature: Any, part_of: Any) -> Path:
        arguments = tuple(normalize_signature(signature)[0])
        return FOLDER / f"{self._kernel.__name__}_{digest(self._kernel, arguments, part_of)}"


def _files(folder: Path) -> Any:
    return IndexDataCacheFile(str(folder), "kernel", None)


def _as_first_read(function: Any) -> Part:
    if function not in _parts:
        _parts[function] = read_part(function)
    return _parts[function]
