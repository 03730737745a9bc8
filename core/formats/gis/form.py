"""The questions about a set of layers: which is which, and what their attributes and values mean.

`Form` is filled from the layers' outlines and the answers so far. What their names leave in no
doubt is settled. The rest stays open, with the likeliest answer as a suggestion, from which the
questions that depend on it are made. So all that is missing can be asked at once.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from core.formats.gis import clues, projection
from core.formats.gis.layers import AREAS, LINES, TABLE, Outline
from core.formats.gis.roles import (
    BACKGROUND,
    BLANK,
    BOOKKEEPING,
    KIND_OF_LAYER,
    NONE,
    ROLES,
    Field,
    words_of,
)
from core.formats.report import Answers, Question
from core.formats.tables.accounting import LABELS
from core.formats.tables.numbers import TWO_WAYS, decimal_marks
from core.formats.tables.vocabulary import fold
from core.network.schema import LOW_VOLTAGE_KV, cell_number
from core.text import listing, tr

JOIN_M, POWER_FACTOR = "1", "0.92"


@dataclass(frozen=True)
class Entry:
    """A question and its answer. While it `is_pending`, `value` is at most a suggestion."""

    question: Question
    layer: str
    value: str
    is_pending: bool
    #: Some of the values that the answer would give.
    preview: str = ""
    #: It asks about the unit or a value of the attribute above it.
    is_detail: bool = False


@dataclass(frozen=True)
class Reading:
    """Where a field's values come from: an attribute, or else one `constant` for all."""

    field: Field
    attribute: str
    constant: str
    unit: str
    meanings: Mapping[str, str]
    decimal_mark: str = "."


