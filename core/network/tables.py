"""The tables that every network has. Buses and branches are referred to by row index."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.network.columns import Columns, Complexes, Flags, Floats, Ints, Named, Texts
from core.network.phase_tables import PhaseLines, PhaseLoads, Regulators, Shunts, Windings


@dataclass(frozen=True, eq=False)
class Buses(Named):
    kv: Floats
    p_kw: Floats
    q_kvar: Floats
    x: Floats
    y: Floats
    customers: Floats
    priority: Floats
    shunt_kvar: Floats
    residential: Floats
    commercial: Floats
    industrial: Floats
    internal: Flags  # an importer made it, as a transformer's star point: no order names it
    profile: Texts
    q_profile: Texts
    p_a_kw: Floats
    p_b_kw: Floats
    p_c_kw: Floats
    q_a_kvar: Floats
    q_b_kvar: Floats
    q_c_kvar: Floats
    failures_per_year: Floats
    repair_hours: Floats
    feeder: Texts  # the name of the feeder that it is on, or that begins at it
    motor_sc_kva: Floats  # what its induction motors draw with locked rotors, at the bus's `kv`
    motor_rx: Floats
    fitted_failures_per_year: Floats
    fitted_repair_hours: Floats
    fitted_over: Texts
    fic: Floats
    dic_h: Floats
    record_years: Floats
    record_group: Texts
    fitted_other_fic: Floats
    fitted_other_dic_h: Floats

    def named(self, buses: Flags) -> list[str]:
        """Return the ids of those of these buses that the user's own file has."""
        return self.ids(buses & ~self.internal)


@dataclass(frozen=True, eq=False)
class Branches(Named):
    """The branches. `state`, `switch`, `switch_at` and other choices index the schema's lists.

    Read switchgear from `Network.devices`: rows of `switches` take the place of these columns.
    """

    from_bus: Ints
    to_bus: Ints
    r_ohm: Floats
    x_ohm: Floats
    max_a: Floats
    state: Ints
    switch: Ints
    switch_at: Ints
    remote: Flags
    b_us: Floats
    g_us: Floats
    ratio: Floats
    shift_deg: Floats
    emergency_a: Floats
    nameplate_a: Floats  # a transformer's rated current; `max_a` is only its limit
    nameplate_kv: Floats  # a transformer's rated voltage on its from side
    end_temp_c: Floats  # of the conductor when a fault is cleared
    from_tap: Floats  # the parts of `ratio` that taps make, which fault currents leave out
    to_tap: Floats
    phases: Ints
    r0_ohm: Floats
    x0_ohm: Floats
    failures_per_year: Floats
    repair_hours: Floats
    line_kind: Ints
    fault_indicator: Ints
    assumed: Texts  # what an import guessed about it
    fitted_failures_per_year: Floats
    fitted_repair_hours: Floats
    fitted_over: Texts

    @property
    def closed(self) -> Flags:
        """Return whether each branch carries power in the normal state, as a new array."""
        return self.state == 0


@dataclass(frozen=True, eq=False)
class Switches(Named):
    """The table as it was given; `end`, `kind` and `state` index the schema's lists of choices."""

    branch: Ints
    end: Ints
    kind: Ints
    state: Ints
    remote: Flags
    locked: Flags
    dead_only: Flags
    never_trips: Flags
    max_a: Floats
    pickup_a: Floats
    earth_pickup_a: Floats
    breaking_ka: Floats
    assumed: Texts


@dataclass(frozen=True, eq=False)
class ConductorTypes(Named):
    r_ohm_per_km: Floats
    x_ohm_per_km: Floats
    max_a: Floats
    b_us_per_km: Floats
    failures_per_km_year: Floats
    repair_hours: Floats
    price_per_km: Floats  # of a line that is built or restrung with it


NO_TYPES = ConductorTypes((), *(np.empty(0) for _ in range(7)))


@dataclass(frozen=True, eq=False)
class Sources(Columns):
    bus: Ints
    v_pu: Floats
    max_kva: Floats
    angle_deg: Floats
    sc_mva: Floats
    sc_max_mva: Floats
    rx: Floats
    rx_max: Floats
    nodes: Texts
    phase_factor: Texts
    phase_deg: Texts
    inner_r_ohm: Floats
    inner_x_ohm: Floats
    inner_r0_ohm: Floats
    inner_x0_ohm: Floats
    x0_x1: Floats  # the grid's zero sequence in a fault, at its least and its greatest level
    x0_x1_max: Floats
    r0_x0: Floats
    r0_x0_max: Floats
    assumed: Texts


@dataclass(frozen=True, eq=False)
class Generators(Named):
    bus: Ints
    max_kva: Floats
    min_pf: Floats
    dispatchable: Flags
    p_kw: Floats
    q_kvar: Floats
    grid_forming: Flags
    min_kw: Floats  # while it runs
    max_kw: Floats
    min_kvar: Floats
    max_kvar: Floats
    profile: Texts
    q_profile: Texts
    energy_kwh: Floats  # what a battery holds
    sc_factor: Floats  # an inverter's fault current over its rated current
    xd_pu: Floats  # a machine's subtransient reactance
    nameplate_kva: Floats  # what its fault data refer to; `max_kva` is only its limit
    nameplate_kv: Floats
    nameplate_pf: Floats
    locked_rotor_pu: Floats  # an induction machine's locked-rotor current over its rated current
    sc_rx: Floats  # a machine's R/X in a fault
    nodes: Texts
    assumed: Texts

    @property
    def present_kva(self) -> Complexes:
        """Return each generator's present P + jQ, as a new array."""
        return self.p_kw + 1j * self.q_kvar

    @property
    def automatic(self) -> Flags:
        """Return those that reconnect by themselves once their bus is live, as rooftop PV does."""
        return ~self.dispatchable & ~self.grid_forming

    def can_give(self, unit: int, kva: complex) -> bool:
        """Return whether an output is within a unit's rating, power factor and own limits."""
        margin = 1e-6 * (1 + self.max_kva[unit])
        return bool(
            abs(kva) <= self.max_kva[unit] + margin
            and kva.real >= self.min_pf[unit] * abs(kva) - margin
            and self.min_kw[unit] - margin <= kva.real <= self.max_kw[unit] + margin
            and self.min_kvar[unit] - margin <= kva.imag <= self.max_kvar[unit] + margin
        )


@dataclass(frozen=True, eq=False)
class Contracts(Columns):
    bus: Ints
    p_kw: Floats
    dic_dec: Floats
    profile: Texts


@dataclass(frozen=True, eq=False)
class Levels(Columns):
    name: tuple[str, ...]
    hours: Floats
    price_per_kwh: Floats
    factor: Floats
    residential: Floats
    commercial: Floats
    industrial: Floats


ONE_LEVEL = Levels(("base",), *(np.ones(1) for _ in range(6)))


@dataclass(frozen=True, eq=False)
class NetworkTables:
    """The tables of a `Network`, without what is worked out from them."""

    name: str
    buses: Buses
    branches: Branches
    switches: Switches
    sources: Sources
    generators: Generators
    demand_response: Contracts
    levels: Levels
    settings: Mapping[str, str]
    phase_lines: PhaseLines
    phase_windings: Windings
    phase_loads: PhaseLoads
    phase_shunts: Shunts
    phase_regulators: Regulators

    @property
    def load_kva(self) -> Complexes:
        """Return p + jQ at each bus at factor 1, as a new array."""
        return self.buses.p_kw + 1j * self.buses.q_kvar
