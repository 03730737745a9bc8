"""The features of each role, as records of their fields in our own units and words."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from core.errors import InputError, must_be
from core.formats.account import Account, Amounts
from core.formats.gis.form import Form, Reading
from core.formats.gis.layers import LINES, Layer
from core.formats.gis.roles import ABSENT, KVA, NONE, PER_KM
from core.formats.report import MOST_NAMED, ImportReport, note
from core.formats.tables.numbers import NOTHING, NUMBER, scaled, with_mark
from core.formats.tables.vocabulary import fold
from core.network import guesses
from core.network.schema import Cell, cell_number
from core.text import mark, tr

#: With the id of a switch, the key of an answer that names its line, or leaves it out.
LINE_OF = "line_of."
#: In these fields a GIS writes 0 for what is not known.
_ZERO_IS_BLANK = (
    *("kv", "secondary_kv", "max_a", "max_kva", "length_km", "v_pu", "sc_mva", "sc_max_mva"),
    *("z_pct", "pickup_a", "earth_pickup_a", "breaking_ka", "emergency_a"),
)


@dataclass(eq=False, slots=True)
class Feature:
    """`cells` has the fields that hold data. Ohms per km are under `r_ohm_per_km` and so on."""

    id: str
    layer: Layer
    row: int
    cells: dict[str, Any]
    #: What was guessed about it: sentences of `guesses`, each with the ids that it names.
    doubts: dict[str, dict[str, None]] = field(default_factory=dict)

    @property
    def shape(self) -> Any:
        return None if self.layer.shapes is None else self.layer.shapes[self.row]

    @property
    def is_line(self) -> bool:
        return self.layer.shape == LINES

    @property
    def kv(self) -> float:
        """It is 0 if it is not known."""
        return float(self.cells.get("kv", 0.0))

    @property
    def circuit(self) -> str:
        return str(self.cells.get("feeder", ""))

    @property
    def is_open(self) -> bool:
        return self.cells.get("state") == "open"

    def doubt(self, sentence: str, *ids: str) -> None:
        self.doubts.setdefault(sentence, {}).update(dict.fromkeys(ids))

    def assumed(self) -> str:
        """Return its cell `assumed`."""
        parts = (text.format(names=_some(sorted(ids))) for text, ids in self.doubts.items())
        return " ".join(filter(None, [self.cells.get("assumed"), *parts]))

    def describe(self, row: dict[str, Any], account: Account) -> None:
        """Say that a row of ours comes from it, so that what was not read of it marks the row."""
        held = [
            name for name in self.layer.unread if self.layer.columns[name][self.row] is not None
        ]
        if held:
            account.describes(row, self.layer.name, held)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.layer.place(self.row)}: {cause}")

    def amounts(self, role: str) -> Amounts:
        kw = self.cells.get("p_kw", 0.0)
        if role == "generators":
            return Amounts(generation_kw=kw)
        return Amounts(load_kw=kw, customers=self.cells.get("customers", 0.0))


def _some(ids: list[str]) -> str:
    return ", ".join(ids[:MOST_NAMED]) + ", …" * (len(ids) > MOST_NAMED)


def read_features(
    layers: list[Layer], form: Form, report: ImportReport
) -> dict[str, list[Feature]]:
    """Return the features by role, each with an id of its own, and enter the file's totals."""
    found: dict[str, list[Feature]] = defaultdict(list)
    totals = Amounts()
    for layer in layers:
        role, readings = form.roles[layer.name], form.readings[layer.name]
        kind = report.account.kind(layer.name)
        kind.is_read = True
        kind.used.update(each.attribute for each in readings.values())
        unread = report.account.unread()
        layer.unread = [name for name in layer.columns if f"{layer.name}.{name}" in unread]
        features = _features(layer, readings, role)
        if role in ("loads", "transformers", "buses"):
            _complete_loads(features, readings, form, report)
        if role not in ("lines", "switches", "conductors", "regulators"):
            totals = sum((feature.amounts(role) for feature in features), totals)
        layer.columns = {name: layer.columns[name] for name in layer.unread}
        for switch in features if role == "switches" else ():
            if line := form.answers.get(LINE_OF + switch.id):
                switch.cells |= {"kind": ABSENT} if line == NONE else {"branch": line}
        found[role] += _without_repeats(features, role, report)
        if "id" not in readings and role != "sources":
            text = tr("{file} has no ids, so its features go by their rows.", file=layer.origin)
            report.assumed.append(text)
    report.account.totals |= {name: total for name, total in vars(totals).items() if total}
    for role, features in found.items():
        features.sort(key=lambda feature: feature.id)  # So that the order of rows decides nothing.
        _make_ids_unique(features, role, report)
    return found


def _features(layer: Layer, readings: dict[str, Reading], role: str) -> list[Feature]:
    columns = {}
    for name, reading in readings.items():
        is_per_km = reading.unit in PER_KM and not name.endswith("_per_km")
        columns[name + "_per_km" * is_per_km] = _values(layer, reading)
    features, attribute = [], readings["state"].attribute if "state" in readings else ""
    states = layer.columns[attribute] if attribute else [None] * len(layer)
    for row, values in enumerate(zip(*columns.values(), layer.numbers.tolist(), strict=True)):
        cells = {name: v for name, v in zip(columns, values, strict=False) if v is not None}
        features.append(Feature(cells.pop("id", f"{layer.name}-{values[-1]}"), layer, row, cells))
        if role == "switches" and states[row] is None:
            features[-1].doubt(guesses.ANSWERED)
    return features


