"""Read OpenDSS scripts, keeping only the commands that describe the circuit.

A script can also run programs, load libraries and write files. OpenDSS never sees the script
itself, only commands that are put together again from what is read here.
"""

import math
import re
from pathlib import Path
from typing import NamedTuple

from core.errors import InputError
from core.formats import limits
from core.formats.decode import read_text
from core.formats.report import ImportReport, note
from core.text import mark, tr

CLASSES = (
    "circuit", "vsource", "line", "linecode", "linegeometry", "linespacing", "wiredata", "cndata",
    "tsdata", "transformer", "xfmrcode", "regcontrol", "load", "capacitor", "capcontrol", "reactor",
    "generator", "pvsystem", "storage", "swtcontrol", "relay", "recloser", "fuse", "tcc_curve",
    "xycurve",
)  # fmt: skip
OPTIONS = (
    "voltagebases", "defaultbasefrequency", "basefrequency", "loadmult", "genmult", "loadmodel",
    "controlmode", "maxiterations", "maxcontroliter", "tolerance", "algorithm", "earthmodel",
)  # fmt: skip
#: A shortened command means the first of these that starts with it.
VERBS = (
    "new", "edit", "more", "~", "select", "save", "show", "solve", "enable", "disable", "plot",
    "reset", "compile", "set", "open", "close", "redirect", "clear", "clearall", "calcvoltagebases",
    "setkvbase", "buscoords", "latlongcoords", "setbusxy", "batchedit", "var",
)  # fmt: skip
CLOSERS = {'"': '"', "'": "'", "(": ")", "[": "]", "{": "}"}
WORD = re.compile(
    r"""[\s,]*+(?:(?P<comment>!|//)|(?P<word>"[^"]*"?|'[^']*'?|\([^)]*\)?|\[[^\]]*\]?|\{[^}]*\}?"""
    r"""|(?:[^\s,=!/]|/(?!/))*+)\s*+(?P<equals>=)?)"""
)
MOST_FILES = 10_000
Pair = tuple[str, str]  # a name, which may be empty, and a value with its quotes


class Command(NamedTuple):
    place: str
    verb: str
    target: str  # class.name
    pairs: list[Pair]


