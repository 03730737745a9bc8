"""Lines, transformers, shunts and sources as ports with admittances between them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array

from core.errors import FlowError
from core.jit import Records
from core.network.cells import matrices_of, number_lists, read_nodes, read_numbers
from core.network.lists import Lists
from core.network.model import Complexes, Floats, Ints, Network
from core.network.schema import AT_BOTH
from core.network.tables import Branches
from core.network.wiring import GROUND
from core.powerflow.grid import ISLAND_V_PU
from core.powerflow.phases.records import PORT
from core.text import tr

SQRT3 = 3**0.5
#: A branch or a source with no impedance gets this many ohms per kV squared.
LEAST_OHM_PER_KV2 = 1e-9
#: And a winding that nothing else grounds gets this many parts per million of its rating.
LEAST_PPM = 0.01


class Gates:
    """The index at which each kind of gate begins. A *gate* switches an element's ports on.

    A branch has three: one while it is closed, and one while it hangs from either end alone.
    """

    def __init__(self, network: Network) -> None:
        self.at_from, self.at_to, self.sources = (k * len(network.branches) for k in (1, 2, 3))
        self.islands = self.sources + len(network.sources)
        self.shunts = self.islands + len(network.generators)
        self.count = self.shunts + len(network.phase_shunts) + 1


@dataclass(frozen=True, eq=False)
class Ports:
    """The ports and their admittances. `of_line` and `of_winding` give each table row's ports."""

    port: Records
    y: csr_array
    of_line: Lists
    of_winding: Lists


class _Builder:
    def __init__(self) -> None:
        self.count = 0
        self._ports: list[Records] = []
        self._cells: list[tuple[Complexes, Ints, Ints]] = []

    def add(self, a: Any, b: Any, y: Complexes, **fields: Any) -> Ints:
        """Add elements of one size, and return the numbers of their ports.

        `a`, `b` and the result are by element and port.
        """
        port = np.zeros(np.shape(a), PORT)
        port["a"], port["b"] = a, b
        for name in ("gate", "tap", "branch", "root"):
            port[name] = -1
        for name, values in fields.items():
            port[name] = np.asarray(values)[:, None] if np.ndim(values) == 1 else values
        rows = self.count + np.arange(port.size).reshape(port.shape)
        is_cell = y != 0
        columns = np.broadcast_to(rows[:, None, :], y.shape)[is_cell]
        self._cells.append((y[is_cell], columns, is_cell.sum(axis=2).ravel()))
        self._ports.append(port.ravel())
        self.count += port.size
        return rows

    def joined(self) -> tuple[Records, csr_array]:
        y, columns, sizes = map(np.concatenate, zip(*self._cells, strict=True))
        first = np.r_[0, np.cumsum(sizes)]
        return np.concatenate(self._ports), csr_array((y, columns, first), (self.count, self.count))


def make_ports(network: Network, tap_of: dict[int, int]) -> Ports:
    """Return a network's ports. `tap_of` numbers the taps that controls move, by winding."""
    ports, gates = _Builder(), Gates(network)
    _add_plain_branches(ports, network)
    of_line = _add_lines(ports, network)
    of_winding = _add_transformers(ports, network, tap_of)
    _add_hanging(ports, network, gates, network.phase_windings.tap[list(tap_of)])
    _add_shunts(ports, network, gates)
    _add_roots(ports, network, gates)
    return Ports(*ports.joined(), of_line, of_winding)


def _by_row(made: list[tuple[Ints, Ints]], count: int) -> Lists:
    """Return the ports of each row of a table. `made` pairs rows with their rows of ports."""
    none = np.zeros(0, np.int64)
    rows = np.concatenate([none, *(np.repeat(rows, own.shape[1]) for rows, own in made)])
    return Lists.grouped(rows, np.concatenate([none, *(own.ravel() for _, own in made)]), count)


def incidence(port: Records, nodes: int, scale: Floats | float = 1.0) -> csr_array:
    """Return the matrix that turns the voltages of nodes into those of ports."""
    ends, sign = np.r_[port["a"], port["b"]], np.outer([1, -1], scale * np.ones(len(port))).ravel()
    rows, real = np.tile(np.arange(len(port)), 2), ends != GROUND
    return csr_array((sign[real], (rows[real], ends[real])), (len(port), nodes))


def _by_sequence(positive: Any, zero: Any, order: int) -> Complexes:
    mutual = np.reshape((zero - positive) / 3, (-1, 1, 1))
    return np.asarray(mutual + np.reshape(positive, (-1, 1, 1)) * np.eye(order), complex)


