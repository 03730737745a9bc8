"""The `reconfig` command."""

import argparse
import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from importlib import import_module, resources
from typing import NoReturn

from core.api.call import import_remarks, take_up
from core.api.destinations import check_destinations
from core.api.keywords import ANSWERS, JSON, LANGUAGE, OVERWRITE, PROFILES
from core.api.study import every_study
from core.errors import InputError, ReconfigError
from core.files import unwritable
from core.formats.load import import_network
from core.formats.study_file import release
from core.reports.sheet import Sheet
from core.text import mark, tr, use_currency, use_language
from core.utility.streaming import json_pieces
from reconfig_desktop.cli.command import (
    Command,
    Output,
    StudyCommand,
    add_keywords,
    add_options,
    given_answers,
    given_options,
)
from reconfig_desktop.cli.console import tell
from reconfig_desktop.cli.studies import command_of
from reconfig_desktop.model.language import ENGLISH, LANGUAGES, best_match, load_language

BAD_INPUT = 2
INTERRUPTED = 130
_DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
#: By flag: a module, its function, and the help.
SET_UP = {
    "--prepare": ("prepare", "prepare", mark("Compile the engine now, so that no study waits.")),
    "--add-to-menu": ("menu", "add", mark("Add a menu entry, and open study files with it.")),
    "--remove-from-menu": ("menu", "remove", mark("Undo --add-to-menu.")),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(tr("{cause}. See '{command} --help'.", cause=message, command=self.prog))


def commands() -> dict[str, Command | StudyCommand]:
    """One for each study of `core`, and the `COMMAND` of each `studies/*/command.py`."""
    found = [*map(command_of, every_study())] + [
        import_module(f"reconfig_desktop.studies.{folder.name}.command").COMMAND
        for folder in resources.files("reconfig_desktop.studies").iterdir()
        if folder.is_dir() and (folder / "command.py").is_file()
    ]
    return {command.name: command for command in sorted(found, key=lambda c: c.name)}


def window() -> int:
    """For a menu entry or a double click: the window itself says what is wrong with a file."""
    return main(has_console=False)


def main(argv: Sequence[str] | None = None, has_console: bool = True) -> int:
    argv = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        known = commands()
        language, argv = _take_language(argv)
        if has_console and argv and argv[0] in (*known, *SET_UP, "-h", "--help", "--version"):
            if language:  # Never from the locale: scripts read this output.
                use_language(load_language(language))
            if argv[0] in SET_UP:
                module, function, _ = SET_UP[argv[0]]
                print(getattr(import_module(f"reconfig_desktop.cli.{module}"), function)())
                return main(argv[1:]) if argv[1:] else 0
            arguments = _parser(known).parse_args(argv)
            atexit.register(gc.freeze)  # Or Python searches all its objects for garbage as it ends.
            _run(known[arguments.command], arguments)
            return 0
        with suppress(ImportError):  # The window says which library is missing.
            import_module("reconfig_desktop.shell.translators").start_translating(language)
        return int(import_module("reconfig_desktop.shell.app").main(argv, has_console))
    except ReconfigError as error:
        tell(*getattr(error, "lines", [str(error)]))
        return BAD_INPUT
    except KeyboardInterrupt as interruption:
        for advice in getattr(interruption, "__notes__", ()):
            tell(advice)
        return INTERRUPTED
    except OSError as error:
        closed = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
        if is_full := error.errno in _DISK_FULL:
            tell(str(unwritable(error.filename or tr("the output"), error)))
        elif error.errno not in closed or error.filename:
            raise
        # Nothing more can be printed: the disk is full, or a reader such as `head` has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT if is_full else 0
    finally:
        use_language(load_language(ENGLISH))
        use_currency("")


def _take_language(argv: list[str]) -> tuple[str | None, list[str]]:
    """It is read first and from any place, since the help and the errors are in that language."""
    parser = _Parser(prog="reconfig", add_help=False, allow_abbrev=False)
    _add_language(parser)
    arguments, rest = parser.parse_known_args(argv)
    return arguments.language, rest


def _add_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--language",
        type=lambda tag: best_match([tag]) or tag,
        choices=list(LANGUAGES),
        help=tr(LANGUAGE.help),
    )


def _parser(known: dict[str, Command | StudyCommand]) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="reconfig",
        description=tr("Run 'reconfig' alone, or 'reconfig NETWORK', to open the window."),
    )
    _add_language(parser)
    parser.add_argument(
        "--version", action="version", version=release(), help=tr("Print the version.")
    )
    for flag, (*_, text) in SET_UP.items():
        parser.add_argument(flag, action="store_true", help=tr(text))
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in known.values():
        text = tr(command.help)
        # Without abbreviations, a new flag can never break a script.
        sub = subparsers.add_parser(command.name, help=text, description=text, allow_abbrev=False)
        sub.add_argument("network", metavar="NETWORK", help=tr("A path, or the name of a sample."))
        add_keywords(sub, JSON)
        sub.add_argument(
            "--answer",
            dest="answers",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help=tr(ANSWERS.help),
        )
        add_keywords(sub, PROFILES)
        _add_language(sub)
        command.add_arguments(sub)
        add_keywords(sub, OVERWRITE)
        add_options(sub, command.options)
    return parser


def _run(command: Command | StudyCommand, arguments: argparse.Namespace) -> None:
    if command.name not in {study.name for study in every_study()}:  # A study checks its own.
        check_destinations(vars(arguments))
    if isinstance(command, StudyCommand):
        _print(command.run(arguments), arguments)
        return
    chosen = given_options(command.options, arguments)
    if command.before_reading:
        if isinstance(found := command.before_reading(chosen, arguments), Output):
            _print(found, arguments)
            return
        arguments.network = found
    imported = import_network(arguments.network, given_answers(arguments), arguments.profiles)
    take_up(network := imported.network, imported.report)
    options = command.options.for_network(network, **chosen)
    output = command.run(network, options, arguments)
    if network.is_drill:
        output = Output(
            output.json | {"drill": True}, [tr("DRILL: NOT FOR SWITCHING"), *output.blocks]
        )
    _print(replace(output, remarks=import_remarks(network, imported.report)), arguments)


def _print(output: Output, arguments: argparse.Namespace) -> None:
    if arguments.json:
        sys.stdout.writelines(json_pieces(output.json))
        print()
    else:
        print("\n\n".join(b.as_text() if isinstance(b, Sheet) else b for b in output.blocks))
    sys.stdout.flush()
    for line in output.remarks:  # Last, so that a failure stays one message.
        tell(line)