class Script:
    def __init__(self, path: Path, report: ImportReport) -> None:
        self.report = report
        self.commands: list[Command] = []
        self.coordinates: dict[str, tuple[float, float]] = {}
        self._variables: dict[str, str] = {}
        self._skipped: list[str] = []
        self._unused_classes: list[str] = []
        self._target = ""
        self._folder = path.parent
        self._files = self._characters = 0
        self._read(path, depth=0)
        note(
            report.left_out, mark("Commands and options that were not run: {names}."), self._skipped
        )
        note(report.left_out, mark("Objects of the classes {names}."), self._unused_classes)

    def _lines(self, path: Path) -> list[tuple[str, list[Pair]]]:
        text = read_text(path, self.report, stray_zeros=True)
        self._files, self._characters = self._files + 1, self._characters + len(text)
        limits.check_size(path.name, self._characters)
        if self._files > MOST_FILES:
            raise InputError(
                tr("{file}: the script reads more than the limit of {limit} files.",
                   file=path.name, limit=MOST_FILES)
            )  # fmt: skip
        lines, in_comment = [], False
        for number, line in enumerate(text.split("\n"), 1):
            if in_comment or line.lstrip().startswith("/*"):
                in_comment = "*/" not in line
            elif pairs := _pairs(line):
                lines.append((tr("{file}, line {line}", file=path.name, line=number), pairs))
        return lines

    def _read(self, path: Path, depth: int) -> None:
        if depth > limits.MOST_NESTING:
            raise limits.too_deep(path.name)
        self._folder = path.parent
        for place, ((name, word), *pairs) in self._lines(path):
            pairs = [(key, self._variables.get(value.lower(), value)) for key, value in pairs]
            if name:  # class.name.property=value
                target, _, key = name.rpartition(".")
                self._change(place, "edit", target or self._target, [(key, word), *pairs])
                continue
            word = word.lower()
            verb = word if word in VERBS else next((v for v in VERBS if v.startswith(word)), word)
            if verb in ("redirect", "compile"):
                folder = self._folder
                self._read(self._find(place, pairs), depth + 1)
                self._folder = folder if verb == "redirect" else self._folder
            else:
                self._command(place, verb, pairs)

    def _command(self, place: str, verb: str, pairs: list[Pair]) -> None:
        if verb in ("new", "edit", "batchedit", "select", "open", "close", "enable", "disable"):
            self._change(place, verb, unquoted(pairs[0][1]) if pairs else "", pairs[1:])
        elif verb in ("more", "~"):
            self._change(place, "edit", self._target, pairs)
        elif verb in ("set", "solve"):  # The circuit is solved once, at the end.
            for key, value in pairs:
                if option := next((o for o in OPTIONS if key and o.startswith(key)), None):
                    self.commands.append(Command(place, "set", "", [(option, value)]))
                else:
                    self._skipped.append(f"set {(key or value)[:30]}")
        elif verb in ("clear", "clearall"):
            self.commands.clear()
        elif verb in ("calcvoltagebases", "setkvbase"):
            self.commands.append(Command(place, verb, "", pairs))
        elif verb in ("buscoords", "latlongcoords"):
            self._read_coordinates(place, pairs, swap=verb == "latlongcoords")
        elif verb == "setbusxy":
            self._place_bus(place, pairs, swap=False)
        elif verb == "var":
            self._variables |= {key: value for key, value in pairs if key.startswith("@")}
        else:
            self._skipped.append(verb[:30])

    def _change(self, place: str, verb: str, target: str, pairs: list[Pair]) -> None:
        kind, dot, name = target.lower().partition(".")
        if not dot:  # With no class, the last one is meant.
            kind, name = self._target.partition(".")[0], kind
        if not kind or not name or '"' in name:
            raise InputError(tr("{place}: an object must be named as Class.name.", place=place))
        if kind == "autotrans":
            raise InputError(
                tr("{place}: AutoTrans is not supported; use a Transformer.", place=place)
            )
        self._target = "vsource.source" if kind == "circuit" else f"{kind}.{name}"
        if kind not in CLASSES:
            self._unused_classes.append(kind[:30])
        elif verb != "select":
            target = f"{kind}.{name}" if verb == "new" else self._target
            self.commands.append(Command(place, verb, target, pairs))

    def _find(self, place: str, pairs: list[Pair]) -> Path:
        """Scripts come from Windows, so letter case and the kind of slash do not matter."""
        name = unquoted(pairs[0][1]).replace("\\", "/") if pairs else ""
        if name and not name.startswith("//"):  # Never a network share.
            for written in (name, f"{name}.dss"):
                path = self._folder
                for part in Path(written).parts:
                    if not (path / part).exists() and path.is_dir():
                        alike = (p.name for p in path.iterdir() if p.name.lower() == part.lower())
                        part = next(alike, part)
                    path /= part
                if path.is_file():
                    return path
        raise InputError(tr("{place}: the file '{name}' is missing.", place=place, name=name[:200]))

    def _read_coordinates(self, place: str, pairs: list[Pair], swap: bool) -> None:
        try:
            path = self._find(place, pairs)
        except InputError as error:
            self.report.left_out.append(tr("The coordinates. {cause}", cause=error))
            return
        for at, (line_place, cells) in enumerate(self._lines(path)):
            is_header = at == 0 and not re.search(r"\d", cells[-1][1])
            if not is_header and len(cells) > 1:
                self._place_bus(line_place, cells, swap)

    def _place_bus(self, place: str, pairs: list[Pair], swap: bool) -> None:
        given = {
            key[:1] or usual: unquoted(v) for usual, (key, v) in zip("bxy", pairs, strict=False)
        }
        try:
            bus, x, y = given["b"].lower(), float(given["x"]), float(given["y"])
        except (KeyError, ValueError):
            x = y = math.nan
        if not math.isfinite(x + y):
            raise InputError(tr("{place}: a bus and two coordinates are needed.", place=place))
        self.coordinates[bus] = (y, x) if swap else (x, y)


def unquoted(value: str) -> str:
    return value[1:-1].strip() if value[:1] in CLOSERS else value


def _pairs(line: str) -> list[Pair]:
    pairs, name = [], ""
    for match in WORD.finditer(re.sub(r"^\s*~", "~ ", line)):
        word = match["word"]
        if match["comment"]:
            break
        if word[:1] in CLOSERS and (len(word) == 1 or word[-1] != CLOSERS[word[0]]):
            word += CLOSERS[word[0]]
        if match["equals"]:
            name = unquoted(word).lower()
        elif word:
            pairs.append((name, word))
            name = ""
    return pairs
