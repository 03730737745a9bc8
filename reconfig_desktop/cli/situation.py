"""The flags that name faults and the present state."""

import argparse

import numpy as np

from core.errors import InputError
from core.network.faults import Faults
from core.network.model import Network
from core.network.state import State
from core.options import split_ids
from core.text import tr


def add_ids(group: argparse._ActionsContainer, flag: str, text: str) -> None:
    group.add_argument(flag, metavar="IDS", action="extend", type=split_ids, default=[], help=text)


def add_faults(group: argparse._ActionsContainer) -> None:
    add_ids(group, "--fault-bus", tr("Faulted buses."))
    add_ids(group, "--fault-branch", tr("Faulted branches."))


def add_present_state(group: argparse._ActionsContainer) -> None:
    add_ids(group, "--now-open", tr("Switches that are open at present, though normally closed."))
    add_ids(group, "--now-closed", tr("Switches that are closed at present, though normally open."))


def given_faults(arguments: argparse.Namespace) -> Faults:
    buses, branches = dict.fromkeys(arguments.fault_bus), dict.fromkeys(arguments.fault_branch)
    return Faults(tuple(buses), tuple(branches))


def present_state(network: Network, arguments: argparse.Namespace) -> State | None:
    opened, closed = arguments.now_open, arguments.now_closed
    if not (opened or closed):
        return None
    return switched(network, State.normal(network), opened, closed, tr("Present state"))


def switched(
    network: Network, state: State, opened: list[str], closed: list[str], purpose: str
) -> State:
    closing = network.device_rows(closed, purpose)
    for name in opened + closed:
        rows = network.device_rows([name], purpose, opening=name in opened)
        if name in opened and np.isin(rows, closing).any():
            raise InputError(
                tr("{purpose}: '{id}' is both open and closed.", purpose=purpose, id=name)
            )
        if not network.devices.real[rows].all():
            raise InputError(
                tr("{purpose}: branch '{id}' has no switch.", purpose=purpose, id=name)
            )
        state = state.changed("closed", rows, name in closed)
    return state
