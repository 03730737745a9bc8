"""Searching on the few hours that bind, and costing what is found over all of them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.network.model import Flags
from core.network.state import State
from core.network.topology import trace
from core.outage.hours import Breach, hours_of
from core.outage.outage import Outage
from core.powerflow.flow import with_holds
from core.restoration.estimate.estimate import Estimate
from core.restoration.options import CostOptions
from core.restoration.rules import reachable, unserved_costs
from core.restoration.schedule import Schedule, make_schedule
from core.restoration.shortlist import Candidate
from core.switching.order.replay import supplied

MOST_HOURS, SECTIONS_TRIED = 8, 6


class Binding:
    """`sheddable` marks the buses whose blocks may stand in for those that a search chose."""

    def __init__(self, outage: Outage, options: CostOptions, sheddable: Flags) -> None:
        self.outage, self.options, self.hours = outage, options, hours_of(outage)
        self.sheddable = sheddable & options.demand_response
        self._schedules: dict[bytes, Schedule] = {}

    def first_hours(self, estimate: Estimate) -> Estimate:
        """Those at which the load that can be restored is greatest, and least."""
        outage, horizon = self.outage, self.hours.horizon
        wanted = outage.isolation.affected & reachable(outage, self.options)
        if horizon.count == 1 or not wanted.any():
            return estimate
        generators, rows = outage.network.generators, np.arange(horizon.count)
        load_kva = (
            horizon.demand.load_kva[rows] @ wanted * horizon.cold(outage.cold_factor, 0)[rows]
        )
        output_kw = horizon.output_factor[rows] @ (generators.p_kw * wanted[generators.bus])
        net_kw = load_kva.real - output_kw
        if (row := int(net_kw.argmax())) and net_kw[row] > 0:
            estimate = estimate.with_hour(row, self.hours.moment(row), False)
        if (row := int(net_kw.argmin())) and net_kw[row] < 0:
            estimate = estimate.with_hour(row, self.hours.moment(row), True)
        return estimate

    def with_early_hour(self, estimate: Estimate, row: int) -> Estimate:
        """One that an order ran into, and was not safe in."""
        if len(estimate.others) == MOST_HOURS or any(
            h.is_early and h.row == row for h in estimate.others
        ):
            return estimate
        return estimate.with_hour(row, self.hours.moment(row, np.inf), False, True)

    def schedule(self, state: State) -> Schedule:
        if state.key not in self._schedules:
            found = make_schedule(self.hours, state, self.sheddable)
            self._schedules[state.key] = found
            if found.holds:
                self._schedules.setdefault(found.state.key, replace(found, breach=None))
        return self._schedules[state.key]

    def costed(self, candidate: Candidate) -> Candidate:
        """With the blocks that it needs, for as long as it needs them."""
        found, start = self.schedule(candidate.state), self.outage.isolated
        if not found.holds:
            return replace(candidate, is_costed=True)
        shed_kw = found.worth_kw + self.outage.block_worth_kw @ start.shed
        cost = self.least_cost(candidate) + self.options.shed_rate * shed_kw
        blocks = int((found.state.shed & ~start.shed).sum())
        return replace(
            candidate, state=found.state, cost=float(cost), blocks=blocks, is_costed=True
        )

    def with_less_restored(self, plan: Candidate) -> Iterator[Candidate]:
        """Leaving a section dark may shorten the shedding by more than it costs.

        A search cannot see that, since the same blocks are needed at the peak.
        """
        outage, state, options = self.outage, plan.state, self.options
        network, isolated, affected = outage.network, outage.isolated, outage.isolation.affected
        tree, worth = (
            trace(network, state.closed, state.roots(network)),
            unserved_costs(outage, options),
        )
        points = network.devices.open_points(isolated.closed, outage.movable) & outage.movable
        tops = np.flatnonzero(affected & np.isin(tree.edge, network.devices.branch[points]))
        costs = {
            top: worth[tree.subtree(top)].sum()
            for top in tops.tolist()
            if affected[tree.subtree(top)].all()
        }
        saving = plan.cost - self.least_cost(plan)
        cheap = sorted(
            (top for top, cost in costs.items() if 0 < cost < saving), key=costs.__getitem__
        )
        for top in cheap[:SECTIONS_TRIED]:
            dark, rows = affected & ~tree.supplied, network.devices.branch
            dark[tree.subtree(top)] = True
            inside = (dark[network.branches.from_bus] & dark[network.branches.to_bus])[rows]
            closed = np.where(inside, isolated.closed, state.closed) & ~(
                points & (rows == tree.edge[top])
            )
            units = dark[network.generators.bus]
            less = replace(state, closed=closed, shed=state.shed & (isolated.shed | ~dark))
            less = less.changed("output_kva", units, isolated.output_kva[units])
            operations = int((closed != outage.start.closed).sum())
            most = np.inf if options.max_operations is None else options.max_operations
            if operations <= most and not state.forming[units].any():
                new = replace(plan, state=with_holds(network, less), operations=operations)
                new = replace(
                    new,
                    unserved_cost=float(worth @ dark),
                    unserved_kva=float(outage.size_kva @ dark),
                )
                if not supplied(network, less)[dark].any() and self.schedule(new.state).holds:
                    yield self.costed(new)

    def least_cost(self, candidate: Candidate) -> float:
        return candidate.unserved_cost + self.options.switch_cost * candidate.operations

    def tightened(
        self, estimate: Estimate, state: State, breach: Breach, margin: float
    ) -> Estimate:
        """Search at the hour that broke too. If that was done already, tighten that hour."""
        kinds, row = {each.kind for each in breach.violations}, breach.row
        known = [hour for hour in estimate.others if hour.row == row]
        if kinds and kinds <= {"reach", "breaking", "output"}:
            others = tuple(
                replace(hour, estimate=hour.estimate.tightened(state, breach.violations, margin))
                if "output" in kinds
                else hour
                for hour in estimate.others
            )
            return replace(estimate.tightened(state, breach.violations, margin), others=others)
        if "emergency" in kinds:
            moment, strict = (
                self.hours.moment(row),
                breach.violations[0].branch(self.outage.network),
            )
            emergency_a = np.array(moment.limits.emergency_a)
            emergency_a[strict] = 0
            moment = replace(moment, limits=replace(moment.limits, emergency_a=emergency_a))
            is_new = len(estimate.others) < MOST_HOURS
            return estimate.with_hour(row, moment, False) if is_new else estimate
        if row == 0:
            return estimate.tightened(state, breach.violations, margin)
        if not known:
            is_light = bool(kinds) and kinds <= {"v_max", "island_reverse"}
            is_new = len(estimate.others) < MOST_HOURS
            return estimate.with_hour(row, self.hours.moment(row), is_light) if is_new else estimate
        tight = replace(
            known[0], estimate=known[0].estimate.tightened(state, breach.violations, margin)
        )
        return replace(
            estimate, others=tuple(tight if h is known[0] else h for h in estimate.others)
        )
