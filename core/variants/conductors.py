"""The conductors that a change can use: the network's types, and those that its lines have."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from core.errors import InputError
from core.network.cells import PHASE_NODES, read_matrices, read_nodes
from core.network.conductors import TYPE
from core.network.lists import distinct
from core.network.model import Complexes, Floats, Ints, Network
from core.network.schema import PHASE_SETS, cell_text
from core.text import joined, listing, number, tr
from core.variants.geometry import geometry_of

#: Lines of one rating have the same conductor if their ohms for each km are this close.
ALIKE = 1.03


@dataclass(frozen=True)
class Conductor:
    """Figures are for each km, in the positive sequence and the zero sequence."""

    id: str
    z_ohm: complex
    z0_ohm: complex
    b_us: float
    b0_us: float
    max_a: float
    emergency_a: float = math.nan
    price_per_km: float = math.nan
    is_type: bool = False  # it is a row of `conductor_types`
    used_at_kv: tuple[float, ...] = ()
    line_kind: int = 0

    @property
    def label(self) -> str:
        """The id of one that the lines gave holds its figures already."""
        if not self.is_type:
            return self.id
        rating = tr("{value} A", value=number(self.max_a)) if math.isfinite(self.max_a) else ""
        ohms = tr("{value} Ω/km", value=number(self.z_ohm.real, 3))
        return joined([self.id, " (", joined([rating, ohms], "; "), ")"], "")


@dataclass(frozen=True, eq=False)
class Catalogue:
    conductors: dict[str, Conductor]
    of_branch: dict[str, str]  # the id of each line's conductor, where that is known

    def at(self, kv: float) -> list[Conductor]:
        """Return those that lines have at a voltage or that none has, the smallest first."""
        every = self.conductors.values()
        own = [each for each in every if kv in each.used_at_kv or not each.used_at_kv]
        return sorted(own or every, key=lambda each: (each.max_a, -each.z_ohm.real))

    def named(self, name: str) -> Conductor:
        """Look a conductor up by its id, or by that of a line which has it."""
        if found := self.conductors.get(name) or self.conductors.get(self.of_branch.get(name, "")):
            return found
        text = tr(
            "There is no conductor '{id}'. Add it to conductor_types, or take one of: {names}.",
            id=name[:60],
            names=listing(self.conductors),
        )
        raise InputError(text)


@dataclass(frozen=True, eq=False)
class LineFigures:
    """By branch: the sequence figures of its whole length, and the number of its phases."""

    z_ohm: Complexes
    z0_ohm: Complexes
    b_us: Floats
    b0_us: Floats
    phases: Ints


def line_figures(network: Network) -> LineFigures:
    """A line with a matrix has the figures of its phases, as if they were transposed."""
    branches, lines = network.branches, network.phase_lines
    z_ohm, b_us, b0_us = branches.r_ohm + 1j * branches.x_ohm, *np.tile(branches.b_us, (2, 1))
    z0_ohm = np.where(np.isnan(branches.r0_ohm), branches.r_ohm, branches.r0_ohm) + 1j * np.where(
        np.isnan(branches.x0_ohm), branches.x_ohm, branches.x0_ohm
    )
    phases = np.array(list(map(len, PHASE_SETS)))[branches.phases]
    texts, which = distinct(lines.from_nodes)
    for at, nodes in enumerate(map(read_nodes, texts)):
        if not len(own := np.flatnonzero(np.isin(nodes, PHASE_NODES))):
            continue
        rows = np.flatnonzero(which == at)
        r, x, b = (
            read_matrices((column[row] for row in rows), len(nodes))[:, own[:, None], own]
            for column in (lines.r_ohm, lines.x_ohm, lines.b_us)
        )
        branch = lines.branch[rows]
        z_ohm[branch], z0_ohm[branch] = sequences(r + 1j * x)
        b_us[branch], b0_us[branch] = sequences(b)
        phases[branch] = len(own)
    return LineFigures(z_ohm, z0_ohm, b_us, b0_us, phases)


def sequences(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the positive and the zero sequence of a matrix of phases, or of a stack of them."""
    order = matrices.shape[-1]
    own = np.trace(matrices, axis1=-2, axis2=-1) / order
    mutual = (matrices.sum(axis=(-2, -1)) - order * own) / max(order * (order - 1), 1)
    return own - mutual, own + 2 * mutual


