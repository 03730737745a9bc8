"""The currents of a bolted fault at each bus of one state."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary, proxy

import numpy as np

from core.network.model import Complexes, Flags, Floats, Network
from core.network.state import State
from core.network.topology import components
from core.powerflow.faults import impedances as iec
from core.powerflow.sparse import Pattern

_models: WeakKeyDictionary[Network, "_Balanced"] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class FaultCurrents:
    """The currents of a bolted fault at each bus.

    A value is NaN where the bus is dark, no fault level is known, or there can be no such fault.
    """

    min_a: Floats  # two-phase; to earth if the bus has one phase
    max_a: Floats  # on all its phases
    earth_min_a: Floats
    earth_max_a: Floats


def has_fault_level(network: Network) -> bool:
    return not np.isnan(iec.source_z(network.balanced, True)).all()


def fault_currents(network: Network, state: State, greatest: bool = True) -> FaultCurrents:
    """Return a state's fault currents. It may have closed loops.

    The greatest currents are NaN unless they are asked for.
    """
    if (balanced := network.balanced) not in _models:
        _models[balanced] = _Balanced(balanced)
    model, none = _models[balanced], np.full(len(network.buses), np.nan)
    known = [_known(balanced, state, case) for case in (False, True)[: 1 + greatest]]
    if not network.per_phase:
        most_a = model.greatest_a(state, known[1]) if greatest else none
        return FaultCurrents(model.least_a(state, known[0]), most_a, none, none)
    from core.powerflow.faults.phases import phase_model

    phases = phase_model(network, False)
    two_a, _, earth_a, _ = phases.currents(state, known[0], False)
    if phases.is_symmetrical:
        least_a = np.where(np.isnan(two_a), np.nan, model.least_a(state, known[0]))
        two_a, earth_a = least_a, earth_a * least_a / two_a
    found = FaultCurrents(two_a, none, earth_a, none)
    if not greatest:
        return found
    _, all_a, _, earth_a = phase_model(network, True).currents(state, known[1], True)
    if phases.is_symmetrical:
        gain = model.greatest_a(state, known[1]) / all_a
        all_a, earth_a = all_a * gain, earth_a * gain
    elif model.has_infeeds:
        gain = model.greatest_a(state, known[1]) / model.greatest_a(state, known[1], False)
        all_a, earth_a = all_a * gain, earth_a * gain
    return replace(found, max_a=all_a, earth_max_a=earth_a)


def _known(network: Network, state: State, greatest: bool) -> Flags:
    """Mark the buses that have supply, and only from sources whose fault level is known."""
    part, unknown = components(network, state.closed), np.isnan(iec.source_z(network, greatest))
    is_known = np.zeros(len(part), bool)
    is_known[part[state.roots(network)]] = True
    is_known[part[network.sources.bus[unknown & state.source_on]]] = False
    return is_known[part]


class _Balanced:
    """The equivalent voltage source at the fault, on the positive-sequence network."""

    def __init__(self, network: Network) -> None:
        self.network, branches = proxy(network), network.branches
        self.pattern = Pattern(len(network.buses), branches.from_bus, branches.to_bus)
        start, end = (self.pattern.place[bus] for bus in (branches.from_bus, branches.to_bus))
        self.slots = np.r_[start, end, self.pattern.slots(start, end)]
        ratio = iec.rated_ratio(network)
        stamps = np.array([ratio**-2, ratio**0, -1 / ratio])
        self.y = [stamps / iec.branch_z(network, case) for case in (False, True)]
        self.machine_y, self.inverter_pu = iec.machine_y(network), iec.inverter_pu(network)
        self.motor_y = iec.motor_y(network)
        self.has_infeeds = any(y.any() for y in (self.machine_y, self.inverter_pu, self.motor_y))
        self.base_a = iec.base_a(network.buses.kv)

    def least_a(self, state: State, known: Flags) -> Floats:
        z, _ = self._impedances(state, known, False, False)
        two_phase_pu = iec.c_min(self.network.buses.kv) * np.sqrt(3) / 2 / abs(z)
        return np.where(known, two_phase_pu * self.base_a, np.nan)

    def greatest_a(self, state: State, known: Flags, infeeds: bool = True) -> Floats:
        z, factors = self._impedances(state, known, True, infeeds)
        volts = np.full(len(z), iec.C_MAX)
        if infeeds and self.inverter_pu.any():
            sites, place = self.network.generators.bus, self.pattern.place
            given = self.inverter_pu * ~state.forming * abs(z[sites]) / z[sites]
            currents = np.zeros(len(z) + 1, np.complex128)
            np.add.at(currents, place[sites], given)
            volts += abs(self.pattern.solved(factors, currents)[place])
        return np.where(known, volts / abs(z) * self.base_a, np.nan)

    def _impedances(
        self, state: State, known: Flags, greatest: bool, infeeds: bool
    ) -> tuple[Complexes, Complexes]:
        """Return the impedance seen from each bus, and the factors of the admittance matrix."""
        network, place = self.network, self.pattern.place
        carrying = network.devices.all_on_branch(state.closed) & known[network.branches.from_bus]
        matrix = self.pattern.assembled(self.slots, (self.y[greatest] * carrying).ravel())
        source_z = np.nan_to_num(iec.source_z(network, greatest), nan=1)
        matrix[place[network.sources.bus]] += state.source_on / source_z
        matrix[place[~known]] += 1
        unit_y = np.where(state.forming, iec.island_y(network), self.machine_y * infeeds)
        matrix[place] += self.motor_y * infeeds
        np.add.at(matrix, place[network.generators.bus], unit_y)
        return self.pattern.inverted(matrix)[place], matrix