def _values(layer: Layer, reading: Reading) -> list[Any]:
    own = reading.field
    if not reading.attribute:
        value = cell_number(reading.constant) if own.units else reading.constant
        return [None if own.name in _ZERO_IS_BLANK and not value else value] * len(layer)
    if own.meanings:
        return list(map(reading.meanings.get, layer.texts(reading.attribute)))
    if not own.units:
        return [text or None for text in layer.texts(reading.attribute)]
    cells = layer.columns[reading.attribute]
    numbers: dict[Cell, float | None] = {None: None}
    for cell in dict.fromkeys(cells).keys() - {None}:
        number = _number(cell, reading)
        if number is not None and not (-1e12 if own.is_signed else 0) <= number < 1e12:
            wanted = tr("a number") if math.isnan(number) else tr("at least {low}", low=0)
            cause = must_be(reading.attribute, wanted, cell)
            raise InputError(f"{layer.place(cells.index(cell))}: {cause}")
        is_blank = number is None or (not number and own.name in _ZERO_IS_BLANK)
        numbers[cell] = None if is_blank else scaled(number or 0.0, own.units[reading.unit])
    return list(map(numbers.__getitem__, cells))


def _number(cell: Cell, reading: Reading) -> float | None:
    """Return None for a blank, and NaN for what is no number in the attribute's unit."""
    if not isinstance(cell, str):
        return cell
    if cell.lower() in NOTHING:
        return None
    found = NUMBER.fullmatch(cell)
    if not found or fold(found["unit"] or reading.unit) != fold(reading.unit):
        return math.nan
    number = with_mark(found, reading.decimal_mark)
    return math.nan if number is None else number


def _complete_loads(
    features: list[Feature], readings: dict[str, Reading], form: Form, report: ImportReport
) -> None:
    """Give each load its kW and kvar."""
    factor = cell_number(form.value("power_factor"))
    share = cell_number(form.value("loading_pct")) / 100
    is_in_kva = "p_kw" in readings and readings["p_kw"].unit == KVA
    guessed, blank = False, []
    for feature in features:
        cells = feature.cells
        if share >= 0 and "max_kva" in cells:
            if cells.get("secondary_kv", 0) <= 1:  # A substation's transformer is no load.
                cells["p_kw"] = cells["max_kva"] * share * factor
        elif "p_kw" not in cells:
            blank += [feature.id] * (form.roles[feature.layer.name] == "loads")
        elif is_in_kva and "q_kvar" in cells:
            cells["p_kw"] = math.sqrt(max(cells["p_kw"] ** 2 - cells["q_kvar"] ** 2, 0))
        elif is_in_kva:
            cells["p_kw"] *= factor
        if cells.get("p_kw") and "q_kvar" not in cells:
            cells["q_kvar"], guessed = cells["p_kw"] * math.tan(math.acos(factor)), True
    note(report.assumed, mark("Loads with no power draw none: {names}."), blank)
    if guessed:
        text = tr(
            "Loads with no reactive power have a power factor of {value}.",
            value=form.value("power_factor"),
        )
        report.assumed.append(text)


def _without_repeats(features: list[Feature], role: str, report: ImportReport) -> list[Feature]:
    """Drop what is not built, and each feature that has another's id, data and shape."""
    kept: dict[str, list[Feature]] = defaultdict(list)
    has_ids = bool(features) and not features[0].id.startswith(f"{features[0].layer.name}-")
    # Two loads with no ids may well be alike, but two such lines or switches are one.
    by_shape = not has_ids and role in ("lines", "switches") and features
    keys = _shape_keys(features[0].layer) if by_shape else [feature.id for feature in features]
    for feature, key in zip(features, keys, strict=True):
        name = feature.layer.name
        if ABSENT in (feature.cells.get("state"), feature.cells.get("kind")):
            report.account.drop(name, mark("By the answers, they are no part of the network."))
        elif any(_is_same(feature, other) for other in kept[key][:20]):
            reason = mark("They repeat another feature.")
            report.account.drop(name, reason, 1, feature.amounts(role))
        else:
            kept[key].append(feature)
    return [feature for same in kept.values() for feature in same]


def _shape_keys(layer: Layer) -> list[str]:
    if layer.shapes is None:
        return list(map(str, range(len(layer))))
    return list(map(str, np.round(shapely.bounds(layer.shapes), 2).tolist()))


def _is_same(one: Feature, other: Feature) -> bool:
    if one.cells != other.cells or (one.shape is None) != (other.shape is None):
        return False
    return one.shape is None or one.shape.normalize().equals_exact(other.shape.normalize(), 0.01)


def _make_ids_unique(features: list[Feature], role: str, report: ImportReport) -> None:
    taken, renamed = {feature.id for feature in features}, []
    counts: dict[str, int] = defaultdict(int)
    for feature in features:
        counts[name := feature.id] += 1
        if counts[name] > 1 and role in ("conductors", "buses"):  # Others refer to these.
            raise feature.error(tr("{column} '{value}' is repeated.", column="id", value=name))
        if counts[name] > 1:
            while (new := f"{name} #{counts[name]}") in taken:
                counts[name] += 1
            feature.id = new
            renamed.append(new)
            if role == "switches":
                feature.doubt(guesses.SAME_ID)
    note(report.assumed, mark("Ids that the file repeats were numbered: {names}."), renamed)
