"""A screening result as a record for a study file, so that the work need not be repeated."""

import hashlib
import json
from functools import lru_cache
from itertools import starmap
from typing import Any

from core.codec import Record, decode, encode, refusing
from core.network.build import to_tables
from core.network.model import Network
from core.network.schema import FITTED_COLUMNS, PHASE_TABLES, RECORD_COLUMNS, SCHEMA
from core.options import describe
from core.outage.make import make_outage
from core.outage.present import Present
from core.restoration.studied.cut import FeederMap
from core.screening.options import ScreeningOptions
from core.screening.outcome import Failure, Outcome
from core.screening.problem import list_cases
from core.screening.result import ScreeningResult, Survey
from core.text import tr

#: These columns have no effect on a result.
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
    """Return the record, in which each case goes by the id of its first fault."""
    ids = [case.ids[0] for case in result.cases]
    return {
        "inputs": digest(result.network, result.options),
        "seconds": result.seconds,
        "surveys": [
            {
                "outcomes": {ids[i]: encode(each) for i, each in survey.outcomes.items()},
                "failures": {ids[i]: each.cause for i, each in survey.failures.items()},
            }
            for survey in result.surveys
        ],
    }


def from_record(network: Network, options: ScreeningOptions, record: Record) -> ScreeningResult:
    """Raise `InputError` if the record is damaged, or was made from other inputs."""
    feeders = FeederMap(make_outage(Present.normal(network), options))
    cases, case_of = list_cases(feeders, options.faults, options.feeder)
    index = {name: place for place, case in enumerate(cases) for name in case.ids}

    def survey(load_factor: float, saved: Record) -> Survey:
        outcomes = {
            index[name]: decode(Outcome, _from_study_file_7(each))
            for name, each in saved["outcomes"].items()
        }
        causes = decode(dict[str, str], saved["failures"])
        failures = {index[name]: Failure(cause) for name, cause in causes.items()}
        return Survey(network, cases, load_factor, outcomes, failures)

    with refusing(tr("The saved screening does not fit this network. Screen it again.")):
        if record["inputs"] != digest(network, options):
            raise ValueError("inputs")
        surveys = tuple(starmap(survey, zip(options.load_factors, record["surveys"], strict=True)))
        seconds = decode(float, record["seconds"])
        result = ScreeningResult(network, options, cases, case_of, surveys, seconds)
        result.to_json()  # This looks up every cause and id, so that an unknown one is met here.
    return result


def _from_study_file_7(outcome: Record) -> Record:
    """Upgrade an outcome whose dark sections each name one device, or none, in place of a list."""
    sections = [
        each
        if isinstance(name := each["through"], list)
        else {**each, "through": [name] * (name is not None)}
        for each in outcome["dark_sections"]
    ]
    return {**outcome, "dark_sections": sections}


@lru_cache(maxsize=3)  # The window asks again for each recovery copy.
def digest(network: Network, options: ScreeningOptions) -> str:
    """Return a digest of all that a result depends on.

    Options and columns that have their default are left out, since a release may add more of them.
    """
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
