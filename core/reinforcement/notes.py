"""What a planner should know in order to read the proposals."""

from core.reinforcement.baseline import Baseline
from core.reinforcement.result import ReinforcementResult
from core.reinforcement.sites import has_map
from core.text import mark, number, tr

_WEIGHTS = {
    "rates": mark("Each fault counts by its failure rate."),
    "lengths": mark("The data have no failure rates, so each km of line is taken to fail alike."),
    "zones": mark("The data have no failure rates or lengths, so each zone counts as one fault."),
}


def notes_on(
    result: ReinforcementResult,
    today: Baseline,
    has_table: bool,
    reach_m: float | None,
    is_cut_short: bool,
) -> tuple[str, ...]:
    options, every = result.options, (*result.proposals, *result.programme)
    notes = [tr(_WEIGHTS[result.weighted_by])]
    if (result.network.buses.priority != 1).any():
        notes.append(tr("Each load counts times its bus's priority."))
    if reach_m is not None:
        notes.append(tr("Ties of up to {metres} m were looked for.", metres=number(reach_m)))
    if options.propose != "conductors" and not has_table and not has_map(today.lines):
        text = tr(
            "The network has no map to scale, so no tie is proposed. To have ties judged, list "
            "the possible ones in a table with from_bus, to_bus and length_km (--ties)."
        )
        notes.append(text)
    if failed := len(today.cases) - len(today.planned):
        text = tr("Faults with no plan, which the totals leave out: {count}.", count=number(failed))
        notes.append(text)
    if any(work.price_assumed for each in every for work in each.works):
        notes.append(tr("Some prices are assumed. Enter your own before you rely on the order."))
    if any(each.not_planned for each in every):
        text = tr(
            "Some proposals were checked only on the faults that they are likely to help. To "
            "check them on all, allow more searches (--searches)."
        )
        notes.append(text)
    if options.is_quick:
        notes.append(tr("The search was quick: restoring one fault may find a cheaper plan."))
    if is_cut_short:
        notes.append(tr("The search was stopped early: a better choice may exist."))
    return tuple(notes)
