"""What is prepared before a fault: the book of orders, and drills."""

from typing import TYPE_CHECKING, Any

from core.api import keywords as shared
from core.api.call import Call, Source, calling
from core.api.keyword import Keyword, flag, ids, path
from core.api.study import Study
from core.api.utility import holdings_of, if_stopped, request_of
from core.errors import InputError
from core.files import check_ending
from core.login import login_name
from core.network.model import Network
from core.order_book.options import BookOptions, Publisher
from core.restoration.options import RestorationOptions
from core.text import mark, tr

if TYPE_CHECKING:
    from core.api.results.book import BookResult, UtilityBookResult
    from core.api.results.drill import DrillResult
    from core.api.results.restore import RestoreResult

_OF_THE_PRESENT = ("now_open", "now_closed", "may_close", "snapshot", "point_map")
BOOK = Study(
    "book",
    mark("Prepare the order for every single fault, and print them as a book."),
    BookOptions,
    {
        "": (
            path(
                "out",
                mark("Write the book into this folder, or bring the book there up to date."),
                metavar="FOLDER",
            ),
            path(
                "export",
                mark(
                    "Write the whole book, or the order of --entry, as .pdf, .xlsx, .csv or .json."
                ),
                shared.ORDER_ENDINGS,
            ),
            shared.FORM,
            shared.SCHEDULER,
        ),
        **shared.WHOLE_UTILITY,
        mark("Use an entry"): (
            Keyword(
                "entry",
                "int",
                mark(
                    "Verify this entry of the book in --out from the present state, "
                    "and show its order."
                ),
            ),
            *shared.PRESENT_STATE,
            shared.MAY_CLOSE,
        ),
    },
)


@BOOK.function
def book(network: Source, **keywords: Any) -> "BookResult | UtilityBookResult | RestoreResult":
    """Prepare the order for every single fault. With `out`, print them there, or update that book.

    A path may be that of a whole utility. With `entry`, the result is that of `restore`, and its
    one plan is that entry of the book, verified from the present state.
    """
    from core.api.results.book import BookResult, UtilityBookResult
    from core.order_book import dispatch, utility
    from core.order_book.study import solve

    with calling(BOOK, network, keywords) as call:
        given = call.given
        if given.entry is not None:
            return _entry(call)
        if any(vars(given)[name] for name in _OF_THE_PRESENT):
            text = mark(
                "A book is made from the normal state. The present state is for --entry alone."
            )
            raise InputError(tr(text))
        if given.export is not None:
            check_ending(given.export, shared.REPORT_ENDINGS)
        publisher = Publisher(given.out, call.read_form(), overwrite=given.overwrite)
        request = request_of(call, utility.BookRequest, publisher=publisher)
        if holdings := holdings_of(call, request):
            if given.export is not None:
                check_ending(given.export, utility.EXPORTS)
            books = dispatch.books_of(holdings, request, given.monitor)
            return call.result(UtilityBookResult, books)
        advice = tr("Stopped. The finished entries are kept: run the same command to go on.")
        with if_stopped(advice if given.out else ""):
            found = solve(call.network, call.options, given.monitor, given.scheduler, publisher)
        return call.result(BookResult, found)


def _entry(call: Call) -> "RestoreResult":
    from core.api.results.book import EntryResult
    from core.api.results.restore import with_public_plans
    from core.order_book.dispatch import opened, options_now
    from core.order_book.opening import EntryRefused

    given, options = call.given, options_now(call.options)
    call.read_form()
    inquiry = call.inquiry(options)
    try:
        found = opened(call.network, given.out, given.entry, inquiry, options, given.may_close)
    except EntryRefused as error:
        faults = error.entry.place.faults
        name = "--supply-lost" if faults.supply_lost else "--fault-bus"
        name, place = (name, faults.buses) if faults.buses else ("--fault-branch", faults.branches)
        how = tr("Use 'reconfig restore' with {flag} '{ids}'.", flag=name, ids=",".join(place))
        error.args = (f"{error} {how}",)
        raise
    found = with_public_plans(found)
    return call.result(EntryResult, found, chosen=found.recommended, known=inquiry.briefing)


