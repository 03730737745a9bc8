"""One call of the storm study, from Python or the command line: from its files to its report."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from core.drills.scenario import require_adviser
from core.errors import InputError
from core.formats.report import Answers, ImportReport
from core.formats.samples import find_sample
from core.formats.storm.columns import DAMAGE, KINDS
from core.formats.storm.read import Source
from core.formats.storm.tables import StormTables, start_of
from core.inquiry import STALE_MINUTES, Inquiry, SnapshotFiles
from core.monitor import Monitor
from core.network.model import Network
from core.outage.present import Present
from core.reports.issued_order import form_of
from core.reports.storm import StormReport
from core.reports.storm_clock import StormClock
from core.storms.options import StormOptions
from core.switching.form.template import Template
from core.text import listing, mark, tr

#: A study file keeps the tables of its Storm tab under this name.
STUDY = "storm"
Ids = str | Iterable[str]


def storm(
    network: Network,
    *,
    damage: "Source | None" = None,
    crew_table: "Source | None" = None,
    mobile_generators: "Source | None" = None,
    travel_times: "Source | None" = None,
    start: str | datetime | None = None,
    snapshot: str | Path | None = None,
    point_map: str | Path | None = None,
    stale_minutes: float = STALE_MINUTES,
    normal_state: bool = False,
    now_open: Ids = (),
    now_closed: Ids = (),
    may_close: Ids = (),
    form: Template | None = None,
    order_number: str = "",
    answers: Answers | None = None,
    monitor: Monitor | None = None,
    **options: Any,
) -> StormReport:
    """Plan a storm's repairs and switching. Each table is a path, a list of rows or a data frame.

    Without `damage`, the storm is what is left of an open incident's, or else the one that the
    network's study file or sample holds.
    """
    from core.storms.study import solve

    require_adviser(network)
    chosen, report = (
        StormOptions.for_network(network, **options),
        ImportReport(answers=answers or {}),
    )
    if crew_table is not None and options.get("crews") is not None:
        raise InputError(tr("Give either --crews or --crew-table."))
    given = dict(zip(KINDS, (damage, crew_table, mobile_generators, travel_times), strict=True))
    files = SnapshotFiles(snapshot, point_map, stale_minutes, answers)
    inquiry = Inquiry(network, chosen, normal_state, now_open, now_closed, files)
    template, kept, notes = form or form_of(network, to_print=False), StormTables(), []
    if damage is None and (under_way := inquiry.storm_under_way()):
        record, problem = under_way
        own = [*given.values(), start, *map(options.get, ("crews", "at")), may_close or None]
        if any(each is not None for each in own):
            text = mark(
                "The study's storm is under way, with its own crews, generators and clock. Change "
                "those with 'reconfig incident', or add --normal-state to study a storm afresh."
            )
            raise InputError(tr(text))
        chosen = replace(
            record.options,
            **{name: getattr(chosen, name) for name in options if options[name] is not None},
        )
        clock = StormClock(record.start)
        text = mark("This is what is left of the incident's storm. Its order in hand is unchanged.")
        notes = [tr(text)]
    else:
        if damage is None:
            kept, notes = _kept(network, options.get("crews") is None), [_kept_note(network)]
            chosen = replace(chosen, crews=chosen.crews or _kept_count(network))
        tables = StormTables({**kept.entries, **StormTables.read(network, given, report).entries})
        if not tables.of(DAMAGE):
            raise InputError(tr("Name the table of the damage with --damage."))
        clock = StormClock(start_of(network, start, chosen.at))
        problem = tables.problem(Present.normal(network), clock.start)
        present = inquiry.problem(problem.faults, may_close=may_close).present
        problem = replace(problem, present=present)
    result = solve(problem, chosen, monitor)
    if report.unread:
        notes.append(tr("Columns that were not used: {names}.", names=listing(report.unread)))
    remarks = (*notes, *report.assumed)
    return StormReport.of(
        result,
        clock,
        form=template,
        reference=order_number,
        briefing=inquiry.briefing,
        remarks=remarks,
    )


def _kept(network: Network, with_crews: bool) -> StormTables:
    if STUDY not in network.studies:
        tables = StormTables.of_sample(network, find_sample(network.name))
    elif isinstance(saved := network.studies[STUDY].get("tables", {}), dict):
        rows = {name: each for name in KINDS if isinstance(each := saved.get(name), list)}
        tables = StormTables.read(network, rows)
    else:
        tables = StormTables()
    return StormTables({n: e for n, e in tables.entries.items() if with_crews or n != "crews"})


def _kept_count(network: Network) -> int | None:
    """Return the number of crews that was set in the Storm tab."""
    saved = network.studies.get(STUDY, {}).get("options")
    return saved.get("crews") if isinstance(saved, dict) else None


def _kept_note(network: Network) -> str:
    if STUDY in network.studies:
        return tr("The storm is the one that is saved in the study file.")
    return tr("The storm is the one that comes with the sample.")
