"""Fault location: what agrees with the relay's current and with every indicator.

Arrays here are by bus, and stand for the bus or for the branch that feeds it.
"""

import numpy as np

from core.errors import InputError
from core.location.options import LocationOptions
from core.location.result import LocationResult, Section, Split
from core.monitor import Clock, Monitor
from core.network.model import Flags, Floats, Ints, Network
from core.network.schema import AT_BOTH
from core.network.state import State
from core.network.topology import Topology, sections, trace, with_loops_of
from core.outage.present import Present
from core.powerflow.faults.currents import fault_currents
from core.powerflow.faults.impedances import branch_z, c_min, transforms
from core.text import mark, number, tr

#: Lines weigh by their impedance, and a bus or a transformer as this share of all the lines.
_LEAST_WEIGHT = 1e-4


def solve(
    present: Present, options: LocationOptions, monitor: Monitor | None = None
) -> LocationResult:
    network, clock = present.network.as_studied(options.balanced), Clock(monitor)
    if len(options.relay) != 1:
        raise InputError(tr("Name the one device that tripped, with --relay."))
    relay = _device(network, options.relay[0], tr("Device that tripped"))
    state = present.state.changed("closed", relay, True)
    network = with_loops_of(network, [state.closed])
    tree = trace(network, state.closed, state.roots(network))
    meshed = network.parallels.meshed(network.devices.all_on_branch(state.closed))
    _require_one_way(network, meshed, options)
    buses, lines = _beyond(tree, network.devices.id[relay], tr("Device that tripped"), True)
    for names, saw in ((options.seen, True), (options.unseen, False)):
        for name in names:
            below = _beyond(tree, name, tr("Fault indicators"))
            buses, lines = buses & (below[0] == saw), lines & (below[1] == saw)
    least_a, most_a = _currents_a(network, state, options, network.device_bus(relay))
    above, span = np.maximum(tree.parent, 0), np.ones(len(buses))
    if options.current is not None:
        if np.isnan(most_a[network.device_bus(relay)]):
            raise InputError(_no_current(network, options))
        low_a, high_a = (options.current * (1 + sign * options.tolerance / 100) for sign in (-1, 1))
        buses &= (least_a <= high_a) & (most_a >= low_a)
        span = _span(least_a[above], least_a, most_a[above], most_a, low_a, high_a)
        lines &= (least_a <= high_a) & (most_a[above] >= low_a)
    length = abs(branch_z(network.balanced, False)) * ~transforms(network)
    weight = lines * span * np.r_[length, 0][tree.edge]
    least = _LEAST_WEIGHT * (weight.sum() or 1)
    at_bus, weight = np.where(buses, least, 0.0), weight + lines * least
    branches = np.zeros(len(network.branches), bool)
    branches[tree.edge[lines]] = True
    twins, near = meshed & ~np.isin(np.arange(len(meshed)), tree.edge), buses | lines
    branches |= twins & (near[network.branches.from_bus] | near[network.branches.to_bus])
    movable = network.movable((*options.lock, *present.fixed))
    found = _sections(
        tree, state.closed & ~movable, (at_bus, weight), (buses, lines), least_a, most_a
    )
    split = _split(tree, movable & state.closed, at_bus, weight) if len(found) > 1 else None
    notes = () if found else (_nowhere(options, least_a, most_a, tree),)
    along = _along(tree, _beyond(tree, options.relay[0], "")[1], least_a, most_a)
    return LocationResult(
        network, buses, branches, found, split, along, options.current, clock.seconds, notes
    )


def _require_one_way(network: Network, meshed: Flags, options: LocationOptions) -> None:
    """A device on a closed loop does not tell on which side of it the fault lies."""
    relay = mark(
        "'{id}' is on a closed loop, so it cannot have cleared the fault alone. Record the other "
        "devices that tripped as open, and locate again."
    )
    indicator = mark("'{id}' is on a closed loop, where fault current may pass either way.")
    for names, purpose, text in (
        (options.relay, tr("Device that tripped"), relay),
        ((*options.seen, *options.unseen), tr("Fault indicators"), indicator),
    ):
        for name in names:
            if meshed[network.devices.branch[_device(network, name, purpose)]]:
                raise InputError(f"{purpose}: {tr(text, id=name)}")


def _along(tree: Topology, lines: Flags, least_a: Floats, most_a: Floats) -> Floats:
    """As `LocationResult.lines`, up to any transformer."""
    branches, stops = tree.network.branches, transforms(tree.network)
    ohms, fed = np.zeros(len(lines)), tree.order[lines[tree.order]]
    for bus, row in zip(fed.tolist(), tree.edge[fed].tolist(), strict=True):
        length = np.nan if stops[row] else np.hypot(branches.r_ohm[row], branches.x_ohm[row])
        ohms[bus] = ohms[tree.parent[bus]] + length
    fed = fed[~np.isnan(ohms[fed])]
    return np.asarray(np.c_[ohms, least_a, most_a][np.c_[tree.parent[fed], fed]])


def _device(network: Network, name: str, purpose: str) -> int:
    """A branch stands for its first device that can trip, or else its first."""
    rows = network.device_rows([name], purpose)
    return int(rows[network.devices.protective[rows].argmax()])


