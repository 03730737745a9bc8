"""Small random networks with profiles and settings, and their best plans by brute force.

Nothing here uses the engine's flows, fault currents or limits.
"""

from itertools import pairwise, product

import networkx as nx
import numpy as np

from core.network.blanks import with_devices_named
from core.network.build import build_network, to_tables
from core.network.profiles import Profiles
from core.network.schema import Table
from tests.support.networks import random_network
from tests.support.reference import reference_flow

HOURS, START, MARGIN, BAND = 4, 10, 1.5, (0.95, 1.05)
OPTIONS = {"at": f"{START}:00", "repair_hours": HOURS, "v_min": BAND[0], "emergency_hours": 2}


def daily(**factors):
    """Profiles of a day in equal steps."""
    rows = np.array(list(factors.values()), float).T
    clock = np.arange(len(rows)) * 1440 // len(rows)
    return Table(profiles=Profiles(tuple(factors), rows, clock, np.r_[clock, 1440], True))


def timed_network(seed, buses=9, contracts=2, protected=True, emergency=True, **more):
    rng = np.random.default_rng(seed)
    tables = to_tables(
        random_network(seed, buses, 3, contracts=contracts, headroom=(1.1, 2.2), **more)
    )
    bus, branch = tables["buses"].columns, tables["branches"].columns
    tables["profiles"] = daily(**{name: rng.uniform(0.3, 1.3, 24) for name in "uvw"})
    bus["profile"] = rng.choice(["u", "v", "w", ""], buses).tolist()
    tables["demand_response"].columns["profile"] = rng.choice(["w", ""], contracts).tolist()
    if emergency:
        branch["emergency_a"] = [1.3 * a if rng.random() < 0.5 else None for a in branch["max_a"]]
    if protected:
        tables["sources"].columns["sc_mva"] = rng.uniform(60, 250, 2).tolist()
        rows = []
        for row, name in enumerate(branch["id"]):
            is_head = bool({branch["from_bus"][row], branch["to_bus"][row]} & {"n0", "n1"})
            if is_head or rng.random() < 0.2:
                pickup_a = rng.uniform(250, 900) if rng.random() < 0.8 else rng.uniform(60, 200)
                breaking_ka = rng.uniform(2, 6) if not is_head and rng.random() < 0.5 else None
                rows.append(
                    (
                        f"d{row}",
                        name,
                        "from",
                        "breaker",
                        branch["state"][row],
                        pickup_a,
                        breaking_ka,
                    )
                )
        names = ("id", "branch", "end", "kind", "state", "pickup_a", "breaking_ka")
        tables["switches"] = Table(
            dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
        )
    return build_network(f"timed-{seed}", with_devices_named(tables, "load_break"))


