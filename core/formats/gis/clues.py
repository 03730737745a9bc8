"""What the names and values of a layer's attributes tell of their meaning."""

from collections.abc import Sequence

from core.formats.gis.layers import Outline
from core.formats.gis.roles import ROLES, Field
from core.formats.tables.numbers import NUMBER, TWO_WAYS
from core.formats.tables.vocabulary import FLAGS, by_word, fold
from core.network.schema import cell_number

#: An attribute with more different values than this does not hold states, kinds or phases.
MOST_MEANINGS = 40
#: If most lines are longer than this, their lengths are not in the km that they claim.
MOST_USUAL_KM = 50.0
_OPEN_IF_TRUE = ("open", "isopen", "normallyopen", "normallyop", "aberta", "aberto")
_CLOSED_IF_TRUE = ("closed", "isclosed", "fechada", "fechado")
_LIKELY_STATES = by_word({"open": "a o na no aus", "closed": "f c ein"})


def can_hold(layer: Outline, own: Field, attribute: str) -> bool:
    values = layer.values[attribute]
    if own.units:
        return attribute not in layer.typed or any(map(NUMBER.fullmatch, values))
    return not own.meanings or len(values) <= MOST_MEANINGS


def rank_of(layer: Outline, own: Field, attribute: str) -> float | None:
    """Return how surely an attribute is this field: 0 by our own name, and 2 by a mere hint."""
    if not can_hold(layer, own, attribute):
        return None
    rank, values = own.named(attribute)[0], layer.values[attribute]
    if rank == 1 and own.name == "id" and fold(attribute)[:2] in ("na", "no", "nu"):
        return 1.5  # A name yields to a code.
    are_plain = (likely_meaning(own, attribute, value, values)[1] for value in values if value)
    if rank in (2, None) and own.name in ("state", "kind") and all(are_plain):
        return 1.5 if rank else 3
    if rank is None and own.name == "state":
        likely = {likely_meaning(own, attribute, value, values)[0] for value in values if value}
        return 4 if likely == {"open", "closed"} else None
    if own.name == "conductor_type" and rank == 2:
        return None if {"rohm", "rohmperkm", "rohmkm"} & set(map(fold, layer.values)) else 2
    return rank


def likely_meaning(
    own: Field, attribute: str, value: str, values: Sequence[str]
) -> tuple[str, bool]:
    """Return what a value most likely means, and whether there is no doubt of it."""
    word = "" if value.startswith("-") else fold(value)
    if found := by_word(dict.fromkeys(own.meanings, "") | dict(own.values)).get(word):
        return found, True
    if own.name != "state":
        return "", False
    if word in ("na", "no") and {"nc", "nf"} & set(map(fold, values)):
        return "open", True
    if (flag := by_word(FLAGS).get(word)) and fold(attribute) in _OPEN_IF_TRUE + _CLOSED_IF_TRUE:
        return "open" if (flag == "yes") == (fold(attribute) in _OPEN_IF_TRUE) else "closed", True
    return _LIKELY_STATES.get(word, ""), False


def unit_shown(own: Field, values: Sequence[str]) -> str:
    """Return the unit that the values themselves leave in no doubt, if there is one."""
    matches = [found for value in values if (found := NUMBER.fullmatch(value))]
    written = {fold(found["unit"] or "") for found in matches}
    if unit := next((each for each in own.units if {fold(each)} == written), ""):
        return unit
    numbers = [number for number in map(cell_number, values) if number > 0]
    if "kV" in own.units and numbers and not any(map(TWO_WAYS.fullmatch, values)):
        return "kV" if max(numbers) < 100 else "V" if max(numbers) > 1000 else ""
    if "kA" in own.units and numbers and min(numbers) > 5:
        return "A"
    return "pu" if "pu" in own.units and max(numbers, default=1) < 2 else ""


def unit_named(own: Field, attribute: str, values: Sequence[str]) -> tuple[str, bool]:
    """Return an attribute's likely unit, and whether its name and its values leave no doubt."""
    named, shown = own.named(attribute)[1], unit_shown(own, values)
    numbers = sorted(number for number in map(cell_number, values) if number > 0)
    usual = numbers[len(numbers) // 2] if numbers else 0.0
    if named == "kV" and usual > 1000:
        return "V", False
    if named == "km" and usual > MOST_USUAL_KM:
        return "m", False
    return named or shown, bool(named or shown)


def has_impedance(layer: Outline) -> bool:
    fields = (each for each in ROLES["lines"].fields if each.name in ("r_ohm", "conductor_type"))
    return any(rank_of(layer, own, name) in (0, 1) for own in fields for name in layer.values)


def role_by_attributes(layer: Outline) -> str:
    telling = {"state": "switches", "secondary_kv": "transformers", "sc_mva": "sources"}
    telling |= {"v_pu": "sources", "p_kw": "loads", "shunt_kvar": "capacitors"}
    for name, role in telling.items():
        own = next(each for each in ROLES[role].fields if each.name == name)
        if any(rank_of(layer, own, attribute) is not None for attribute in layer.values):
            return role
    return ""
