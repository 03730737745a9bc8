"""A cell as a position or a number, or the cause for which it is neither."""

import re
import unicodedata
from collections.abc import Iterable

from core.formats.report import ImportReport
from core.formats.snapshot.labels import UNIT_SIZES
from core.formats.tables.channels import words
from core.formats.tables.numbers import NUMBER, TWO_WAYS, ask_mark, decimal_marks, with_mark
from core.formats.tables.vocabulary import FLAGS, by_word, fold
from core.formats.tables.words import whole
from core.network.schema import Cell, cell_text
from core.text import tr

_POSITIONS = by_word(
    {
        "closed": "close c fechado fechada fech cerrado cerrada",
        "open": "opened o a tripped trip lockout lockedout blown aberto aberta abierto abierta"
        " desarmado disparado queimado",
    }
)
#: A point that is on stands for a closed switch, unless its heading says otherwise.
_ON_OFF = by_word(
    {
        "on": "1 true verdadeiro verdadero ligado ligada conectado conectada encendido",
        "off": "0 false falso desligado desligada desconectado desconectada apagado",
    }
)
_YES_NO = by_word(FLAGS)
_DOUBLE = {"1": "open", "01": "open", "2": "closed", "10": "closed"}
_DOUBLE_CODES = ("2", "3", "00", "10", "11")
_BETWEEN = re.compile(r"interm|indeterm|transit|travel|moving|between|invalid|badstate|indefin")
#: What historians write in place of a value. Any other text is refused too, with another cause.
_NO_VALUE = re.compile(
    r"bad.*|iotimeout|nodata|nosample|noresult|commfail.*|scanoff|shutdown|intfshut|ptcreated"
    r"|calcfailed|configure|(over|under)range|arcoffline|notconnect.*|outofserv.*|error|failed"
    r"|nan|null|none|na|falha.*|semdados|semcomunicacao|falla.*|sindatos|"
)
_GOOD = by_word({"good": "ok valid normal g bom boa valido valida bueno buena correcto confiavel"})
#: These may follow a word of `_GOOD`, as in `Good (non-specific)`.
_STILL_GOOD = re.compile(r"non|(non|un)?specific|unspecified|not|limited|provisional|backfill|\d+")
_QUALITY_WORDS = {"quality", "qualidade", "calidad", "data", "value", "dado", "valor"}
_MANUAL = re.compile(r"manual|substitu|sustitu|override|forced|forcado|forzado|entered")
_BAD = re.compile(r"bad|uncertain|questionable|suspect|stale|ruim|mal[ao]|falha|incert|duvid|dudos")
#: OPC DA's good qualities, and the one among them of a value that was entered by hand.
_OPC_GOOD, _OPC_OVERRIDE = range(192, 256), range(216, 220)
#: OPC UA's status codes from this one up are uncertain or bad.
_UA_UNCERTAIN = 0x40000000
#: The ends of 16-bit registers, and the numbers that stand for a missing value.
_SENTINELS = re.compile(r"-?(9{4,}(\.9+)?|3276[78]|6553[56])|-999(\.9+|\.25)?")
_LARGEST = 1e9


class UnusableError(Exception):
    """Its text is the cause for which one value is not used."""


class BetweenError(UnusableError):
    """A switch was seen in neither position, so none that it had earlier can be relied on."""


def is_position(text: str) -> bool:
    """Whether it is a word for one. A digit or a letter might be anything."""
    word = fold(text)
    return len(word) > 1 and word in (_POSITIONS | _ON_OFF) and word not in _YES_NO


def is_quality(text: str) -> bool:
    word = fold(text)
    return (
        word in _GOOD
        or word.startswith("good")
        or (_code(text) or 0) in _OPC_GOOD
        or bool(_BAD.fullmatch(word))
    )


def _code(text: str) -> int | None:
    if re.fullmatch(r"(?i)0x[0-9a-f]{1,8}", text):
        return int(text, 16)
    return (
        int(found[1]) % 2**32 if (found := re.fullmatch(r"(-?\d{1,10})([.,]0+)?", text)) else None
    )


class Positions:
    """Reads states. `texts` are all those that are not known to be double points."""

    def __init__(self, texts: Iterable[str]) -> None:
        seen = set(map(whole, texts))
        self._may_be_double = not seen.isdisjoint(_DOUBLE_CODES)
        self._has_initials = "a" in map(fold, seen)  # F is fechado beside A, and else may be false.

    def is_closed(self, text: str, coding: str) -> bool:
        code = whole(text)
        word = "" if text.startswith(("-", "−")) or re.search(r"\d\D+\d", code) else fold(code)
        if _BETWEEN.search(word) or (coding == "double" and word in ("0", "3", "00", "11")):
            raise BetweenError(tr("The switch shows neither open nor closed."))
        if coding == "double" and word in _DOUBLE:
            return _DOUBLE[word] == "closed"
        if word in (*_DOUBLE_CODES, "01") or (word in ("0", "1") and self._may_be_double):
            raise BetweenError(
                tr(
                    "The file has codes of double points, in which 1 means open. Mark those points "
                    "as double in the map."
                )
            )
        if word in _POSITIONS or (word == "f" and self._has_initials):
            return _POSITIONS.get(word, "closed") == "closed"
        if word in _ON_OFF:
            return (_ON_OFF[word] == "on") != (coding == "open")
        if word in _YES_NO and coding in ("closed", "open"):
            return (_YES_NO[word] == "yes") == (coding == "closed")
        raise _no_value(text) or UnusableError(tr("It is not a switch position."))