def plain_ohms(branches: Branches, rows: Ints, order: int) -> Complexes:
    """Return the impedance matrices of branches that have only sequence impedances."""
    positive = np.array([branches.r_ohm[rows], branches.x_ohm[rows]])
    zero = np.array([branches.r0_ohm[rows], branches.x0_ohm[rows]])
    zero = np.where(np.isnan(zero), positive, zero)
    return _by_sequence(positive[0] + 1j * positive[1], zero[0] + 1j * zero[1], order)


def _inverted(z_ohm: Complexes, least_ohm: Any, names: Any, place: Any) -> Complexes:
    order, least_ohm = z_ohm.shape[1], np.reshape(least_ohm, (-1, 1))
    lacking = abs(z_ohm.diagonal(axis1=1, axis2=2)) < least_ohm
    z_ohm = z_ohm + (lacking * least_ohm)[:, :, None] * np.eye(order)
    size = abs(z_ohm).max(axis=(1, 2), keepdims=True, initial=0)
    for at in np.flatnonzero(~(abs(np.linalg.det(z_ohm / size)) > 1e-30))[:1].tolist():
        cause = tr("the impedances of '{id}' have no inverse.", id=names(at))
        raise FlowError(f"{place(at)}: {cause}")
    return np.asarray(np.linalg.inv(z_ohm), complex)


def _add_plain_branches(ports: _Builder, network: Network) -> None:
    """Add the branches that have no per-phase rows.

    Each phase has an ideal transformer between grounded wyes, and then a pi section.
    """
    branches, kv, wiring = network.branches, network.buses.kv, network.wiring
    wires = wiring.wires[wiring.plain[wiring.wires[:, 0]]]
    sizes = np.bincount(wires[:, 0])[wires[:, 0]]
    for order in np.unique(sizes).tolist():
        branch, near, far = wires[sizes == order].reshape(-1, order, 3).transpose(2, 0, 1)
        rows = branch[:, 0]
        from_kv = kv[branches.from_bus[rows]]
        series = _inverted(
            plain_ohms(branches, rows, order),
            LEAST_OHM_PER_KV2 * from_kv**2,
            lambda at, rows=rows: branches.id[rows[at]],
            lambda at, rows=rows: network.place("branches", rows[at]),
        )
        half = (branches.g_us[rows] + 1j * branches.b_us[rows])[:, None, None] * 0.5e-6
        own = series + half * np.eye(order)
        gain = np.repeat(
            np.c_[1 / branches.ratio[rows], from_kv / kv[branches.to_bus[rows]]], order, 1
        )
        y = np.block([[own, -series], [-series, own]]) * gain[:, :, None] * gain[:, None, :]
        ports.add(
            np.c_[near, far], GROUND, y, gate=rows, branch=rows, lossy=~network.inside_source[rows]
        )


def _add_lines(ports: _Builder, network: Network) -> Lists:
    lines, conductors, made = network.phase_lines, network.wiring.conductors, []
    triangles = [number_lists(column) for column in (lines.r_ohm, lines.x_ohm, lines.b_us)]
    is_cut = np.array(list(map(any, zip(lines.open_from, lines.open_to, strict=True))), bool)
    for order in dict.fromkeys(conductors.sizes.tolist()):
        rows = np.flatnonzero(conductors.sizes == order)
        r_ohm, x_ohm, b_us = (matrices_of(column, rows, order) for column in triangles)
        branch = lines.branch[rows]
        series = _inverted(
            r_ohm + 1j * x_ohm,
            LEAST_OHM_PER_KV2 * network.buses.kv[network.branches.from_bus[branch]] ** 2,
            lambda at, rows=rows: lines.id[rows[at]],
            lambda at, rows=rows: network.place("phase_lines", rows[at]),
        )
        own = series + 0.5e-6j * b_us
        y = np.block([[own, -series], [-series, own]])
        for at in np.flatnonzero(is_cut[rows]).tolist():
            first = read_nodes(lines.from_nodes[row := rows[at]])
            ends = (
                (first, lines.open_from[row]),
                (read_nodes(lines.to_nodes[row]) or first, lines.open_to[row]),
            )
            y[at] = _without(
                y[at], np.array([n in read_nodes(cut) for end, cut in ends for n in end])
            )
        nodes = conductors.take(rows).values.reshape(-1, order, 2).mT.reshape(len(rows), -1)
        lossy = ~network.inside_source[branch]
        made.append((rows, ports.add(nodes, GROUND, y, gate=branch, branch=branch, lossy=lossy)))
    return _by_row(made, len(lines))


