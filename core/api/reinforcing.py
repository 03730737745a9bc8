"""The studies of works on the network: comparing variants, and proposing them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from core.api import keywords as shared
from core.api.call import Call, Source, calling
from core.api.keyword import TABLE_ENDINGS, Keyword, path
from core.api.study import Study
from core.errors import InputError
from core.formats.report import ImportReport
from core.network.model import Network
from core.reinforcement.options import ReinforcementOptions
from core.text import mark, tr
from core.variants.changes import Change, Variant
from core.variants.options import CompareOptions

if TYPE_CHECKING:
    from core.api.results.compare import CompareResult
    from core.api.results.reinforce import ReinforceResult

COMPARE = Study(
    "compare",
    mark("Set variants of a network side by side: load left dark, SAIDI, losses and price."),
    CompareOptions,
    {
        "": (
            Keyword(
                "variants",
                "table",
                mark(
                    "A table with a row for each change, in place of the study file's own variants."
                ),
            ),
            shared.EXPORT_TABLES,
        )
    },
    uses_normal_state=True,
)


@COMPARE.function
def compare(network: Source, **keywords: Any) -> "CompareResult":
    """Return each variant's load left dark, SAIDI, losses and price, beside the network's own.

    `variants` may also be a list of `Variant`, or a dictionary by name. Each of its values is a
    change (`NewTie`, `Reconductor` or `RemoteSwitch`), a list of changes, or a changed `Network`.
    """
    from core.api.results.compare import CompareResult
    from core.variants.study import solve

    if isinstance(alone := keywords.get("variants"), Network | Variant | Change):
        keywords["variants"] = [alone]
    with calling(COMPARE, network, keywords) as call:
        report, options = ImportReport(answers=call.given.answers), call.options
        found = solve(call.network, _variants(call, report), options, call.given.monitor)
        return call.result(CompareResult, found, _unread(report))


def _unread(report: ImportReport) -> list[str]:
    return [tr("Not read: {names}.", names=name) for name in report.unread]


def _variants(call: Call, report: ImportReport) -> Any:
    from core.api.works import checked_works
    from core.formats.variants import read_variants
    from core.variants.saved import saved_variants

    if (given := call.given.variants) is None:
        if not (saved := saved_variants(call.network)):
            text = mark("{network} has no variants. Give a table of them with --variants.")
            raise InputError(tr(text, network=call.network.name))
        return saved
    if isinstance(given, Mapping | list):
        values = given.values() if isinstance(given, Mapping) else given
        parts = (part for v in values for part in (v if isinstance(v, list | tuple) else [v]))
        if any(isinstance(part, Network | Variant | Change) for part in parts):
            return checked_works(given)
    return read_variants(given, call.network, report)


REINFORCE = Study(
    "reinforce",
    mark("Propose the ties and reconductoring that remove most dark load for their price."),
    ReinforcementOptions,
    {
        "": (
            Keyword(
                "ties",
                "table",
                mark(
                    "A table of the ties that could be built, "
                    "in place of those between nearby lines."
                ),
            ),
            shared.EXPORT_TABLES,
            path(
                "export_variants",
                mark(
                    "Write the proposals as a table that 'compare --variants' reads, "
                    "as .xlsx or .csv."
                ),
                TABLE_ENDINGS,
            ),
        )
    },
    uses_normal_state=True,
)


@REINFORCE.function
def reinforce(network: Source, **keywords: Any) -> "ReinforceResult":
    """Return the new ties and the reconductoring that remove most dark load for their price."""
    from core.api.results.reinforce import ReinforceResult
    from core.formats.candidate_ties import read_candidate_ties
    from core.reinforcement.study import solve

    with calling(REINFORCE, network, keywords) as call:
        given, report = call.given, ImportReport(answers=call.given.answers)
        ties = None if given.ties is None else read_candidate_ties(given.ties, call.network, report)
        found = solve(call.network, call.options, given.monitor, ties)
        return call.result(ReinforceResult, found, _unread(report))