@lru_cache(maxsize=4)
def catalogue_of(network: Network) -> Catalogue:
    types, geometry, figures = network.conductor_types, geometry_of(network), line_figures(network)
    named = network.extras.get("branches", {}).get(TYPE.name) or [""] * len(network.branches)
    type_of = np.array([types.index.get(cell_text(name), -1) for name in named], np.int64)
    lines, found, of_branch = np.flatnonzero(geometry.is_line), {}, dict[str, str]()
    for rows in _alike(network, figures, lines[type_of[lines] < 0]):
        conductor = _of_lines(network, figures, rows)
        found[conductor.id] = conductor
        of_branch |= dict.fromkeys(network.branches.ids(rows), conductor.id)
    for at, name in enumerate(types.id):
        rows = lines[type_of[lines] == at]
        like = _of_lines(network, figures, rows if len(rows) else lines)
        z_ohm = complex(types.r_ohm_per_km[at], types.x_ohm_per_km[at])
        earth_ohm, b_us = like.z0_ohm - like.z_ohm, float(types.b_us_per_km[at])
        if not len(rows) or z_ohm.real + earth_ohm.real < 0:
            earth_ohm = complex(max(earth_ohm.real, 0), max(earth_ohm.imag, 0))
        found[name] = Conductor(
            name, z_ohm, z_ohm + earth_ohm, b_us, b_us, float(types.max_a[at]),
            price_per_km=float(types.price_per_km[at]), is_type=True,
        )  # fmt: skip
        if len(rows):
            emergency_a = like.emergency_a if like.max_a == types.max_a[at] else math.nan
            found[name] = replace(
                found[name],
                emergency_a=emergency_a,
                used_at_kv=like.used_at_kv,
                line_kind=like.line_kind,
            )
        of_branch |= dict.fromkeys(network.branches.ids(rows), name)
    return Catalogue(found, of_branch)


def _alike(network: Network, figures: LineFigures, lines: Ints) -> Iterator[Ints]:
    """Group the lines that have the most phases at their voltage by their conductor.

    Where lengths are estimates, so are the ohms for each km, and only the rating tells them apart.
    """
    geometry, branches = geometry_of(network), network.branches
    kv = network.buses.kv[branches.from_bus]
    for level in np.unique(kv[lines]):
        is_there = geometry.is_line & (kv == level)
        is_fit = figures.phases == figures.phases[is_there].max()
        if (is_there & is_fit & geometry.is_stated).any():
            is_fit &= geometry.is_stated
        lines = lines[is_fit[lines] | ~is_there[lines]]
    per_km = figures.z_ohm.real / np.where(
        geometry.is_stated & geometry.is_line, geometry.km, np.inf
    )
    lines = lines[np.lexsort((per_km[lines], branches.max_a[lines]))]
    first = 0
    for at, row in enumerate(lines.tolist()):
        head = lines[first]
        if branches.max_a[row] != branches.max_a[head] or per_km[row] > ALIKE * per_km[head]:
            yield lines[first:at]
            first = at
    if len(lines):
        yield lines[first:]


def _of_lines(network: Network, figures: LineFigures, rows: Ints) -> Conductor:
    """Return the median of these lines, under a name that gives its rating and resistance."""
    if not len(rows):
        return Conductor("", 0j, 0j, 0.0, 0.0, math.inf)
    branches = network.branches
    used_at_kv = tuple(np.unique(network.buses.kv[branches.from_bus[rows]]).tolist())
    rows = rows[figures.phases[rows] == figures.phases[rows].max()]
    km = geometry_of(network).km[rows]

    def per_km(values: np.ndarray) -> complex:
        return complex(*(np.median(part[rows] / km) for part in (values.real, values.imag)))

    z_ohm, max_a = per_km(figures.z_ohm), float(np.median(branches.max_a[rows]))
    return Conductor(
        f"{max_a:.0f}A-" * math.isfinite(max_a) + f"R{z_ohm.real:.3g}",
        z_ohm,
        z_ohm + per_km(figures.z0_ohm - figures.z_ohm),
        per_km(figures.b_us).real,
        per_km(figures.b0_us).real,
        max_a,
        float(np.sort(branches.emergency_a[rows])[len(rows) // 2]),
        used_at_kv=used_at_kv,
        line_kind=int(np.bincount(branches.line_kind[rows]).argmax()),
    )