def _beyond(
    tree: Topology, name: str, purpose: str, is_device: bool = False
) -> tuple[Flags, Flags]:
    """The buses and lines whose faults pass a device, or the start of a branch."""
    network = tree.network
    device = _device(network, name, purpose)
    if not len(heads := np.flatnonzero(tree.edge == network.devices.branch[device])):
        cause = tr("no fault current could pass '{id}': it was open or dead.", id=name)
        raise InputError(f"{purpose}: {cause}")
    buses = np.zeros(len(tree.edge), bool)
    buses[tree.subtree(heads[0])] = True
    lines = buses.copy()
    is_branch = name in network.branches.index and not (is_device or name in network.switches.index)
    lines[heads[0]] = is_branch or not _is_at(network, device, heads[0])
    return buses, lines


def _is_at(network: Network, device: int, bus: int) -> bool:
    return bool(network.devices.end[device] != AT_BOTH and network.device_bus(device) == bus)


def _currents_a(
    network: Network, state: State, options: LocationOptions, seen_at: int
) -> tuple[Floats, Floats]:
    """The least and the most that the relay would measure for a fault at each bus."""
    found, kv, gain = fault_currents(network, state), network.buses.kv, 2 / np.sqrt(3)
    least_a, most_a = {
        "any": (np.fmin(found.min_a, found.earth_min_a), np.fmax(found.max_a, found.earth_max_a)),
        "three_phase": (found.min_a * (1 if network.per_phase else gain), found.max_a),
        "two_phase": (found.min_a, found.max_a / (1 if network.per_phase else gain)),
        "earth": (found.earth_min_a, found.earth_max_a),
    }[options.kind]
    if network.per_phase and options.kind != "any":
        phases = network.wiring.present.sum(axis=1)
        least_a = np.where(
            phases >= {"three_phase": 3, "two_phase": 2}.get(options.kind, 1), least_a, np.nan
        )
    volts = 1000 * kv * c_min(kv) / (2 if options.kind == "two_phase" else np.sqrt(3))
    least_a = 1 / (1 / least_a + options.fault_ohm / volts * (gain if options.kind == "any" else 1))
    return least_a * kv / kv[seen_at], most_a * kv / kv[seen_at]


def _span(
    least_near: Floats,
    least_far: Floats,
    most_near: Floats,
    most_far: Floats,
    low: float,
    high: float,
) -> Floats:
    """The share of each line that fits. Along it, the inverse of the current rises evenly."""

    def place(near: Floats, far: Floats, amperes: float) -> Floats:
        return ((1 / amperes - 1 / near) / np.maximum(1 / far - 1 / near, 1e-18)).clip(0, 1)

    return np.nan_to_num(place(most_near, most_far, low) - place(least_near, least_far, high)).clip(
        0
    )


def _sections(
    tree: Topology,
    solid: Flags,
    weights: tuple[Floats, Floats],
    suspect: tuple[Flags, Flags],
    least_a: Floats,
    most_a: Floats,
) -> tuple[Section, ...]:
    network, total, found = tree.network, sum(each.sum() for each in weights) or 1, []
    zone = sections(network, solid)
    of_bus = np.where(suspect[0], zone[: len(least_a)], -1)
    of_line = np.where(suspect[1], zone[len(least_a) + tree.edge], -1)
    for label in np.setdiff1d(np.r_[of_bus, of_line], [-1]).tolist():
        buses, lines = of_bus == label, of_line == label
        ends: Ints = np.r_[np.flatnonzero(buses | lines), tree.parent[lines]]
        amperes = np.fmin.reduce(least_a[ends]), np.fmax.reduce(most_a[ends])
        found.append(
            Section(
                tuple(network.branches.ids(tree.edge[lines])),
                tuple(network.buses.named(buses)),
                float((weights[0] @ buses + weights[1] @ lines) / total),
                *(None if np.isnan(each) else float(each) for each in amperes),
            )
        )
    return tuple(sorted(found, key=lambda section: -section.share))


def _split(tree: Topology, usable: Flags, at_bus: Floats, on_line: Floats) -> Split | None:
    """Of switches that halve about equally well, one with remote control wins."""
    network, devices = tree.network, tree.network.devices
    running = np.r_[0, np.cumsum((at_bus + on_line)[tree.order])]
    head_of = np.full(len(network.branches), -1)
    head_of[tree.edge[tree.edge >= 0]] = np.flatnonzero(tree.edge >= 0)
    found = []
    for device in np.flatnonzero(usable & (head_of[devices.branch] >= 0)).tolist():
        head = head_of[devices.branch[device]]
        first = tree.position[head]
        beyond = running[first + tree.size[head]] - running[first]
        share = float((beyond - on_line[head] * _is_at(network, device, head)) / running[-1])
        if 1e-9 < share < 1 - 1e-9:
            found.append(Split(devices.id[device], bool(devices.remote[device]), share))
    return min(found, key=lambda s: abs(s.share_beyond - 0.5) + 0.05 * (not s.remote), default=None)


def _no_current(network: Network, options: LocationOptions) -> str:
    if options.kind == "earth":
        return tr("Earth faults need per-phase data with a fault level, and an earthed supply.")
    return tr(
        "{network} has no fault level (sc_mva) for this feeder, so the current cannot be used.",
        network=network.name,
    )


def _nowhere(options: LocationOptions, least_a: Floats, most_a: Floats, tree: Topology) -> str:
    below = _beyond(tree, options.relay[0], "")[0]
    if options.current is None or np.isnan(least_a[below]).all():
        return tr("Nothing agrees with all the indicators. One of them may have failed.")
    return tr(
        "Nothing agrees with all of this. Faults on the feeder give {low} to {high} A. If the "
        "current is lower, allow a fault resistance; or else an indicator may have failed.",
        low=number(np.nanmin(least_a[below])),
        high=number(np.nanmax(most_a[below])),
    )
