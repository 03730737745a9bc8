"""The protection, as the kernels estimate it on the links of a balanced network."""

from dataclasses import dataclass, replace

import numpy as np

from core.jit import Records
from core.network.model import Floats
from core.network.state import State
from core.network.topology import trace
from core.powerflow.faults import impedances as iec
from core.powerflow.faults.cover import AS_ABOVE, NOBODY, guards_by_branch, guards_of
from core.powerflow.faults.currents import fault_currents
from core.powerflow.limits import COVER_SLACK, Violation
from core.restoration.estimate.reduction import Reduction


@dataclass(frozen=True, eq=False)
class Reach:
    """The fault currents that protection needs, in per unit, for the least two-phase faults."""

    trip: Floats  # as `guards_by_branch`: a pickup, 0 for none, or -1 for that above
    margin: Floats  # by bus
    least_fault: Floats  # by bus: what the buses that are folded into it need
    most_fault: Floats  # by branch: at its far end, for its devices to break

    @classmethod
    def of(cls, estimate: Reduction) -> "Reach | None":
        real = estimate.real
        if not real.normal_flow.cover:
            return None
        network, small = real.network, estimate.outage.network
        guards = guards_by_branch(network)[:, estimate.branches]
        pickup = network.devices.pickup_a / iec.base_a(network.buses.kv[network.device_buses])
        trip = np.select([guards == AS_ABOVE, guards == NOBODY], [-1, 0], pickup[guards.clip(0)])
        start = estimate.outage.start
        guard = guards_of(trace(small, start.closed, start.roots(small)), guards)
        at_start = _faults(estimate, start) / np.r_[pickup, np.nan][guard]
        margin = np.asarray(real.limits.reach)[estimate.buses]
        margin = np.fmin(margin, at_start * (1 - COVER_SLACK))
        most_fault = np.full(len(estimate.branches), np.inf)
        return cls(np.nan_to_num(trip), margin, np.zeros(len(margin)), most_fault)

    def demanding(
        self, estimate: Reduction, state: State, broken: Violation, margin: float
    ) -> "Reach":
        """Return one that refuses the estimate's own `state`, and allows isolating alone."""
        network, small = estimate.real.network, estimate.outage.network
        fault, at_start = _faults(estimate, state), _faults(estimate, estimate.outage.start)
        if broken.kind == "reach":
            bus, least = estimate.host[network.buses.index[broken.element]], self.least_fault.copy()
            base_a = iec.base_a(
                network.buses.kv[network.device_bus(network.devices.index[broken.device])]
            )
            too_long = base_a / broken.value - base_a / broken.limit
            needed = (1 + margin) / max(1 / fault[bus] - too_long, 1e-9)
            least[bus] = max(least[bus], np.fmin(needed, at_start[bus] * (1 - COVER_SLACK)))
            return replace(self, least_fault=least)
        row = estimate.stands_for[network.devices.branch[network.devices.index[broken.element]]]
        if row < 0:
            return self
        ends, most = (
            [small.branches.from_bus[row], small.branches.to_bus[row]],
            self.most_fault.copy(),
        )
        allowed = fault[ends].min() * broken.limit / broken.value * (1 - margin)
        was = at_start[ends].min() if estimate.outage.start.closed[row] else np.nan
        most[row] = np.fmin(most[row], np.fmax(allowed, was * (1 + COVER_SLACK)))
        return replace(self, most_fault=most)

    def fill(self, estimate: Reduction, bus: Records, branch: Records, feeder: Records) -> None:
        network = estimate.outage.network
        bus["reach"], bus["least_fault"] = self.margin, self.least_fault
        bus["fault_volts"] = iec.c_min(network.buses.kv) * np.sqrt(3) / 2
        branch["fault_z"], branch["turns2"] = (
            iec.branch_z(network, False),
            iec.rated_ratio(network) ** 2,
        )
        (branch["trip_down"], branch["trip_up"]), branch["most_fault"] = self.trip, self.most_fault
        z = np.nan_to_num(iec.source_z(network, False))[estimate.outage.isolated.source_on]
        feeder["fault_z"] = np.r_[z, 0][feeder["source"]]


def _faults(estimate: Reduction, state: State) -> Floats:
    network = estimate.outage.network
    return fault_currents(network, state, False).min_a / iec.base_a(network.buses.kv)
