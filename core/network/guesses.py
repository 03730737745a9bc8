"""The column `assumed`: what an import guessed about a branch or a switch.

A cell is plain text, so that it passes through every file and the user can edit it. The importers
write it in English, from the sentences here, and `in_words` shows those in the reader's language.
"""

import re
from collections.abc import Iterable
from functools import reduce
from itertools import pairwise
from typing import Any

from core.text import joined, mark, tr

TIE = mark("The file leaves one end loose; it was joined to bus '{bus}', on the same pole.")
WHICH_LINE = mark(
    "It may lead to another line on that pole, so no plan closes it. A name that adds a bus in "
    "brackets is the same switch."
)
DEACTIVATED = mark("The file has it deactivated; it was taken to stay as the file shows it.")
PHASE_VOLTAGE = mark("The file's secondary voltage was taken for that of a phase to earth.")
POSITION = mark("The file gives no normal position; it was taken for closed.")
PRESENT = mark("The file has it off its normal position; the normal one was taken.")
BREAKS_LOAD = mark("The file does not say what kind of switch it is; it was taken to break load.")
KIND = mark("The file does not say what kind of switch it is.")
SWITCH = mark("The file shows no switch here; a remote load-break switch was assumed.")
GANGED = mark("Its single-phase switches were taken to be worked together.")
PHASE = mark("Its phase in the file does not reach it; it was moved to one that does.")
RATING = mark("The file gives no rating; its current is not limited.")
REACTANCE = mark("The file gives no reactance; a typical one was taken.")
IMPEDANCE = mark("The file's impedance could not be used as it stands; it was adjusted.")
UNMODELLED = mark("It has equipment that is not modelled, and was taken as if it had none.")
IDLE_REGULATOR = mark("This regulator is idle or has no data; it was taken for a plain line.")
REGULATOR = mark("This regulator's connection, range and band are typical ones.")
WYE = mark("This regulator is in delta; it was taken for a wye.")
AS_FOUND = mark("The file has it off its normal position; the present one was taken.")
LOOSE = mark("The file has it closed but one terminal disconnected; it was taken for closed.")
POLE_OPEN = mark("The file has one or two of its poles open; they were taken to stay open.")
EARTHED = mark("The file has an earth on the section next to it, so it was locked open.")
LIVE_EARTH = mark("The file has a closed earth where it can send supply; that was taken to be off.")
ANSWERED = mark("The file does not say whether it conducts; that was answered at the import.")
NEUTRAL = mark("The file does not say clearly how its neutral is earthed.")
ONE_SIDE = mark("The file has nothing on one side of it; that side may be live.")
SUPPLY = mark("The file does not call it a source; it was taken for the supply.")
MAY_FEED = mark("It gives no power in the file, and is kept because it could make its bus live.")
NO_CURVE = mark("The file gives a trip setting but no curve for it; it was taken to trip there.")
NOT_FOR_FAULTS = mark("Its relay does not answer to fault current; it was taken never to trip.")
JOINED = mark("The map does not show for sure that it is joined to these, as was taken: {names}.")
LEFT_APART = mark("It was left apart from these lines, which it nearly meets: {names}.")
MAY_BE_FED = mark("The map leaves a doubt whether the section beside it is also fed by: {names}.")
WHICH_SIDE = mark("The map does not show which line it is on; it was put on: {names}.")
SHARES_POLE = mark("The map does not show on which side of it these are connected: {names}.")
SAME_POLES = mark("It may be a separate circuit, but was joined at both ends to: {names}.")
OFF_LINE = mark("It is drawn off the lines, and was put on: {names}.")
STRAY_SWITCH = mark("It may have a switch that is drawn off the lines and was left out: {names}.")
OPEN_LINE = mark("The file has the line open but does not say where; it was opened at its start.")
BYPASS = mark("It was taken for the bypass of the closed switch on its pole: {names}.")
OWN_SWITCH = mark("It was taken to switch only this equipment on its pole, not the line: {names}.")
CUTS_OFF = mark("The line beyond it was taken to be dead. If it is only a bypass, that is live.")
ON_LOOP = mark("The map puts it on a closed loop, which may have an open point that is not drawn.")
WHICH_END = mark("The file does not say which end of its line it is at; the start was taken.")
SAME_ID = mark("The file gives its id to another switch too; a number was added.")
UNREAD = mark("The file has data about it that were not read: {names}.")

_OWN = (
    *(JOINED, LEFT_APART, MAY_BE_FED, WHICH_SIDE, SAME_POLES, OFF_LINE, STRAY_SWITCH),
    *(OPEN_LINE, SAME_ID, BYPASS, OWN_SWITCH, CUTS_OFF, ON_LOOP, WHICH_END, SHARES_POLE),
    *(LIVE_EARTH, NO_CURVE, NOT_FOR_FAULTS),
    *(AS_FOUND, LOOSE, POLE_OPEN, EARTHED, ANSWERED, NEUTRAL, ONE_SIDE, SUPPLY, MAY_FEED),
    *(WHICH_LINE, DEACTIVATED, PHASE_VOLTAGE),
    *(TIE, POSITION, PRESENT, BREAKS_LOAD, KIND, SWITCH, GANGED, PHASE, RATING),
    *(REACTANCE, IMPEDANCE, UNMODELLED, IDLE_REGULATOR, REGULATOR, WYE, UNREAD),
)
#: The names of a file's columns hold full stops, so a sentence ends at one that ends a word.
_FIELDS = {r"\{bus\}": "(.{1,200}?)", r"\{names\}\.": r"(.+?)\.(?!\S)"}
_PATTERNS = {
    text: reduce(lambda text, pair: text.replace(*pair), _FIELDS.items(), re.escape(text))
    for text in _OWN
}
_SENTENCE = re.compile("|".join(_PATTERNS.values()))
#: In the order of their groups in `_SENTENCE`.
_WITH_FIELDS = [text for text in _OWN if "{" in text]


def assume(row: dict[str, Any], sentence: str, bus: str = "", names: str = "") -> None:
    """Add one of the sentences above to the `assumed` cell of a row."""
    row["assumed"] = together([row.get("assumed"), sentence.format(bus=bus, names=names)])


def together(cells: Iterable[str | None]) -> str | None:
    """Return one cell, with each sentence once, for elements that are merged."""
    return " ".join(dict.fromkeys(part for cell in cells for part in _parts(cell or ""))) or None


def in_words(cell: str) -> str:
    """Return the cell in the reader's language. What the user wrote stays as it is."""
    return joined(map(_translated, _parts(cell)))


def _parts(cell: str) -> list[str]:
    edges = [0, *(at for found in _SENTENCE.finditer(cell) for at in found.span()), len(cell)]
    parts = (cell[start:end].strip() for start, end in pairwise(edges))
    return [part for part in parts if part]


def _translated(part: str) -> str:
    if not (found := _SENTENCE.fullmatch(part)):
        return part
    if not found.lastindex:
        return tr(part)
    text = _WITH_FIELDS[found.lastindex - 1]
    return tr(text, **{"bus" if "{bus}" in text else "names": found[found.lastindex]})


def sentences(cell: str) -> set[str]:
    """Return what a cell says was guessed, without the bus that a tie's sentence names."""
    return {TIE if re.fullmatch(_PATTERNS[TIE], part) else part for part in _parts(cell)}
