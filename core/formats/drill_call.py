"""One call of `drill`, from the command line or from Python: make a drill, play it, or mark it."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from core.drills.debrief import debrief
from core.drills.drill import Drill
from core.drills.graded import GRADED
from core.drills.requests import Making, Playing
from core.errors import InputError
from core.files import check_ending
from core.formats.drill_file import graded_study, read_scenario, saved_again, with_drill
from core.formats.held_study import held_study
from core.formats.load import as_drill, import_network, import_study
from core.formats.replacing import refuse_input
from core.formats.report import ImportReport
from core.formats.save import check_destination, kept_tables
from core.formats.study_file import SUFFIX, StudyFile, is_drill
from core.monitor import Monitor
from core.network.build import to_tables
from core.network.model import Network
from core.operations.migrate import read_room
from core.operations.present import STUDY
from core.operations.watch import watch
from core.reports.drill import DrillReport, status_json
from core.restoration.options import RestorationOptions
from core.text import tr, use_currency


@dataclass(eq=False)
class DrillResult:
    """A drill after one call. It can be played on from Python, also through its `room`."""

    drill: Drill
    study: StudyFile
    is_marked: bool = False
    monitor: Monitor | None = None
    is_kept: bool = False  # it was read from a drill's file
    known: int = 0  # how many of the field's messages there were before this call
    extra: dict[str, Any] = field(default_factory=dict)
    _marked: tuple[object, DrillReport] | None = None

    @property
    def report(self) -> DrillReport:
        """Return the training record, for the drill as it now stands."""
        key = len(self.drill.acts), self.drill.minute, self.drill.ended
        if not self._marked or self._marked[0] != key:
            self._marked = key, DrillReport(debrief(self.drill, self.monitor))
        return self._marked[1]

    def to_json(self) -> dict[str, Any]:
        found = {"drill": True, "network": self.drill.network.name} | status_json(self.drill)
        return found | self.extra | (self.report.to_json() if self.is_marked else {})

    def save(self, path: str | Path, overwrite: bool = False) -> None:
        """Write the drill as it now stands to a study file. It never replaces a real study."""
        check_ending(path, [SUFFIX])
        with held_study(path) as held:
            check_destination(path, overwrite)
            held.write(replace(with_drill(self.study, self.drill), name=Path(path).stem))


def call(
    network: Network | str | Path,
    *,
    out: str | Path | None = None,
    overwrite: bool = False,
    score: bool = False,
    rewind: int | None = None,
    scenario: str | Path | None = None,
    answers: Mapping[str, str] | None = None,
    profiles: str | Path | None = None,
    monitor: Monitor | None = None,
    **keywords: Any,
) -> DrillResult:
    """Make, play or mark a drill.

    The other keywords are the fields of `Making` and `Playing`, and the options of `restore`. What
    is played on a drill's file is saved to it, unless `out` is given. No other file changes.
    """
    playing = Playing(**_taken(keywords, Playing))
    making = Making(**_taken(keywords, Making), options=keywords)
    with ExitStack() as stack:
        path = _drill_path(network)
        held = stack.enter_context(held_study(path)) if path and playing and not out else None
        study, loaded = _read(network, held.read() if held else None, dict(answers or {}), profiles)
        if out:
            refuse_input(out, loaded.inputs)
        if not (is_drill(study.studies) or out or making or scenario) and (
            score or playing or rewind
        ):
            raise InputError(tr("{name} is no drill. Make one with --out FILE.", name=loaded.name))
        drill = _chosen(loaded, making, scenario, rewind, bool(out))
        result = DrillResult(drill, study, score, monitor)
        result.is_kept = loaded.is_drill and bool(path)
        result.known = len(drill.messages) if playing else 0
        result.extra = playing.apply(drill, monitor)
        if out:
            result.save(out, overwrite)
        elif held and is_drill(study.studies):
            held.write_studies(saved_again(study.studies, drill.room))
    return result


def _taken(keywords: dict[str, Any], kind: type) -> dict[str, Any]:
    names = {item.name for item in fields(kind)} - {"options"}
    return {name: keywords.pop(name) for name in names & keywords.keys()}


def _drill_path(source: Network | str | Path) -> Path | None:
    given = source.inputs[:1] if isinstance(source, Network) else [source]
    return next((p for p in map(Path, given) if p.suffix.lower() == SUFFIX and p.is_file()), None)


def _read(
    source: Network | str | Path, study: StudyFile | None, answers: dict[str, str], profiles: Any
) -> tuple[StudyFile, Network]:
    """Return the network, and a study with all that came with it."""
    if study and (path := _drill_path(source)):
        network = import_study(path, study, answers, profiles).network
    elif isinstance(source, Network):
        network = source
    elif (graded := {each.name: each for each in GRADED}.get(str(source))) and not Path(
        source
    ).exists():
        study = graded_study(graded.number)
        network = import_study(Path(graded.sample), study, answers, profiles).network
        network = replace(network, inputs=())
    else:
        network = import_network(source, answers, profiles).network
    use_currency(network.settings.get("currency", ""))
    report = ImportReport(**network.import_report)
    beside = StudyFile("", {}, studies=network.studies, report=report, **network.drawing)
    return replace(beside, name=network.name, tables=kept_tables(to_tables(network))), network


def _chosen(
    network: Network, making: Making, scenario: str | Path | None, rewind: int | None, is_copy: bool
) -> Drill:
    """Return a new drill, or the file's own. That keeps its options, whatever others are given."""
    RestorationOptions.for_network(network, **making.options)
    is_new = bool(
        scenario or replace(making, options={}) or (making and is_copy and rewind is None)
    )
    if is_drill(network.studies) and not is_copy and (is_new or rewind is not None):
        raise InputError(tr("Name a new file with --out, so that this attempt is kept."))
    if is_new or not is_drill(network.studies):
        given = read_scenario(scenario, network) if scenario else None
        return Drill.start(as_drill(network), making.scenario(network, given))
    drill = Drill.of(room := read_room(network, network.studies[STUDY]))
    if drill and rewind is not None:
        drill = Drill.of(drill.rewound(rewind - 1))
    else:
        room.watched_key = None  # Its orders are taken up again.
        watch(room)
    assert drill
    return drill
