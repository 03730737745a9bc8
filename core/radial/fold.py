"""A large network, made small enough to search: what holds no decision becomes load.

Dead ends go into the bus that they hang from. A bus in a row of fixed lines is shared between its
neighbours by impedance, which keeps their voltages to first order. Losses and voltage drops within
what is folded are those of one reference flow, so flows on the result are estimates.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.services import dead_ends
from core.powerflow.result import Flow

#: A merged row of lines hides at most this share of its rating as load, and this voltage drop.
MOST_LOAD_SHARE, MOST_DROP_PU = 0.02, 0.002


@dataclass(frozen=True, eq=False)
class Fold:
    network: Network  # the small one; its `buses` and `branches` are rows of the large one
    buses: Ints
    branches: Ints
    host: Ints  # by large bus: the small bus that stands for it
    gain: Floats  # by large bus: its voltage over that of its host
    stands_for: Ints  # by large branch: its small branch, or -1
    shares: csr_array  # by small bus and large bus: how load is handed over
    absorbed_kva: Complexes  # by large bus: the losses and shunts that were folded away


def fold(
    network: Network, flow: Flow, kept: Flags, solid: Flags, idle: Flags, shape: Flow | None = None
) -> Fold:
    """Fold a network that has one device to a branch. The `kept` buses stay.

    By branch: `solid` ones are closed for good, and `idle` ones are open for good. Folds of
    other flows have the same rows if they share the flow that decides their `shape`.
    """
    branches, count = network.branches, len(network.buses)
    v_pu, rows = np.nan_to_num(flow.v_pu, nan=1.0), np.flatnonzero(~idle)
    absorbed_kva = np.zeros(count, np.complex128)
    host, gone, size_kva = np.arange(count), idle.copy(), np.abs(network.load_kva)
    rounds = dead_ends(branches.from_bus[rows], branches.to_bus[rows], solid[rows], kept)
    for buses, edges, above in rounds:
        gone[rows[edges]], absorbed_kva[buses] = True, _drawn_kva(network, flow, rows[edges])
        np.add.at(size_kva, above, size_kva[buses])
    for buses, _, above in rounds[::-1]:
        host[buses] = host[above]
    gain = v_pu / v_pu[host]

    rows_of_lines = _Rows(network, np.nan_to_num((shape or flow).v_pu, nan=1.0), size_kva, gone)
    rows_of_lines.merge(solid, ~kept & (host == np.arange(count)))
    nearest, shares = rows_of_lines.handover()
    left = nearest[host] == np.arange(count)
    absorbed_kva -= 1j * network.buses.shunt_kvar * v_pu**2 * ~left
    into = rows_of_lines.merged_into()
    staying = np.flatnonzero(~gone & (into == np.arange(len(into))))
    bus_number, branch_number = np.cumsum(left) - 1, np.full(len(into), -1)
    branch_number[staying] = np.arange(len(staying))

    def on_buses(table: Any) -> Any:
        among = np.flatnonzero(kept[table.bus])
        return table.take(among, bus=bus_number[table.bus[among]])

    small = replace(
        network,
        buses=network.buses.take(np.flatnonzero(left)),
        branches=branches.take(staying, **rows_of_lines.columns(staying, bus_number)),
        extras={},
        origins={},
        sources=on_buses(network.sources),
        generators=on_buses(network.generators),
        demand_response=on_buses(network.demand_response),
    )
    return Fold(
        network=small,
        buses=np.flatnonzero(left),
        branches=staying,
        host=bus_number[nearest[host]],
        gain=gain,
        stands_for=branch_number[into],
        shares=shares[np.flatnonzero(left)][:, host],
        absorbed_kva=absorbed_kva,
    )


def _drawn_kva(network: Network, flow: Flow, rows: Ints) -> Complexes:
    branches = network.branches
    start = branches.from_bus[rows]
    kv = network.buses.kv[start] * np.nan_to_num(flow.v_pu[start]) / branches.ratio[rows]
    i_a = flow.i_a[rows] * branches.ratio[rows]
    series = 3 * i_a**2 * (branches.r_ohm[rows] + 1j * branches.x_ohm[rows])
    shunt = kv**2 * (branches.g_us[rows] - 1j * branches.b_us[rows])
    return np.asarray((series + shunt) / 1000, complex)


class _Rows:
    """Takes out the buses that have just two fixed lines, which become one."""

    def __init__(self, network: Network, v_pu: Floats, size_kva: Floats, gone: Flags) -> None:
        branches, kv = network.branches, network.buses.kv
        self.v_pu, self.size_kva = v_pu.tolist(), size_kva.tolist()
        self.ends = np.c_[branches.from_bus, branches.to_bus].tolist()
        self.z_ohm = (branches.r_ohm + 1j * branches.x_ohm).tolist()
        self.y_us = (branches.g_us + 1j * branches.b_us).tolist()
        self.is_line = (kv[branches.from_bus] == kv[branches.to_bus]) & (branches.ratio == 1)
        self.is_line &= branches.shift_deg == 0
        rated_kva = np.sqrt(3) * kv[branches.from_bus] * branches.max_a
        self.room_kva = (MOST_LOAD_SHARE * rated_kva).tolist()
        self.at_bus = defaultdict(list)
        for row in np.flatnonzero(~gone).tolist():
            for bus in self.ends[row]:
                self.at_bus[bus].append(row)
        self.into = np.arange(len(branches))
        self.removed: list[tuple[int, int, int, float]] = []  # with the share that the first gets

    def merge(self, solid: Flags, may_go: Flags) -> None:
        plain = (solid & self.is_line).tolist()
        for bus, rows in self.at_bus.items():
            if len(rows) != 2 or not (may_go[bus] and plain[rows[0]] and plain[rows[1]]):
                continue
            one, other = rows
            near, far = sum(self.ends[one]) - bus, sum(self.ends[other]) - bus
            room_kva = min(self.room_kva[one], self.room_kva[other]) - self.size_kva[bus]
            if room_kva < 0 or abs(self.v_pu[near] - self.v_pu[far]) > MOST_DROP_PU:
                continue
            lengths = abs(self.z_ohm[one]) + 1e-12, abs(self.z_ohm[other]) + 1e-12
            self.removed.append((bus, near, far, lengths[1] / sum(lengths)))
            self.ends[one], self.room_kva[one], self.into[other] = [near, far], room_kva, one
            self.z_ohm[one] += self.z_ohm[other]
            self.y_us[one] += self.y_us[other]
            self.at_bus[far][self.at_bus[far].index(other)] = one

    def handover(self) -> tuple[Ints, csr_array]:
        """For each bus the nearest that is left; and by taker and giver, the shares of load."""
        count = len(self.v_pu)
        takers: dict[int, dict[int, float]] = {}
        for bus, near, far, share in self.removed[::-1]:
            takers[bus] = defaultdict(float)
            for end, part in ((near, share), (far, 1 - share)):
                for taker, of_end in takers.get(end, {end: 1.0}).items():
                    takers[bus][taker] += part * of_end
        nearest = np.arange(count)
        nearest[list(takers)] = [max(own, key=own.__getitem__) for own in takers.values()]
        left = np.flatnonzero(nearest == np.arange(count)).tolist()
        cells = [(1.0, bus, bus) for bus in left]
        cells += [(part, taker, bus) for bus, own in takers.items() for taker, part in own.items()]
        parts, *places = zip(*cells, strict=True)
        return nearest, csr_array((parts, tuple(places)), shape=(count, count))

    def merged_into(self) -> Ints:
        into = self.into
        while not np.array_equal(further := into[into], into):
            into = further
        return into

    def columns(self, rows: Ints, bus_number: Ints) -> dict[str, np.ndarray]:
        ends = bus_number[np.array(self.ends, np.int64).reshape(-1, 2)[rows]]
        z_ohm, y_us = np.array(self.z_ohm, complex)[rows], np.array(self.y_us, complex)[rows]
        columns = {"from_bus": ends[:, 0], "to_bus": ends[:, 1]}
        columns |= {"r_ohm": z_ohm.real, "x_ohm": z_ohm.imag, "g_us": y_us.real, "b_us": y_us.imag}
        return {name: np.ascontiguousarray(column) for name, column in columns.items()}
