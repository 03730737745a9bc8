"""The `flow` study: one topology's voltages, currents and cost of losses."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from core.errors import FlowError, LoopError
from core.load_flow.feeders import FeederLoad, feeder_loads
from core.monitor import Clock, Monitor
from core.network.demand import moment_of
from core.network.model import Network
from core.network.state import State
from core.network.topology import trace, with_loops_of
from core.options import StudyOptions, option
from core.outage.present import Present
from core.powerflow.faults.currents import FaultCurrents, fault_currents, has_fault_level
from core.powerflow.flow import solve_flow, with_holds
from core.powerflow.limits import Limits, Violation
from core.powerflow.result import Flow
from core.powerflow.taps import controls_to_json, flow_warnings
from core.text import mark, tr


@dataclass(frozen=True, kw_only=True)
class FlowOptions(StudyOptions):
    open: tuple[str, ...] | None = option(
        None, mark("Open branches"), mark("Exactly these branches or devices are open.")
    )


@dataclass(frozen=True, eq=False)
class FlowResult:
    network: Network
    flow: Flow
    cost: float
    violations: list[Violation]
    seconds: float
    warnings: tuple[str, ...] = ()
    faults: FaultCurrents | None = None
    time: str | None = None
    state: str = "present"  # see `Present.name`
    feeders: tuple[FeederLoad, ...] = ()
    briefing: Mapping[str, Any] = field(default_factory=dict)  # see `Present`
    solved_state: State | None = None

    @property
    def v_min_pu(self) -> float:
        """The lowest voltage to ground of any supplied bus."""
        return min(filter(None, self._v_pu()), default=0.0)

    def _v_pu(self) -> list[float | None]:
        flow = self.flow
        to_ground = np.fmin.reduce(flow.phases.v_pu, axis=1) if flow.phases else flow.v_pu
        return [None if math.isnan(v) else v for v in to_ground.tolist()]

    def to_json(self) -> dict[str, Any]:
        network, flow, v_pu = self.network, self.flow, self._v_pu()
        buses = [{"id": name, "v_pu": v} for name, v in zip(network.buses.id, v_pu, strict=True)]
        currents = zip(network.branches.id, flow.i_a.tolist(), strict=True)
        branches = [{"id": name, "i_a": i_a} for name, i_a in currents]
        if flow.phases:
            i_a = np.where(network.wiring.carried, flow.phases.i_a, np.nan)
            for rows, values in ((buses, flow.phases.v_pu), (branches, i_a)):
                for row, each in zip(rows, values.tolist(), strict=True):
                    row["phases"] = {str(k): x for k, x in enumerate(each, 1) if not math.isnan(x)}
            for row, judged_pu in zip(buses, flow.v_pu.tolist(), strict=True):
                row["judged_pu"] = None if math.isnan(judged_pu) else judged_pu
        names = ("min_a", "max_a", "earth_min_a", "earth_max_a")[: 4 if flow.phases else 2]
        for name in names if self.faults else ():
            for row, amperes in zip(buses, getattr(self.faults, name).tolist(), strict=True):
                row[f"ik_{name}"] = amperes if math.isfinite(amperes) else None
        return {
            "model": network.model,
            "state": self.state,
            "at": self.time,
            "loss_kw": flow.loss_kw,
            "cost": self.cost,
            "v_min_pu": self.v_min_pu,
            "feeders": [dict(vars(feeder)) for feeder in self.feeders],
            "buses": buses,
            "branches": branches,
            **controls_to_json(network, flow),
            "violations": [violation.to_json() for violation in self.violations],
            "warnings": list(self.warnings),
            **self.briefing,
            "seconds": self.seconds,
        }


def solve(present: Present, options: FlowOptions, monitor: Monitor | None = None) -> FlowResult:
    network = present.network.as_studied(options.balanced)
    network = with_loops_of(network, [present.state.closed])
    network.movable(options.lock)  # Nothing moves, but an unknown id is still refused.
    state = present.state if network.per_phase else with_holds(network, present.state)
    if options.open is not None:
        rows = network.device_rows(options.open, tr("Open branches"), opening=True)
        state = state.changed("closed", slice(None), True).changed("closed", rows, False)
    meshed = bool(len(network.phase_lines))  # What OpenDSS solves is solved here too.
    time, load_kva, running = moment_of(
        network, state, options.at, options.load_factor, like_days=False
    )
    load_kva = load_kva * (1 - network.block_share * state.shed * (load_kva.real > 0))
    flow = solve_flow(network, running, load_kva, meshed)
    faults = fault_currents(network, state) if has_fault_level(network) else None
    clock = Clock(monitor)  # The kernels are loaded by now.
    cost, levels = 0.0, network.levels
    for level, level_kva in enumerate(network.level_loads_kva(load_kva)):
        try:
            loss_kw = solve_flow(network, running, level_kva, meshed).loss_kw
        except FlowError as error:
            raise FlowError(
                tr("At level '{level}': {cause}", level=levels.name[level], cause=error)
            ) from None
        cost += float(levels.hours[level] * levels.price_per_kwh[level]) * loss_kw
    violations = Limits.rated(network, options).violations(network, flow)
    warnings = tuple(flow_warnings(network, flow))
    try:
        if meshed:
            trace(network, state.closed, state.roots(network)).require_radial()
    except LoopError as error:
        warnings += (tr("No plan would close this loop. {cause}", cause=error),)
    feeders = feeder_loads(network, state, flow)
    return FlowResult(
        network,
        flow,
        cost,
        violations,
        clock.seconds,
        warnings,
        faults,
        time,
        present.name,
        feeders,
        present.briefing,
        state,
    )
