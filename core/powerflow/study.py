"""The `flow` study: one topology's voltages, currents and cost of losses."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.errors import FlowError
from core.monitor import Clock, Monitor
from core.network.model import Network
from core.network.state import State
from core.options import StudyOptions, option
from core.powerflow.flow import Flow, solve_flow
from core.powerflow.limits import Limits, Violation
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

    def to_json(self) -> dict[str, Any]:
        v_pu = [None if np.isnan(v) else v for v in self.flow.v_pu.tolist()]
        buses = zip(self.network.buses.id, v_pu, strict=True)
        branches = zip(self.network.branches.id, self.flow.i_a.tolist(), strict=True)
        return {
            "loss_kw": self.flow.loss_kw,
            "cost": self.cost,
            "v_min_pu": self.flow.v_min_pu,
            "buses": [{"id": name, "v_pu": v} for name, v in buses],
            "branches": [{"id": name, "i_a": i_a} for name, i_a in branches],
            "violations": [violation.to_json() for violation in self.violations],
            "seconds": self.seconds,
        }


def solve(network: Network, options: FlowOptions, monitor: Monitor | None = None) -> FlowResult:
    network.movable(options.lock)  # Nothing moves, but an unknown id is still refused.
    state = State.normal(network)
    if options.open is not None:
        rows = network.device_rows(options.open, tr("Open branches"), opening=True)
        state = state.changed("closed", slice(None), True).changed("closed", rows, False)
    flow = solve_flow(network, state, network.load_kva * options.load_factor)
    clock = Clock(monitor)  # The kernels are loaded by now.
    cost, levels = 0.0, network.levels
    for level, load_kva in enumerate(network.level_loads_kva() * options.load_factor):
        try:
            loss_kw = solve_flow(network, state, load_kva).loss_kw
        except FlowError as error:
            raise FlowError(
                tr("At level '{level}': {cause}", level=levels.name[level], cause=error)
            ) from None
        cost += float(levels.hours[level] * levels.price_per_kwh[level]) * loss_kw
    violations = Limits.rated(network, options).violations(network, flow)
    return FlowResult(network, flow, cost, violations, clock.seconds)
