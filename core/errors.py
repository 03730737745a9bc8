"""Errors whose message is complete and fit to show to a user as it is."""

from core.text import tr


class ReconfigError(Exception):
    """The base of every expected failure."""


class InputError(ReconfigError):
    """A file, an id or an option is wrong."""


class KeywordError(InputError, TypeError):
    """A function was given a keyword that it lacks, or a value of the wrong type."""


class LoopError(InputError):
    """Closed branches form a loop or join two sources."""


class FlowError(ReconfigError):
    """The power flow has no solution."""


class NoSafeSequenceError(ReconfigError):
    """No order of steps reaches the wanted state safely."""


class WriteError(ReconfigError):
    """A file could not be written; any older file of that name is untouched."""


class BusyError(WriteError):
    """Another window or command is changing the study file."""


def must_be(name: str, wanted: str, given: object) -> str:
    """Return the cause to give for a wrong value."""
    value = str(given)[:60]
    return tr("{name} must be {wanted}, not '{value}'.", name=name, wanted=wanted, value=value)


def is_unknown(column: str, given: str) -> str:
    """Return the cause to give for a name or a code that stands for nothing."""
    return tr("{column} '{value}' is unknown.", column=column, value=given[:60])
