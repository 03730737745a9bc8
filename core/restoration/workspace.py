"""Between a restoration problem and the kernels' memory."""

from dataclasses import replace

import numpy as np

from core.errors import LoopError
from core.network.model import Flags, Floats, Ints
from core.network.state import State
from core.network.topology import components, trace
from core.powerflow.flow import ISLAND_V_PU, grid_of
from core.powerflow.sweep import BASE_KVA, Grid, make_forest
from core.restoration.kernels import archive, space
from core.restoration.kernels.space import Records, Space, Store
from core.restoration.kernels.tidy import tidy
from core.restoration.problem import CostOptions
from core.switching.conditions import Conditions
from core.text import tr

#: The forest holds this many copies of the network before its gaps are closed.
FOREST_COPIES = 6


def unserved_costs(conditions: Conditions, options: CostOptions) -> Floats:
    """What leaving each bus dark costs."""
    return options.unserved_rate * conditions.network.buses.priority * np.abs(conditions.load_kva)


def shed_costs(conditions: Conditions, options: CostOptions) -> Floats:
    """What shedding each bus's block costs."""
    contracts, dic_dec = conditions.network.demand_response, np.zeros(len(conditions.load_kva))
    dic_dec[contracts.bus] = contracts.dic_dec
    return options.shed_rate * dic_dec * conditions.block_kva.real


def usable_switches(conditions: Conditions) -> Flags:
    """The switches that a plan may move, once the faults are isolated."""
    network, isolation = conditions.network, conditions.isolation
    start, end = network.branches.from_bus, network.branches.to_bus
    usable, is_source = isolation.healthy | isolation.affected, np.zeros(len(network.buses), bool)
    is_source[network.sources.bus] = True
    inside = usable[start] & usable[end] & ~(is_source[start] & is_source[end])
    return conditions.movable & ~isolation.boundary & inside


def island_units(conditions: Conditions, options: CostOptions) -> Flags:
    generators = conditions.network.generators
    return generators.grid_forming & conditions.isolation.affected[generators.bus] & options.islands


def reachable(conditions: Conditions, options: CostOptions) -> Flags:
    """The buses with a path to a source, or to a generator that may form an island."""
    network, isolation = conditions.network, conditions.isolation
    part = components(network, conditions.isolated.closed | usable_switches(conditions))
    roots = network.generators.bus[island_units(conditions, options)]
    return np.isin(part, np.r_[part[isolation.healthy], part[roots]])


