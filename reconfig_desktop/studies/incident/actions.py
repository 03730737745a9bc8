"""The flags of `reconfig incident` that change a control room, and what each does."""

import argparse
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from core.api import keywords
from core.api.call import given_clues, given_faults, given_files
from core.errors import InputError, ReconfigError
from core.operations import intake, locating, orders, permits, records, shift, test_closes, turns
from core.operations.field import places_of
from core.operations.room import ControlRoom
from core.operations.times import coming
from core.operations.told import tell
from core.reports import incident as reports
from core.restoration.options import RestorationOptions
from core.text import listing, mark, tr
from reconfig_desktop.cli.command import add_keywords
from reconfig_desktop.studies.incident import amend_flags, storm_flags
from reconfig_desktop.studies.incident.flags import add_flags, given_flags
from reconfig_desktop.studies.restoration import jobs
from reconfig_desktop.studies.rota_flags import given_rota

if TYPE_CHECKING:
    from core.operations.snapshots import Review
    from core.rota.result import Rota

#: Flags, in the order in which they take effect, with what each takes.
_ACTIONS = {
    "--nothing-found": ("", mark("The patrols that are out have found nothing.")),
    "--recall": ("", mark("The patrols that are out are clear of the lines, with no result.")),
    "--withdraw": ("N", mark("The clue in this entry of the log was wrong.")),
    "--hand-back": (
        "",
        mark("The --holder hands a permit back outside any order. Its faults stand until cleared."),
    ),
    "--clear": ("IDS", mark("Faults that are repaired, or were reported by mistake.")),
    "--clear-all": ("", mark("Clear every fault of the incident, or its whole suspect area.")),
    "--record-open": ("IDS", mark("Switches that were opened outside any order.")),
    "--record-closed": ("IDS", mark("Switches that were closed outside any order.")),
    "--mark-failed": ("IDS", mark("Switches that are stuck as they stand.")),
    "--mark-remote-failed": ("IDS", mark("Switches that can now be worked only by hand.")),
    "--mark-repaired": ("IDS", mark("Failed switches or remote controls that work again.")),
    "--may-close": ("IDS", keywords.MAY_CLOSE.help),
    "--record-normal": ("", mark("With no incident open: every switch is normal again.")),
    "--countermand": ("[N]", mark("This instructed step has not been done, and is called off.")),
    "--restore": ("", mark("Leave any order, and make plans from the present state.")),
    "--move": ("N", mark("Take up this next move: send its patrol, or make its order.")),
    "--test": ("IDS", mark("Make the order for a test close with these switches open.")),
    "--turn": ("N", mark("Make the order that changes over to this turn of the rota.")),
    "--plan": ("N", mark("Take up the plan with this number.")),
    "--acknowledge": (
        "",
        mark(
            "The warnings are read: begin the order. With --done: accept the limit that it breaks."
        ),
    ),
    "--instruct": ("N", mark("This step, which must be ready, is given to a crew.")),
    "--transfer-permit": ("", mark("The permit passes to the --holder.")),
    "--issue-permit": ("N", mark("This step issues a permit, to the --holder.")),
    "--cancel-permit": ("N", mark("This step cancels a permit, which the --holder hands back.")),
    "--done": ("N", mark("This step, which must be ready, is done.")),
    "--held": ("N", mark("This step, a test close, is done, and nothing tripped.")),
    "--retripped": ("N", mark("This step, a test close, is done, and protection tripped.")),
    "--by": ("IDS", mark("What tripped on that test, if not the nearest protection above it.")),
    "--failed": ("N", mark("The switch of this step, which must be ready, will not move.")),
    "--remote-failed": ("N", mark("The remote control of this step has failed: send a crew.")),
    "--take-back": ("N", mark("This step was ticked by mistake, and was not done.")),
    "--correct": ("ENTRY=TIME", mark("When an entry of the log really happened, as 3=14:05.")),
    "--crew": ("NAME", mark("The crew that is instructed, or that attends the incident.")),
    "--expect-repair": ("TIME", mark("When the repair should end, as 16:30 or 2030-05-06 16:30.")),
    "--note": ("TEXT", mark("Add a note to the log.")),
    "--close": ("", mark("Close the incident.")),
}
#: Those that go with an action.
_DETAILS = {
    "--holder": ("NAME", mark("Who takes a permit, or hands it back.")),
    "--earths": ("PLACES", mark("Where a permit's earths are [every way into its zone].")),
    "--permit-number": ("TEXT", mark("The utility's own number for a permit [the next one].")),
    "--override-holder": (
        "",
        mark("Cancel a permit that someone other than its holder hands back."),
    ),
    "--reason": ("TEXT", mark("Why a switch was moved, a step called off, or a job cancelled.")),
}
_OTHERS = ("new", "planned", "unconfirmed", "snapshot", "point_map", "forget_snapshot")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(tr("Situation"))
    group.add_argument("--new", action="store_true", help=tr("Open another incident."))
    add_keywords(group, *keywords.SNAPSHOT)
    text = tr("Plan with the loads of the network's data again.")
    group.add_argument("--forget-snapshot", action="store_true", help=text)
    add_keywords(group, *keywords.EVENTS)
    add_keywords(parser.add_argument_group(tr(keywords.NOT_FOUND)), *keywords.CLUES)
    group = parser.add_argument_group(tr("Actions, which take effect in this order"))
    add_flags(group, _ACTIONS)
    add_flags(group, _DETAILS)
    amend_flags.add_arguments(group)
    add_keywords(group, *keywords.ROTA)
    storm_flags.add_arguments(parser)


