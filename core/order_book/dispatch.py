"""The books of a whole utility, and one entry of a book as a plan."""

from pathlib import Path

from core.errors import InputError
from core.inquiry import Inquiry
from core.monitor import Monitor
from core.network.model import Network
from core.operations.present import Ids
from core.order_book.entry import Entry
from core.order_book.opening import EntryRefused, as_plan
from core.order_book.options import BookOptions, Publisher
from core.order_book.places import has_place
from core.order_book.result import Book
from core.order_book.study import read_book
from core.order_book.utility import BookRequest, BookWorker, UtilityBooks
from core.restoration.options import RestorationOptions
from core.restoration.result import RestorationResult
from core.text import tr
from core.utility.finding.models import Holdings


def books_of(holdings: Holdings, request: BookRequest, monitor: Monitor | None) -> UtilityBooks:
    from core.utility.study import solve as solve_groups

    request = request.for_holdings(holdings)
    result = solve_groups(holdings, request, monitor, BookWorker, UtilityBooks)
    assert isinstance(result, UtilityBooks)
    return result


def options_now(options: BookOptions) -> RestorationOptions:
    if len(options.loadings) > 1:
        raise InputError(tr("An entry is verified for one time and one load multiplier."))
    return RestorationOptions(**options.for_loading(options.loadings[0]))


def opened(
    network: Network,
    folder: str | Path | None,
    number: int,
    inquiry: Inquiry,
    options: RestorationOptions,
    may_close: Ids = (),
) -> RestorationResult:
    """Return the result whose one plan is that entry, verified from the present state."""
    if folder is None:
        raise InputError(tr("--entry needs the book's folder: give --out."))
    entry = entry_of(found := read_book(network, None, Publisher(folder)), number)
    if not has_place(network, entry.place):
        raise EntryRefused(entry, tr("Its place is not in the network any more."))
    problem = inquiry.problem(entry.place.faults, may_close=may_close)
    return as_plan(entry, problem, options, number in found.outdated)


def entry_of(book: Book, number: int) -> Entry:
    for entry in book.entries:
        if entry.number == number:
            return entry
    raise InputError(
        tr("The book in {path} has no entry {number}.", path=book.folder, number=number)
    )
