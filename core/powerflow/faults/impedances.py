"""The voltage factors and the positive-sequence impedances of IEC 60909-0:2016, in per unit."""

import numpy as np

from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.schema import LOW_VOLTAGE_KV
from core.powerflow.grid import BASE_KVA

C_MAX = 1.1
#: What an island's generator gives into a fault, over its rated current, if the data do not say.
INVERTER_FACTOR = 1.2
#: The reactance, on its own rating, that K_T takes for a transformer with no nameplate. `max_a` is
#: a limit that users lower, and says nothing of it. This is that of a substation's transformer;
#: smaller ones have less, so their greatest currents come out a little high.
USUAL_X_PU = 0.12
_PER_KELVIN, MACHINE_RX, _LEAST_PU = 0.004, 0.07, 1e-9
#: The R/X of induction machines whose data give none. That of low voltage includes their cables.
_MOTOR_RX, _LOW_VOLTAGE_MOTOR_RX = 0.1, 0.42


def c_min(kv: Floats) -> Floats:
    """Return the least voltage factor. Low voltage is taken to have a tolerance of 10%."""
    return np.where(kv < 1, 0.9, 1.0)


def base_a(kv: Floats) -> Floats:
    return np.asarray(BASE_KVA / (np.sqrt(3) * kv))


def transforms(network: Network) -> Flags:
    """Mark the branches that join two voltage levels."""
    kv = network.buses.kv
    return np.asarray(kv[network.branches.from_bus] != kv[network.branches.to_bus])


def rated_ratio(network: Network) -> Floats:
    branches = network.branches
    return branches.ratio / branches.from_tap * branches.to_tap


def heating(network: Network) -> Floats:
    """Return each branch's resistance at the end of a fault, over that in the tables."""
    return 1 + _PER_KELVIN * (network.branches.end_temp_c - 20)


def branch_z(network: Network, greatest: bool) -> Complexes:
    """Return the branches' impedances.

    For the least currents the lines are hot. For the greatest, transformers have the factor K_T.
    """
    branches, kv = network.branches, network.buses.kv[network.branches.from_bus]
    r_ohm = branches.r_ohm * (1 if greatest else heating(network))
    z_ohm = np.asarray(r_ohm + 1j * branches.x_ohm, complex)
    z: Complexes = z_ohm / branches.to_tap**2 * BASE_KVA / 1000 / kv**2
    if greatest:
        z = _with_k_t(network, z)
    return np.asarray(np.where(abs(z) < _LEAST_PU, 1j * _LEAST_PU, z), complex)


def _with_k_t(network: Network, z: Complexes) -> Complexes:
    """Return the impedances with the correction K_T.

    Each pair of windings has its own, from its reactance on the smaller one's rating.
    """
    branches, kv = network.branches, network.buses.kv[network.branches.from_bus]
    ratio = rated_ratio(network)
    # The rated impedance as the from side sees it. With no rated voltage, the to side's is nominal.
    rated_z = _given(branches.nameplate_kv / kv, ratio) * base_a(kv) / branches.nameplate_a
    corrected = z * np.where(transforms(network), _k_t(z.imag * ratio**2 / rated_z), 1)
    arms = _star_arms(network)
    to_star, rated_z = ratio[arms] ** 2, rated_z[arms]
    to_star[:, 0], rated_z[:, 0] = 1, rated_z[:, 0] / ratio[arms[:, 0]] ** 2
    # The pair in each column is that of the two other arms.
    pairs = (z[arms] * to_star).sum(axis=1, keepdims=True) - z[arms] * to_star
    pairs *= _k_t(pairs.imag / np.maximum(np.roll(rated_z, 1, 1), np.roll(rated_z, 2, 1)))
    corrected[arms] = (pairs.sum(axis=1, keepdims=True) / 2 - pairs) / to_star
    return np.asarray(corrected)


def _k_t(x_pu: Floats) -> Floats:
    return np.asarray(0.95 * C_MAX / (1 + 0.6 * abs(np.nan_to_num(x_pu, nan=USUAL_X_PU))))


def _star_arms(network: Network) -> Ints:
    """Return each three-winding transformer's branch into its star bus, and the two out of it."""
    branches, count = network.branches, len(network.buses)
    rows = np.flatnonzero(~np.isnan(branches.nameplate_a))
    into, out_of = branches.to_bus[rows], branches.from_bus[rows]
    is_star = network.buses.internal & (np.bincount(into, minlength=count) == 1)
    is_star &= np.bincount(out_of, minlength=count) == 2
    first, others = (rows[is_star[end]][np.argsort(end[is_star[end]])] for end in (into, out_of))
    return np.asarray(np.c_[first, others.reshape(-1, 2)])


