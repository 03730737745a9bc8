"""The studies of the network as it is built."""

from typing import TYPE_CHECKING, Any, overload

from core.api import keywords as shared
from core.api.call import Source, calling
from core.api.keyword import TABLE_ENDINGS, Keyword, flag, path
from core.api.study import Study
from core.api.utility import groups_studied, holdings_of, request_of
from core.errors import InputError
from core.formats.report import ImportReport
from core.generation.options import GenerationOptions
from core.network.model import Network
from core.options import StudyOptions
from core.reconfiguration.options import ReconfigurationOptions
from core.reliability_indices.automation.options import AutomationOptions
from core.text import mark, tr
from core.utility.request import OPTIONS

if TYPE_CHECKING:
    from core.api.results.check import CheckResult
    from core.api.results.losses import PlaceDgResult, ReconfigureResult
    from core.api.results.reliability import AutomateResult, ReliabilityResult
    from core.api.results.screen import ScreenResult
    from core.api.results.utility import UtilityReliabilityResult, UtilityScreenResult

CHECK = Study(
    "check",
    mark("What an import read, assumed and left out, and the health of the data."),
    StudyOptions,
    {
        "": (
            flag("all", mark("List every finding, and not just the worst of each kind.")),
            shared.EXPORT_TABLES,
        )
    },
    uses_normal_state=True,
)


@CHECK.function
def check(network: Source, **keywords: Any) -> "CheckResult":
    """Return the report of the network's import, and what is wrong or doubtful in its data."""
    from core.api.results.check import CheckResult
    from core.checking.study import solve

    with calling(CHECK, network, keywords) as call:
        return call.result(CheckResult, solve(*call.opened, call.options, call.given.monitor))


SCREEN = Study(
    "screen",
    mark("Restore every single fault, and rank what stands in the way."),
    OPTIONS["screen"],
    {"": (shared.EXPORT_TABLES, shared.SCHEDULER), **shared.WHOLE_UTILITY},
    uses_normal_state=True,
)


@overload
def screen(network: Network, **keywords: Any) -> "ScreenResult": ...
@overload
def screen(network: Source, **keywords: Any) -> "ScreenResult | UtilityScreenResult": ...
@SCREEN.function
def screen(network: Source, **keywords: Any) -> "ScreenResult | UtilityScreenResult":
    """Plan every single fault, and return the load that stays dark and the limits that cause it.

    A path may be that of a whole utility: a large BDGD, or a folder of models.
    """
    with calling(SCREEN, network, keywords) as call:
        if holdings := holdings_of(call, request := request_of(call)):
            from core.api.results.utility import UtilityScreenResult

            return call.result(UtilityScreenResult, groups_studied(call, holdings, request))
        from core.api.results.screen import ScreenResult
        from core.screening.study import solve

        found = solve(call.network, call.options, call.given.monitor, call.given.scheduler)
        return call.result(ScreenResult, found)


RELIABILITY = Study(
    "reliability",
    mark("SAIFI, SAIDI and energy not supplied, from the best plan for every fault."),
    OPTIONS["reliability"],
    {
        "": (
            shared.EXPORT_TABLES,
            Keyword(
                "history",
                "table",
                mark(
                    "A table of each feeder's recorded SAIFI and SAIDI, to compare with or fit to."
                ),
            ),
            path("save_fit", mark("Fit, and save the network with the fitted rates.")),
            shared.SCHEDULER,
        ),
        **shared.WHOLE_UTILITY,
    },
    uses_normal_state=True,
)


