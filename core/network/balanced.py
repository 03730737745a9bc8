"""The balanced equivalent of a network with per-phase data."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from core.network.columns import Floats
from core.network.schema import PHASE_COLUMNS, PHASE_SETS, PHASE_TABLES, SCHEMA
from core.network.tables import NetworkTables, Sources

Tables = TypeVar("Tables", bound=NetworkTables)
_AMPERES = ("max_a", "pickup_a")
_COUNTS = np.array([len(phases) for phases in PHASE_SETS])


def phase_share(network: NetworkTables) -> Floats:
    """Return the power that each branch carries at a given current, as a share of three phases'."""
    branches, kv = network.branches, network.buses.kv
    return share_of(_COUNTS[branches.phases], kv[branches.from_bus] != kv[branches.to_bus])


def share_of(phases: np.ndarray | int, transforms: np.ndarray | bool) -> Floats:
    """Return the share for a number of phases.

    A transformer on two is taken to lie between them.
    """
    return np.where((phases == 2) & transforms, 3**-0.5, phases / 3)


def balanced_equivalent(network: Tables) -> Tables:
    """Return a balanced network with the same rows.

    A branch that lacks a phase has its ohms and amps scaled, so that it carries as much power.
    """
    share, branches, switches = phase_share(network), network.branches, network.switches
    scaled = {name: getattr(branches, name) / share for name in ("r_ohm", "x_ohm")}
    for name in ("max_a", "emergency_a", "nameplate_a", "b_us", "g_us"):
        scaled[name] = getattr(branches, name) * share
    tables = {name: getattr(network, name) for name in PHASE_COLUMNS}
    tables["branches"] = replace(branches, **scaled)
    tables["sources"] = with_fault_levels(network)
    for name, table in tables.items():
        blank = {}
        for column in (c for c in SCHEMA[name] if c.name in PHASE_COLUMNS[name]):
            given = getattr(table, column.name)
            default = 0 if column.choices else column.default
            is_text = isinstance(given, tuple)
            blank[column.name] = ("",) * len(given) if is_text else np.full_like(given, default)
        tables[name] = replace(table, **blank)
    amperes = {name: getattr(switches, name) * share[switches.branch] for name in _AMPERES}
    tables["switches"] = replace(switches, **amperes)
    tables |= {name: getattr(network, name).take(np.zeros(0, np.int64)) for name in PHASE_TABLES}
    return replace(network, **tables)


def with_fault_levels(network: NetworkTables) -> Sources:
    """Return the sources, with each missing fault level taken from the source's own impedance."""
    sources, kv = network.sources, network.buses.kv[network.sources.bus]
    z_ohm = np.hypot(sources.inner_r_ohm, sources.inner_x_ohm)
    own = np.isnan(sources.sc_mva) & (z_ohm > 0)
    mva = np.divide(kv**2, z_ohm, out=sources.sc_mva.copy(), where=own)
    rx = np.where(own, sources.inner_r_ohm / np.maximum(sources.inner_x_ohm, 1e-12), sources.rx)
    most_mva = np.where(own, np.fmax(1.1 * mva, sources.sc_max_mva), sources.sc_max_mva)
    return replace(sources, sc_mva=mva, sc_max_mva=most_mva, rx=rx)
