"""A layer that holds several kinds of feature becomes one layer for each kind."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from core.formats.gis.layers import POINTS, SHAPES, TABLE, Layer
from core.formats.gis.roles import ROLES, words_of
from core.formats.tables.vocabulary import CHOICES, by_word, fold

#: An attribute with more different values than this does not say what kind each feature is.
MOST_KINDS = 20
_ROLE_OF = by_word({name: role.words for name, role in ROLES.items() if name != "conductors"})
_SWITCH_KINDS = by_word(CHOICES["kind"])
#: The fields that only one kind of point has, with the role that has them. The first one decides.
_TELLING = (
    ("switches", ("state", "kind")),
    ("generators", ("max_kva",)),
    ("loads", ("p_kw",)),
    ("capacitors", ("shunt_kvar",)),
)


def split(layers: Sequence[Layer]) -> list[Layer]:
    """Return the layers with one geometry and one kind each, under names that are all different."""
    found, taken = [], {layer.name for layer in layers}
    for layer in layers:
        taken.discard(layer.name)
        for part in _parts(layer):
            while part.name in taken:
                part.name = f"{layer.name} {part.name}"
            taken.add(part.name)
            found.append(part)
    return found


def _parts(layer: Layer) -> list[Layer]:
    if layer.shape == TABLE:
        return [layer]
    is_mixed = len(_shapes(layer)) > 1
    if not is_mixed and not words_of(layer.name).isdisjoint(_ROLE_OF):
        return [layer]
    if named := _by_named_kind(layer):
        return [part for each in named for part in _by_shape(each)]
    return [
        part
        for each in _by_shape(layer)
        for part in (_by_attributes(each) if is_mixed and each.shape == POINTS else [each])
    ]


def _shapes(layer: Layer) -> list[str]:
    """Return the kinds of geometry in a layer, the commonest first."""
    counts = Counter(shapely.get_dimensions(layer.shapes).tolist())
    return [SHAPES[each] for each, _ in counts.most_common() if each >= 0]


def _grouped(layer: Layer, keys: Sequence[str]) -> dict[str, Layer]:
    rows = defaultdict(list)
    for row, key in enumerate(keys):
        rows[key].append(row)
    return {key: layer.take(np.array(own)) for key, own in rows.items()}


def _by_shape(layer: Layer) -> list[Layer]:
    if len(shapes := _shapes(layer)) < 2:
        return [replace(layer, shape=shapes[0]) if shapes else replace(layer, shape=TABLE)]
    dimensions = shapely.get_dimensions(layer.shapes).tolist()
    parts = _grouped(layer, [SHAPES[each] if each >= 0 else shapes[0] for each in dimensions])
    return [replace(part, name=f"{layer.name}_{key}", shape=key) for key, part in parts.items()]


def _by_named_kind(layer: Layer) -> list[Layer]:
    """Split by an attribute whose values name two roles or more, as `switch` and `load` do."""
    for attribute, cells in layer.columns.items():
        if len(values := set(cells)) > MOST_KINDS:
            continue
        words = {value: fold(str(value)) for value in values}
        kinds = {value for value, word in words.items() if word in _SWITCH_KINDS}
        roles = {_ROLE_OF[word] for word in words.values() if word in _ROLE_OF}
        if len(roles | {"switches" for _ in kinds}) < 2:
            continue
        keys = ["switches" if cell in kinds else str(cell or layer.name) for cell in cells]
        parts = _grouped(layer, keys)
        for key, part in parts.items():
            part.name = key
            if not (kinds and key == "switches"):  # There it tells the kind of switch too.
                del part.columns[attribute]
        return list(parts.values())
    return []


def _by_attributes(layer: Layer) -> list[Layer]:
    """Split points by the attributes that they fill. What each part holds is then asked."""
    keys = [layer.name] * len(layer)
    for role, names in reversed(_TELLING):
        fields = [each for each in ROLES[role].fields if each.name in names]
        own = [a for a in layer.columns if any(f.named(a)[0] in (0, 1) for f in fields)]
        for attribute in own:
            for row, cell in enumerate(layer.columns[attribute]):
                if cell is not None:
                    keys[row] = f"{layer.name}_{own[0]}"
    if len(parts := _grouped(layer, keys)) < 2:
        return [layer]
    return [replace(part, name=key) for key, part in parts.items()]