def acts(arguments: argparse.Namespace) -> bool:
    given = vars(arguments)
    if arguments.rota is not None or amend_flags.acts(arguments) or storm_flags.acts(arguments):
        return True
    if given_faults(arguments) or given_clues(arguments) or any(given[name] for name in _OTHERS):
        return True
    return bool(given_flags(arguments, _ACTIONS))


def check_details(arguments: argparse.Namespace) -> None:
    """Refuse a detail that no action would record."""
    given = set(given_flags(arguments, _ACTIONS)) | {"--cancel-job" * bool(arguments.cancel_job)}
    issuing, ending = ("--issue-permit", "--done"), ("--cancel-permit", "--done")
    uses = {
        "--holder": ("--issue-permit", "--transfer-permit", "--hand-back", *ending),
        "--earths": issuing,
        "--permit-number": (*issuing, "--transfer-permit", "--hand-back"),
        "--override-holder": (*ending, "--hand-back"),
        "--reason": ("--record-open", "--record-closed", "--countermand", "--cancel-job"),
    }
    for flag in given_flags(arguments, _DETAILS):
        if given.isdisjoint(uses[flag]):
            raise InputError(tr("{flag} goes with {flags}.", flag=flag, flags=listing(uses[flag])))


def take_snapshot(
    room: ControlRoom, options: RestorationOptions, arguments: argparse.Namespace
) -> "Review | None":
    review = given_files(arguments).reviewed(room, options)
    if arguments.forget_snapshot or (review and not arguments.preview):
        from core.operations import snapshots

        if review:
            snapshots.take(room, review, arguments.tripped)
        if arguments.forget_snapshot:
            snapshots.forget(room)
    return review


def report(room: ControlRoom, options: RestorationOptions, arguments: argparse.Namespace) -> None:
    """Take in what has happened outside any order."""
    tell(room, given_clues(arguments), options)
    if (faults := given_faults(arguments)).no_trip or faults.supply_lost:
        intake.open_event(room, faults)
    elif faults or arguments.planned:
        if arguments.planned or room.current.begun:
            room.set_planned(arguments.planned)
        places = places_of(room.network, faults)
        (room.suspect if arguments.unconfirmed else room.place_faults)(places)
        if faults:
            room.begin()
    if arguments.nothing_found:
        locating.nothing_found(room, options)
    if arguments.recall:
        locating.recall_patrols(room)
    if arguments.withdraw is not None:
        locating.withdraw(room, arguments.withdraw, options)
    if arguments.hand_back:
        which, override = arguments.permit_number or "", bool(arguments.override_holder)
        permits.hand_back(room, arguments.holder or "", which, override)
    for name in arguments.clear:
        if not (places := [place for place in room.current.reports if place.id == name]):
            raise InputError(tr("The incident has no fault on '{id}'.", id=name))
        room.clear_faults(places)
    if arguments.clear_all:
        intake.clear(room)
    for names, closed in ((arguments.record_open, False), (arguments.record_closed, True)):
        for name in names:
            records.record_position(room, name, closed, arguments.reason or "")
    for name in arguments.mark_failed:
        records.mark_failed(room, name)
    for name in arguments.mark_remote_failed:
        records.mark_remote_failed(room, name)
    for name in arguments.mark_repaired:
        records.mark_repaired(room, name)
    records.allow_closing(room, arguments.may_close)
    if arguments.record_normal:
        records.record_normal(room)
    if arguments.countermand is not None:
        orders.countermand(room, arguments.reason or "", arguments.countermand or None)
    storm_flags.report(room, options, arguments)