def _without(y: Complexes, gone: np.ndarray) -> Complexes:
    """Return what is left of an admittance matrix when the terminals `gone` are left open."""
    inner = y[np.ix_(gone, gone)]
    inner = inner + np.diag(1e-14 * abs(inner.diagonal()) + 1e-18)
    left = y - y[:, gone] @ np.linalg.solve(inner, y[gone])
    return np.asarray(left * np.outer(~gone, ~gone), complex)


def _add_transformers(ports: _Builder, network: Network, tap_of: dict[int, int]) -> Lists:
    windings, wiring, by_size = network.phase_windings, network.wiring, defaultdict(list)
    coils = wiring.coils[np.argsort(wiring.coils[:, 0], kind="stable")]
    cores = np.bincount(coils[:, 0], minlength=len(windings))
    first_coil, tap = np.cumsum(cores) - cores, np.full(len(windings), -1)
    tap[list(tap_of)] = list(tap_of.values())
    for unit in windings.units().values():
        by_size[len(unit), cores[unit[0]]].append(unit)
    of_winding = []
    for (count, phases), units in by_size.items():
        rows = np.array(units)
        volts, core_va = 1000 * windings.kv[rows], 1000 * windings.kva[rows[:, :1]] / phases
        y = _per_unit_admittance(network, rows) * core_va[:, :, None]
        turns = volts * np.where(tap[rows] < 0, windings.tap[rows], 1)
        y /= turns[:, :, None] * turns[:, None, :]
        ppm = np.maximum(abs(windings.ground_ppm[rows]), LEAST_PPM)
        ppm, per_ppm = np.copysign(ppm, windings.ground_ppm[rows]), -0.5e-6j * core_va / volts**2
        branch, made = windings.branch[rows[:, 0]], []
        on_branch = {"gate": branch, "branch": branch, "lossy": True}
        for core in range(phases):
            a, b = coils[first_coil[rows] + core, 2:].transpose(2, 0, 1)
            made.append(ports.add(a, b, y, tap=tap[rows], **on_branch))
            for end, more_ppm in ((a, 0), (b, windings.neutral_ppm[rows] * (core == 0))):
                held, leak = end != GROUND, (ppm + more_ppm) * per_ppm
                of = np.broadcast_to(branch[:, None], held.shape)[held]
                ports.add(end[held][:, None], GROUND, leak[held][:, None, None], gate=of, branch=of)
        by_winding = np.stack(made, axis=2).reshape(count * len(units), phases)
        of_winding.append((rows.ravel(), by_winding))
    return _by_row(of_winding, len(windings))


def _per_unit_admittance(network: Network, rows: Ints) -> Complexes:
    """Return the admittances between one core's coils, from each pair's short-circuit impedance."""
    windings, count = network.phase_windings, rows.shape[1]
    x_pct = np.zeros((len(rows), count, count))
    for at in range(1, count):
        x_pct[:, at, :at] = [read_numbers(windings.x_pct[row]) for row in rows[:, at].tolist()]
    r_pct = windings.r_pct[rows]
    between = (r_pct[:, :, None] + r_pct[:, None, :]) * (1 - np.eye(count))
    between = (between + 1j * (x_pct + x_pct.transpose(0, 2, 1))) / 100
    from_first: Any = (between[:, 1:, :1] + between[:, :1, 1:] - between[:, 1:, 1:]) / 2
    inverse = _inverted(
        from_first,
        np.full(len(rows), LEAST_OHM_PER_KV2),
        lambda at: windings.transformer[rows[at, 0]],
        lambda at: network.place("phase_windings", rows[at, 0]),
    )
    spread = np.c_[-np.ones(count - 1), np.eye(count - 1)]
    idle = (windings.no_load_pct[rows] - 1j * windings.magnetising_pct[rows]) / 100
    return np.asarray(spread.T @ inverse @ spread + idle[:, :, None] * np.eye(count), complex)


