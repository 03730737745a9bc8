"""The subcommand of a study: it calls the study's function, and prints what that returns."""

import argparse
from functools import partial

from core.api.study import Study
from core.errors import InputError
from core.text import tr
from reconfig_desktop.cli.command import Output, StudyCommand, add_keywords, given_options
from reconfig_desktop.cli.terminal import TerminalMonitor


def command_of(study: Study) -> StudyCommand:
    run, add_arguments = partial(_run, study), partial(_add_arguments, study)
    return StudyCommand(study.name, study.help, study.options, run, add_arguments)


def _add_arguments(study: Study, parser: argparse.ArgumentParser) -> None:
    parser.epilog = tr(study.epilog) if study.epilog else None
    for title, keywords in study.groups.items():
        add_keywords(parser.add_argument_group(tr(title)) if title else parser, *keywords)


def _run(study: Study, arguments: argparse.Namespace) -> Output:
    keywords = {name: value for name, value in vars(arguments).items() if name in study.own}
    keywords |= given_options(study.options, arguments)
    with TerminalMonitor() as monitor:
        result = study.run(arguments.network, **keywords, monitor=monitor)
    if study.name == "drill" and not (arguments.out or result.is_kept):  # Python can keep it.
        raise InputError(tr("Name the new drill's file with --out."))
    remarks = result.called.remarks if study.name != "check" else ()
    if arguments.json:
        return Output(result.streamed_json(), [], remarks)
    return Output({}, [str(result)], remarks)
