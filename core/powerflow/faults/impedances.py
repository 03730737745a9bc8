"""The voltage factors and the positive-sequence impedances of IEC 60909-0:2016, in per unit."""

import numpy as np

from core.network.model import Complexes, Flags, Floats, Network
from core.powerflow.grid import BASE_KVA

C_MAX = 1.1
#: What an island's generator gives into a fault, over its rated current, if the data do not say.
INVERTER_FACTOR = 1.2
#: The reactance, on its own rating, that K_T takes for a transformer with no nameplate. `max_a` is
#: a limit that users lower, and says nothing of it. This is that of a substation's transformer;
#: smaller ones have less, so their greatest currents come out a little high.
USUAL_X_PU = 0.12
_PER_KELVIN, _MACHINE_RX, _LEAST_PU = 0.004, 0.07, 1e-9


def c_min(kv: Floats) -> Floats:
    """Low voltage is taken to have a tolerance of 10%."""
    return np.where(kv < 1, 0.9, 1.0)


def base_a(kv: Floats) -> Floats:
    return np.asarray(BASE_KVA / (np.sqrt(3) * kv))


def transforms(network: Network) -> Flags:
    kv = network.buses.kv
    return np.asarray(kv[network.branches.from_bus] != kv[network.branches.to_bus])


def rated_ratio(network: Network) -> Floats:
    branches = network.branches
    return branches.ratio / branches.from_tap * branches.to_tap


def branch_z(network: Network, greatest: bool) -> Complexes:
    """For the least currents lines are hot; for the greatest, transformers have the factor K_T."""
    branches, kv = network.branches, network.buses.kv[network.branches.from_bus]
    r_ohm = branches.r_ohm * (1 if greatest else 1 + _PER_KELVIN * (branches.end_temp_c - 20))
    z = (r_ohm + 1j * branches.x_ohm) / branches.to_tap**2 * BASE_KVA / 1000 / kv**2
    if greatest:
        x_own = z.imag * branches.nameplate_a / base_a(kv) * rated_ratio(network)
        k_t = 0.95 * C_MAX / (1 + 0.6 * abs(np.nan_to_num(x_own, nan=USUAL_X_PU)))
        z *= np.where(transforms(network), k_t, 1)
    return np.asarray(np.where(abs(z) < _LEAST_PU, 1j * _LEAST_PU, z), complex)


def source_z(network: Network, greatest: bool) -> Complexes:
    """NaN where the fault level is not known. An imported source may have a branch for it."""
    sources = network.sources
    mva, rx, c = sources.sc_mva, sources.rx, c_min(network.buses.kv[sources.bus])
    if greatest:
        mva, c = np.fmax(mva, sources.sc_max_mva), np.full(len(mva), C_MAX)
        rx = np.where(np.isnan(sources.rx_max), rx, sources.rx_max)
    z = c * BASE_KVA / 1000 / mva * ((rx + 1j) / np.hypot(rx, 1))
    return np.where(np.isnan(mva) & network.buses.internal[sources.bus], 1j * _LEAST_PU, z)


def machine_y(network: Network) -> Complexes:
    """By generator, with the factor K_G; 0 unless it has a subtransient reactance."""
    units = network.generators
    xd_pu = np.nan_to_num(units.xd_pu, nan=1.0)
    x = xd_pu * C_MAX / (1 + xd_pu * np.sqrt(1 - units.min_pf**2))
    return np.asarray(~np.isnan(units.xd_pu) * units.max_kva / BASE_KVA / x / (_MACHINE_RX + 1j))


def inverter_pu(network: Network) -> Floats:
    """By generator: the current that it adds to the greatest fault."""
    units = network.generators
    return np.nan_to_num(units.sc_factor) * np.isnan(units.xd_pu) * units.max_kva / BASE_KVA


def island_y(network: Network) -> Complexes:
    """By generator, as the only source. An inverter is the reactance that gives its current."""
    units = network.generators
    factor = np.where(units.sc_factor > 0, units.sc_factor, INVERTER_FACTOR)
    y = np.where(np.isnan(units.xd_pu), -1j * factor * units.max_kva / BASE_KVA, machine_y(network))
    return np.asarray(y - 1j * _LEAST_PU)
