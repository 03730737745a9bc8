"""The flags that name faults and the present state."""

import argparse

from core.network.faults import Faults
from core.network.model import Network
from core.operations.present import present_of, problem_of
from core.options import split_ids
from core.outage.present import Present
from core.reports.present import state_text
from core.restoration.problem import RestorationProblem
from core.text import mark, tr

MAY_CLOSE = mark("Switches that were opened outside any order, and that may be closed again.")
UNCONFIRMED = mark("The fault is somewhere among these: they all stay dead, and get no permit.")


def add_ids(group: argparse._ActionsContainer, flag: str, text: str) -> None:
    group.add_argument(flag, metavar="IDS", action="extend", type=split_ids, default=[], help=text)


def add_faults(group: argparse._ActionsContainer) -> None:
    add_ids(group, "--fault-bus", tr("Faulted buses."))
    add_ids(group, "--fault-branch", tr("Faulted branches."))


def add_present_state(group: argparse._ActionsContainer) -> None:
    add_ids(group, "--now-open", tr("Switches that are open at present, though normally closed."))
    add_ids(group, "--now-closed", tr("Switches that are closed at present, though normally open."))
    text = tr("Set aside a study file's present state and tags. No order is then for switching.")
    group.add_argument("--normal-state", action="store_true", help=text)


def add_may_close(group: argparse._ActionsContainer) -> None:
    add_ids(group, "--may-close", tr(MAY_CLOSE))


def given_faults(arguments: argparse.Namespace) -> Faults:
    buses, branches = dict.fromkeys(arguments.fault_bus), dict.fromkeys(arguments.fault_branch)
    return Faults(tuple(buses), tuple(branches), getattr(arguments, "unconfirmed", False))


def given_present(network: Network, arguments: argparse.Namespace) -> Present:
    return present_of(network, arguments.normal_state, arguments.now_open, arguments.now_closed)


def given_problem(
    network: Network, arguments: argparse.Namespace, planned: bool, plan_on: bool = False
) -> RestorationProblem:
    switches = arguments.now_open, arguments.now_closed, arguments.may_close
    faults = given_faults(arguments)
    return problem_of(network, faults, planned, arguments.normal_state, *switches, plan_on)


def state_line(present: Present) -> str:
    """Say which state a result is for, where that is not plain."""
    return state_text(present) if present.as_built or not present.is_normal else ""
