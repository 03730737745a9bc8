"""Errors whose message is complete and fit to show to a user as it is."""


class ReconfigError(Exception):
    """Base of every expected failure."""


class InputError(ReconfigError):
    """A file, an id or an option is wrong."""


class LoopError(InputError):
    """Closed branches form a loop or join two sources."""


class FlowError(ReconfigError):
    """The power flow has no solution."""


class NoSafeSequenceError(ReconfigError):
    """No order of steps reaches the wanted state safely."""


class WriteError(ReconfigError):
    """A file could not be written; any older file of that name is untouched."""