@overload
def reliability(network: Network, **keywords: Any) -> "ReliabilityResult": ...
@overload
def reliability(
    network: Source, **keywords: Any
) -> "ReliabilityResult | UtilityReliabilityResult": ...
@RELIABILITY.function
def reliability(network: Source, **keywords: Any) -> "ReliabilityResult | UtilityReliabilityResult":
    """Return SAIFI, SAIDI and the energy not supplied, from the recommended plan for every fault.

    A path may be that of a whole utility: a large BDGD, or a folder of models.
    """
    from core.formats.history import read_history, with_history

    with calling(RELIABILITY, network, keywords) as call:
        given, report = call.given, ImportReport(answers=call.given.answers)
        call.chosen |= {"fit": True} if given.save_fit else {}
        records = {} if given.history is None else read_history(given.history, report)
        if holdings := holdings_of(call, request := request_of(call, history=records)):
            from core.api.results.utility import UtilityReliabilityResult

            if given.save_fit:
                raise InputError(tr("--save-fit is for one network, and not for a whole utility."))
            return call.result(UtilityReliabilityResult, groups_studied(call, holdings, request))
        from core.api.results.reliability import ReliabilityResult
        from core.reliability_indices.study import solve

        studied = call.network
        studied = with_history(studied, given.history, report) if records else studied
        found = solve(studied, call.options, given.monitor, given.scheduler)
        return call.result(ReliabilityResult, found)


AUTOMATE = Study(
    "automate",
    mark("Which manual devices to make remote, and where to add a switch."),
    AutomationOptions,
    {"": [shared.EXPORT_TABLES]},
    uses_normal_state=True,
)


@AUTOMATE.function
def automate(network: Source, **keywords: Any) -> "AutomateResult":
    """Return the manual devices whose remote control would lower SAIDI most."""
    from core.api.results.reliability import AutomateResult
    from core.reliability_indices.automation.study import solve

    with calling(AUTOMATE, network, keywords) as call:
        return call.result(AutomateResult, solve(call.network, call.options, call.given.monitor))


RECONFIGURE = Study(
    "reconfigure",
    mark("The open points with the least cost of losses."),
    ReconfigurationOptions,
    {
        mark("The order and the tables"): (
            Keyword(
                "topology", "int", mark("Describe and export the topology with this number [1]."), 1
            ),
            path(
                "export",
                mark("Write its switching order as .pdf, .xlsx, .csv, .json, .gpkg or .geojson."),
                shared.ORDER_ENDINGS,
            ),
            shared.FORM,
            path(
                "export_tables", mark("Write the study's tables as .xlsx or .csv."), TABLE_ENDINGS
            ),
        )
    },
    uses_normal_state=True,
)


@RECONFIGURE.function
def reconfigure(network: Source, **keywords: Any) -> "ReconfigureResult":
    """Return the open points that give the least cost of losses, the best first."""
    from core.api.results.losses import ReconfigureResult
    from core.reconfiguration.study import solve

    with calling(RECONFIGURE, network, keywords) as call:
        options, number = call.options, call.given.topology
        call.read_form()
        found = solve(call.network, options, call.given.monitor)
        if not 1 <= number <= len(found.solutions):
            text = mark("--topology must be from 1 to {count}, not {number}.")
            raise InputError(tr(text, count=len(found.solutions), number=number))
        return call.result(ReconfigureResult, found, chosen=found.solutions[number - 1])


PLACE_DG = Study(
    "place-dg",
    mark("Site and dispatch generators, and reconfigure, for the least cost of losses."),
    GenerationOptions,
    {
        "": (
            path("export", mark("Write the tables to a .csv or .xlsx file."), TABLE_ENDINGS),
            path(
                "save_network",
                mark("Write the network with the best solution's units and topology in it."),
                metavar="OUT",
            ),
        )
    },
    uses_normal_state=True,
)


@PLACE_DG.function
def place_dg(network: Source, **keywords: Any) -> "PlaceDgResult":
    """Return the sites and outputs of new generators that give the least cost of losses."""
    from core.api.results.losses import PlaceDgResult
    from core.generation.study import solve

    with calling(PLACE_DG, network, keywords) as call:
        return call.result(PlaceDgResult, solve(call.network, call.options, call.given.monitor))
