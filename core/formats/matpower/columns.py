"""The matrices of a MATPOWER case by their columns' names, with the account of what is read."""

import numpy as np

from core.formats.account import Account, Kind
from core.formats.matpower.script import INDEX_FUNCTIONS, Value
from core.network.columns import Floats
from core.text import mark

_BUS_TYPES = ("PQ", "PV", "REF", "NONE")
#: This gives each matrix's columns in order.
COLUMNS = {
    matrix: sorted(numbers.keys() - _BUS_TYPES, key=numbers.__getitem__)
    for matrix, function in (("bus", "idx_bus"), ("branch", "idx_brch"), ("gen", "idx_gen"))
    for numbers in [INDEX_FUNCTIONS[function]]
}
#: These are the tables that PowerModels adds to a case, each with its columns in order.
EXTENSIONS = {
    "switch": ["f_bus", "t_bus", "psw", "qsw", "state", "thermal_rating", "status"],
    "storage": [
        *("storage_bus", "ps", "qs", "energy", "energy_rating", "charge_rating"),
        *("discharge_rating", "charge_efficiency", "discharge_efficiency", "thermal_rating"),
        *("qmin", "qmax", "r", "x", "p_loss", "q_loss", "status"),
    ],
}
#: Version 1 of the format has these columns after the ones that version 2 added.
_ADDED_IN_2 = {"branch": COLUMNS["branch"][11:13], "gen": COLUMNS["gen"][10:21]}
_IRRELEVANT = {
    mark("They only name or group elements, or say how data are stored."): (
        "areas gentype genfuel bus.BUS_AREA bus.ZONE gen.MBASE"
    ),
    mark("They are the costs, limits and prices of an optimal dispatch."): (
        "gencost dclinecost reserves *.MU_* bus.LAM_? branch.ANGM?? gen.RAMP_* gen.APF"
        " storage.energy* storage.*charge_* storage.qm?? time_elapsed"
    ),
    mark("They are results, and the voltages and the loss are compared instead."): (
        "branch.Q[FT] switch.?sw success et iterations f order"
    ),
}


class Row:
    """A row of a matrix, which notes each column that is looked up. A missing column holds 0."""

    __slots__ = ("_cells", "_kind", "_places")

    def __init__(self, kind: Kind, places: dict[str, int], cells: list[float]) -> None:
        self._kind, self._places, self._cells = kind, places, cells

    def __getitem__(self, name: str) -> float:
        self._kind.used.add(name)
        return self._cells[self._places[name]] if name in self._places else 0.0

    def held(self) -> list[str]:
        return [name for name, at in self._places.items() if self._cells[at]]


def rows_of(account: Account, matrix: str, value: Floats, is_version_1: bool) -> list[Row]:
    """Return a matrix's rows, and enter them in the account.

    A cell holds data unless it is 0. A column that MATPOWER does not know goes by its number.
    """
    left_out = _ADDED_IN_2.get(matrix, []) if is_version_1 else []
    names = [name for name in (COLUMNS | EXTENSIONS)[matrix] if name not in left_out][
        : value.shape[1]
    ]
    names += [str(at + 1) for at in range(len(names), value.shape[1])]
    kind, places = account.kind(matrix), {name: at for at, name in enumerate(names)}
    kind.rows = 0  # `enter_fields` has counted those of an extension.
    counts = np.count_nonzero(value, axis=0).tolist()
    kind.enter_table(len(value), dict(zip(names, counts, strict=True)))
    return [Row(kind, places, cells) for cells in value.tolist()]


def enter_fields(account: Account, variables: dict[str, Value]) -> None:
    """Enter each field of the case but its three matrices, which `rows_of` enters."""
    account.declare_irrelevant(_IRRELEVANT)
    for name, value in variables.items():
        struct, _, field = name.partition(".")
        if struct == "mpc" and field and field not in COLUMNS:
            is_table = isinstance(value, list | np.ndarray)
            account.kind(field).rows += len(value) if is_table else 1
