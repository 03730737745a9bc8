"""A screening result as JSON-able data and back, so that a study file need not repeat the work."""

import hashlib
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from core.errors import InputError
from core.network.model import Network
from core.powerflow.limits import Violation
from core.restoration.region import Feeders
from core.restoration.result import DarkSection
from core.screening.cases import list_cases
from core.screening.options import ScreeningOptions
from core.screening.outcome import Failure, Outcome, Saving
from core.screening.result import ScreeningResult, Survey
from core.switching.conditions import make_conditions
from core.text import tr


def to_record(result: ScreeningResult) -> dict[str, Any]:
    return {
        "inputs": _digest(result.network, result.options),
        "seconds": result.seconds,
        "surveys": [
            {
                "outcomes": {str(i): _outcome_record(each) for i, each in survey.outcomes.items()},
                "failures": {str(i): each.cause for i, each in survey.failures.items()},
            }
            for survey in result.surveys
        ],
    }


def from_record(
    network: Network, options: ScreeningOptions, record: Mapping[str, Any]
) -> ScreeningResult:
    """Raise `InputError` if the record is damaged, or was made from other inputs."""
    refusal = InputError(tr("The saved screening does not fit this network. Screen it again."))
    cases, case_of = list_cases(Feeders(make_conditions(network, options)), options.faults)
    try:
        if record["inputs"] != _digest(network, options):
            raise refusal
        surveys = tuple(
            Survey(
                network,
                cases,
                load_factor,
                {int(index): _outcome(each) for index, each in survey["outcomes"].items()},
                {int(index): Failure(str(cause)) for index, cause in survey["failures"].items()},
            )
            for load_factor, survey in zip(options.load_factors, record["surveys"], strict=True)
        )
        result = ScreeningResult(
            network, options, cases, case_of, surveys, float(record["seconds"])
        )
        result.to_json()  # Reads every value, so that a wrong one is met here.
    except (AttributeError, LookupError, TypeError, ValueError):
        raise refusal from None
    return result


def _outcome_record(outcome: Outcome) -> dict[str, Any]:
    """`asdict` would copy each bus's id on its own, which takes seconds in a city."""
    return vars(outcome) | {
        "dark_sections": [
            vars(section)
            | {
                "buses": list(section.buses),
                "violation": section.violation and asdict(section.violation),
            }
            for section in outcome.dark_sections
        ],
        "savings": [asdict(saving) for saving in outcome.savings],
    }


def _outcome(record: dict[str, Any]) -> Outcome:
    sections = tuple(
        replace(
            DarkSection(**section),
            buses=tuple(section["buses"]),
            violation=section["violation"] and Violation(**section["violation"]),
        )
        for section in record["dark_sections"]
    )
    savings = tuple(Saving(**saving) for saving in record["savings"])
    return replace(Outcome(**record), dark_sections=sections, savings=savings)


def _digest(network: Network, options: ScreeningOptions) -> str:
    """Of everything that the result depends on; the drawing may move."""
    chosen = [(name, value) for name, value in vars(options).items() if name != "workers"]
    digest = hashlib.sha256(repr(chosen).encode())
    for table in (
        network.buses, network.branches, network.sources, network.generators,
        network.demand_response,
    ):  # fmt: skip
        for name, column in vars(table).items():
            if name == "id":
                digest.update(repr(column).encode())
            elif isinstance(column, np.ndarray) and name not in ("x", "y"):
                digest.update(np.nan_to_num(column.astype(float), nan=-1).tobytes())
    return digest.hexdigest()
