"""What a subcommand is made of."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from core.api.keyword import Keyword
from core.api.keywords import ANSWERS
from core.network.model import Network
from core.options import StudyOptions, describe, split_ids
from core.reports.sheet import Sheet
from core.text import tr

#: The options whose text is neither a name nor a list of ids.
_METAVARS = {"at": "TIME", "working_hours": "FROM-TO", "working_days": "DAYS"}
#: By kind of keyword: what the help calls its value, and what reads that.
_VALUES: dict[str, tuple[str, Callable[[str], Any]]] = {
    "int": ("N", int),
    "float": ("X", float),
    "text": ("TEXT", str),
    "time": ("TIME", str),
    "ids": ("IDS", split_ids),
}


@dataclass(frozen=True)
class Output:
    """`json` is printed with --json; otherwise the `blocks`, with a blank line between them.

    An iterator in `json` is printed as a list.
    """

    json: dict[str, Any]
    blocks: Sequence[str | Sheet]
    remarks: Sequence[str] = ()  # for standard error


@dataclass(frozen=True)
class Command:
    """`run(network, options, arguments)` does the study. Nothing here may load Qt."""

    name: str
    help: str
    options: type[StudyOptions]
    run: Callable[[Network, Any, argparse.Namespace], Output]
    add_arguments: Callable[[argparse.ArgumentParser], None] = lambda parser: None
    #: Given the options that were chosen, it returns the whole output, or else what to open.
    before_reading: Callable[[dict[str, Any], argparse.Namespace], Output | str] | None = None


@dataclass(frozen=True)
class StudyCommand:
    """One whose `run(arguments)` reads the file itself: as each study's function does."""

    name: str
    help: str
    options: type[StudyOptions]
    run: Callable[[argparse.Namespace], Output]
    add_arguments: Callable[[argparse.ArgumentParser], None]


def given_answers(arguments: argparse.Namespace) -> dict[str, str]:
    return ANSWERS.taken(arguments.answers)


def add_keywords(group: argparse._ActionsContainer, *keywords: Keyword) -> None:
    """Give each keyword its flag."""
    for each in keywords:
        text, default = tr(each.help), each.default
        details: dict[str, Any] = {"dest": each.name, "default": default}
        if each.kind == "flag":
            details["action"] = "store_false" if default else "store_true"
            text = tr("Turn off: {help}", help=text) if default else text
        elif each.choices:
            details["choices"] = list(each.choices)
        else:
            metavar, details["type"] = _VALUES.get(each.kind, ("FILE", str))
            details["metavar"] = each.metavar or metavar
        if each.alone is not None:
            details |= {"nargs": "?", "const": each.alone}
        elif each.kind == "ids":
            details |= {"action": "extend", "default": []}
        group.add_argument(each.flag, help=text.replace("%", "%%"), **details)


def add_options(parser: argparse.ArgumentParser, options: type[StudyOptions]) -> None:
    """One flag for each field. A flag that is not given leaves the network's setting in force."""
    plain, advanced = (parser.add_argument_group(tr(title)) for title in ("Options", "Advanced"))
    for item in describe(options):
        text = tr(item.help)
        details: dict[str, Any] = {"dest": item.name, "default": argparse.SUPPRESS}
        if item.kind is bool:
            details |= {"action": "store_const", "const": "no" if item.default else "yes"}
            text = tr("Turn off: {help}", help=text) if item.default else text
        else:
            metavar = {tuple: "IDS", int: "N", float: "X", str: "NAME"}[item.kind]
            metavar = _METAVARS.get(item.name, metavar)
            details["metavar"] = "|".join(item.choices) or metavar
            if item.default not in (None, ()):
                text += f" [{item.default} {item.unit}".rstrip() + "]"
        if item.kind is tuple:
            details["action"] = "append"
        group = advanced if item.advanced else plain
        group.add_argument(item.flag, help=text.replace("%", "%%"), **details)


def given_options(options: type[StudyOptions], arguments: argparse.Namespace) -> dict[str, Any]:
    given = vars(arguments)
    return {
        item.name: item.parse(
            ",".join(given[item.name]) if item.kind is tuple else given[item.name]
        )
        for item in describe(options)
        if item.name in given
    }
