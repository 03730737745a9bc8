"""Another conductor over a route."""

import math

import numpy as np

from core.errors import InputError
from core.network import guesses
from core.network.cells import PHASE_NODES, read_matrices, read_nodes
from core.network.conductors import TYPE
from core.network.failures import branch_failures
from core.network.schema import FAILURE_COLUMNS, Cell
from core.text import joined, listing, number, tr
from core.variants.changes import Reconductor, Work
from core.variants.conductors import Conductor, sequences
from core.variants.geometry import route_between
from core.variants.lines import branch_cells, matrix_cells, type_failures
from core.variants.site import MadeError, Site, by_sequence, cell_of


def reconductor(site: Site, change: Reconductor) -> Work:
    """Switches and regulators on the route stay, as do the lines that have this conductor."""
    network, geometry = site.network, site.geometry
    conductor, route = site.catalogue.named(change.conductor), _route(site, change)
    if not (lines := [row for row in route if geometry.is_line[row]]):
        raise InputError(tr("The route has no line, but only switches or transformers."))
    ids, had = network.branches.id, site.catalogue.of_branch
    if not (rows := [row for row in lines if had.get(ids[row]) != conductor.id]):
        raise MadeError(tr("The route has conductor '{id}' already.", id=conductor.id))
    matrices: dict[str, dict[str, Cell]] = {}
    branches = {}
    failures = np.column_stack(branch_failures(network, geometry.km))
    for row in rows:
        km, own = float(geometry.km[row]), np.flatnonzero(network.phase_lines.branch == row)
        matrices |= {
            network.phase_lines.id[at]: _matrix(site, at, conductor, km) for at in own.tolist()
        }
        cells = branch_cells(site, conductor, km, bool(len(own)), bool(geometry.is_stated[row]))
        cells |= _failure_cells(site, row, conductor, failures[row], bool(cells.get(TYPE.name)))
        if math.isfinite(conductor.max_a) and guesses.RATING in network.branches.assumed[row]:
            others = network.branches.assumed[row].replace(guesses.RATING, "")
            cells["assumed"] = guesses.together([others])
        branches[ids[row]] = cells
    site.set("branches", branches)
    if matrices:
        site.set("phase_lines", matrices)
    km, is_estimate = float(geometry.km[rows].sum()), not geometry.is_stated[rows].all()
    price = site.prices.of_line(conductor, km, False)
    price = price._replace(assumed=price.assumed or is_estimate).unless(change.price)
    weaker = int((network.branches.max_a[rows] > conductor.max_a).sum())
    sentence = joined(
        [
            _sentence(change, conductor, km, list(branches)),
            tr("The data give no lengths, so they are estimated.") if is_estimate else None,
            tr("Lines whose rating this lowers: {count}.", count=weaker) if weaker else None,
        ]
    )
    return Work(sentence, *price, tuple(branches), km)


def _route(site: Site, change: Reconductor) -> list[int]:
    ends = change.from_bus, change.to_bus
    if change.branches and not any(ends):
        rows = site.network.branch_rows(change.branches, tr("Route"))
        return list(dict.fromkeys(rows.tolist()))
    if change.branches or not all(ends):
        raise InputError(tr("Give a route either by its branches or by the buses at its two ends."))
    return route_between(site.network, *map(site.bus, ends))


def _matrix(site: Site, row: int, conductor: Conductor, km: float) -> dict[str, Cell]:
    """A neutral wire stays, and so do the couplings, which the places on the pole decide."""
    lines = site.network.phase_lines
    nodes = read_nodes(lines.from_nodes[row])
    r, x, b_us = read_matrices((lines.r_ohm[row], lines.x_ohm[row], lines.b_us[row]), len(nodes))
    z_ohm, phases = r + 1j * x, np.flatnonzero(np.isin(nodes, PHASE_NODES))
    if len(phases) == len(nodes):
        z_ohm = by_sequence(conductor.z_ohm, conductor.z0_ohm, len(nodes)) * km
        b_us = by_sequence(conductor.b_us, conductor.b0_us, len(nodes)) * km
    elif len(phases):  # With one phase, its coupling to the neutral stands for that between phases.
        block = z_ohm[np.ix_(phases, phases)] if len(phases) > 1 else z_ohm
        z_ohm[phases, phases] += conductor.z_ohm * km - sequences(block)[0]
    return matrix_cells(z_ohm, b_us)


def _failure_cells(
    site: Site, row: int, conductor: Conductor, before: np.ndarray, follows_type: bool
) -> dict[str, Cell]:
    """A line's own figures stay. Those of its old type stay too, unless the new type has some."""
    cells: dict[str, Cell] = {}
    new = type_failures(site, conductor, float(site.geometry.km[row]))
    for column, old, typed in zip(FAILURE_COLUMNS, before.tolist(), new, strict=True):
        if math.isnan(getattr(site.network.branches, column)[row]):
            if math.isnan(typed):
                cells[column] = cell_of(old)
            elif not follows_type:
                cells[column] = cell_of(typed)
    return cells


def _sentence(change: Reconductor, conductor: Conductor, km: float, lines: list[str]) -> str:
    values = {"km": number(km, 2), "type": conductor.label}
    if len(lines) == 1 and change.branches:
        return tr("Reconductor line {id}: {km} km with conductor {type}.", id=lines[0], **values)
    if change.branches:
        names = listing(lines, most=4)
        return tr(
            "Reconductor {km} km with conductor {type}: lines {names}.", names=names, **values
        )
    return tr(
        "Reconductor {km} km with conductor {type}, from bus {here} to bus {there}.",
        here=change.from_bus,
        there=change.to_bus,
        **values,
    )
