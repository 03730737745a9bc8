"""One call of a study: its checked keywords, the network that it opens, and its result."""

import csv
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any, TypeAlias, TypeVar

from core.api.cells import table_of
from core.api.destinations import check_destinations
from core.api.keyword import checked_source
from core.api.keywords import ANSWERS
from core.api.results.result import Called, Result, adopted, language_named
from core.api.study import Study, setting_names
from core.errors import ReconfigError
from core.formats.load import import_network
from core.formats.report import ImportReport
from core.inquiry import Inquiry, SnapshotFiles, faults_of
from core.network.faults import Faults
from core.network.model import Network
from core.network.schema import cell_text
from core.operations.told import Told
from core.options import StudyOptions
from core.switching.form.template import Template
from core.text import mark, speaking, tr, use_currency

Source: TypeAlias = Network | str | os.PathLike[str]
Made = TypeVar("Made", bound=Result)
#: Their readers take only files, so a table is written to one first. Each has its key column.
_READ_AS_FILES = {"snapshot": "id", "point_map": "", "profiles": "time"}
_EVENT_FLAGS = ("planned", "unconfirmed", "no_trip", "supply_lost")


@contextmanager
def calling(study: Study, source: Source, keywords: Mapping[str, Any]) -> Iterator["Call"]:
    """Check all that can be checked before any work is done."""
    with (
        speaking(language_named(keywords.get("language"))),
        _flags_explained(study),
        ExitStack() as stack,
    ):
        values = study.taken(keywords)
        for name in _READ_AS_FILES:
            if not isinstance(values.get(name), str | None):
                values[name] = _as_file(
                    name, values[name], stack.enter_context(TemporaryDirectory())
                )
        call = Call(study, checked_source(source), values)
        # A book's `out` is a folder of pages, which it brings up to date.
        written = vars(call.given) | ({"out": None} if study.name == "book" else {})
        check_destinations(written, call.inputs)
        yield call


@contextmanager
def _flags_explained(study: Study) -> Iterator[None]:
    """Where an error names flags, add their keywords in a note, which only a traceback shows."""
    try:
        yield
    except ReconfigError as error:
        flags = dict.fromkeys(re.findall(r"--([a-z][a-z-]*)", str(error)))
        names = [flag.replace("-", "_") for flag in flags]
        if known := [f"{name}=" for name in names if name in study.keywords | study.aliases]:
            error.add_note(tr("In Python, write {keywords}", keywords=", ".join(known)))
        raise


def _as_file(name: str, given: Any, folder: str) -> str:
    columns = table_of(name, given, _READ_AS_FILES[name]).columns
    with (path := Path(folder, f"{name}.csv")).open("w", encoding="utf-8", newline="") as file:
        rows = zip(*(map(cell_text, cells) for cells in columns.values()), strict=True)
        csv.writer(file).writerows([columns, *rows])
    return str(path)


class Call:
    """`given` has every keyword that is not an option, and `chosen` the options that were given."""

    def __init__(self, study: Study, source: Network | str, values: Mapping[str, Any]) -> None:
        self.study, self.source = study, source
        own = {name: values.get(name, each.default) for name, each in study.own.items()}
        self.given = SimpleNamespace(**own | {"answers": own["answers"] or {}})
        self.chosen = {name: value for name, value in values.items() if name not in own}
        self.inputs = source.inputs if isinstance(source, Network) else (source,)
        self._form: Template | None = None

    @cached_property
    def opened(self) -> tuple[Network, ImportReport]:
        """The network, and the report of its import."""
        network, given = self.source, self.given
        if not isinstance(network, Network):
            imported = import_network(network, given.answers, given.profiles)
            network, report = imported.network, imported.report
        else:
            if given.profiles is not None:
                from core.api.changing import with_profiles_from

                network = with_profiles_from(network, given.profiles, given.answers)
            report = ImportReport(**network.import_report)
        take_up(network, report)
        return network, report

    @property
    def network(self) -> Network:
        return self.opened[0]

    @cached_property
    def options(self) -> Any:
        return self.study.options.for_network(self.network, **self.chosen)

    def inquiry(self, options: StudyOptions | None = None) -> Inquiry:
        given = self.given
        switches = given.normal_state, given.now_open, given.now_closed
        return Inquiry(self.network, options or self.options, *switches, given_files(given))

    def read_form(self) -> Template | None:
        """Read the form that was named, before a search, so that a bad one is refused at once."""
        from core.formats.form_file import read_form
        from core.reports.issued_order import form_of

        form = self.given.form
        self._form = read_form(form) if isinstance(form, str) else form
        if form is None and "opened" in vars(self):
            form_of(self.network, to_print=self.given.export is not None)
        return self._form

    def result(
        self, kind: type[Made], found: object, remarks: Sequence[str] = (), /, **more: Any
    ) -> Made:
        """Return what the engine found as a `kind` of result, once its files are written."""
        network, report = vars(self).get("opened", (None, None))
        given = SimpleNamespace(**vars(self.given) | {"monitor": None})
        inputs = network.inputs if network else self.inputs
        called = Called(self.study.own["export"], given, inputs, network, self._form)
        called.says_normal_state = self.study.uses_normal_state
        called.remarks = [*(import_remarks(network, report) if network else []), *remarks]
        result = adopted(kind, found, called=called, **more)
        result.write_files()
        return result


def take_up(network: Network, report: ImportReport) -> None:
    """Use a network's currency, and report a misspelt setting, which would else be ignored."""
    use_currency(network.settings.get("currency", ""))
    if names := [name for name in network.settings if name != "currency"]:
        known = setting_names()
        report.unread = {f"settings.{n}": 1 for n in names if n not in known} | report.unread


def import_remarks(network: Network, report: ImportReport) -> list[str]:
    """Return one line of the import's report, and its most serious doubt."""
    if not report.needs_attention:
        return []
    text = mark("Import of {name}. {tally} 'reconfig check' gives the whole report.")
    return [tr(text, name=network.name, tally=report.tally()), report.brief()[0]]


def given_faults(given: Any) -> Faults:
    flags = {name: value for name, value in vars(given).items() if name in _EVENT_FLAGS}
    return faults_of(given.fault_bus, given.fault_branch, **flags)


def given_clues(given: Any) -> Told:
    values: dict[str, Any] = {item.name: getattr(given, item.name) for item in fields(Told)}
    values |= {name: tuple(ids) for name, ids in values.items() if isinstance(ids, list)}
    return Told(**values)


def given_files(given: Any) -> SnapshotFiles:
    return SnapshotFiles(
        given.snapshot, given.point_map, given.stale_minutes, ANSWERS.taken(given.answers)
    )