def switch(room: ControlRoom, options: RestorationOptions, arguments: argparse.Namespace) -> None:
    """Make an order, and carry it out."""
    _make_order(room, options, arguments)
    if arguments.plan is not None:
        orders.choose(room, arguments.plan)
    amend_flags.apply(room, arguments)
    accepted = bool(arguments.acknowledge)
    if arguments.acknowledge:
        orders.acknowledge(room, warnings(room))
    if arguments.by and arguments.retripped is None:
        raise InputError(tr("--by goes with --retripped."))
    crew, holder = arguments.crew or "", arguments.holder or ""
    if arguments.crew is not None and arguments.instruct is None:
        shift.send_crew(room, crew)
    if arguments.transfer_permit:
        permits.transfer(room, holder, arguments.permit_number or "")
    earths, number = arguments.earths or None, arguments.permit_number or ""
    issue = partial(orders.issue_permit, room, holder, earths, number)
    cancel = partial(orders.cancel_permit, room, holder, bool(arguments.override_holder))

    def done(step: int) -> None:
        details = given_flags(arguments, _DETAILS)
        if arguments.transfer_permit or arguments.hand_back or not {*details} - {"--reason"}:
            orders.tick(room, accepted, step)
        else:
            (cancel if orders.next_line(room, step).step.confirm == "clear" else issue)(step)

    for given, action in (
        (arguments.instruct, partial(orders.instruct, room, crew, accepted)),
        (arguments.issue_permit, issue),
        (arguments.cancel_permit, cancel),
        (arguments.done, done),
        (arguments.held, partial(test_closes.held, room, accepted)),
        (arguments.retripped, partial(test_closes.tripped, room, arguments.by, accepted)),
        (arguments.failed, partial(orders.fail, room)),
        (arguments.remote_failed, partial(_remote_failed, room, options)),
        (arguments.take_back, partial(orders.take_back, room)),
    ):
        if given is not None:
            action(given)
    if arguments.correct is not None:
        entry, _, time = arguments.correct.partition("=")
        room.correct_time(int(entry) if entry.isdecimal() else 0, time)
    if arguments.expect_repair is not None:
        shift.expect_repair(room, coming(room.clock(), arguments.expect_repair))
    if arguments.note:
        room.add_note(arguments.note)
    if arguments.close:
        room.close()


def _remote_failed(room: ControlRoom, options: RestorationOptions, step: int) -> None:
    """A live danger gets its new order at once."""
    if not orders.remote_failed(room, step) and room.situation().danger:
        with suppress(ReconfigError):  # The failure is recorded all the same, with its alarm.
            result = jobs.restore(room.situation().problem, options)
            room.leave_order()
            orders.offer(room, result, result.recommended)


def adopt_rota(room: ControlRoom, arguments: argparse.Namespace) -> "Rota | None":
    if arguments.rota is None:
        return None
    order = orders.current_order(room)
    rota = given_rota(order.result, order.plan, arguments)
    assert rota
    turns.adopt(room, rota)
    return rota


def warnings(room: ControlRoom) -> list[str]:
    order = room.current.order
    return reports.warnings(room, order.result, order.plan) if order else []


def _make_order(
    room: ControlRoom, options: RestorationOptions, arguments: argparse.Namespace
) -> None:
    numbers = (each is not None for each in (arguments.move, arguments.turn))
    if (count := sum(map(bool, (arguments.restore, arguments.test, *numbers)))) > 1:
        raise InputError(tr("Give just one of --restore, --move, --test and --turn."))
    has_news = storm_flags.acts(arguments) or given_faults(arguments) or arguments.hand_back
    if room.current.storm and (has_news or (arguments.restore and room.current.is_busy)):
        storm_flags.replan(room, bool(arguments.restore))
        return
    situation, move = room.situation(), None
    if arguments.move is not None:
        move = locating.numbered_move(situation, options, arguments.move)
    elif arguments.test:
        move = test_closes.chosen_test(situation, options, arguments.test)
    if move and move.kind == "indicator":
        text = tr("Read {id}, and give it with --seen or --unseen.", id=move.indicator)
        raise InputError(text)
    if move and move.kind == "patrol":
        locating.send_patrol(room, move)
    elif count:
        if move and move.kind == "test":
            result = test_closes.order_for(situation, options, move)
        elif move:
            result = jobs.restore(locating.problem_for(situation, move), options)
        elif arguments.turn is not None:
            result = turns.order_for(situation, arguments.turn)
        else:
            result = jobs.restore(situation.problem, options)
        room.leave_order()
        orders.offer(room, result, result.recommended)
