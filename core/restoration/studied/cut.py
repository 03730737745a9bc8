"""A large balanced network, cut to the feeders near a fault.

A source holds its voltage, so feeders meet only in its rating: those left out become a fixed load
on the source's bus, and the flows in the rest are exactly those of the whole network.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.network.faults import Faults, isolate
from core.network.model import Complexes, Flags, Ints, Network
from core.network.parts import Rows, part_of, pasted, rows_of_part
from core.network.state import State
from core.network.topology import components, sections, trace
from core.outage.horizon import Horizon
from core.outage.outage import Outage
from core.powerflow.balanced import BalancedSolver
from core.powerflow.faults.cover import cover_of
from core.powerflow.flow import solve_flow
from core.restoration.planner.plans import broken_already
from core.restoration.result import Plan
from core.restoration.studied.folded import folded
from core.restoration.studied.region import Region
from core.switching.order.readings import readings_of
from core.switching.order.steps import Step

#: A network up to this size is not cut, and each faulted feeder may draw in this many buses.
REGION_BUSES = 2000
#: How many ties away from a faulted feeder load may be moved, in a network that is cut.
REGION_RINGS = 4


def can_be_cut(network: Network) -> bool:
    """Per phase, sources have an impedance and controls interact, so no feeder is apart."""
    return len(network.buses) > REGION_BUSES and not network.per_phase


@dataclass(frozen=True, eq=False)
class CutRegion(Region):
    """Both outages are those before the faults."""

    masks: Rows  # the region's rows in the whole network

    @property
    def bus_rows(self) -> tuple[Ints, Ints]:
        return np.flatnonzero(self.masks["buses"]), np.arange(len(self.outage.network.buses))

    def own_state(self, state: State) -> State:
        return part_of(state, self.masks)

    def whole_state(self, state: State) -> State:
        return pasted(self.whole.start, state, self.masks)

    def whole_outage(self, part: Outage) -> Outage:
        isolation = pasted(self.whole.isolation, part.isolation, self.masks)
        kinds = ("unconfirmed", "no_trip", "supply_lost")
        isolation = replace(isolation, **{name: getattr(part.isolation, name) for name in kinds})
        return replace(
            self.whole,
            present=part.present,
            start=pasted(self.whole.start, part.start, self.masks),
            isolation=isolation,
            planned=part.planned,
            cold_load=isolation.affected,
            limits=pasted(self.whole.limits, part.limits, self.masks),
        ).guarded(part.safeguards)

    def whole_plan(self, plan: Plan) -> Plan:
        network, before = self.whole.network, self.whole.normal_flow
        state, flow = self.whole_state(plan.state), pasted(before, plan.flow, self.masks)
        loss_kw = before.loss_kw - self.outage.normal_flow.loss_kw + plan.flow.loss_kw
        flow = replace(flow, loss_kw=loss_kw, cover=cover_of(network, state))
        steps, return_steps = map(self._with_the_rest, (plan.order.steps, plan.order.return_steps))
        return replace(
            plan,
            state=state,
            flow=flow,
            order=replace(plan.order, steps=steps, return_steps=return_steps),
            open_branches=tuple(network.open_branches(state.closed)),
            open_devices=tuple(network.open_devices(state.closed)),
            existing_violations=broken_already(self.whole, flow, plan.service_warnings),
        )

    def _with_the_rest(self, steps: tuple[Step, ...]) -> tuple[Step, ...]:
        """A step reports the extremes of the whole network."""
        network, flow = self.whole.network, self.whole.normal_flow
        i_a, supplied = flow.i_a * ~self.masks["branches"], flow.supplied & ~self.masks["buses"]
        rest = readings_of(network, replace(flow, i_a=i_a, supplied=supplied))

        def widened(step: Step) -> Step:
            is_worse = {
                "v_min": rest.get("v_min_pu", np.inf) < (step.v_min_pu or np.inf),
                "mv_min": rest.get("mv_min_pu", np.inf) < (step.mv_min_pu or np.inf),
                "loading": rest.get("loading_pct", 0) > (step.loading_pct or 0),
            }
            return replace(step, **{k: v for k, v in rest.items() if is_worse[k.rsplit("_", 1)[0]]})

        return tuple(map(widened, steps))


def _normal_source_kva(horizon: Horizon) -> Complexes:
    network = horizon.demand.network
    output_kva = horizon.output_factor * network.generators.present_kva
    solver = BalancedSolver(network, State.normal(network))
    flow = solver.solve(horizon.demand.load_kva, output_kva)[0]
    return flow.source_kva.T


class FeederMap:
    """The feeders and ties of an outage with no fault. Those joined now count as one."""

    def __init__(self, outage: Outage) -> None:
        self.outage = outage
        network = outage.network
        self._start, self._end = network.branches.from_bus, network.branches.to_bus
        self._is_source = np.zeros(len(network.buses), bool)
        self._is_source[network.sources.bus] = True
        self._at_source = self._is_source[self._start] | self._is_source[self._end]
        self._heads = np.flatnonzero(self._at_source)

    @cached_property
    def label(self) -> Ints:
        """A number for each bus; a source bus has one of its own."""
        devices = self.outage.network.devices
        closed = devices.closed | self.outage.start.closed
        return components(self.outage.network, closed & ~self._at_source[devices.branch])

    @cached_property
    def zone(self) -> Ints:
        """What a fault takes out, as `sections` labels it."""
        return sections(self.outage.network, self.outage.start.closed & ~self.outage.movable)

    def near(self, faults: Faults) -> Flags:
        """The buses that the faults take out, and those across the devices around them."""
        is_out = np.zeros(len(self.zone), bool)
        is_out[self.zone[faults.nodes(self.outage.network)]] = True
        near, branches = np.split(is_out[self.zone], [len(self._is_source)])
        rows = branches | near[self._start] | near[self._end]
        near[self._start[rows]] = near[self._end[rows]] = True
        if faults.no_trip or faults.tripped:  # Whoever goes off by that counts too.
            outage, network = self.outage, self.outage.network
            found = isolate(network, faults, outage.start, outage.movable, by_hand=outage.by_hand)
            dead = found.made_dead(outage.start)
            near |= found.was_live & ~trace(network, dead.closed, dead.roots(network)).supplied
        return near

    def whole(self) -> Region:
        return Region(self.outage, self.outage)

    def around(
        self, buses: Flags | Ints, change: Callable[[Outage], Outage] | None = None
    ) -> Region:
        """Return the region for faults at these buses, with a `change` to its network if given."""
        if not can_be_cut(self.outage.network):
            return folded(change(self.outage)) if change else self._folded
        region = self._cut_around(buses)
        return replace(region, outage=change(region.outage)) if change else region

    @cached_property
    def _folded(self) -> Region:
        return folded(self.outage)

    def _cut_around(self, buses: Flags | Ints) -> Region:
        return self._crop(self.buses_around(buses))

    def buses_around(self, buses: Flags | Ints) -> Flags:
        """The feeders of these buses and all that are not normal, then neighbours ring by ring."""
        if not can_be_cut(self.outage.network):
            return np.ones(len(self.label), bool)
        ring, size = np.union1d(self.label[buses], self._abnormal).tolist(), self._size
        room = REGION_BUSES * len(ring) - size[ring].sum()
        chosen = dict.fromkeys(ring)
        for count in range(REGION_RINGS):
            outer = []
            for feeder in (other for near in ring for other in self._neighbours[near]):
                if feeder not in chosen and (count == 0 or size[feeder] <= room):
                    chosen[feeder] = None
                    room -= size[feeder]
                    outer.append(feeder)
            ring = outer
        is_chosen = np.zeros(len(size), bool)
        is_chosen[list(chosen)] = True
        return is_chosen[self.label]

    @cached_property
    def _size(self) -> Ints:
        return np.bincount(self.label)

    @cached_property
    def _abnormal(self) -> Ints:
        network, start = self.outage.network, self.outage.start
        normal, buses = State.normal(network), start.shed | self.outage.isolation.affected
        differs = (start.closed != normal.closed) | (self.outage.home.closed != normal.closed)
        moved = network.devices.any_on_branch(
            differs | (self.outage.before.closed != normal.closed)
        )
        buses[self._start[moved]] = buses[self._end[moved]] = True
        changed = start.forming | (start.output_kva != normal.output_kva)
        buses[network.generators.bus[changed]] = buses[network.sources.bus[~start.source_on]] = True
        return np.unique(self.label[buses])

    @cached_property
    def _neighbours(self) -> dict[int, list[int]]:
        """Across ties, and across sources, where one feeder can make room for another."""
        neighbours = defaultdict(list)
        left, right = self.label[self._start], self.label[self._end]
        movable = self.outage.network.devices.any_on_branch(self.outage.movable)
        rows = np.flatnonzero((left != right) & (movable | self._at_source))
        rows = rows[np.argsort(self._at_source[rows], kind="stable")]
        for a, b in zip(left[rows].tolist(), right[rows].tolist(), strict=True):
            neighbours[a].append(b)
            neighbours[b].append(a)
        return neighbours

    @cached_property
    def _source_kva(self) -> Complexes:
        """By row of the horizon, and source."""
        horizon = self.outage.horizon
        return _normal_source_kva(horizon) if horizon else np.zeros((0, 0), complex)

    def _beside_kva(self, part: Horizon, masks: Rows) -> Complexes | None:
        """It matters only to a source's rating."""
        if np.isinf(self.outage.rated.source_kva[masks["sources"]]).all():
            return None
        return self._source_kva[:, masks["sources"]] - _normal_source_kva(part)

    def _crop(self, buses: Flags) -> Region:
        whole, network = self.outage, self.outage.network
        fed = buses & ~self._is_source
        heads = self._heads[fed[self._start[self._heads]] | fed[self._end[self._heads]]]
        buses[self._start[heads]] = buses[self._end[heads]] = True
        if buses.all():
            return self.whole()
        masks = rows_of_part(network, buses)
        part = replace(
            whole,
            network=network.part(buses),
            movable=whole.movable[masks["devices"]],
            load_kva=whole.load_kva[buses],
            block_kva=whole.block_kva[buses],
            counted_kva=whole.size_kva[buses],
            cold_load=whole.cold_load[buses],
            services=whole.services[buses],
            **{
                name: part_of(getattr(whole, name), masks)
                for name in ("start", "home", "before", "isolation", "rated", "limits")
            },
        )
        units = masks["generators"]
        if whole.output_factor is not None:
            part = replace(part, output_factor=whole.output_factor[units])
        if horizon := whole.horizon:
            horizon = horizon.on(part.network, horizon.energy_kwh[units])
            horizon = replace(horizon, beside_kva=self._beside_kva(horizon, masks))
            part = replace(part, horizon=horizon)
        alone = solve_flow(part.network, part.running(State.normal(part.network)), part.load_kva)
        normal_flow = part_of(whole.normal_flow, masks)
        normal_flow = replace(normal_flow, loss_kw=alone.loss_kw, cover=alone.cover)
        part.load_kva[part.network.sources.bus] += normal_flow.source_kva - alone.source_kva
        return CutRegion(whole, replace(part, normal_flow=normal_flow), masks)