def _add_hanging(ports: _Builder, network: Network, gates: Gates, taps: Floats) -> None:
    """Add what a branch draws while it is open at one end: it still charges, or magnetises."""
    branches, devices, wiring = network.branches, network.devices, network.wiring
    draws = ~wiring.plain | (branches.b_us != 0) | (branches.g_us != 0)
    rows = np.flatnonzero(devices.any_on_branch(devices.end != AT_BOTH) & draws)
    if not len(rows):
        return
    port, y = ports.joined()
    across = incidence(port, wiring.count, 1 / np.r_[taps, 1][port["tap"]])
    order = np.argsort(port["branch"], kind="stable")
    limits = np.searchsorted(port["branch"][order], [rows, rows + 1]).T
    for row, (first, last) in zip(rows.tolist(), limits.tolist(), strict=True):
        own = order[first:last]
        spread = coo_array(across[own])
        nodes, columns = np.unique(spread.col, return_inverse=True)
        dense = np.zeros((len(own), len(nodes)))
        dense[spread.row, columns] = spread.data
        nodal = dense.T @ y[own][:, own].toarray() @ dense
        is_near = wiring.bus_of[nodes] == branches.from_bus[row]
        for gate, stays in ((gates.at_from, is_near), (gates.at_to, ~is_near)):
            left = _without(nodal, ~stays)[np.ix_(stays, stays)]
            ports.add([nodes[stays]], GROUND, left[None], gate=gate + row, branch=row, lossy=True)


def _add_shunts(ports: _Builder, network: Network, gates: Gates) -> None:
    buses, shunts, wiring = network.buses, network.phase_shunts, network.wiring
    pairs = wiring.across["phase_shunts"]
    row, (a, b) = pairs.rows, pairs.values.T[:, :, None]
    y_us = np.zeros(len(row), np.complex128)
    for part, column in ((y_us.real, shunts.g_us), (y_us.imag, shunts.b_us)):
        given = number_lists(column)  # One number stands for every pair.
        at = given.first[row] + (np.arange(len(row)) - pairs.first[row]) * (given.sizes[row] > 1)
        part[:] = np.r_[given.values, 0][np.where(given.sizes[row], at, -1)]
    ports.add(
        a, b, 1e-6 * y_us[:, None, None], gate=gates.shunts + row, lossy=shunts.in_losses[row]
    )
    kvar = buses.shunt_kvar.copy()
    kvar[shunts.bus] = 0
    bus, phase = np.nonzero(wiring.present & (kvar != 0)[:, None])
    b = 3e-3 * kvar[bus] / buses.kv[bus] ** 2 / wiring.present.sum(axis=1)[bus]
    nodes = (3 * bus + phase)[:, None]
    ports.add(nodes, GROUND, 1j * b[:, None, None])


def _add_roots(ports: _Builder, network: Network, gates: Gates) -> None:
    """Add the sources, and the generators that could form an island."""
    sources, generators, wiring = network.sources, network.generators, network.wiring
    for row in range(len(sources)):
        nodes = wiring.source_nodes[row]
        kv, count = network.buses.kv[sources.bus[row]], len(nodes)
        r, x, r0, x0 = (getattr(sources, f"inner_{n}_ohm")[row] for n in ("r", "x", "r0", "x0"))
        r, x = np.nan_to_num([r, x])
        zero = complex(r if np.isnan(r0) else r0, x if np.isnan(x0) else x0)
        least_ohm = LEAST_OHM_PER_KV2 * kv**2
        y = _inverted(
            _by_sequence(complex(r, x) or least_ohm, zero or least_ohm, count),
            least_ohm,
            lambda _, row=row: network.buses.id[sources.bus[row]],
            lambda _, row=row: network.place("sources", row),
        )
        turn_deg = np.array(read_numbers(sources.phase_deg[row]) or -120.0 * (nodes % 3))
        volts = sources.v_pu[row] * kv * 1000 / SQRT3
        emf = volts * np.exp(1j * np.radians(sources.angle_deg[row] + turn_deg)) * np.ones(count)
        emf *= read_numbers(sources.phase_factor[row]) or 1
        ports.add([nodes], GROUND, y, gate=gates.sources + row, root=row, emf=[emf])
    for unit in np.flatnonzero(generators.grid_forming).tolist():
        bus = int(generators.bus[unit])
        own = set(wiring.across["generators"][unit].ravel().tolist())
        phases = [k for k in range(3) if (3 * bus + k in own if own else wiring.present[bus, k])]
        kv = network.buses.kv[bus]
        emf = ISLAND_V_PU * kv * 1000 / SQRT3 * np.exp(-2j * np.pi / 3 * np.array(phases))
        y = np.eye(len(phases), dtype=complex)[None] / (LEAST_OHM_PER_KV2 * kv**2)
        at = [3 * bus + np.array(phases, np.int64)]
        ports.add(at, GROUND, y, gate=gates.islands + unit, root=len(sources) + unit, emf=[emf])
