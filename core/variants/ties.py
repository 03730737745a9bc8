"""A new normally open tie between two buses."""

import math

import numpy as np

from core.errors import InputError, must_be
from core.network.cells import nodes_text, phases_text
from core.network.conductors import TYPE
from core.network.failures import branch_failures
from core.network.model import Floats, Network
from core.network.schema import FAILURE_COLUMNS, FITTED_COLUMNS, LINE_KINDS, Cell
from core.network.topology import trace
from core.reliability_indices.rates import fitted_over
from core.text import as_typed, joined, number, tr
from core.variants.changes import TIE_SWITCHES, NewTie, Work
from core.variants.conductors import Catalogue, Conductor
from core.variants.geometry import geometry_of
from core.variants.lines import branch_cells, matrix_cells, type_failures
from core.variants.site import MadeError, Site, by_sequence, cell_of

#: Vector groups are 30 degrees apart, so anything under half of that is the same group.
MOST_SHIFT_DEG = 15.0
#: A length under this share of the straight line on the map is likely to be a slip.
SHORTER = 0.8
#: Even two lines on one pole need a jumper.
SHORTEST_KM, LONGEST_KM = 0.01, 1000.0
NEUTRAL = 4


def tie_nodes(network: Network, start: int, end: int) -> list[tuple[int, int]]:
    """Return the pairs of phases (1 is a) that a tie would join, or raise why there can be none."""
    buses, lag_deg = network.buses, geometry_of(network).lag_deg
    names = {"here": buses.id[start], "there": buses.id[end]}
    if start == end:
        raise InputError(tr("A tie needs two different buses."))
    if buses.kv[start] != buses.kv[end]:
        text = tr(
            "Bus '{here}' is at {one} kV and bus '{there}' at {other} kV, so no line can tie them.",
            one=as_typed(buses.kv[start]),
            other=as_typed(buses.kv[end]),
            **names,
        )
        raise InputError(text)
    if (shift_deg := abs((lag_deg[start] - lag_deg[end] + 180) % 360 - 180)) > MOST_SHIFT_DEG:
        text = tr(
            "Buses '{here}' and '{there}' are {angle}° out of phase, so no line can tie them.",
            angle=number(shift_deg),
            **names,
        )
        raise InputError(text)
    if not network.per_phase:
        return [(1, 1), (2, 2), (3, 3)]
    wiring = network.wiring
    near, far = (
        {phase + 1: wiring.source_phase[3 * bus + phase] for phase in range(3) if has[phase]}
        for bus, has in zip((start, end), wiring.present[[start, end]], strict=True)
    )
    pairs: list[tuple[int, int]] = []
    for a, own in near.items():
        like = [b for b in far if (own == far[b] if min(own, far[b]) >= 0 else a == b)]
        if like := [b for b in like if b not in dict(pairs).values()]:
            pairs.append((a, a if a in like else like[0]))
    if not pairs:
        raise InputError(tr("Buses '{here}' and '{there}' have no phase in common.", **names))
    return pairs


def usual_conductor(network: Network, catalogue: Catalogue, start: int, end: int) -> Conductor:
    """Return the larger of the conductors that feed two buses."""
    tree, kv, found = trace(network), network.buses.kv, []
    for bus in (start, end):
        rows = (r for r in tree.path_up(bus) if kv[network.branches.from_bus[r]] == kv[bus])
        names = filter(None, map(catalogue.of_branch.get, network.branches.ids(rows)))
        found += [catalogue.conductors[name] for name in names][:1]
    if not (found := found or catalogue.at(kv[start])):
        raise InputError(tr("The network has no lines to take a conductor from."))
    return max(found, key=lambda each: (each.max_a, -each.z_ohm.real))


