"""A circuit made small enough to search: the nodes that hold no decision are taken out.

Kron reduction leaves their admittance on the nodes that stay. Their loads are handed over as the
power that their currents in one reference flow come to there, so flows on the result are estimates.
"""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import block_diag, csc_array, csr_array, diags_array
from scipy.sparse.linalg import splu

from core.jit import Records
from core.network.graph import label_nodes
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.state import State
from core.network.wiring import GROUND
from core.powerflow.phases.banks import load_currents
from core.powerflow.phases.parts import Parts, feed_records
from core.powerflow.phases.ports import incidence
from core.powerflow.phases.records import LOAD, PORT, Work
from core.powerflow.phases.solver import solver_of


@dataclass(frozen=True, eq=False)
class Reduced:
    """A reduced circuit, and the node that stands for each one that was taken out."""

    parts: Parts  # what was handed over has two more owners: the loads, then what waits
    host: Ints  # by node: the one that stays and that its voltage follows most, or ground
    exponent: float  # of the voltage, in the power that was handed over


def controlled_buses(network: Network) -> Flags:
    """Mark the buses that a control acts on or senses, which have to stay."""
    branches, lines, windings = network.branches, network.phase_lines, network.phase_windings
    shunts, kv = network.phase_shunts, network.buses.kv
    rows = [lines.branch[lines.index[name]] for name in shunts.watch if name in lines.index]
    rows += [
        windings.branch[windings.index[name]] for name in shunts.watch if name in windings.index
    ]
    level = kv[branches.from_bus[windings.branch]] == kv[branches.to_bus[windings.branch]]
    rows += [*network.regulator_branch, *windings.branch[level]]
    found = np.zeros(len(kv), bool)
    found[np.r_[branches.from_bus[rows], branches.to_bus[rows], shunts.bus[shunts.control > 0]]] = (
        True
    )
    watched = filter(None, (*shunts.watch_bus, *network.phase_regulators.watch_bus))
    found[[network.buses.index[name] for name in watched]] = True
    return found


def reduce(
    network: Network, stays: Flags, gate: Floats, named: Flags, reference: Work, running: Work
) -> Reduced:
    """Return the circuit of the buses that are marked in `stays`.

    What is taken out keeps the state `gate`, and must have no control in it. Lines in series
    between two buses that stay are metered as the one among them that is `named`. `running` is the
    `reference` flow with those generators running that are waiting to reconnect in it.
    """
    solver, wiring = solver_of(network), network.wiring
    parts, count = solver.parts, wiring.count
    port, goes = parts.port, np.r_[~stays[wiring.bus_of], False]
    on, cells = gate[port["gate"]] != 0, parts.y.tocoo()

    # A piece is what hangs together through nodes that go. Each has its own terminals.
    tail, head = [count + cells.row], [count + cells.col]
    for end in "ab":
        rows = np.flatnonzero(on & goes[port[end]])
        tail.append(count + rows)
        head.append(port[end][rows])
    label = label_nodes(count + len(port), np.concatenate(tail), np.concatenate(head))
    inner = np.flatnonzero(goes[:-1] & np.isin(label[:count], label[count:][on]))
    folded = np.flatnonzero(on & np.isin(label[count:], label[inner]))
    own = port[folded]
    ends = np.array([own["a"], own["b"]])
    is_terminal = (ends != GROUND) & ~goes[ends]
    keys, terminal = np.unique(
        (label[count + folded] * count + ends)[is_terminal], return_inverse=True
    )
    piece, node = np.divmod(keys, count)
    ends = np.where(ends == GROUND, GROUND, np.searchsorted(inner, ends))
    ends[is_terminal] = len(inner) + terminal
    own["a"], own["b"] = ends
    across = incidence(own, len(inner) + len(node), gate[own["gate"]])
    nodal = csr_array(across.T @ parts.y[folded][:, folded] @ across)
    follows = _following(nodal, label[inner], piece)
    left = nodal[len(inner) :, len(inner) :] + nodal[len(inner) :, : len(inner)] @ follows

    added = np.zeros(len(node), PORT)
    added["a"] = node
    for name in ("b", "gate", "tap", "root"):
        added[name] = -1
    branch_of = np.full(label.max() + 1, -1)
    is_named = (own["branch"] >= 0) & named[own["branch"]]
    branch_of[label[count + folded][is_named]] = own["branch"][is_named]
    added["branch"] = branch_of[piece]
    is_far = wiring.bus_of[node] != wiring.bus_of[node[np.searchsorted(piece, piece)]]
    is_metered = (added["branch"] >= 0) & wiring.is_phase(node)
    added["meter_a"], added["meter_b"] = (
        np.where(is_metered, 6 * added["branch"] + 3 * is_far + node % 3, -1),
        -1,
    )

    dropped = np.zeros(len(port), bool)
    dropped[folded] = True
    touches = np.bincount(label[count:], goes[port["a"]] | goes[port["b"]], len(branch_of)) > 0
    kept = np.flatnonzero(~dropped & ~touches[label[count:]])
    sensing = copy(parts.sensing)
    sensing.term = sensing.term.copy()
    sensing.term["port"] = np.searchsorted(kept, sensing.term["port"])

    host = np.where(goes, GROUND, np.r_[np.arange(count), GROUND])
    if len(node):
        strength = (abs(follows) @ diags_array(parts.volts[node] * wiring.is_phase(node))).tocoo()
        rising = np.lexsort((-strength.col, strength.data))  # The last of a row is its strongest.
        rising = rising[strength.data[rising] > 0]
        host[inner[strength.row[rising]]] = node[strength.col[rising]]
    is_handed = goes[parts.load["a"]]
    waits = (running.remainder_kva != reference.remainder_kva)[parts.load["owner"]]
    handed: list[Records] = []
    for rows, flow in ((is_handed & ~waits, reference), (is_handed & waits, running)):
        drawn_a = np.zeros(len(parts.load), np.complex128)
        load_currents(solver.circuit, flow, drawn_a)
        at_node, at_terminal = np.zeros((2, count + 1), np.complex128)
        for end, sign in (("a", 1), ("b", -1)):
            np.add.at(at_node, parts.load[end][rows], sign * drawn_a[rows])
        np.add.at(at_terminal, node, follows.T @ at_node[inner])
        handed.append(_handed_over(network, parts.load[rows], at_terminal, flow.v[solver.number]))
        handed[-1]["owner"] = len(parts.total_kva) + len(handed) - 1
    size_kw = abs(handed[0]["kva"].real)
    return Reduced(
        replace(
            parts,
            port=np.concatenate((port[kept], added)),
            y=csr_array(block_diag((parts.y[kept][:, kept], left))),
            load=np.concatenate((parts.load[~is_handed], *handed)),
            total_kva=np.r_[parts.total_kva, 0, 0],
            feed=_feeds(network, parts.feed, goes, gate),
            sensing=sensing,
        ),
        host[:-1],
        float(handed[0]["p_exponent"] @ size_kw / (size_kw.sum() or 1)),
    )


