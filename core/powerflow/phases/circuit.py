"""Put the nodes of a circuit in order, and lay out its factorisation once for every state."""

import numpy as np

from core.jit import Records
from core.network.model import Ints
from core.network.wiring import GROUND
from core.powerflow.phases.parts import Parts
from core.powerflow.phases.records import ENTRY, Circuit, Work
from core.powerflow.sparse import Pattern


def make_circuit(parts: Parts) -> tuple[Circuit, Ints]:
    """With the circuit's number for each node, ground last. One that nothing uses is ground."""
    port, load, cells = parts.port.copy(), parts.load.copy(), parts.y.tocoo()
    used = np.unique(np.concatenate([table[end] for table in (port, load) for end in "ab"]))
    used, number = used[used != GROUND], np.full(len(parts.volts) + 1, GROUND)
    number[used] = np.arange(count := len(used))

    def terms() -> tuple[Ints, Ints]:
        ends = number[np.array([port["a"], port["b"]])]
        return ends[[0, 0, 1, 1]][:, cells.row].ravel(), ends[[0, 1, 0, 1]][:, cells.col].ravel()

    row, column = terms()
    pattern = Pattern(count, np.r_[row, number[load["a"]]], np.r_[column, number[load["b"]]])
    number[used], slots = pattern.place, pattern.slots
    row, column = terms()
    lower = (row >= column) & (column != GROUND)
    entry = np.zeros(np.count_nonzero(lower), ENTRY)
    entry["y"], entry["slot"] = (
        np.outer([1, -1, -1, 1], cells.data).ravel()[lower],
        slots(row[lower], column[lower]),
    )
    entry["p"], entry["q"] = np.tile(cells.row, 4)[lower], np.tile(cells.col, 4)[lower]
    sensing = parts.sensing
    moves = (port["tap"] >= 0) | np.isin(port["gate"], sensing.capacitor["gate"])
    is_controlled = moves[entry["p"]] | moves[entry["q"]]

    feed, channel = parts.feed.copy(), sensing.channel.copy()
    for table, names in (
        (port, "a b"),
        (load, "a b"),
        (feed, "needs also gives"),
        (channel, "a b back"),
    ):
        _renumber(table, names, number)
    load["slot"] = slots(load["a"], load["b"])
    feed = feed[np.argsort(feed["needs"], kind="stable")]
    per_volt = np.zeros(count)
    per_volt[pattern.place] = 1 / parts.volts[used]
    return Circuit(
        port=port,
        first_y=parts.y.indptr.astype(np.int64),
        y_port=parts.y.indices.astype(np.int64),
        y=parts.y.data,
        entry=entry[np.lexsort((entry["p"], is_controlled))],
        fixed_entries=int(np.count_nonzero(~is_controlled)),
        first_below=pattern.first_below,
        below=pattern.below,
        target=pattern.target,
        late=pattern.reached(column[lower][is_controlled]),
        load=load,
        first_feed=np.searchsorted(feed["needs"], np.arange(count + 1)),
        feed=feed,
        regulator=sensing.regulator,
        capacitor=sensing.capacitor,
        channel=channel,
        term=sensing.term,
        per_volt=per_volt,
        guess=np.zeros(count + 1, np.complex128),
    ), number


def _renumber(table: Records, names: str, number: Ints) -> None:
    for name in names.split():
        table[name] = number[table[name]]


def make_work(parts: Parts, circuit: Circuit, meters: int, roots: int) -> Work:
    nodes, loads = len(circuit.per_volt) + 1, len(circuit.load)
    fixed, matrix = np.empty((2, nodes + len(circuit.below)), np.complex128)
    drawn, inside = np.empty((2, loads), np.complex128)
    driven, v, next_v = np.zeros((3, nodes), np.complex128)
    return Work(
        gate=parts.gate.copy(),
        factor=np.ones(len(parts.total_kva)),
        remainder_kva=np.zeros(len(parts.total_kva), np.complex128),
        control=parts.sensing.start.copy(),
        per_tap=np.ones(parts.taps + 1),
        scale=np.empty(len(circuit.port)),
        fixed=fixed,
        matrix=matrix,
        live=np.zeros(nodes, bool),
        fed_through=np.empty(nodes, np.int64),
        queue=np.empty(nodes, np.int64),
        active=np.empty(loads + 1, np.int64),
        drawn=drawn,
        inside=inside,
        driven=driven,
        v=v,
        next_v=next_v,
        meter_a=np.zeros(meters + 1, np.complex128),
        root_kva=np.zeros(roots, np.complex128),
    )