def build_tie(site: Site, tie: NewTie) -> Work:
    network, name = site.network, tie.name
    start, end = site.bus(tie.from_bus), site.bus(tie.to_bus)
    pairs = tie_nodes(network, start, end)
    if (row := network.branches.index.get(name)) is not None or name in network.devices.index:
        ends = network.branches.from_bus, network.branches.to_bus
        is_same = row is not None and [each[row] for each in ends] == [start, end]
        text = tr("{network} has a branch '{id}' already.", network=network.name, id=name)
        raise MadeError(text) if is_same else InputError(text)
    if tie.switch not in TIE_SWITCHES:
        wanted = tr("one of {choices}", choices=", ".join(TIE_SWITCHES))
        raise InputError(must_be("switch", wanted, tie.switch))
    km = _length_km(site, tie, start, end)
    if tie.conductor:
        conductor = site.catalogue.named(tie.conductor)
    else:
        conductor = usual_conductor(network, site.catalogue, start, end)
    near, far = map(list, zip(*pairs, strict=True))
    if _has_neutral_wire(network, start) and _has_neutral_wire(network, end):
        near, far = [*near, NEUTRAL], [*far, NEUTRAL]
    has_matrix = near != far or NEUTRAL in near
    cells: dict[str, Cell] = {"id": name, "from_bus": tie.from_bus, "to_bus": tie.to_bus}
    cells |= {"state": "open", "switch": "none"} | branch_cells(
        site, conductor, km, has_matrix, True
    )
    cells |= _failure_cells(site, conductor, km, start, bool(cells.get(TYPE.name)))
    if conductor.line_kind:
        cells["line_kind"] = LINE_KINDS[conductor.line_kind]
    if site.lengths:  # One length alone would make all other lines 0 km long.
        cells[site.lengths[0]] = cell_of(km / site.lengths[1])
    if has_matrix:
        z_ohm = by_sequence(conductor.z_ohm, conductor.z0_ohm, len(near)) * km
        b_us = by_sequence(conductor.b_us, conductor.b0_us, len(near)) * km
        nodes = {"from_nodes": nodes_text(near), "to_nodes": nodes_text(far)}
        site.add("phase_lines", {"id": name, "branch": name, **nodes, **matrix_cells(z_ohm, b_us)})
    elif network.per_phase:
        cells["phases"] = phases_text(near)
    site.add("branches", cells)
    site.add_switch(name, "to", tie.switch, "open", tie.remote)
    price = site.prices.of_line(conductor, km, True).plus(site.prices.of_switch(True, tie.remote))
    price = price._replace(assumed=price.assumed or tie.length_km is None).unless(tie.price)
    sentence = _sentence(tie, conductor, km, phases_text(near))
    if max(km, SHORTEST_KM) < SHORTER * (straight_km := site.geometry.distance_km(start, end)):
        text = tr(
            "Check its length: the ends are {km} km apart on the map.", km=number(straight_km, 2)
        )
        sentence = joined([sentence, text])
    return Work(sentence, *price, (name,), km)


def _length_km(site: Site, tie: NewTie, start: int, end: int) -> float:
    if tie.length_km is None:
        if math.isnan(km := site.geometry.distance_km(start, end)):
            raise InputError(tr("No map to scale shows both ends of the tie. Give its length."))
        return max(round(km, 3), SHORTEST_KM)
    if not 0 < tie.length_km <= LONGEST_KM:
        wanted = tr("above 0 and at most {high}", high=number(LONGEST_KM))
        raise InputError(must_be("length_km", wanted, tie.length_km))
    return tie.length_km


def _has_neutral_wire(network: Network, bus: int) -> bool:
    if not network.per_phase or (node := network.wiring.known(bus, NEUTRAL)) < 0:
        return False
    return bool((network.wiring.wires[:, 1:] == node).any())


def _failure_cells(
    site: Site, conductor: Conductor, km: float, bus: int, follows_type: bool
) -> dict[str, Cell]:
    """It fails as its type does, or else as often for each km as the lines at its voltage.

    Where those lines have fitted rates, it gets a fitted rate from them too.
    """
    network, km_of = site.network, site.geometry.km
    branches, kv = network.branches, network.buses.kv
    beside = site.geometry.is_line & (kv[branches.from_bus] == kv[bus])

    def usual(rate: Floats, hours: Floats) -> tuple[float, float]:
        rated, timed = beside & ~np.isnan(rate), beside & ~np.isnan(hours)
        return (
            km * rate[rated].sum() / km_of[rated].sum() if rated.any() else math.nan,
            float(np.median(hours[timed])) if timed.any() else math.nan,
        )

    typed = np.array(type_failures(site, conductor, km))
    entered = np.where(np.isnan(typed), usual(*branch_failures(network, km_of)), typed)
    written = np.where(follows_type & ~np.isnan(typed), np.nan, entered)
    cells = dict(zip(FAILURE_COLUMNS, map(cell_of, written), strict=True))
    fitted = usual(branches.fitted_failures_per_year, branches.fitted_repair_hours)
    if not math.isnan(fitted[0]):
        values = *map(cell_of, fitted), fitted_over(entered.tolist()) or None
        cells |= dict(zip(FITTED_COLUMNS, values, strict=True))
    return cells


def _sentence(tie: NewTie, conductor: Conductor, km: float, phases: str) -> str:
    switch = {
        "load_break": tr("a remote switch") if tie.remote else tr("a manual switch"),
        "breaker": tr("a remote breaker") if tie.remote else tr("a manual breaker"),
        "recloser": tr("a remote recloser") if tie.remote else tr("a manual recloser"),
        "disconnector": tr("a remote disconnector") if tie.remote else tr("a manual disconnector"),
    }
    text = tr(
        "New tie from bus {here} to bus {there}: {km} km of conductor {type}, with {switch}.",
        here=tie.from_bus,
        there=tie.to_bus,
        km=number(km, 2),
        type=conductor.label,
        switch=switch[tie.switch],
    )
    return joined(
        [
            text,
            tr("Its only phases are: {phases}.", phases=phases) if len(phases) < 3 else None,
            tr("The length is a straight line on the map.") if tie.length_km is None else None,
        ]
    )
