"""Branches given by a conductor type and a length, in place of ohms.

The two columns count only in a network that has conductor types: elsewhere they are the user's own.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

from core.network.schema import Cell, Column, cell_number, cell_text
from core.network.tables import ConductorTypes
from core.text import tr

TYPE, LENGTH = Column("conductor_type", "text", ""), Column("length_km", default=math.nan, low=0)
#: A type fills the empty cells of these columns of `branches`.
FILLED = ("r_ohm", "x_ohm", "b_us", "max_a")


def by_type(
    types: ConductorTypes, branches: Mapping[str, Sequence[Cell]]
) -> Iterator[tuple[int, dict[str, float] | tuple[str, str]]]:
    """Yield each row that names a type, with the values it gives, or the wrong column and why."""
    lengths = branches.get(LENGTH.name, ())
    for row, name in enumerate(map(cell_text, branches.get(TYPE.name, ())) if len(types) else ()):
        length_km = cell_number(lengths[row] if row < len(lengths) else None)
        if name and name not in types.index:
            yield row, (TYPE.name, tr("'{id}' is an unknown conductor type.", id=name))
        elif name and not 0 <= length_km < 1e6:
            yield row, (LENGTH.name, tr("a conductor type needs a length in length_km."))
        elif name:
            at = types.index[name]
            per_km = types.r_ohm_per_km[at], types.x_ohm_per_km[at], types.b_us_per_km[at]
            values = *(float(each) * length_km for each in per_km), float(types.max_a[at])
            yield row, dict(zip(FILLED, values, strict=True))