class Workspace:
    """The generators marked `off` give nothing; a `lure` is added to the worth of each bus."""

    def __init__(
        self,
        conditions: Conditions,
        options: CostOptions,
        off: Flags | None = None,
        lure: Floats | float = 0.0,
    ) -> None:
        self.conditions = conditions
        network, grid = conditions.network, grid_of(conditions.network)
        generators, affected = network.generators, conditions.isolation.affected
        self.isolated = replace(conditions.isolated, forming=np.zeros(len(generators), bool))
        self.part = components(network, self.isolated.closed)
        self._require_radial_dark_area()
        bus, branch = _buses(conditions, options), _branches(conditions, grid)
        bus["value"] += lure
        self.off = np.zeros(len(generators), bool) if off is None else off
        unit = _units(conditions, self.off)
        np.add.at(bus["output"], unit["bus"], unit["output"])
        bus["has_unit"][unit["bus"]] = True
        source, feeder = _feeders(conditions, options, grid, bus, branch, unit)
        nodes = FOREST_COPIES * (len(bus) + len(feeder))
        self.space = Space(
            grid=grid,
            forest=make_forest(nodes),
            load=bus["demand"] - bus["output"],
            bus=bus,
            branch=branch,
            node=np.zeros(nodes + 1, space.NODE),
            feeder=feeder,
            source=source,
            unit=unit,
            change=np.zeros(2 * (len(bus) + len(branch) + len(unit)) + 2, space.CHANGE),
            run=np.zeros(1, space.RUN),
            ties=np.zeros(FOREST_COPIES * (2 * len(branch) + 1), np.int64),
            touched=np.zeros(len(feeder), np.int64),
            active=np.zeros(len(feeder), np.int64),
            focus=np.zeros(2 * len(branch), np.int64),
        )
        self.run = run = self.space.run[0]
        run["unserved"], run["unserved_kva"] = bus["value"].sum(), bus["kva"].sum()
        run["epsilon"] = 1e-10 * (1 + run["unserved"] + run["unserved_kva"] + bus["price"].sum())
        run["switch_cost"], run["penalty"] = options.switch_cost, 1.0
        run["random"] = np.random.SeedSequence(options.seed).generate_state(1, np.uint64)[0]
        # The kernels count operations beyond those that isolate.
        self.isolating = int((self.isolated.closed != conditions.start.closed).sum())
        cap = int(branch["movable"].sum())
        if options.max_operations is not None:
            cap = min(cap, max(options.max_operations - self.isolating, 0))
        run["most_operations"] = cap
        self.slots = 1 + min(cap, 48 + 8 * len(np.unique(self.part[affected])))
        self.store = _store(archive.FIRST_ROW + archive.RANKINGS * self.slots, self.space)
        self._fixed_cost = options.switch_cost * self.isolating + bus["price"] @ self.isolated.shed
        self._put(archive.ISOLATED, self.isolated)
        for ranking in range(archive.RANKINGS):  # Isolating alone is always a plan.
            self._seed(ranking)
        archive.load(self.space, self.store, archive.ISOLATED)

    def cost(self, row: int) -> float:
        return max(float(self.store.entry["cost"][row] + self._fixed_cost), 0.0)

    def links_into(self, buses: Flags) -> Ints:
        grid = self.space.grid
        return np.flatnonzero(buses[grid.link_bus] & self.space.branch["movable"][grid.link_branch])

    def feeders_at(self, buses: Flags, links: Ints) -> Ints:
        """The feeders that supply these buses, or could through one of the `links_into` them."""
        s = self.space
        branches = s.grid.link_branch[links]
        ends = s.grid.from_bus[branches] + s.grid.to_bus[branches]
        near = s.bus[ends - s.grid.link_bus[links]]
        feeders = np.where(near["source"] >= 0, s.branch["feeder"][branches], near["feeder"])
        islands = s.unit["feeder"][buses[s.unit["bus"]] & (s.unit["feeder"] >= 0)]
        return np.unique(np.concatenate((feeders[~near["dark"]], islands)))

    def start_at(self, row: int, buses: Flags, links: Ints) -> None:
        """Go to a saved state, to work on these buses."""
        s, run = self.space, self.run
        archive.load(s, self.store, row)
        feeders = self.feeders_at(buses, links)
        s.feeder["active"] = False
        s.feeder["active"][feeders] = True
        s.active[: len(feeders)], run["active"] = feeders, len(feeders)
        s.focus[: len(links)], run["focus"] = links, len(links)

    def build_on(self, state: State, generators: Flags) -> None:
        """Start from `state`, and leave alone the paths by which it reaches these generators."""
        s, network = self.space, self.conditions.network
        topology = trace(network, state.closed, self._roots(state))
        for bus in s.unit["bus"][generators].tolist():
            s.branch["movable"][topology.path_up(bus)] = False
            s.bus["healthy"][bus] = True
        self._put(archive.ISOLATED, state)
        self._tidy(archive.ISOLATED)

    def take_in(self, state: State) -> None:
        self._put(archive.SCRATCH, state)
        self._tidy(archive.SCRATCH)

    def tidy(self, rows: list[int]) -> None:
        """Archive a form of each of these states that has nothing needless in it."""
        seen = set()
        for row in rows:
            key = self.store.entry[["cost", "operations", "tie"]][row].item()
            if key not in seen:
                seen.add(key)
                self._tidy(row)

    def _tidy(self, row: int) -> None:
        if archive.load(self.space, self.store, row):
            tidy(self.space, self.store)

    def _seed(self, ranking: int) -> None:
        row, run = archive.FIRST_ROW + ranking * self.slots, self.run
        self.copy(archive.ISOLATED, row)
        entry = self.store.entry[row]
        entry["cost"] = entry["unserved"] = run["unserved"]
        entry["unserved_kva"], entry["tie"] = run["unserved_kva"], np.inf
        entry["first"] = run[
            "unserved_kva" if ranking == archive.LEAST_UNSERVED_KVA else "unserved"
        ]
        entry["second"] = run["unserved"] if ranking >= archive.LEAST_UNSERVED_COST else 0

    def _roots(self, state: State) -> Ints:
        return np.r_[self.space.source["bus"], self.space.unit["bus"][state.forming]]

    def _put(self, row: int, state: State) -> None:
        store, conditions, unit = self.store, self.conditions, self.space.unit
        supplied = trace(conditions.network, state.closed, self._roots(state)).supplied
        store.closed[row], store.dark[row] = state.closed, conditions.isolation.affected & ~supplied
        store.shed[row], store.forming[row] = state.shed & ~self.isolated.shed, state.forming
        unchanged = state.output_kva == self.isolated.output_kva
        store.output[row] = np.where(unchanged, unit["present"], state.output_kva / BASE_KVA)

    def state(self, row: int) -> State:
        store = self.store
        unchanged = (store.output[row] == self.space.unit["present"]) | store.forming[row]
        return State(
            store.closed[row].copy(),
            store.shed[row] | self.isolated.shed,
            np.where(unchanged, self.isolated.output_kva, store.output[row] * BASE_KVA),
            store.forming[row].copy(),
        )

    def copy(self, row: int, into: int) -> None:
        for column in self.store:
            column[into] = column[row]

    def rows(self, ranking: int) -> list[int]:
        """A ranking's rows, by operations, without those that fewer operations clearly beat."""
        start = archive.FIRST_ROW + self.slots * ranking
        first = self.store.entry["first"][start : start + self.slots]
        useful = first <= np.minimum.accumulate(first) + self.run["epsilon"]
        return (start + np.flatnonzero(useful)).tolist()

    def best(self, ranking: int) -> int:
        """Generators are left alone unless that costs more; then fewer operations win."""
        rows = np.array(self.rows(ranking))
        for key in ("first", "second", "units", "operations"):
            values = self.store.entry[key][rows]
            margin = self.run["epsilon"] if key in ("first", "second") else 0
            rows = rows[values <= values.min() + margin]
        return int(rows[0])

    def _require_radial_dark_area(self) -> None:
        network, affected = self.conditions.network, self.conditions.isolation.affected
        inside = (self.isolated.closed & affected[network.branches.from_bus]).sum()
        if inside > affected.sum() - len(np.unique(self.part[affected])):
            raise LoopError(tr("Closed switches form a loop in the dark area. Open one of them."))


