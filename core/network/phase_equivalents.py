"""The cells of `branches` and `buses` that the per-phase tables decide.

A branch with rows in `phase_lines` or `phase_windings` takes its impedance, ratio and phases from
them, and a bus takes its capacitors from its rows in `phase_shunts`. The main tables' own cells
hold the balanced equivalent of those rows. An empty one is filled in, and one that says something
else is a `Disagreement`, since a per-phase study would pass over it.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from core.network.balanced import share_of
from core.network.cells import PHASE_NODES, Pair, matrices_of, read_nodes, read_numbers, read_pairs
from core.network.columns import Flags, Ints
from core.network.lists import Lists, distinct
from core.network.phase_checks import Columns
from core.network.schema import PHASE_KVAR, PHASE_KW, PHASE_SETS, Cell
from core.text import as_typed, tr

#: A cell may be this far from its equivalent, as a share of it, so that it can be rounded.
TOLERANCE = 1e-3
#: These are the voltages of a balanced set, by node. A neutral has none.
_BALANCED = {node: cmath.exp(-2j * math.pi * node / 3) for node in PHASE_NODES}
#: This names a branch's phases from their bits. A branch with none counts as having all.
_BY_BITS = ("abc", "a", "b", "ab", "c", "ac", "bc", "abc")


@dataclass(frozen=True)
class Disagreement:
    """A cell that contradicts its rows in the per-phase table `source`.

    `wanted` is the value that those rows give it, or None if it should be empty.
    """

    table: str
    row: int
    column: str
    given: Cell
    wanted: Cell
    source: str

    @property
    def cause(self) -> str:
        given, wanted = (
            as_typed(float(f"{cell:.6g}")) if isinstance(cell, float) else cell
            for cell in (self.given, self.wanted)
        )
        if wanted is None:
            return tr(
                "{column} is {given}, but its rows in {source} take the place of that. Make the "
                "change in {source}, and empty this cell.",
                column=self.column,
                given=given,
                source=self.source,
            )
        return tr(
            "{column} is {given}, but its rows in {source} make it {wanted}. Make the change in "
            "{source}, and empty this cell to have it follow them.",
            column=self.column,
            given=given,
            wanted=wanted,
            source=self.source,
        )


class _Banks:
    """Sums over the lines and transformers that lie side by side in each branch."""

    def __init__(self, count: int) -> None:
        self.series_s, self.shunt_us = np.zeros((2, count), np.complex128)
        self.phases = np.zeros(count, np.int64)  # as bits
        self.lines, self.transformers, self.shift_deg = np.zeros((3, count))
        #: These add up the ohms of each line's first conductor, and each transformer's ratio.
        self.own_ohm, self.ratio = np.zeros(count, np.complex128), np.zeros(count)

    def add(self, branch: Any, z_ohm: Any, y_us: Any, phases: Any) -> None:
        np.add.at(self.series_s, branch, 1 / np.where(z_ohm, z_ohm, 1e-12))
        np.add.at(self.shunt_us, branch, y_us)
        np.bitwise_or.at(self.phases, branch, phases)


def _bits(nodes: Iterable[int]) -> int:
    return sum(1 << node - 1 for node in set(nodes) if node in PHASE_NODES)


def settle_equivalents(
    columns: Columns, read: Columns, is_given: Callable[[str, str], Flags]
) -> list[Disagreement]:
    """Fill the empty cells in `columns`, and return the given cells that disagree.

    `read` has the values of the per-phase tables' text cells.
    """
    found = []
    for table, column, source, rows, wanted, agrees in _equivalents(columns, read):
        values, given = columns[table][column], is_given(table, column)[rows]
        for at in np.flatnonzero(given & ~agrees).tolist():
            pair = values[rows[at]], wanted[at]
            cells = [PHASE_SETS[value] if column == "phases" else _cell(value) for value in pair]
            found.append(Disagreement(table, int(rows[at]), column, cells[0], cells[1], source[at]))
        values[rows[~given]] = wanted[~given]
    return sorted(found, key=lambda each: (each.table, each.row))


def _cell(value: float) -> Cell:
    return None if math.isnan(value) else float(f"{value:.10g}")


def _equivalents(columns: Columns, read: Columns) -> Iterator[tuple[Any, ...]]:
    """Yield each column that the per-phase tables decide.

    An item is the table and the column, and then four sequences: the deciding table, the row, its
    equivalent value and whether its cell agrees.
    """
    banks = _Banks(len(columns["branches"]["id"]))
    with np.errstate(all="ignore"):
        _add_lines(banks, columns, read)
        _add_transformers(banks, columns)
    if len(rows := np.flatnonzero((abs(banks.series_s) > 0) & np.isfinite(banks.series_s))):
        yield from _of_branches(banks, rows, columns)
    buses, loaded = columns["buses"], np.unique(columns["phase_loads"]["bus"])
    for name in (*PHASE_KW, *PHASE_KVAR):
        blank, source = np.full(len(loaded), np.nan), ["phase_loads"] * len(loaded)
        yield "buses", name, source, loaded, blank, np.isnan(buses[name][loaded])
    rows, kvar = np.unique(columns["phase_shunts"]["bus"]), _shunt_kvar(columns)
    agrees = np.isclose(buses["shunt_kvar"], kvar, TOLERANCE, 1e-3)
    yield "buses", "shunt_kvar", ["phase_shunts"] * len(rows), rows, kvar[rows], agrees[rows]


def _of_branches(banks: _Banks, rows: Ints, columns: Columns) -> Iterator[tuple[Any, ...]]:
    branches, lines, units = columns["branches"], banks.lines[rows], banks.transformers[rows]
    kv, far_kv = (columns["buses"]["kv"][branches[end][rows]] for end in ("from_bus", "to_bus"))
    phases = np.array(list(map(PHASE_SETS.index, _BY_BITS)))[banks.phases[rows]]
    share = share_of(np.array(list(map(len, PHASE_SETS)))[phases], kv != far_kv)
    z_ohm, y_us = share / banks.series_s[rows], banks.shunt_us[rows] / share
    ohm, micro_s = TOLERANCE * abs(z_ohm) + 1e-8 * kv**2, TOLERANCE * abs(y_us) + 1e-6
    # Single-phase lines side by side may also be summed up by their mean.
    mean_ohm = np.where(lines > 1, banks.own_ohm[rows] / np.maximum(lines, 1), np.nan)
    ratio = np.where(units > 0, banks.ratio[rows] / np.maximum(units, 1), 1)
    blank = np.full(len(rows), np.nan)
    source = ["phase_windings" if count else "phase_lines" for count in units.tolist()]
    for name, wanted, slack, other in (
        ("r_ohm", np.maximum(z_ohm.real, 0), ohm, mean_ohm.real),
        ("x_ohm", z_ohm.imag, ohm, mean_ohm.imag),
        ("b_us", y_us.imag, micro_s, blank),
        ("g_us", y_us.real, micro_s, blank),
        ("ratio", ratio, 1e-4, blank),
        ("shift_deg", banks.shift_deg[rows], 0.01, blank),
        ("phases", phases, 0, blank),
        ("r0_ohm", blank, 0, blank),
        ("x0_ohm", blank, 0, blank),
    ):
        given = branches[name][rows]
        agrees = (np.fmin(abs(given - wanted), abs(given - other)) <= slack) | np.isnan(given)
        yield "branches", name, source, rows, wanted + 0, agrees


def _add_lines(banks: _Banks, columns: Columns, read: Columns) -> None:
    """Add each line as the impedance that balanced voltages meet. A lone neutral adds nothing."""
    lines, (texts, which) = read["phase_lines"], distinct(columns["phase_lines"]["from_nodes"])
    alike = Lists.grouped(which, np.arange(len(which)), len(texts))
    for at, nodes in enumerate(map(read_nodes, texts)):
        if not (pattern := np.array([_BALANCED.get(node, 0) for node in nodes])).any():
            continue
        r_ohm, x_ohm, b_us = (
            matrices_of(lines[name], alike[at], len(nodes)) for name in ("r_ohm", "x_ohm", "b_us")
        )
        z_ohm = r_ohm + 1j * x_ohm + 1e-13 * np.eye(len(nodes))
        usable = abs(np.linalg.det(z_ohm)) > 0  # The flow names any that has no inverse.
        series_s = np.full(len(z_ohm), np.nan, complex)
        series_s[usable] = np.linalg.solve(z_ohm[usable], pattern) @ pattern.conj() / 3
        shunt_us = 1j * (b_us @ pattern @ pattern.conj()).real / 3
        branch, series_ohm = columns["phase_lines"]["branch"][alike[at]], 1 / series_s
        series_ohm.real = np.maximum(series_ohm.real, 0)
        banks.add(branch, series_ohm, shunt_us, _bits(nodes))
        np.add.at(banks.own_ohm, branch, z_ohm[:, 0, 0])
        np.add.at(banks.lines, branch, 1)


def _across(pair: Pair) -> complex:
    return _BALANCED.get(pair[0], 0) - _BALANCED.get(pair[1], 0)


def _add_transformers(banks: _Banks, columns: Columns) -> None:
    """Add each transformer as it is seen from its first winding.

    A transformer between three buses is a star of them around an internal bus. The first arm has
    its idle loss, and each other arm has the whole ratio from the first winding to its own.
    """
    table = {
        key: cells if isinstance(cells, tuple) else cells.tolist()
        for key, cells in columns["phase_windings"].items()
    }
    pairs, x_pct = list(map(read_pairs, table["nodes"])), list(map(read_numbers, table["x_pct"]))
    kv, internal, bus = columns["buses"]["kv"], columns["buses"]["internal"], table["bus"]
    is_between = [set(each[0]) <= set(PHASE_NODES) for each in pairs]
    pu = [
        max(float(rated * tap * (1 if between else math.sqrt(3)) / kv[at]), 1e-30)
        for rated, tap, between, at in zip(table["kv"], table["tap"], is_between, bus, strict=True)
    ]
    units: dict[str, list[int]] = defaultdict(list)
    stars: dict[int, list[int]] = defaultdict(list)
    for row, name in enumerate(table["transformer"]):
        units[name].append(row)
    leads, shares = _in_series(units.values(), pairs, table["kv"], bus)
    for row in leads:
        pu[row] /= shares[row]
    for first, *others in units.values():
        others = [row for row in others if row in leads or row not in shares]
        if internal[bus[first]] and not table["ground_ppm"][first] and len(others) == 1:
            stars[bus[first]] += others
    found = []
    for rows in units.values():
        head, own = rows[0], next(row for row in rows if bus[row] != bus[rows[0]])
        nodes, idle = [node for pair in pairs[head] for node in pair], rows
        if own in (arms := stars.get(bus[head], [])):
            head, idle = arms[0], arms if own == arms[0] else []
            nodes = [node for pair in pairs[head] for node in pair] if idle else nodes
        near = [bus[row] == bus[rows[0]] for row in rows]
        z_pct = _short_circuit_pct(
            [table["r_pct"][row] for row in rows],
            [x_pct[row] for row in rows],
            [shares.get(row, 1 / near.count(side)) for row, side in zip(rows, near, strict=True)],
        )
        base_ohm = (pu[own] * float(kv[bus[rows[0]]])) ** 2 * 1000 / float(table["kva"][rows[0]])
        y_pct = sum(complex(table["no_load_pct"][r], -table["magnetising_pct"][r]) for r in idle)
        branch = table["branch"][own]
        found.append((branch, z_pct / 100 * base_ohm, y_pct * 1e4 / base_ohm, _bits(nodes)))
        turns = len(pairs[head]) == 3 and is_between[head] != is_between[own]
        turns = turns or head in leads or own in leads
        if turns and not banks.transformers[branch] and (across := _across(pairs[head][0])):
            shift = cmath.phase(
                _across(pairs[own][0]) / across * leads.get(head, 1) / leads.get(own, 1)
            )
            banks.shift_deg[branch] = round(math.degrees(shift), 6)
        banks.transformers[branch] += 1
        banks.ratio[branch] += pu[head] / pu[own]
    if found:
        banks.add(*map(np.array, zip(*found, strict=True)))


def _in_series(
    units: Iterable[list[int]], pairs: list[tuple[Pair, ...]], kv: Any, bus: Any
) -> tuple[dict[int, complex], dict[int, float]]:
    """Find the windings that go on in another row's coils, as the first half of a zigzag does.

    Return for each the voltage of both over its own, and for both rows their share of that voltage.
    """
    leads, shares = dict[int, complex](), dict[int, float]()
    for rows in (rows for rows in units if len(rows) > 2 and len(pairs[rows[0]]) == 3):
        for main, tail in combinations(rows, 2):
            is_inside = set(PHASE_NODES).isdisjoint(node for pair in pairs[tail] for node in pair)
            inner, sign = max(pairs[main][0]), 1 if pairs[main][0][0] in PHASE_NODES else -1
            cores = [core for core, pair in enumerate(pairs[tail]) if inner in pair]
            if is_inside and bus[main] == bus[tail] and len(cores) == 1:
                sign *= 1 if pairs[tail][cores[0]][0] == inner else -1
                both_kv = kv[main] + sign * kv[tail] * _BALANCED[cores[0] + 1] / _BALANCED[1]
                if both_kv:
                    leads[main] = both_kv / kv[main]
                    shares |= {row: kv[row] / abs(both_kv) for row in (main, tail)}
    return leads, shares


def _short_circuit_pct(
    r_pct: list[float], x_pct: list[list[float]], shares: list[float]
) -> complex:
    """Return the short-circuit impedance between a transformer's two buses.

    Each winding carries a share of the load, as half of a centre-tapped one does.
    """
    count, whole = len(r_pct), sum(map(sum, x_pct))
    z_pct = 0j
    for at, share in enumerate(shares):
        own = sum(x_pct[at]) + sum(later[at] for later in x_pct[at + 1 :])
        star_x = (own - whole / (count - 1)) / (count - 2) if count > 2 else whole / 2
        z_pct += complex(r_pct[at], star_x) * share**2
    return z_pct


def _shunt_kvar(columns: Columns) -> Any:
    """Return the kvar that each bus's steps that are on give at the nominal voltage."""
    shunts, kv = columns["phase_shunts"], columns["buses"]["kv"]
    b_us = []
    cells = map(read_pairs, shunts["nodes"]), map(read_numbers, shunts["b_us"])
    for pairs, each in zip(*cells, strict=True):
        by_pair = each * len(pairs) if len(each) == 1 else each
        b_us.append(sum(b * abs(_across(p)) ** 2 for p, b in zip(pairs, by_pair, strict=False)))
    share_on = np.minimum(shunts["steps_on"] / shunts["steps"], 1)
    return np.bincount(shunts["bus"], np.array(b_us) * share_on, len(kv)) * kv**2 / 3000
