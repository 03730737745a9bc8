"""Where a new tie could be built: between nearby lines on the map, or as a table lists them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from core.errors import InputError
from core.network.graph import label_nodes
from core.network.model import Flags, Floats, Ints, Network
from core.network.schema import LOAD_BREAK
from core.network.services import low_voltage_buses
from core.reinforcement.lines import Lines, drop_pu_per_kva
from core.reinforcement.options import ReinforcementOptions
from core.text import number, tr
from core.variants.changes import NewTie
from core.variants.ties import MOST_SHIFT_DEG, SHORTEST_KM

#: Unless the way along the lines is this many times as long as a tie, the tie only doubles them.
LEAST_DETOUR = 1.5
#: By default, ties are looked for within the first of these that offers enough of them.
REACHES_M, ENOUGH_TIES = (500.0, 1000.0, 2000.0, 4000.0, 8000.0), 20
#: The default is lengthened only while the poles within it make few pairs.
FEW_PAIRS, MOST_PAIRS = 500_000, 20_000_000
POLES_AT_ONCE = 256
#: The length of a switch in a search for ways, in which 0 would mean that there is no branch.
NEXT_TO_NOTHING = 1e-9


@dataclass(frozen=True, eq=False)
class Sites:
    """The candidate ties. Arrays are by tie."""

    ties: tuple[NewTie, ...]
    start: Ints
    end: Ints
    price: Floats
    most_kva: Floats
    drop: Floats  # in pu for each kVA
    feeds_end: Flags  # the start has every phase that the end has
    feeds_start: Flags


def has_map(lines: Lines) -> bool:
    return bool(np.isfinite(lines.geometry.place_km[lines.medium]).any())


def poles_of(lines: Lines) -> Flags:
    """Return the buses that a tie may begin at: those on a line, outside the substations."""
    network, branches = lines.network, lines.network.branches
    start, end, kv = branches.from_bus, branches.to_bus, network.buses.kv
    on_line = np.zeros(len(kv), bool)
    on_line[start[lines.is_line]] = on_line[end[lines.is_line]] = True
    gear, low = ~lines.geometry.is_line & branches.closed, low_voltage_buses(network)
    place = label_nodes(len(kv), start[gear], end[gear])
    is_station = (kv[start] != kv[end]) & ~low[start] & ~low[end]
    in_station = np.isin(place, place[np.r_[network.sources.bus, start[is_station]]])
    return on_line & lines.tree.supplied & ~network.buses.internal & ~in_station


def _phase_sets(network: Network) -> Ints:
    """By bus: a bit for each phase of the source that reaches it."""
    if not network.per_phase:
        return np.full(len(network.buses), 7)
    wiring = network.wiring
    phase = wiring.source_phase[: wiring.phase_nodes].reshape(-1, 3)
    bits = wiring.present << np.where(phase < 0, np.arange(3), phase)
    return np.asarray(np.bitwise_or.reduce(bits, axis=1), np.int64)


def nearby_ties(
    lines: Lines, options: ReinforcementOptions, zone: Ints, harm_kva: Floats
) -> tuple[list[NewTie], float | None]:
    """Return the ties that the map offers, and the metres within which they were looked for.

    `zone` and `harm_kva`, which is what a fault there leaves dark, are by bus.
    """
    place = lines.geometry.place_km
    if not len(poles := np.flatnonzero(poles_of(lines) & np.isfinite(place))):
        return [], None
    index = KDTree(np.c_[place.real, place.imag][poles])
    reaches_m = list(REACHES_M) if options.tie_distance is None else [options.tie_distance]
    reaches_m[1:] = [m for m in reaches_m[1:] if index.count_neighbors(index, m / 1000) < FEW_PAIRS]
    for reach_m in reaches_m:
        ties = _ties_within(lines, index, poles, reach_m / 1000, zone, harm_kva)
        if len(ties) >= ENOUGH_TIES:
            break
    return ties, reach_m


def _ties_within(
    lines: Lines, index: KDTree, poles: Ints, reach_km: float, zone: Ints, harm_kva: Floats
) -> list[NewTie]:
    """Return the shortest tie for each pair of zones and each pair of their sets of phases.

    A tie is live from the end at which its own faults do less harm.
    """
    network, place, lag_deg = lines.network, lines.geometry.place_km, lines.geometry.lag_deg
    if (count := index.count_neighbors(index, reach_km) // 2) > MOST_PAIRS:
        text = tr(
            "There are {count} pairs of poles within the longest tie. Shorten --tie-distance.",
            count=number(count),
        )
        raise InputError(text)
    one, other = poles[index.query_pairs(reach_km, output_type="ndarray")].T
    kv, phases = network.buses.kv, _phase_sets(network)
    fits = (zone[one] != zone[other]) & (kv[one] == kv[other])
    fits &= abs((lag_deg[one] - lag_deg[other] + 180) % 360 - 180) <= MOST_SHIFT_DEG
    fits &= (phases[one] | phases[other]) == np.maximum(phases[one], phases[other])
    one, other = one[fits], other[fits]
    apart = ~_only_doubles(lines, one, other, poles[index.indices], reach_km)
    one, other = one[apart], other[apart]
    order = np.lexsort((other, one, abs(place[one] - place[other]).round(6)))
    kind = np.sort((8 * zone + phases)[np.c_[one, other][order]], axis=1)
    chosen = order[np.sort(np.unique(kind @ [8 * (zone.max() + 1), 1], return_index=True)[1])]
    one, other = one[chosen], other[chosen]
    turns = harm_kva[other] < harm_kva[one]
    ends = (network.buses.ids(np.where(turns, *pair)) for pair in ((other, one), (one, other)))
    remote = _is_remote_usual(network)
    return [NewTie(start, end, remote=remote) for start, end in zip(*ends, strict=True)]


def _is_remote_usual(network: Network) -> bool:
    remote = network.devices.remote[network.devices.kind == LOAD_BREAK]
    return bool(2 * remote.sum() > len(remote))


def _only_doubles(lines: Lines, one: Ints, other: Ints, poles: Ints, reach_km: float) -> Flags:
    """Return, by pair, whether one span joins the two already, or lines with hardly a detour.

    `poles` are in an order in which neighbours stand together.
    """
    branches, place = lines.network.branches, lines.geometry.place_km
    rows = np.flatnonzero(lines.medium[branches.from_bus] & lines.medium[branches.to_bus])
    ends = np.sort(np.c_[branches.from_bus, branches.to_bus][rows], axis=1)
    (tail, head), first = (found := np.unique(ends, axis=0, return_index=True))[0].T, found[1]
    drawn_km, rows = abs(place[tail] - place[head]), rows[first]
    km, spans = (
        csr_array((each + NEXT_TO_NOTHING, (tail, head)), shape=(len(place), len(place)))
        for each in (
            np.where(np.isnan(drawn_km), lines.geometry.km[rows], drawn_km),
            lines.is_line[rows],
        )
    )
    turn = np.zeros(len(place), np.int64)
    turn[poles] = np.arange(len(poles))
    order, doubles = np.argsort(turn[one], kind="stable"), np.zeros(len(one), bool)
    cuts = np.searchsorted(turn[one][order], np.arange(POLES_AT_ONCE, len(poles), POLES_AT_ONCE))
    most_km = LEAST_DETOUR * reach_km
    for pairs in filter(len, np.split(order, cuts)):
        starts, which = np.unique(one[pairs], return_inverse=True)
        middle = place[starts].mean()
        near = ~(abs(place - middle) > abs(place[starts] - middle).max() + most_km) & lines.medium
        row = np.cumsum(near) - 1
        along_km, along_spans = (
            dijkstra(graph[near][:, near], False, row[starts], limit=most)[which, row[other[pairs]]]
            for graph, most in ((km, most_km), (spans, 1.5))
        )
        straight_km = abs(place[one[pairs]] - place[other[pairs]])
        doubles[pairs] = (along_km < LEAST_DETOUR * straight_km) | np.isfinite(along_spans)
    return doubles


def sites_of(lines: Lines, options: ReinforcementOptions, ties: Sequence[NewTie]) -> Sites:
    """Give each tie its conductor and its price. Those that are built already are left out."""
    network, geometry = lines.network, lines.geometry
    ties = [tie for tie in ties if tie.name not in network.branches.index]
    start = network.bus_rows((tie.from_bus for tie in ties), tr("Candidate ties"))
    end = network.bus_rows((tie.to_bus for tie in ties), tr("Candidate ties"))
    whole, figures = [], np.zeros((len(ties), 3), complex)
    for at, (tie, usual) in enumerate(zip(ties, lines.tie_conductors(start, end), strict=True)):
        if not (conductor := lines.catalogue.named(tie.conductor) if tie.conductor else usual):
            raise InputError(tr("The network has no lines to take a conductor from."))
        km = tie.length_km or max(round(geometry.distance_km(start[at], end[at]), 3), SHORTEST_KM)
        if math.isnan(km):
            raise InputError(tr("No map to scale shows both ends of the tie. Give its length."))
        price = options.of_line(conductor, km, True).plus(options.of_switch(True, tie.remote))
        figures[at] = price.unless(tie.price).amount, conductor.max_a, conductor.z_ohm * km
        whole.append(replace(tie, conductor=conductor.id))
    phases, kv = _phase_sets(network.as_studied(options.balanced)), network.buses.kv[start]
    shared = phases[start] & phases[end]
    count = ((shared[:, None] >> np.arange(3)) & 1).sum(axis=1).clip(1)
    return Sites(
        tuple(whole),
        start,
        end,
        figures[:, 0].real,
        figures[:, 1].real * kv * count / math.sqrt(3),
        drop_pu_per_kva(figures[:, 2], kv, count),
        shared == phases[end],
        shared == phases[start],
    )