def source_z(network: Network, greatest: bool) -> Complexes:
    """Return the sources' impedances, with NaN where the fault level is not known.

    An imported source whose impedance is a branch of its own gets next to none.
    """
    sources = network.sources
    mva, rx, c = sources.sc_mva, sources.rx, c_min(network.buses.kv[sources.bus])
    if greatest:
        mva, c = np.fmax(mva, sources.sc_max_mva), np.full(len(mva), C_MAX)
        rx = np.where(np.isnan(sources.rx_max), rx, sources.rx_max)
    z = c * BASE_KVA / 1000 / mva * ((rx + 1j) / np.hypot(rx, 1))
    return np.where(np.isnan(mva) & network.buses.internal[sources.bus], 1j * _LEAST_PU, z)


def source_z0(network: Network, greatest: bool) -> Complexes:
    """Return the zero sequence of `source_z`. It is NaN unless the data give X0/X1."""
    sources = network.sources
    cases = [(sources.x0_x1, sources.r0_x0), (sources.x0_x1_max, sources.r0_x0_max)]
    (x0_x1, r0_x0), (other_x0_x1, other_r0_x0) = cases[:: -1 if greatest else 1]
    z1 = source_z(network, greatest)
    r0_x0 = _given(r0_x0, _given(other_r0_x0, z1.real / z1.imag))
    return np.asarray(z1.imag * _given(x0_x1, other_x0_x1) * (r0_x0 + 1j))


def motor_y(network: Network) -> Complexes:
    """Return the admittance of each bus's induction motors, which feed the greatest fault."""
    buses = network.buses
    rx = _given(buses.motor_rx, induction_rx(buses.kv))
    return np.asarray(buses.motor_sc_kva / BASE_KVA * np.hypot(rx, 1) / (rx + 1j))


def machine_y(network: Network) -> Complexes:
    """Return each generator's admittance, which is 0 unless it is a rotating machine.

    A synchronous machine has the factor K_G.
    """
    units, kv = network.generators, network.buses.kv[network.generators.bus]
    rated_pu, is_synchronous = _given(units.nameplate_kv, kv) / kv, ~np.isnan(units.xd_pu)
    sin_phi = np.sqrt(1 - _given(units.nameplate_pf, units.min_pf) ** 2)
    k_g = C_MAX / rated_pu / (1 + units.xd_pu * sin_phi)
    rx = _given(units.sc_rx, np.where(is_synchronous, MACHINE_RX, induction_rx(kv)))
    per_x = np.where(
        is_synchronous, 1 / (units.xd_pu * k_g), units.locked_rotor_pu * np.hypot(rx, 1)
    )
    return np.asarray(np.nan_to_num(per_x) * _rating_pu(network) / rated_pu**2 / (rx + 1j))


def inverter_pu(network: Network) -> Floats:
    """Return the current that each inverter adds to the greatest fault."""
    factor = np.nan_to_num(network.generators.sc_factor)
    return np.asarray(factor * _is_inverter(network) * _rating_pu(network))


def island_y(network: Network) -> Complexes:
    """Return each generator's admittance as the only source of an island.

    An inverter is taken as the reactance that would give its fault current.
    """
    units = network.generators
    factor = np.where(units.sc_factor > 0, units.sc_factor, INVERTER_FACTOR)
    y = np.where(np.isnan(units.xd_pu), -1j * factor * _rating_pu(network), machine_y(network))
    return np.asarray(y - 1j * _LEAST_PU)


def _is_inverter(network: Network) -> Flags:
    units = network.generators
    return np.asarray(np.isnan(units.xd_pu) & np.isnan(units.locked_rotor_pu))


def _rating_pu(network: Network) -> Floats:
    return _given(network.generators.nameplate_kva, network.generators.max_kva) / BASE_KVA


def induction_rx(kv: Floats) -> Floats:
    return np.where(kv <= LOW_VOLTAGE_KV, _LOW_VOLTAGE_MOTOR_RX, _MOTOR_RX)


def _given(values: Floats, otherwise: Floats) -> Floats:
    return np.where(np.isnan(values), otherwise, values)