class Oracle:
    """For networks with one device to a branch, and no generators."""

    def __init__(self, network, isolation):
        self.network, self.isolation, devices = network, isolation, network.devices
        self.isolated = devices.closed & ~isolation.boundary
        self.sources = [bus for bus in network.sources.bus if not isolation.out_buses[bus]]
        self.rows = range(START, START + HOURS)
        self.states = ((devices.closed, network.sources.bus), (self.isolated, self.sources))
        before = [self.protection(*state) for state in self.states]
        self.reach = np.fmin(MARGIN, np.fmin(*(reach for reach, _ in before)) * (1 - 1e-5))
        self.duty_a = np.fmax(
            1000 * devices.breaking_ka, np.fmax(*(duty for _, duty in before)) * 1.00001
        )
        self.allowed = {}

    def factor(self, names, row):
        profiles = self.network.profiles
        return np.array([profiles.factors[row % 24, profiles.index[n]] if n else 1 for n in names])

    def load_kva(self, row):
        return self.network.load_kva * self.factor(self.network.buses.profile, row)

    def flow(self, closed, sources, load_kva):
        v_pu = dict(zip(self.network.sources.bus, self.network.sources.v_pu, strict=True))
        return reference_flow(self.network, closed, load_kva, {bus: v_pu[bus] for bus in sources})

    def graph(self, closed):
        branches, graph = self.network.branches, nx.MultiGraph()
        graph.add_nodes_from(range(len(self.network.buses)))
        for row in np.flatnonzero(closed):
            graph.add_edge(branches.from_bus[row], branches.to_bus[row], row)
        return graph

    def protection(self, closed, sources):
        """Each bus's least fault current over its pickup, and each device's duty."""
        network, graph, devices = self.network, self.graph(closed), self.network.devices
        reach, most_a = np.full((2, len(network.buses)), np.nan)
        for source in sources:
            mva = network.sources.sc_mva[list(network.sources.bus).index(source)]
            grid = 121 / mva * (0.1 + 1j) / abs(0.1 + 1j)
            for bus, path in nx.single_source_shortest_path(graph, source).items():
                rows = [next(iter(graph[a][b])) for a, b in pairwise(path)]
                z = sum(network.branches.r_ohm[rows] + 1j * network.branches.x_ohm[rows])
                most_a[bus] = 1.1 * 11000 / 3**0.5 / abs(1.1 * grid + z) if mva > 0 else np.nan
                if (guards := [row for row in rows if devices.protective[row]]) and mva > 0:
                    reach[bus] = 11000 / 2 / abs(grid + z) / devices.pickup_a[guards[-1]]
        return reach, np.where(closed, most_a[network.branches.from_bus], np.nan)

    def judge(self, closed, row, shed):
        """None if a limit is broken; or else the branches on their emergency rating."""
        network = self.network
        if row not in self.allowed:
            flows = [self.flow(*state, self.load_kva(row)) for state in self.states]
            self.allowed[row] = [
                f(*(getattr(x, n) for x in flows)) for f, n in ((np.fmin, "v_pu"), (np.fmax, "i_a"))
            ]
        v_pu, i_a = self.allowed[row]
        flow = self.flow(
            closed, self.sources, self.load_kva(row) * (1 - network.block_share * shed)
        )
        if flow is None or (flow.v_pu < np.fmin(BAND[0], v_pu) - 1e-8).any():
            return None
        over = flow.i_a > np.fmax(network.branches.max_a, i_a) + 1e-6
        trips = flow.i_a > np.maximum(network.devices.pickup_a, i_a) + 1e-6
        return None if (trips | over & ~(flow.i_a <= network.branches.emergency_a)).any() else over

    def is_covered(self, closed):
        reach, duty_a = self.protection(closed, self.sources)
        return not ((reach < self.reach).any() or (duty_a > self.duty_a).any())

    def least_cost(self):
        network, isolation, found = self.network, self.isolation, []
        free = np.flatnonzero(~isolation.boundary)
        worth = (
            np.mean([abs(self.load_kva(row)) for row in self.rows], axis=0) * network.buses.priority
        )
        for bits in product((False, True), repeat=len(free)):
            closed = self.isolated.copy()
            closed[free] = bits
            graph = self.graph(closed & ~isolation.out_branches)
            graph.add_edges_from((-1, bus) for bus in self.sources)
            if self.sources and nx.is_forest(graph):
                live = np.isin(np.arange(len(worth)), list(nx.node_connected_component(graph, -1)))
                branches = network.branches
                is_lean = (closed <= live[branches.from_bus] | self.isolated).all()
                if (
                    is_lean
                    and (live >= isolation.healthy).all()
                    and not (live & isolation.out_buses).any()
                ):
                    found.append((worth @ (isolation.affected & ~live), closed, live))
        best = worth @ isolation.affected
        for unserved, closed, live in sorted(found, key=lambda each: each[0]):
            if unserved < best and self.is_covered(closed):
                best = min(best, unserved + self.least_shedding(closed, live))
        return 1.57 * best

    def least_shedding(self, closed, live):
        contracts, by_row = self.network.demand_response, []
        for row in self.rows:
            price = contracts.dic_dec * self.factor(contracts.profile, row)
            price *= (self.load_kva(row).real * self.network.block_share)[contracts.bus] / HOURS
            ways = []
            for bits in product((False, True), repeat=len(contracts)):
                shed = np.isin(np.arange(len(live)), contracts.bus[list(bits)]) & live
                if (over := self.judge(closed, row, shed)) is not None:
                    ways.append((price @ shed[contracts.bus], over))
            if not ways:
                return np.inf
            by_row.append(ways)
        whole = (zip(*each, strict=True) for each in product(*by_row))
        return min((sum(c) for c, over in whole if np.sum(over, axis=0).max() <= 2), default=np.inf)

    def first_break(self, plan):
        """The first hour of the day at which the order, replayed from its JSON, breaks a limit."""
        network, spent = self.network, 0
        closed = ~np.isin(network.devices.id, plan["open_devices"])
        assert self.is_covered(closed)
        for hour in range(24):
            shed = np.zeros(len(network.buses), bool)
            for step in plan["steps"]:
                is_due = "time" not in step or step["minute"] <= 60 * hour
                if is_due and step["action"] in ("shed", "reconnect"):
                    shed[network.buses.index[step["target"]]] = step["action"] == "shed"
            over = self.judge(closed, START + hour, shed)
            if over is None or (spent := spent + over.astype(int)).max() > 2:
                return hour
        return None