def _following(nodal: csr_array, inner_piece: Ints, terminal_piece: Ints) -> csr_array:
    """Return how each inner node's voltage follows each terminal's, with no load.

    Pieces do not touch, so the k-th terminals of all of them share one solution.
    """
    count, terminals = len(inner_piece), len(terminal_piece)
    if not count or not terminals:
        return csr_array((count, terminals), dtype=complex)
    slot = np.arange(terminals) - np.searchsorted(terminal_piece, terminal_piece)
    among = nodal[:count, :count]
    factors = splu(csc_array(among + diags_array(1e-14 * abs(among.diagonal()) + 1e-15)))
    solved = -factors.solve(nodal[:count, count:] @ np.eye(slot.max() + 1)[slot])
    first, last = (np.searchsorted(terminal_piece, inner_piece, side) for side in ("left", "right"))
    row, k = np.nonzero(np.arange(solved.shape[1]) < (last - first)[:, None])
    return csr_array((solved[row, k], (row, first[row] + k)), (count, terminals))


def _handed_over(
    network: Network, loads: Records, current_a: Complexes, volts: Complexes
) -> Records:
    """Return loads that draw these currents, each from a phase to its reference.

    Where nothing grounds the bus, they return through its last phase.
    """
    wiring = network.wiring
    a = np.flatnonzero(abs(current_a * volts)[: wiring.phase_nodes] > 1e-3)
    last = a - a % 3 + 2 - wiring.present[a // 3, ::-1].argmax(axis=1)
    b = np.where(wiring.is_phase(wiring.reference[a]), last, wiring.reference[a])
    a, b = a[a != b], b[a != b]
    handed, across = np.zeros(len(a), LOAD), volts[a] - volts[b]
    handed["a"], handed["b"], handed["needs_b"], handed["high"] = a, b, wiring.is_phase(b), np.inf
    handed["kva"], handed["volts"] = across * current_a[a].conj() / 1000, abs(across)
    # They keep their shares of constant power, current and impedance.
    weight, mixed = abs(loads["kva"]), []
    for exponent in range(3):
        p, q = (
            np.maximum(1 - abs(loads[name].clip(0, 2) - exponent), 0) @ weight / weight.sum()
            if weight.any()
            else float(exponent == 0)
            for name in ("p_exponent", "q_exponent")
        )
        part = handed.copy()
        part["kva"] = p * handed["kva"].real + 1j * q * handed["kva"].imag
        part["p_exponent"] = part["q_exponent"] = exponent
        mixed.append(part[part["kva"] != 0])
    return np.concatenate(mixed)


def _feeds(network: Network, feed: Records, goes: Flags, gate: Floats) -> Records:
    """Return the feeds among the nodes that stay, and one each way along the wires that go."""
    is_inside = goes[feed["needs"]] | goes[feed["gives"]]
    wires = network.wiring.wires
    wires = wires[
        (gate[wires[:, 0]] != 0) & goes[wires[:, 1:]].any(axis=1) & (wires >= 0).all(axis=1)
    ]
    joined = []
    run = label_nodes(len(goes), *wires[goes[wires[:, 1:]].all(axis=1), 1:].T)
    edge = wires[~goes[wires[:, 1:]].all(axis=1), 1:]
    first: dict[int, int] = {}
    for stays, gone in np.where(goes[edge[:, :1]], edge[:, ::-1], edge).tolist():
        if (other := first.setdefault(run[gone], stays)) != stays:
            joined += [(stays, stays, other, -1), (other, other, stays, -1)]
    rows = feed[~is_inside].view(np.int64).reshape(-1, 4)
    return feed_records(np.r_[rows, np.array(joined, np.int64).reshape(-1, 4)])


def warm_up(network: Network) -> None:
    """Load or compile the one kernel that only a reduction calls."""
    solver = solver_of(network)
    work = solver.start(State.normal(network), network.load_kva, None)
    load_currents(solver.circuit, work, work.drawn.copy())
