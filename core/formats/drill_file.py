"""A drill as a study file: a copy of a network, with no real state or log beside it."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.drills.drill import Drill
from core.drills.graded import GRADED
from core.drills.scenario import Scenario, reading
from core.errors import InputError
from core.formats import limits
from core.formats.load import as_drill, read_sample
from core.formats.study_file import SUFFIX, StudyFile, is_drill, read_study
from core.network.build import build_network
from core.network.model import Network
from core.operations.present import STUDY
from core.operations.room import ControlRoom
from core.operations.saved import room_to_json
from core.operations.shared import with_room
from core.text import tr


def drill_study(study: StudyFile, scenario: Scenario) -> StudyFile:
    """Return a drill on a study's network, with its first trip reported and the same form."""
    network = as_drill(build_network(study.name, study.tables))
    return with_drill(study, Drill.start(network, scenario))


def with_drill(study: StudyFile, drill: Drill) -> StudyFile:
    """Return a study's network and drawing with this drill beside them, and nothing else."""
    options = drill.scenario.to_json(drill.network)["options"]
    options |= {"at": drill.options.at} if drill.options.at else {}
    record = room_to_json(drill.room) | {"options": options}
    record["form"] = record["form"] or study.studies.get(STUDY, {}).get("form")
    return replace(study, studies={STUDY: record}, shown=STUDY, unknown={}, digest="")


def saved_again(studies: Mapping[str, Any], room: ControlRoom) -> dict[str, Any]:
    """Return a drill file's studies, with its room as it now stands."""
    return {**studies, STUDY: with_room(studies[STUDY], room)}


def graded_study(number: int) -> StudyFile:
    """Return one of the drills that ship with the application, which count from 1."""
    graded = GRADED[number - 1]
    read = read_sample(graded.sample)
    branches = read.tables["branches"]
    if graded.indicators:
        fitted = [graded.indicators.get(str(name)) for name in branches.cells("id")]
        branches.columns["fault_indicator"] = list(fitted)
    return drill_study(StudyFile(read.name, read.tables, report=read.report), graded.scenario())


def read_scenario(path: str | Path, network: Network) -> Scenario:
    """Read a scenario for this network, from a JSON file or from another drill."""
    path = Path(path)
    if path.suffix.lower() == SUFFIX:
        study = read_study(path)
    else:
        study, content = None, limits.read_bytes(path)
    try:
        if study:
            return _saved_scenario(study, network)
        with reading():
            return Scenario.from_json(network, json.loads(content.decode("utf-8-sig")))
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _saved_scenario(study: StudyFile, network: Network) -> Scenario:
    if not is_drill(study.studies):
        raise InputError(tr("This study is no drill."))
    with reading():
        return Scenario.unsealed(network, study.studies[STUDY]["drill"]["scenario"])
