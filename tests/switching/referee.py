"""Replays an order's JSON as an outsider would: its own zones, connectivity, flow and limits."""

import networkx as nx
import numpy as np

from core.network.schema import AT_FROM, AT_TO, DISCONNECTOR, NO_SWITCH
from tests.support.reference import reference_flow

MARGIN = 1e-6


class Referee:
    """Judges any number of plans for one set of faults.

    With `generators_trip`, one whose bus goes dark stays off until a step dispatches it;
    otherwise it comes back with its bus.
    """

    def __init__(self, network, options, faults, tripped=(), generators_trip=True, planned=False):
        self.network, self.options, self.planned = network, options, planned
        self.generators_trip = generators_trip
        self.tripped = [network.branches.index[name] for name in tripped]
        self.out, self.cut, self.boundary = self._take_out(faults)
        self._flows = {}
        self._reset()
        before = self._flow(repaired=True)
        self.closed[self.boundary] = False
        isolated = self._flow()
        self.healthy = ~np.isnan(isolated.v_pu)
        self.affected = ~np.isnan(before.v_pu) & ~self.healthy & ~self.out
        self.tolerated = [before, isolated]

    def judge(self, plan):
        """Assert that each step is safe, and return the final flow."""
        self._reset()
        self.closed[self.tripped] = False
        flow = self._walk(plan["steps"], repaired=False)
        assert self.network.branches.ids(~self.closed) == plan["open_branches"]
        assert not self.closed[self.boundary].any()
        assert not np.isnan(flow.v_pu[self.healthy]).any()
        if "unserved_buses" in plan:
            dark = self.network.buses.ids(self.affected & np.isnan(flow.v_pu))
            assert set(dark) == set(plan["unserved_buses"])
            assert set(self.network.buses.ids(self.shed)) == set(plan["shed_buses"])
        if plan["return_steps"]:
            self.cold[:] = False
            last = self._walk(plan["return_steps"], repaired=True)
            assert (self.closed == self.network.branches.closed).all()
            np.testing.assert_allclose(last.v_pu, self.tolerated[0].v_pu, atol=MARGIN)
        return flow

    def _reset(self):
        units, count = self.network.generators, len(self.network.buses)
        self.closed, self.output = self.network.branches.closed, units.p_kw + 1j * units.q_kvar
        self.shed, self.cold = np.zeros(count, bool), np.zeros(count, bool)
        self.forming = np.zeros(len(units), bool)

    def _take_out(self, faults):
        network, branches = self.network, self.network.branches
        self.fixed = (branches.switch == NO_SWITCH) | np.isin(branches.id, self.options.lock)
        graph = nx.Graph()
        graph.add_nodes_from(("bus", name) for name in network.buses.id)
        for row, name in enumerate(branches.id):
            graph.add_node(("branch", name))
            solid = self.fixed[row] and branches.closed[row]
            switched = branches.switch[row] != NO_SWITCH
            for end, other in ((branches.from_bus, AT_TO), (branches.to_bus, AT_FROM)):
                if solid or (switched and branches.switch_at[row] == other):
                    graph.add_edge(("branch", name), ("bus", network.buses.id[end[row]]))
        seeds = [("bus", i) for i in faults.buses] + [("branch", i) for i in faults.branches]
        zone = set().union(*(nx.node_connected_component(graph, seed) for seed in seeds))
        out = np.array([("bus", name) in zone for name in network.buses.id])
        cut = np.array([("branch", name) in zone for name in branches.id])
        return out, cut, (out[branches.from_bus] | out[branches.to_bus] | cut) & ~self.fixed

    def _flow(self, repaired=False):
        network, sources = self.network, self.network.sources
        load = (network.load_kva - network.block_kva * self.shed) * self.options.load_factor
        load[self.cold] *= self.options.cold_load
        np.subtract.at(load, network.generators.bus, self.output * ~self.forming)
        in_service = repaired or (self.planned and self.closed[self.boundary].any())
        roots = {
            int(bus): v_pu * np.exp(1j * np.radians(angle))
            for bus, v_pu, angle in zip(sources.bus, sources.v_pu, sources.angle_deg, strict=True)
            if in_service or not self.out[bus]
        }
        roots |= dict.fromkeys(network.generators.bus[self.forming].tolist(), 1.0)
        key = (self.closed.tobytes(), load.tobytes(), tuple(roots))
        if key not in self._flows:
            self._flows[key] = reference_flow(network, self.closed, load, roots)
        return self._flows[key]

    def _settle(self, repaired):
        flow = self._flow(repaired)
        dark = np.isnan(flow.v_pu)
        if self.generators_trip:
            self.output[dark[self.network.generators.bus]] = 0
        if not repaired:
            self.cold |= dark & self.affected
        return flow

    def _walk(self, steps, repaired):
        flow = self._settle(repaired)
        tolerated = [*self.tolerated, flow]
        for step in steps:
            if step["action"] not in ("open", "close", "shed", "reconnect", "dispatch"):
                continue
            assert flow.radial or step["action"] == "open", step
            before, live_before = flow, ~np.isnan(flow.v_pu)
            row = self._apply(step, live_before)
            flow = self._settle(repaired)
            live = ~np.isnan(flow.v_pu)
            if not repaired and (not self.planned or not live_before[self.out].any()):
                assert not live[self.out].any(), step
            if not repaired and not self.planned:
                assert not live[self.network.branches.from_bus[self.cut & self.closed]].any(), step
            if not flow.radial:
                assert self.options.make_before_break and before.radial, step
                assert not any(
                    flow.root_kva.get(bus) and self._meshed(bus) for bus in self._islands()
                )
            if step["caution"]:
                continue
            if row is not None and self.network.branches.switch[row] == DISCONNECTOR:
                assert max(before.i_a[row], flow.i_a[row]) < 1e-3, step
            if not np.array_equal(before.v_pu, flow.v_pu, equal_nan=True):
                self._check_limits(flow, tolerated, step)
            if self.generators_trip and live.any():
                assert abs(step["v_min_pu"] - np.nanmin(flow.v_pu)) < MARGIN, step
        assert flow.radial
        return flow

    def _islands(self):
        return self.network.generators.bus[self.forming].tolist()

    def _meshed(self, island):
        branches = self.network.branches
        ends = branches.from_bus[self.closed].tolist(), branches.to_bus[self.closed].tolist()
        graph = nx.Graph(zip(*ends, strict=True))
        graph.add_node(island)
        roots = {*self.network.sources.bus.tolist(), *self._islands()}
        return len(nx.node_connected_component(graph, island) & roots) > 1

    def _apply(self, step, live):
        network, action = self.network, step["action"]
        if action in ("open", "close"):
            row = network.branches.index[step["target"]]
            assert not self.fixed[row] and self.closed[row] != (action == "close"), step
            self.closed[row] = action == "close"
            return row
        if action == "dispatch":
            unit = network.generators.index[step["target"]]
            assert not (step["grid_forming"] and live[network.generators.bus[unit]]), step
            self.output[unit] = complex(step["p_kw"], step["q_kvar"])
            self.forming[unit] = step["grid_forming"]
        else:
            self.shed[network.buses.index[step["target"]]] = action == "shed"
        return None

    def _check_limits(self, flow, tolerated, step):
        network, options = self.network, self.options
        low = np.fmin.reduce([np.full(len(flow.v_pu), options.v_min), *(f.v_pu for f in tolerated)])
        high = np.fmax.reduce([np.full(len(low), options.v_max), *(f.v_pu for f in tolerated)])
        max_a = np.max([network.branches.max_a, *(f.i_a for f in tolerated)], axis=0)
        assert not (flow.v_pu < low - MARGIN).any(), step
        assert not (flow.v_pu > high + MARGIN).any(), step
        assert (flow.i_a <= max_a * (1 + MARGIN) + MARGIN).all(), step
        for bus, rating in zip(network.sources.bus.tolist(), network.sources.max_kva, strict=True):
            most = max(rating, *(abs(f.root_kva.get(bus, 0)) for f in tolerated))
            assert abs(flow.root_kva.get(bus, 0)) <= most * (1 + MARGIN), step
        for unit in np.flatnonzero(self.forming):
            kva = flow.root_kva[network.generators.bus[unit]]
            most = network.generators.max_kva[unit] * (1 - options.island_reserve)
            assert abs(kva) <= most * (1 + MARGIN) and kva.real > -MARGIN, step
