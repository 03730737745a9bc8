"""A screening result as JSON-able data and back, so that a study file need not repeat the work."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, fields, replace
from functools import lru_cache
from typing import Any, TypeVar

from core.errors import InputError
from core.network.build import to_tables
from core.network.model import Network
from core.network.schema import FITTED_COLUMNS, PHASE_TABLES, RECORD_COLUMNS, SCHEMA
from core.options import describe
from core.outage.make import make_outage
from core.outage.present import Present
from core.powerflow.limits import Violation
from core.restoration.result import DarkSection, Setting
from core.restoration.studied.cut import FeederMap
from core.screening.options import ScreeningOptions
from core.screening.outcome import Failure, Outcome, Saving
from core.screening.problem import list_cases
from core.screening.result import ScreeningResult, Survey
from core.text import tr

T = TypeVar("T", Outcome, DarkSection, Saving, Setting, Violation)
_IDLE = ("x", "y", "assumed", *RECORD_COLUMNS, *FITTED_COLUMNS)
#: A digest leaves out the default that an option first had, so that older digests still hold.
EARLIER_DEFAULTS = {"short_minutes": 0.0}
_TABLES = (
    "buses",
    "branches",
    "switches",
    "conductor_types",
    "sources",
    "generators",
    "demand_response",
    *PHASE_TABLES,
)


def to_record(result: ScreeningResult) -> dict[str, Any]:
    """Each case goes by the id of its first fault."""
    ids = [case.ids[0] for case in result.cases]
    return {
        "inputs": digest(result.network, result.options),
        "seconds": result.seconds,
        "surveys": [
            {
                "outcomes": {ids[i]: _outcome_record(each) for i, each in survey.outcomes.items()},
                "failures": {ids[i]: each.cause for i, each in survey.failures.items()},
            }
            for survey in result.surveys
        ],
    }


def from_record(
    network: Network, options: ScreeningOptions, record: Mapping[str, Any]
) -> ScreeningResult:
    """Raise `InputError` if the record is damaged, or was made from other inputs."""
    refusal = InputError(tr("The saved screening does not fit this network. Screen it again."))
    feeders = FeederMap(make_outage(Present.normal(network), options))
    cases, case_of = list_cases(feeders, options.faults, options.feeder)
    index = {name: place for place, case in enumerate(cases) for name in case.ids}
    try:
        if record["inputs"] != digest(network, options):
            raise refusal
        surveys = tuple(
            Survey(
                network,
                cases,
                load_factor,
                {index[name]: _outcome(each) for name, each in survey["outcomes"].items()},
                {index[name]: Failure(str(cause)) for name, cause in survey["failures"].items()},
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
                "settings": [asdict(setting) for setting in section.settings],
            }
            for section in outcome.dark_sections
        ],
        "savings": [asdict(saving) for saving in outcome.savings],
    }


def _outcome(record: dict[str, Any]) -> Outcome:
    sections = tuple(
        replace(
            _made(DarkSection, section),
            buses=tuple(section["buses"]),
            through=_ids(section["through"]),
            violation=section["violation"] and _made(Violation, section["violation"]),
            settings=tuple(_made(Setting, each) for each in section.get("settings", ())),
        )
        for section in record["dark_sections"]
    )
    savings = tuple(_made(Saving, saving) for saving in record["savings"])
    return replace(_made(Outcome, record), dark_sections=sections, savings=savings)


def _ids(saved: list[str] | str | None) -> tuple[str, ...]:
    """Before study file 8, a dark section named one device at most."""
    return (saved,) if isinstance(saved, str) else tuple(saved or ())


def _made(kind: type[T], record: Mapping[str, Any]) -> T:
    """Without the keys that a later release may have added."""
    return kind(**{item.name: record[item.name] for item in fields(kind) if item.name in record})


@lru_cache(maxsize=3)  # The window asks again for each recovery copy.
def digest(network: Network, options: ScreeningOptions) -> str:
    """Of all that the result depends on, less defaults, to which a release may add."""
    given: dict[str, Any] = {}
    for item in describe(type(options)):
        value = getattr(options, item.name)
        if value != EARLIER_DEFAULTS.get(item.name, item.default) and item.name != "workers":
            given[item.name] = float(value) if item.kind is float else value
    tables = to_tables(network)
    branches = tables["branches"].columns
    # Before study file 8, a nameplate that equalled the limit was left empty.
    ratings = zip(branches["nameplate_a"], branches["max_a"], strict=True)
    branches["nameplate_a"] = [None if own == most else own for own, most in ratings]
    for table in _TABLES:
        for column in SCHEMA[table]:
            cells = tables[table].columns.get(column.name, [])
            if column.name not in _IDLE and set(cells) - {None, column.default}:
                given[f"{table}.{column.name}"] = cells
    if options.at and (profiles := network.profiles):
        data = (
            profiles.factors.tobytes()
            + profiles.clock.tobytes()
            + "\n".join(profiles.names).encode()
        )
        given["profiles"] = hashlib.sha256(data).hexdigest()
    return hashlib.sha256(json.dumps(given, sort_keys=True).encode()).hexdigest()
