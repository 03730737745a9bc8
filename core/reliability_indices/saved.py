"""Turns a reliability result into a record for a study file, and reads it back."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from core.codec import Record, decode, encode, refusing
from core.network.model import Network
from core.reliability_indices.fit.groups import KINDS
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import rates_of
from core.reliability_indices.result import ReliabilityResult
from core.screening.saved import EARLIER_DEFAULTS, digest
from core.text import tr


def inputs_of(network: Network, options: ReliabilityOptions) -> str:
    """Return a digest of what a screening depends on, with the rates, levels and fitted record."""
    rates, buses = rates_of(network, options), network.buses
    parts: list[np.ndarray] = [rates.per_year]
    parts += [network.levels.hours, network.level_loads_kva()] if options.levels else []
    parts += [network.profiles.factors] if options.profile_levels and network.profiles else []
    parts += [rates.repair_hours, rates.other] if rates.fitted else []
    if options.is_fit:
        groups = np.unique(buses.record_group, return_inverse=True)[1]
        parts.append(
            np.nan_to_num(np.c_[buses.fic, buses.dic_h, buses.record_years, groups], nan=-1)
        )
    more = hashlib.sha256(b"".join(part.round(9).tobytes() for part in parts)).hexdigest()
    return f"{digest(network, options)} {more}"


def defaults_of(record: Record) -> dict[str, Any]:
    """Return the defaults that a record was made with, where they differ from today's.

    The release that began to count short interruptions apart also added the key `fitted`.
    """
    return {} if "fitted" in record else dict(EARLIER_DEFAULTS)


@contextmanager
def checked(network: Network, options: ReliabilityOptions, record: Record) -> Iterator[None]:
    """Raise `InputError` if the record is damaged, or was made from other inputs."""
    with refusing(tr("The saved result does not fit this network. Run it again.")):
        if record["inputs"] != inputs_of(network, options):
            raise ValueError
        yield


def to_record(result: Any) -> dict[str, Any]:
    """Encode a result of this study or of automation. Arrays are in the order of the tables."""
    record: dict[str, Any] = encode(result, without=("network", "options"))
    return record | {"inputs": inputs_of(result.network, result.options)}


def from_record(network: Network, options: ReliabilityOptions, record: Record) -> ReliabilityResult:
    with checked(network, options, record):
        result = decode(ReliabilityResult, record, network=network, options=options)
        buses, nodes = len(network.buses), len(network.buses) + len(network.branches)
        shapes = [(each.by_bus.shape, each.by_cause.shape) for each in result.years]
        if shapes != [((buses, 4), (nodes, 4))] * len(options.load_factors):
            raise ValueError
        if (fit := result.fit) and (
            fit.by_node.shape != (nodes, 2)
            or {fit.other.shape, fit.before.shape} != {(buses, 2)}
            or any(each.kind not in KINDS for each in fit.kinds)
        ):
            raise ValueError
        return result
