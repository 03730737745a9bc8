"""A reliability result as JSON-able data and back."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from core.errors import InputError
from core.network.model import Network
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import rates_of
from core.reliability_indices.result import Indices, ReliabilityResult, Saving, Year
from core.screening.saved import digest
from core.text import tr


def inputs_of(network: Network, options: ReliabilityOptions) -> str:
    """Besides what a screening depends on: the rates, and the levels."""
    parts: list[np.ndarray] = [rates_of(network, options).per_year]
    parts += [network.levels.hours, network.level_loads_kva()] if options.levels else []
    parts += [network.profiles.factors] if options.profile_levels and network.profiles else []
    more = hashlib.sha256(b"".join(part.round(9).tobytes() for part in parts)).hexdigest()
    return f"{digest(network, options)} {more}"


@contextmanager
def checked(network: Network, options: ReliabilityOptions, record: Any) -> Iterator[None]:
    """Raise `InputError` if the record is damaged, or was made from other inputs."""
    try:
        if record["inputs"] != inputs_of(network, options):
            raise ValueError
        yield
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError(tr("The saved result does not fit this network. Run it again.")) from None


def to_record(result: ReliabilityResult) -> dict[str, Any]:
    """Rows are in the tables' order, which `inputs` covers."""
    years = [
        vars(year) | {"by_bus": year.by_bus.tolist(), "by_cause": year.by_cause.tolist()}
        for year in result.years
    ]
    plain = {name: getattr(result, name) for name in ("covered", "assumed", "seconds")}
    inputs = inputs_of(result.network, result.options)
    return plain | {"inputs": inputs, "years": years, "notes": list(result.notes)}


def from_record(
    network: Network, options: ReliabilityOptions, record: Mapping[str, Any]
) -> ReliabilityResult:
    with checked(network, options, record):
        buses = len(network.buses)
        years = tuple(
            Year(
                factor,
                np.array(year["by_bus"], float).reshape(buses, 4),
                np.array(year["by_cause"], float).reshape(buses + len(network.branches), 4),
                tuple((str(n), float(s), Indices(*map(float, i))) for n, s, i in year["levels"]),
                tuple(Saving(str(k), str(n), float(h), float(e)) for k, n, h, e in year["savings"]),
                float(year["transfers"]),
                float(year["shed_kwh"]),
            )
            for factor, year in zip(options.load_factors, record["years"], strict=True)
        )
        figures = (
            float(record["covered"]),
            bool(record["assumed"]),
            tuple(map(str, record["notes"])),
        )
        return ReliabilityResult(network, options, years, *figures, float(record["seconds"]))