class Numbers:
    """Reads the numbers of one table. `cells` are all its values, which show the decimal mark."""

    def __init__(self, cells: list[Cell], delimiter: str, report: ImportReport) -> None:
        self._marks, self._delimiter, self._report = decimal_marks(cells), delimiter, report

    def read(self, cell: Cell, place: str, name: str) -> tuple[float, str]:
        """Return the number, and the unit that its cell carries."""
        value, unit = cell if isinstance(cell, float) else None, ""
        text = unicodedata.normalize("NFKC", cell_text(cell)).removeprefix("'")
        if value is None and (found := NUMBER.fullmatch(text)):
            value, unit = (
                with_mark(found, self._mark(found, place, name)),
                fold(found["unit"] or ""),
            )
        if value is None or (unit and unit not in UNIT_SIZES):
            raise _no_value(text) or UnusableError(tr("It is not a number."))
        if not abs(value) < _LARGEST or _SENTINELS.fullmatch(cell_text(value)):
            raise UnusableError(tr("It is a code that stands for a missing value."))
        return value, unit

    def bare(self, cell: Cell, place: str, name: str) -> float | None:
        """Return a number that was typed with no unit, or None. A sign of money may lead it."""
        if isinstance(cell, float):
            return cell
        text = re.sub(r"^[A-Z]{0,2}[$€£]\s*", "", unicodedata.normalize("NFKC", cell_text(cell)))
        found = NUMBER.fullmatch(text)
        if not found or found["unit"]:
            return None
        return with_mark(found, self._mark(found, place, name))

    def _mark(self, found: re.Match[str], place: str, name: str) -> str:
        if len(marks := decimal_marks([found[0]]) or self._marks) == 1:
            return next(iter(marks))
        if not TWO_WAYS.fullmatch(found["digits"]):
            return "."
        # Semicolons part the cells where the comma is the decimal mark.
        usual = "," if self._delimiter == ";" else "."
        if usual in found["digits"] and not marks:
            return usual
        return ask_mark(place, name, found[0], self._report)


def _no_value(text: str) -> UnusableError | None:
    is_said = _NO_VALUE.fullmatch(fold(text))
    return UnusableError(tr("The control system has no value for it.")) if is_said else None


class Qualities:
    """Reads the flags of one table. `texts` are all those under a heading such as `quality`."""

    def __init__(self, texts: set[str], origin: str, report: ImportReport) -> None:
        self._origin, self._report = origin, report
        codes = {code for text in texts if (code := _code(text)) is not None}
        self._is_da = any(code in _OPC_GOOD for code in codes)
        self._is_ua = any(code >= _UA_UNCERTAIN for code in codes) or "0x00000000" in texts
        self._has_words = any(fold(text) in _GOOD for text in texts)

    def check(self, text: str, role: str, is_state: bool) -> None:
        """A position that an operator entered is good. A current that one entered is no reading."""
        verdict = self._verdict(text, role) if text else "good"
        if verdict == "manual" and not is_state:
            raise UnusableError(tr("It was entered by hand, and not measured."))
        if verdict == "bad" and role in ("quality", "status_code"):
            raise UnusableError(tr("Its quality is '{quality}'.", quality=text[:60]))
        if verdict == "bad":
            raise UnusableError(tr("It is flagged as bad."))

    def _verdict(self, text: str, role: str) -> str:
        word, code = fold(whole(text)), _code(text)
        if role in ("bad", "substituted"):
            return "good" if _YES_NO.get(word) == "no" else "bad" if role == "bad" else "manual"
        if code is not None and role != "good":
            if code in _OPC_GOOD:
                return "manual" if code in _OPC_OVERRIDE else "good"
            return "good" if code in (0, 1) and code == self._good_code(role) else "bad"
        if _MANUAL.search(word) and not _BAD.search(word):
            return "manual"
        first, *rest = [each for each in words(text) if each not in _QUALITY_WORDS] or [""]
        is_good = first in _GOOD and all(map(_STILL_GOOD.fullmatch, rest))
        return "good" if is_good or (_YES_NO.get(word) == "yes" and word != "s") else "bad"

    def _good_code(self, role: str) -> int | None:
        """0 is good in OPC UA and bad in OPC DA, so the file's other flags have to tell."""
        if self._is_da or self._has_words:
            return None
        if self._is_ua or role == "status_code":
            return 0
        question = tr("{file}: which quality marks a good value?", file=self._origin)
        return int(self._report.ask("good_quality", question, {"0": "0", "1": "1", "192": "192"}))