def _buses(conditions: Conditions, options: CostOptions) -> Records:
    isolation, limits, start = conditions.isolation, conditions.limits, conditions.start
    bus = np.zeros(len(conditions.load_kva), space.BUS)
    cold = np.where(conditions.cold_load, conditions.cold_factor, 1)
    bus["demand"] = conditions.demand_kva(start) / BASE_KVA
    bus["block"] = conditions.block_kva * cold / BASE_KVA
    bus["value"] = unserved_costs(conditions, options) * isolation.affected
    bus["kva"] = np.abs(conditions.load_kva) * isolation.affected
    bus["price"] = shed_costs(conditions, options)
    bus["low2"], bus["high2"] = limits.v_min_pu**2, limits.v_max_pu**2
    bus["v"], bus["feeder"], bus["source"] = 1, -1, -1
    bus["healthy"], bus["affected"] = isolation.healthy, isolation.affected
    bus["dark"] = isolation.affected
    usable = (isolation.healthy | isolation.affected) & ~start.shed
    bus["sheddable"] = usable & (conditions.block_kva.real > 0) & options.demand_response
    return bus


def _branches(conditions: Conditions, grid: Grid) -> Records:
    branch = np.zeros(len(grid.z), space.BRANCH)
    branch["cap"] = conditions.limits.max_a / grid.base_a
    branch["closed"] = branch["start"] = conditions.isolated.closed
    branch["movable"] = usable_switches(conditions)
    branch["manual"] = ~conditions.network.branches.remote
    branch["plain"] = (grid.half_y == 0) & (grid.ratio == 1)
    return branch


def _units(conditions: Conditions, off: Flags) -> Records:
    generators = conditions.network.generators
    unit = np.zeros(len(generators), space.UNIT)
    unit["present"] = unit["output"] = np.where(off, 0, conditions.start.output_kva) / BASE_KVA
    # A hair inside the rating and power factor, so that rounding never passes them.
    unit["rating"] = generators.max_kva / BASE_KVA * (1 - 1e-12)
    unit["tan_phi"] = np.tan(np.arccos(generators.min_pf) * (1 - 1e-12))
    unit["island_cap"] = conditions.limits.island_kva / BASE_KVA
    unit["bus"], unit["feeder"] = generators.bus, -1
    usable = (conditions.isolation.healthy | conditions.isolation.affected)[generators.bus]
    unit["dispatchable"] = generators.dispatchable & usable & ~off
    return unit


def _feeders(
    conditions: Conditions,
    options: CostOptions,
    grid: Grid,
    bus: Records,
    branch: Records,
    unit: Records,
) -> tuple[Records, Records]:
    """The live sources, and a feeder for each of their branches and each possible island."""
    table = conditions.network.sources
    live = ~conditions.isolation.out_buses[table.bus]
    source = np.zeros(live.sum(), space.SOURCE)
    source["bus"], source["v"] = table.bus[live], table.v_pu[live]
    source["cap"] = conditions.limits.source_kva[live] / BASE_KVA
    bus["source"][source["bus"]] = np.arange(len(source))
    rows = []
    for index, (root, v_pu) in enumerate(zip(source["bus"], source["v"], strict=True)):
        source["first_feeder"][index] = len(rows)
        for link in range(grid.first_link[root], grid.first_link[root + 1]):
            branch["feeder"][grid.link_branch[link]] = len(rows)
            rows.append((root, link, index, -1, v_pu))
        source["end_feeder"][index] = len(rows)
    for index in np.flatnonzero(island_units(conditions, options)).tolist():
        unit["feeder"][index] = len(rows)
        rows.append((unit["bus"][index], -1, -1, index, ISLAND_V_PU))
    feeder = np.zeros(2 * len(rows), space.FEEDER)
    for name, column in zip(
        ("root", "link", "source", "unit", "v"), zip(*rows, strict=True), strict=False
    ):
        feeder[name][: len(rows)] = column
    return source, feeder


def _store(rows: int, s: Space) -> Store:
    entry = np.zeros(rows, space.ENTRY)
    entry["first"] = np.inf

    def flags(records: Records) -> Flags:
        return np.zeros((rows, len(records)), bool)

    output = np.zeros((rows, len(s.unit)), np.complex128)
    return Store(entry, flags(s.branch), flags(s.bus), flags(s.bus), flags(s.unit), output)
