"""Planning on the feeders around the faults, then putting the plans back in the whole network.

What does not depend on the faults is worked out once for a network, so that a fault in a city
costs about as much as one in a town.
"""

from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np

from core.network.faults import Faults, Isolation, joined_ends
from core.network.model import Flags, Network
from core.network.topology import components
from core.powerflow.flow import Flow
from core.powerflow.limits import Limits
from core.restoration.plans import with_the_rest
from core.restoration.problem import RestorationProblem
from core.restoration.region import REGION_BUSES, Feeders, Region
from core.restoration.result import Plan
from core.switching.incident import Incident, make_incident
from core.switching.options import SwitchingOptions
from core.text import tr


class _Normal:
    """A network before any fault."""

    def __init__(self, network: Network, options: SwitchingOptions) -> None:
        self.incident = make_incident(network, options)
        self.feeders = Feeders(self.incident)
        self.feeders.prepare()
        solid = network.branches.closed & ~self.incident.movable
        self._zone, self._joined = components(network, solid), joined_ends(network, solid)

    def near(self, faults: Faults) -> Flags:
        """The buses that the faults take out, and those across the switches around them."""
        network = self.incident.network
        start, end = network.branches.from_bus, network.branches.to_bus
        rows = network.branch_rows(faults.branches, tr("Fault"))
        ends = [
            side[rows[joined[rows]]]
            for side, joined in zip((start, end), self._joined, strict=True)
        ]
        is_out = np.zeros(len(self._zone), bool)
        is_out[self._zone[np.concatenate([network.bus_rows(faults.buses, tr("Fault")), *ends])]] = (
            True
        )
        near = is_out[self._zone]
        rows = np.r_[rows, np.flatnonzero(near[start] | near[end])]
        near[start[rows]] = near[end[rows]] = True
        return near


_normal = lru_cache(maxsize=1)(_Normal)


class Scope:
    """Plan in `incident`, and `lift` each plan. Making a scope reads the network, not the faults.

    Nothing is cut from a small network, from one that is not in its normal state, or if `whole`.
    """

    def __init__(
        self, problem: RestorationProblem, options: SwitchingOptions, whole: bool = False
    ) -> None:
        self._problem, self._options = problem, options
        whole |= problem.present is not None or len(problem.network.buses) <= REGION_BUSES
        self._normal = None if whole else _normal(problem.network, options)

    @cached_property
    def incident(self) -> Incident:
        if self._region is None:
            return self._problem.incident(self._options)
        return self._region.incident.with_faults(self._problem.faults, self._problem.planned)

    @cached_property
    def whole(self) -> Incident:
        """The incident of the whole network, with the faults."""
        if (region := self._region) is None:
            return self.incident
        normal, part = region.whole, self.incident
        buses, branches = region.buses, region.branches
        isolation = _pasted(
            normal.isolation,
            part.isolation,
            out_buses=buses, affected=buses, healthy=buses,
            out_branches=branches, boundary=branches, tripped=branches,
        )  # fmt: skip
        limits = _pasted(
            normal.limits,
            part.limits,
            v_min_pu=buses, v_max_pu=buses, max_a=branches, source_kva=region.sources,
        )  # fmt: skip
        return replace(
            normal,
            isolation=isolation,
            planned=part.planned,
            cold_load=isolation.affected,
            limits=limits,
        )

    def lift(self, plan: Plan) -> Plan:
        """The same plan, described in the whole network."""
        if (region := self._region) is None:
            return plan
        whole = self.whole
        state = region.outside(plan.state)
        flow = _pasted(
            self._flow_around,
            plan.flow,
            v_pu=region.buses, angle_deg=region.buses, inflow_kva=region.buses,
            i_a=region.branches, source_kva=region.sources, island_kva=region.generators,
        )  # fmt: skip
        flow = replace(flow, loss_kw=flow.loss_kw + plan.flow.loss_kw)
        return replace(
            plan,
            state=state,
            flow=flow,
            order=with_the_rest(plan.order, region, flow),
            open_branches=tuple(whole.network.branches.ids(~state.closed)),
            existing_violations=tuple(whole.rated.violations(whole.network, flow)),
        )

    @cached_property
    def _region(self) -> Region | None:
        normal = self._normal
        return normal.feeders.around(normal.near(self._problem.faults)) if normal else None

    @cached_property
    def _flow_around(self) -> Flow:
        """The flow before the faults, with the losses outside the region alone."""
        assert self._normal and self._region
        flow, part = self._normal.feeders.isolated_flow, self._region.incident
        return replace(flow, loss_kw=flow.loss_kw - part.flow(part.start).loss_kw)


Columns = TypeVar("Columns", Isolation, Limits, Flow)


def _pasted(whole: Columns, part: Columns, **masks: Flags) -> Columns:
    """A copy of `whole` in which the named columns take the values of `part` under their masks."""
    columns = {name: getattr(whole, name).copy() for name in masks}
    for name, mask in masks.items():
        columns[name][mask] = getattr(part, name)
    return replace(whole, **columns)
