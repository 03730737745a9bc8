"""The decorators for compiled kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, is_jitted
from numpy.typing import NDArray

from core.kernel_cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])
Records = NDArray[Any]


def record(**fields: str) -> np.dtype[Any]:
    """Return the type of a record, as in `record(f8="low high", b1="on")`.

    Kernels read records faster than many arrays.
    """
    named = [(name, kind) for kind, names in fields.items() for name in names.split()]
    return np.dtype(named, align=True)


def kernel(function: F) -> F:
    """Compile on first call, cached and without the GIL.

    A kernel cannot allocate (nor assign one slice to another): the caller passes work arrays.
    That removes reference counting, which otherwise dominates calls that take tuples of arrays.
    """
    return _compile(function)


def inner(function: F) -> F:
    """Compile a kernel that only other kernels call. That is sooner, as Python cannot enter it."""
    return _compile(function, no_cpython_wrapper=True)


def inlined(function: F) -> F:
    """Compile an `inner` kernel into each caller.

    This suits small ones with tuples in hot loops.
    """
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
    compiled = numba.njit(**options)(function)
    if is_jitted(compiled):  # It is not with NUMBA_DISABLE_JIT.
        compiled._cache = KernelCache(compiled)
        # Numba would compile a callee anew for each constant that a kernel passes to it.
        template, plain = compiled.get_call_template, numba.types.unliteral
        compiled.get_call_template = lambda args, named: template(tuple(map(plain, args)), named)
    return cast(F, compiled)
