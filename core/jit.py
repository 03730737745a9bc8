"""The decorator for compiled kernels, and where their machine code is cached."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from llvmlite import ir
from numba.extending import intrinsic
from numpy.typing import NDArray

from core import by_address

F = TypeVar("F", bound=Callable[..., Any])
Records = NDArray[Any]

_CACHE = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("reconfig"))
_COMPILER = b"".join(Path(name).read_bytes() for name in (__file__, by_address.__file__))
_digests: dict[str, str] = {}


def record(**fields: str) -> np.dtype[Any]:
    """As in `record(f8="low high", b1="on")`. Kernels read records faster than many arrays."""
    named = [(name, kind) for kind, names in fields.items() for name in names.split()]
    return np.dtype(named, align=True)


def kernel(function: F) -> F:
    """Compile on first call, cached and without the GIL.

    A kernel cannot allocate (nor assign one slice to another): the caller passes work arrays.
    That removes reference counting, which otherwise dominates calls that take tuples of arrays.
    Import the kernels and tuple types it uses by name, so that the cache can follow them.
    """
    return _compile(function)


def inner(function: F) -> F:
    """A kernel that only other kernels call: it compiles sooner, as Python cannot enter it."""
    return _compile(function, no_cpython_wrapper=True)


def inlined(function: F) -> F:
    """An `inner` kernel merged into each caller: for small ones in hot loops that take tuples."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


@intrinsic
def call_back(context: Any, address: Any) -> Any:
    """Within a kernel: call the C function `int64 f(void)` at an address."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.IntType(64), ())
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), ())

    return numba.int64(numba.int64), generate


def _compile(function: F, forceinline: bool = False, **options: Any) -> F:
    options |= {
        "forceinline": forceinline,  # Left unsaid, it would be that of the first caller.
        "nogil": True,
        "_nrt": False,
        "error_model": "numpy",
        "no_cfunc_wrapper": True,
        "fastmath": {"contract", "arcp", "nsz"},
    }
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_CACHE / "kernels" / _digest(function))
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder is writable.
        compiled = numba.njit(**options)(function)
    finally:
        numba.config.CACHE_DIR = previous
    if template := getattr(compiled, "get_call_template", None):
        # Numba would compile a callee anew for each constant that a kernel passes to it.
        plain = numba.types.unliteral
        compiled.get_call_template = lambda args, named: template(tuple(map(plain, args)), named)
    return cast(F, compiled)


def _digest(function: Callable[..., Any]) -> str:
    """Numba notices edits to a kernel's own file only; this also covers the kernels it calls."""
    module = function.__module__
    if module not in _digests:
        used = {getattr(value, "__module__", None) for value in function.__globals__.values()}
        digest = hashlib.sha256(_COMPILER + Path(function.__code__.co_filename).read_bytes())
        for name in sorted(_digests.keys() & used):
            digest.update(_digests[name].encode())
        _digests[module] = digest.hexdigest()[:16]
    return _digests[module]
