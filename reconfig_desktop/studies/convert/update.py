"""`reconfig convert NEW OUT --keep-edits OLD`."""

import argparse
from collections.abc import Callable
from dataclasses import replace

from core.errors import InputError
from core.files import write_atomic
from core.formats.new_data import load_with_edits
from core.formats.report import ImportReport
from core.formats.save import keeps_present_state
from core.network.model import Network
from core.operations.present import has_present_state
from core.reports.new_data import terminal_tables, update_sheets
from core.reports.sheet import Sheet
from core.reports.spreadsheet import sheets_bytes
from core.text import mark, tr
from reconfig_desktop.cli.command import Output, given_answers


def update_study(
    arguments: argparse.Namespace, write: Callable[[Network, argparse.Namespace], Output]
) -> Output:
    if arguments.export:
        sheets_bytes(arguments.export, [Sheet("-", (), ())])  # Its ending is checked first.
    update = load_with_edits(
        arguments.network,
        arguments.keep_edits,
        given_answers(arguments),
        arguments.profiles,
        arguments.imported_from,
    )
    network = update.network
    if not keeps_present_state(network, arguments.out):
        update = replace(update, notes=[*update.notes, _only_tables(network, arguments)])
    written = write(network, arguments)
    if arguments.export:
        write_atomic(arguments.export, sheets_bytes(arguments.export, update_sheets(update)))
    report = ImportReport(**network.import_report)
    text = mark("Import of {name}. {tally} 'reconfig check' gives the whole report.")
    remarks = [tr(text, name=network.name, tally=report.tally())] if report.needs_attention else []
    blocks = [*written.blocks, *terminal_tables(update), "\n".join(update.lines())]
    return Output(written.json | {"keep_edits": update.to_json()}, blocks, remarks)


def _only_tables(network: Network, arguments: argparse.Namespace) -> str:
    if has_present_state(network):
        text = tr(
            "{name} has tags, incidents or a present state, which only a study file can hold. "
            "Give OUT a name that ends in .reconfig.",
            name=arguments.keep_edits,
        )
        raise InputError(text)
    return tr(
        "{path} holds the tables alone, with your edits in them. The edits that are held back, the "
        "log, the options and the drawing stay in {name}. Only a .reconfig file tells your edits "
        "from the data at the next update.",
        path=arguments.out,
        name=arguments.keep_edits,
    )