_MAKING = (
    path("out", mark("Write the drill to this study file.")),
    Keyword(
        "difficulty",
        "text",
        mark("Draw the events by --seed, at this difficulty [normal]."),
        metavar="easy|normal|hard|storm",
    ),
    path("scenario", mark("Take the scenario from a JSON file, or from another drill.")),
    Keyword("from_incident", "int", mark("Take the events from this incident in the study's log.")),
    ids("fault_bus", mark("Hidden faults on buses. An id may end in @ and its minute.")),
    ids("fault_branch", mark("Hidden faults on branches.")),
    ids("stuck", mark("Switches that will not move.")),
    ids("remote_failed", mark("Switches that do not answer to remote control.")),
    ids("false_indicator", mark("Indicators whose first reading is wrong.")),
    Keyword(
        "storm",
        "text",
        mark("Add this many faults within an hour, drawn by --seed."),
        metavar="N[@MINUTE]",
    ),
    Keyword("title", "text", mark("The drill's title.")),
    Keyword("briefing", "text", mark("What the trainee is told at the start.")),
    Keyword(
        "adviser",
        "flag",
        mark("Show the suspect area, the next moves and the plans for a fault."),
        True,
    ),
    Keyword(
        "minutes",
        "float",
        mark("How long the drill lasts [a repair, and 12 hours a fault]."),
        metavar="MINUTES",
        unit="min",
    ),
)
_PLAYING = (
    Keyword(
        "operator",
        "text",
        mark("The trainee's name, for the record [the login name]."),
        metavar="NAME",
    ),
    Keyword(
        "rewind", "int", mark("Go back to just before this action, in the file that --out names.")
    ),
    Keyword("incident", "int", mark("The incident that these actions belong to.")),
    Keyword("recall", "int", mark("Call off this action, which is under way.")),
    ids("cancel_permit", mark("Cancel the permits of these zones, once they are repaired.")),
    ids("untag", mark("Take the tags off these switches.")),
    ids("open", mark("Open these switches, outside any order.")),
    ids("close", mark("Close these switches, whatever comes of it.")),
    ids("tag", mark("Lock and tag these open switches.")),
    ids("permit", mark("Issue a permit for the zone around each of these buses or branches.")),
    ids("read", mark("Have these indicators or relays read.")),
    ids("patrol", mark("Send a patrol to the section around each of these branches.")),
    flag("by_crew", mark("A crew works the switches, even those under remote control.")),
    flag("no_wait", mark("Only send these actions, and leave the clock as it stands.")),
    Keyword(
        "wait",
        "float",
        mark("Run the clock until the next report, or for this long at most."),
        metavar="MINUTES",
        unit="min",
        alone=True,
    ),
    Keyword(
        "follow",
        "int",
        mark("Let the adviser play to the end, or for this many actions."),
        alone=True,
    ),
    flag("finish", mark("End the drill, so that its debrief tells what was hidden.")),
    flag("hint", mark("Say what the adviser would do next.")),
)
_MARKING = (
    flag("score", mark("Mark the drill as it stands. That changes nothing.")),
    path(
        "export",
        mark("Write the training record as .pdf, .xlsx, .csv or .json."),
        shared.REPORT_ENDINGS,
    ),
)
DRILL = Study(
    "drill",
    mark("Make a training drill as a study file, play it, and mark it."),
    RestorationOptions,
    {
        mark("Making a drill"): _MAKING,
        mark("Actions, which take effect in this order"): _PLAYING,
        mark("Marking a drill"): _MARKING,
    },
    epilog=mark("In place of NETWORK, graded-1 to graded-5 name the drills that are supplied."),
)


@DRILL.function
def drill(network: Source, **keywords: Any) -> "DrillResult":
    """Make a training drill, play on in a drill's file, or `score` it.

    Actions on a drill's file are saved to it. Without `out`, a new drill stays in memory.
    """
    from core.api.results.drill import DrillResult
    from core.formats import drill_call

    with calling(DRILL, network, keywords) as call:
        given = vars(call.given)
        passed = {
            k.name: given[k.name] for k in (*_MAKING, *_PLAYING) if given[k.name] != k.default
        }
        passed |= {name: given[name] for name in ("overwrite", "answers", "profiles", "monitor")}
        passed |= {"score": given["score"] or bool(given["export"])}
        passed.setdefault("operator", login_name())
        source = call.network if isinstance(call.source, Network) else call.source
        found = drill_call.call(source, **passed, **call.chosen)
        return call.result(DrillResult, found)
