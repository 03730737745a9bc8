"""Stopping SCIP between its callbacks, which may be seconds apart on a large model."""

import ctypes
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from pyscipopt import SCIP_STAGE, Model, scip

_POLL_S = 0.05


@contextmanager
def watchdog(model: Model, must_stop: Callable[[], bool]) -> Iterator[None]:
    """Poll `must_stop` on another thread, and break off the search and its LP once it says so."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_POLL_S):
            if must_stop() and model.getStage() == SCIP_STAGE.SOLVING:
                _interrupt_lp(model)

    thread = threading.Thread(target=watch, name="solver watchdog")
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _interrupt_lp(model: Model) -> None:
    """Stop the LP through SCIP's C function, which PySCIPOpt does not wrap.

    Where that function cannot be found, the LP runs to its end.
    """
    with suppress(AttributeError, OSError):
        unwrap = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        address = unwrap(("PyCapsule_GetPointer", ctypes.pythonapi))(model.to_ptr(False), b"scip")
        ctypes.CDLL(scip.__file__).SCIPinterruptLP(ctypes.c_void_p(address), 1)


@contextmanager
def on_ctrl_c(action: Callable[[], None]) -> Iterator[None]:
    """Call `action` instead of raising `KeyboardInterrupt`, which a callback would lose."""
    on_main = threading.current_thread() is threading.main_thread()
    if not on_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: action())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
