"""Proposed ties and reconductoring as tables."""

from collections.abc import Sequence
from itertools import accumulate

from core.reinforcement.result import Effect, Proposal, ReinforcementResult
from core.reports.sheet import Heading, Sheet, Value
from core.reports.variants import variants_sheet
from core.text import joined, number, tr


def _headings() -> list[Heading]:
    return [
        Heading(tr("Proposal")),
        Heading(tr("Length (km)"), 2),
        Heading(tr("Price ($)"), 0),
        Heading(tr("Gain (kVA)"), 1),
        Heading(tr("Price for each kVA ($)"), 0),
        Heading(tr("Zones helped"), 0),
    ]


def _cells(each: Proposal) -> list[Value]:
    km = sum(work.length_km for work in each.works)
    return [each.name, km, each.price, each.gain_kva, each.price_per_kva, len(each.helped)]


def proposals_sheet(result: ReinforcementResult) -> Sheet:
    """Each proposal is judged alone, against today's network."""
    rows = [
        [at, *_cells(each), tr("On its likely faults") if each.not_planned else tr("On all faults")]
        for at, each in enumerate(result.proposals, 1)
    ]
    headings = [Heading(tr("Rank"), 0), *_headings(), Heading(tr("Checked"))]
    return Sheet(tr("Proposals"), headings, rows)


def programme_sheet(result: ReinforcementResult) -> Sheet:
    """Each work is judged with those above it built."""
    totals = accumulate(each.price for each in result.programme)
    rows = [
        [at, *_cells(each), total, each.dark_kva]
        for at, (each, total) in enumerate(zip(result.programme, totals, strict=True), 1)
    ]
    more = [Heading(tr("Spent so far ($)"), 0), Heading(tr("Still dark (kVA)"), 1)]
    return Sheet(tr("Programme"), [Heading(tr("Step"), 0), *_headings(), *more], rows)


def works_sheet(result: ReinforcementResult) -> Sheet:
    """What is to be built for each proposal, and for each step of the programme."""
    rows = [
        (label, work.sentence, work.price)
        for label, each in _labelled(result)
        for work in each.works
    ]
    headings = [Heading(tr("Proposal")), Heading(tr("Work")), Heading(tr("Price ($)"), 0)]
    return Sheet(tr("Works"), headings, rows)


def _labelled(result: ReinforcementResult) -> list[tuple[str, Proposal]]:
    steps = enumerate(result.programme, 1)
    return [
        *((str(at), each) for at, each in enumerate(result.proposals, 1)),
        *((tr("Step {number}", number=at), each) for at, each in steps),
    ]


def why(effect: Effect) -> str:
    """Return why a fault's dark load changes, and what holds up the rest."""
    if effect.gain_kva < 0:
        return tr("The plan that was found is worse than the one without the work.")
    if effect.by_luck:
        return tr("The search found a better plan, which does not need the work.")
    limit, rest = effect.limit, effect.limit_after
    if effect.new_path:
        cause = tr("It leads to load that had no path.")
    else:
        cause = tr("Feeding more broke a limit: {limit}.", limit=limit) if limit else ""
    return joined([cause, tr("The next limit: {limit}.", limit=rest) if rest else None])


def helped_sheet(
    result: ReinforcementResult,
    proposals: Sequence[Proposal] | None = None,
    most: int | None = None,
) -> Sheet:
    """The faults whose dark load changes: at most `most` for each of the `proposals`, or of all."""
    rows = [
        (label, one.fault, 100 * one.share, one.before_kva, one.after_kva, why(one))
        for label, each in _labelled(result)
        if proposals is None or any(each is chosen for chosen in proposals)
        for one in each.effects[:most]
    ]
    headings = [
        Heading(tr("Proposal")),
        Heading(tr("Fault in the zone of")),
        Heading(tr("Share of faults (%)"), 2),
        Heading(tr("Dark before (kVA)"), 0),
        Heading(tr("Dark after (kVA)"), 0),
        Heading(tr("Why")),
    ]
    return Sheet(tr("Faults helped"), headings, rows)


def hold_ups_sheet(result: ReinforcementResult) -> Sheet:
    """The switches, transformers and large conductors whose limits reconductoring cannot lift."""
    network = result.network
    rows = [
        (name, float(network.rated_a[network.branches.index[name]]), kva)
        for name, kva in result.hold_ups
    ]
    headings = [
        Heading(tr("Branch")),
        Heading(tr("Rating (A)"), 0),
        Heading(tr("Estimated dark load (kVA)"), 1),
    ]
    return Sheet(tr("Limits that no conductor lifts"), headings, rows)


def summary(result: ReinforcementResult) -> str:
    if result.dark_kva < 1e-6:
        return tr("No fault leaves load dark outside its own zone, so there is nothing to propose.")
    today = tr(
        "The average fault leaves {dark} kVA dark outside its own zone. Of that, {cut_off} kVA has "
        "no path. Candidates: {count}. Checked by planning their faults again: {checked}.",
        dark=number(result.dark_kva, 1),
        cut_off=number(result.no_path_kva, 1),
        count=number(result.candidates),
        checked=number(result.checked),
    )
    if not result.proposals:
        verdict = tr("None was found to help.") if result.candidates else None
    elif result.is_proven:
        verdict = tr("No candidate gives more for its price than the first.")
    else:
        verdict = tr("One that was not checked in full may give more for its price.")
    return joined([today, verdict])


def tables(result: ReinforcementResult, most_faults: int | None = None) -> list[Sheet]:
    """Return the tables that have rows."""
    found = (
        proposals_sheet(result),
        programme_sheet(result),
        works_sheet(result),
        helped_sheet(result, most=most_faults),
        hold_ups_sheet(result),
    )
    return [sheet for sheet in found if sheet.rows]


def as_variants_sheet(result: ReinforcementResult) -> Sheet:
    """The table that `compare --variants` reads."""
    return variants_sheet(result.as_variants())


def sheets(result: ReinforcementResult) -> list[Sheet]:
    """Return every table, for an export."""
    notes = [[each] for each in (summary(result), *result.notes)]
    return [*tables(result), Sheet(tr("Notes"), [Heading(tr("Notes"))], notes)]
