"""The loss of a substation or an infeed: which sources it means, and where they are cut off."""

from collections.abc import Iterable

import numpy as np

from core.errors import InputError
from core.network.infeeds import touching
from core.network.model import Flags, Network
from core.network.schema import LOW_VOLTAGE_KV
from core.network.topology import components, sections, trace
from core.text import listing, tr

#: Buses are one busbar if what joins them has no more impedance than this.
COUPLER_OHM = 0.002
#: The voltages at the ends of a supply transformer differ by more than this ratio.
LEAST_STEP_DOWN = 1.2


def lost_sources(network: Network, ids: Iterable[str]) -> Flags:
    """Return the sources that these buses name, or raise `InputError`.

    A bus names its own source. Other buses name the sources whose load all passes through their
    busbars in the normal state.
    """
    buses, branches, devices = network.buses, network.branches, network.devices
    rows, sources = network.bus_rows(ids, tr("Lost supply")), network.sources.bus
    lost, rows = np.isin(sources, rows), rows[~np.isin(rows, sources)]
    if not len(rows):
        return lost
    is_coupler = np.hypot(branches.r_ohm, branches.x_ohm) <= COUPLER_OHM
    busbar = components(network, devices.closed & is_coupler[devices.branch])
    named = np.isin(busbar, busbar[rows])
    beside = (named[branches.from_bus] | named[branches.to_bus])[devices.branch]
    whole, rest = components(network, devices.closed), components(network, devices.closed & ~beside)
    loaded = with_load(network) & ~named
    loaded[sources] = False
    feeds_others = np.isin(rest[sources], rest[loaded])
    for row in rows.tolist():
        if not (feeding := whole[sources] == whole[row]).any():
            raise InputError(tr("Lost supply: no source feeds bus '{id}'.", id=buses.id[row]))
        if (feeding & feeds_others).any():
            raise InputError(
                tr(
                    "Lost supply: bus '{id}' is no source, and not all the load of its source "
                    "passes through it. Name the source ({sources}) or all its busbars. If only "
                    "one line or transformer is lost, place a fault on it.",
                    id=buses.id[row],
                    sources=listing(buses.ids(sources[feeding])),
                )
            )
        lost |= feeding
    return lost


def infeed_side(network: Network, lost: Flags, solid: Flags) -> Flags:
    """Return the buses and then the branches that stay joined to the lost sources.

    That is all that no device parts from them. A supply transformer that has a device of its own
    on its lower side belongs to it too, so that it is not energised from below.
    """
    zone, sources = sections(network, solid), network.sources.bus
    own = np.isin(zone, zone[sources[lost]])
    if (others := own[sources] & ~lost).any():
        raise InputError(
            tr(
                "Lost supply: no switch can part it from the source at {ids}.",
                ids=listing(network.buses.ids(sources[others])),
            )
        )
    count, branches, devices = len(network.buses), network.branches, network.devices
    kv, start, end = network.buses.kv, branches.from_bus, branches.to_bus
    upper = np.where(kv[start] > kv[end], start, end)
    lower, tree = start + end - upper, trace(network, roots=sources[lost])
    steps_down = (kv[upper] > LEAST_STEP_DOWN * kv[lower]) & (kv[lower] > LOW_VOLTAGE_KV)
    is_supply = steps_down & tree.supplied[upper] & (kv[upper] == kv[tree.root[upper]])
    in_use = np.r_[with_load(network), np.zeros(len(branches), bool)]
    in_use[np.r_[network.generators.bus, sources]] = True
    found, free = own.copy(), devices.real & ~solid
    for row in np.flatnonzero(is_supply & branches.closed).tolist():
        above = np.array(tree.path_up(upper[row]), np.int64)
        nodes = np.r_[upper[row], start[above], end[above], count + above, count + row]
        more = np.isin(zone, zone[nodes]) & ~own
        around = touching(network, more) & free
        below = around & (kv[network.device_buses] < kv[upper[row]] / LEAST_STEP_DOWN)
        is_busbar = below.sum() > 1 and more[lower[row]]
        if not (is_busbar or (more & in_use).any() or (around & ~devices.closed).any()):
            found |= more
    return found


def with_load(network: Network) -> Flags:
    """Return the buses that have load or customers."""
    return np.asarray((network.load_kva != 0) | (network.buses.customers > 0))