class Form:
    def __init__(self, outlines: Sequence[Outline], answers: Answers) -> None:
        self.outlines, self.answers = outlines, answers
        self.entries: dict[str, Entry] = {}
        #: By layer, for those that are read.
        self.roles: dict[str, str] = {}
        self.readings: dict[str, dict[str, Reading]] = {}
        for layer in outlines:
            if (role := self._role(layer)) in ROLES:
                self.roles[layer.name], self.readings[layer.name] = role, {}
        self._common_crs()
        # What the lines need depends on what the other layers give.
        for layer in sorted(self._layers(*ROLES), key=lambda each: self._is_lines(each)):
            self._crs(layer)
            self._attributes(layer)
            self._notes(layer)
        self._conductors()
        self._general()

    @property
    def pending(self) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.is_pending]

    def value(self, key: str) -> str:
        return self.entries[key].value if key in self.entries else ""

    def notes(self, layer: str) -> list[str]:
        """Return the attributes of a layer that are only for people to read."""
        return _names_in(self.value(f"{layer}.notes"))

    def _layers(self, *roles: str) -> list[Outline]:
        return [layer for layer in self.outlines if self.roles.get(layer.name) in roles]

    def _is_lines(self, layer: Outline) -> bool:
        return self.roles[layer.name] == "lines"

    def _gives(self, name: str, *roles: str) -> bool:
        return any(name in self.readings[layer.name] for layer in self._layers(*roles))

    def _enter(
        self,
        question: Question,
        layer: str,
        likely: str,
        is_sure: bool,
        accepts: Callable[[str], bool] | None = None,
        preview: Callable[[str], str] = lambda _: "",
        is_detail: bool = False,
    ) -> str:
        """Return the answer if it is a valid one, and otherwise what is `likely`."""
        given = str(self.answers.get(question.key, "")).strip()
        if given not in question.choices:
            given = next((c for c in question.choices if c.lower() == given.lower()), given)
        is_valid = bool(given) and (accepts or question.choices.__contains__)(given)
        value, is_pending = (given, False) if is_valid else (likely, bool(given) or not is_sure)
        entry = Entry(question, layer, value, is_pending, preview(value), is_detail)
        self.entries[question.key] = entry
        return value

    def _role(self, layer: Outline) -> str:
        fitting = {name: role for name, role in ROLES.items() if layer.shape in role.shapes}
        words = words_of(layer.name)
        sure = [n for n, role in fitting.items() if words & set(role.words.split())]
        hinted = [n for n, r in fitting.items() if words & set(r.words.replace("?", "").split())]
        if layer.shape == TABLE and "conductors" in sure:  # Lines may be called cables too.
            sure = hinted = ["conductors"]
        if hinted in ([], ["lines"]) and layer.shape == LINES and clues.has_impedance(layer):
            sure = ["lines"]
        is_other = layer.shape in (TABLE, AREAS) or not words.isdisjoint(BACKGROUND.split())
        guess = "lines" if layer.shape == LINES else clues.role_by_attributes(layer)
        likely = next(iter(sure or hinted), NONE if is_other else guess)
        is_sure = len(sure) == 1 or (is_other and not hinted)
        choices = {name: tr(role.label) for name, role in fitting.items()}
        choices[NONE] = tr("Not part of the network")
        question = Question(f"layer.{layer.name}", tr("What the layer holds"), choices)
        return self._enter(
            question, layer.name, likely, is_sure, preview=lambda _: listing(layer.values, 8)
        )

    def _common_crs(self) -> None:
        """Ask once if no layer has a coordinate system, and all are in degrees or none is."""
        drawn = [layer for layer in self._layers(*ROLES) if layer.shape != TABLE]
        lacking = [layer for layer in drawn if f"{layer.name}.crs" not in self.answers]
        in_degrees = {projection.fits(projection.WGS84, layer.bounds) for layer in lacking}
        has_some = any(projection.fits(layer.crs, layer.bounds) for layer in drawn)
        if len(lacking) > 1 and len(in_degrees) == 1 and not has_some:
            self._ask_crs("crs", "", lacking[0].bounds)

    def _crs(self, layer: Outline) -> None:
        key = f"{layer.name}.crs"
        is_sure = layer.shape == TABLE or projection.fits(layer.crs, layer.bounds)
        if is_sure and key not in self.answers:
            return
        common = self.value("crs") or str(self.answers.get("crs", ""))
        is_waiting = "crs" in self.entries and self.entries["crs"].is_pending
        if key in self.answers or not is_waiting:
            self._ask_crs(key, layer.name, layer.bounds, common)

    def _ask_crs(self, key: str, layer: str, bounds: Sequence[float], common: str = "") -> None:
        known = (each.crs for each in self.outlines if projection.fits(each.crs, bounds))
        choices = projection.suggestions(known, bounds)
        question = Question(key, tr("Coordinate system, such as EPSG:31982"), choices, True)
        first, is_sure = next(iter(choices)), projection.fits(common, bounds)
        self._enter(
            question,
            layer,
            common if is_sure else "" if first in projection.LOCAL else first,
            is_sure,
            lambda text: projection.fits(text, bounds),
            lambda text: projection.describe(text, bounds),
        )

    def _attributes(self, layer: Outline) -> None:
        readings, role = self.readings[layer.name], ROLES[self.roles[layer.name]]
        fields = role.fields_for(list(layer.values))
        claimed = {self.answers.get(f"{layer.name}.{each.name}") for each in fields}
        owners = {own.name: own for own in fields}
        for each in fields:
            free = (n for n in layer.values if n not in claimed and owners.get(n, each) is each)
            ranks = ((clues.rank_of(layer, each, name), name) for name in free)
            ranked = sorted((rank, name) for rank, name in ranks if rank is not None)
            is_needed = self._is_needed(layer, each.name)
            likely = ranked[0][1] if ranked else "" if is_needed else NONE
            is_sure = not is_needed
            if ranked:
                has_rival = len(ranked) > 1 and ranked[0][0] == ranked[1][0]
                is_sure = ranked[0][0] < 2 and not has_rival
                if each.name == "state" and len(ranked) > 1:  # One may be the present position.
                    normal = (name for _, name in ranked if "nor" in fold(name))
                    likely, is_sure = next(normal, likely), False
            elif each.name == "kind" and (named := words_of(layer.name) & KIND_OF_LAYER.keys()):
                likely, is_sure = KIND_OF_LAYER[min(named)], len(named) == 1
            elif each.name == "feeder" and self._is_lines(layer) and layer.has_twins:
                is_sure = "from_bus" in readings
            value = self._field(layer, each, likely, is_sure, is_needed)
            if value in layer.values:
                claimed.add(value)
                readings[each.name] = self._reading(layer, each, value)
            elif value and value != NONE:
                readings[each.name] = Reading(each, "", value, next(iter(each.units), ""), {})
        ohms, key = self.entries.get(f"{layer.name}.r_ohm"), f"{layer.name}.conductor_type"
        if ohms and ohms.is_pending and not ohms.value and key not in self.answers:
            # The conductor's name would do in place of the ohms, so both are offered.
            self.entries[key] = replace(self.entries[key], is_pending=True)

    def _notes(self, layer: Outline) -> None:
        """An attribute that is not read marks its elements, unless it is known to be a note."""
        key = f"{layer.name}.notes"
        used = {reading.attribute for reading in self.readings[layer.name].values()}
        rest = [
            name
            for name in layer.values
            if not (
                name in used or BOOKKEEPING.fullmatch(word := fold(name)) or LABELS.fullmatch(word)
            )
        ]
        if rest or key in self.answers:
            choices = {NONE: tr("Not given")} | dict.fromkeys([", ".join(rest)] * bool(rest), "")
            text = tr("Attributes that are only notes, between commas")
            question = Question(key, text, {k: v or k for k, v in choices.items()}, True)
            self._enter(question, layer.name, NONE, True, bool, lambda _: listing(rest, 8))

    def _is_needed(self, layer: Outline, name: str) -> bool:
        has = self.readings[layer.name]
        match self.roles[layer.name], name:
            case ("switches", "state" | "kind") | ("loads", "p_kw") | ("capacitors", "shunt_kvar"):
                return True
            case ("conductors", "id" | "r_ohm_per_km" | "x_ohm_per_km") | ("buses", "id"):
                return True
            case "generators", "p_kw":
                return "max_kva" not in has
            case "transformers", "p_kw":
                return "max_kva" not in has and not self._layers("loads", "buses")
            case "lines", "r_ohm" | "x_ohm":
                return "conductor_type" not in has
            case "lines", "kv":
                return self._needs_line_voltage(layer)
        return False

    def _needs_line_voltage(self, layer: Outline) -> bool:
        """One layer at one voltage can take that of its sources. Two levels must be told apart."""
        if self._gives("kv", "buses"):
            return False
        for each in self._layers("transformers"):
            if reading := self.readings[each.name].get("secondary_kv"):
                values = each.values.get(reading.attribute, (reading.constant,))
                factor = reading.field.units.get(reading.unit, 1.0)
                if any(cell_number(value) * factor > LOW_VOLTAGE_KV for value in values):
                    return True
        return len(self._layers("lines")) > 1 or not self._gives("kv", "sources")

    def _field(self, layer: Outline, own: Field, likely: str, is_sure: bool, needed: bool) -> str:
        choices = {} if needed else {NONE: tr("Not given")}
        choices |= {name: name for name in layer.values if clues.can_hold(layer, own, name)}
        for meaning, label in own.meanings.items():
            choices.setdefault(meaning, tr("All: {value}", value=tr(label)))
        text, unit = tr(own.label), next(iter(own.units), "")
        if own.name == "feeder" and layer.has_twins:
            text = tr("Feeder or circuit, which tells apart the lines drawn on top of each other")
        if unit:
            text = tr("{name} (an attribute, or a number in {unit})", name=text, unit=unit)
        return self._enter(
            Question(f"{layer.name}.{own.name}", text, choices, bool(own.units)),
            layer.name,
            likely,
            is_sure,
            lambda value: value in choices or (bool(own.units) and _within(value, 0, 1e9)),
            lambda value: listing(filter(None, layer.values.get(value, ())[:5])),
        )

    def _reading(self, layer: Outline, own: Field, attribute: str) -> Reading:
        key, values = f"{layer.name}.{own.name}", layer.values[attribute]
        unit, meanings, decimal = next(iter(own.units), ""), {}, "."
        if len(own.units) > 1:
            shown = listing(filter(None, values[:5]))
            likely, is_sure = clues.unit_named(own, attribute, values)
            text = tr("Unit of {attribute}", attribute=attribute)
            question = Question(f"{key}.unit", text, {each: each for each in own.units})
            unit = self._enter(question, layer.name, likely, is_sure, None, lambda _: shown, True)
        if own.units and attribute in layer.typed:
            decimal = self._decimal_mark(layer, attribute)
        choices = {meaning: tr(label) for meaning, label in own.meanings.items()}
        for value in values if choices else ():
            text = tr("{attribute} is '{value}'", attribute=attribute, value=value)
            text = text if value else tr("{attribute} is empty", attribute=attribute)
            likely, is_sure = clues.likely_meaning(own, attribute, value, values)
            if not value and not self._is_needed(layer, own.name):
                continue
            question = Question(f"{key}.{value or BLANK}", text, choices)
            meanings[value] = self._enter(question, layer.name, likely, is_sure, is_detail=True)
        return Reading(own, attribute, "", unit, meanings, decimal)

    def _decimal_mark(self, layer: Outline, attribute: str) -> str:
        values = layer.values[attribute]
        marks = decimal_marks(list(values)) or set().union(
            *(decimal_marks(list(layer.values[name])) for name in layer.typed)
        )
        if len(marks) == 1 or not (odd := next(filter(TWO_WAYS.fullmatch, values), "")):
            return "," if marks == {","} else "."
        choices = {"point": tr("1.5 is one and a half"), "comma": tr("1,5 is one and a half")}
        text = tr("Decimal mark in '{value}'", value=odd)
        question = Question(f"{layer.name}.decimal", text, choices)
        return (
            "," if self._enter(question, layer.name, "", False, is_detail=True) == "comma" else "."
        )

    def _conductors(self) -> None:
        """Ask for the data of each conductor that no table has."""
        known = set()
        for table in self._layers("conductors"):
            reading = self.readings[table.name].get("id")
            known |= set(map(conductor_key, table.values[reading.attribute] if reading else ()))
        for layer in self._layers("lines"):
            readings = self.readings[layer.name]
            if "conductor_type" in readings and not {"r_ohm", "x_ohm"} <= readings.keys():
                for name in layer.values[readings["conductor_type"].attribute]:
                    if conductor_key(name) not in known:
                        known.add(conductor_key(name))
                        self._conductor(name or BLANK)

    def _conductor(self, name: str) -> None:
        text = tr(
            "Conductor {name}: R and X in ohm/km and the rating in A, as in 0.55 0.42 240",
            name=name,
        )
        question = Question(f"conductor.{name}", text, {}, True)
        self._enter(question, "", "", False, lambda typed: conductor_data(typed) is not None)

    def _general(self) -> None:
        def ask_number(key: str, text: str, usual: str, low: float, high: float) -> None:
            question = Question(key, text, {usual: usual} if usual else {}, True)
            self._enter(question, "", usual, bool(usual), lambda typed: _within(typed, low, high))

        if not self._layers("sources") and not self._gives("source", "buses"):
            text = tr("Sources: the ids of their nodes, breakers or first lines, between commas")
            self._enter(Question("sources", text, {}, True), "", "", False, bool)
        takers = "transformers", "loads", "buses"
        if self._gives("max_kva", "transformers") and not self._gives("p_kw", *takers):
            ask_number("loading_pct", tr("Load of a transformer, in % of its rating"), "", 0, 200)
        if self._layers(*takers):
            text = tr("Power factor of a load with no reactive power")
            ask_number("power_factor", text, POWER_FACTOR, 0.1, 1)
        ask_number("join_m", tr("Join ends that are this near, in metres"), JOIN_M, 0, 100)
        choices = {"apart": tr("Leave the ends apart"), "joined": tr("Join them")}
        question = Question("loops", tr("Where joining a gap would close a loop"), choices)
        self._enter(question, "", "apart", True)


def conductor_key(name: str) -> str:
    return " ".join(name.casefold().split())


def conductor_data(typed: str) -> tuple[float, float, float] | None:
    """Return R, X and the rating, which may be left out; or None if that is not what was typed."""
    numbers = [cell_number(part) for part in re.split(r",?[\s;]+", typed.strip())]
    if len(numbers) not in (2, 3) or not all(0 <= each < 1e6 for each in numbers):
        return None
    return numbers[0], numbers[1], (numbers[2:] or [0.0])[0] or math.inf


def _names_in(typed: str) -> list[str]:
    return [] if typed == NONE else [name.strip() for name in typed.split(",")]


def _within(typed: str, low: float, high: float) -> bool:
    return low <= cell_number(typed) <= high
