"""A per-phase network as ports, loads and controls, before its nodes are put in order."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from core.jit import Records
from core.network.lists import unique_rows
from core.network.model import Complexes, Floats, Ints, Network
from core.network.wiring import GROUND
from core.powerflow.phases.loads import Loads
from core.powerflow.phases.ports import SQRT3, Gates, make_ports
from core.powerflow.phases.records import FEED
from core.powerflow.phases.sensing import Sensing, tapped_windings


@dataclass(frozen=True, eq=False)
class Parts:
    """A circuit's elements, on the nodes of the network's `Wiring`. See `records.py`."""

    port: Records
    y: csr_array
    load: Records
    needs: Ints  # by load: see `Loads`
    total_kva: Complexes  # by owner of loads
    feed: Records
    sensing: Sensing
    gate: Floats  # with every branch and root off
    taps: int
    volts: Floats  # by node: nominal, to ground
    bus: Ints  # by node


def make_parts(network: Network) -> Parts:
    tap_of = {row: at for at, row in enumerate(dict.fromkeys(tapped_windings(network)))}
    ports, loads, wiring = make_ports(network, tap_of), Loads(network), network.wiring
    port, y = ports.port, ports.y
    fit_meters(network, port)
    shunts, gates = network.phase_shunts, Gates(network)
    gate = np.zeros(gates.count)
    gate[gates.shunts :] = np.sqrt(np.r_[np.minimum(shunts.steps_on / shunts.steps, 1), 1])
    return Parts(
        port=port,
        y=y,
        load=loads.record,
        needs=loads.needs,
        total_kva=loads.total_kva,
        feed=_feeds(network),
        sensing=Sensing(network, ports, port, tap_of),
        gate=gate,
        taps=len(tap_of),
        volts=1000 / SQRT3 * network.buses.kv[wiring.bus_of],
        bus=wiring.bus_of,
    )


def fit_meters(network: Network, port: Records) -> None:
    """Give each end of a port its meter, which is `6 * branch + 3 * end + phase`, or else -1."""
    for end in "ab":
        node, branch = port[end], port["branch"]
        is_metered = (branch >= 0) & network.wiring.is_phase(node)
        is_far = node // 3 == np.r_[network.branches.to_bus, -1][branch]
        port[f"meter_{end}"] = np.where(is_metered, 6 * branch + 3 * is_far + node % 3, -1)


def _feeds(network: Network) -> Records:
    """Return which nodes make which others live.

    A wire feeds its other end. A coil that has all its phases feeds the other coils on its core.
    """
    wiring = network.wiring
    branch, a, b = wiring.wires[(wiring.wires[:, 1:] != GROUND).all(axis=1)].T
    found = [np.c_[a, a, b, branch], np.c_[b, b, a, branch]]
    one, other = (wiring.coils[side] for side in wiring.coil_pairs.T)
    is_hot = wiring.is_phase(one[:, 2:])
    first = np.where(is_hot[:, 0] | ~is_hot[:, 1], one[:, 2], one[:, 3])
    second = np.where(is_hot[:, 1], one[:, 3], first)
    branch = network.phase_windings.branch[one[:, 0]]
    for gives in other[:, 2:].T:
        for needs, also in ((first, second), (second, first)):
            found.append(
                np.c_[needs, also, gives, branch][wiring.is_phase(gives) & (needs != GROUND)]
            )
    return feed_records(np.concatenate(found))


def feed_records(rows: Ints) -> Records:
    return np.ascontiguousarray(unique_rows(rows)[0], np.int64).view(FEED).ravel()
