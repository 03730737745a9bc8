"""Answers outside the window: the one message that asks for all of them, and the file of them."""

from pathlib import Path

from core.errors import InputError
from core.formats.decode import read_text
from core.formats.gis.errors import LayersError
from core.formats.gis.form import Entry, Form
from core.formats.report import Answers, ImportReport, QuestionError
from core.text import listing, tr

#: The answer that names a file of answers.
FILE_KEY = "answers"


class FormError(QuestionError, LayersError):
    """Some questions about GIS layers are open. `form` has them all."""

    def __init__(self, name: str, form: Form) -> None:
        super().__init__(form.pending[0].question)
        self.form = form
        lines = [
            tr(
                "{file}: say how these layers are to be read. Check each suggestion and fill in "
                "each '?'. The answers can also be kept in a text file, one KEY=VALUE to a line, "
                "and given with --answer answers=FILE.",
                file=name,
            )
        ]
        for entry in form.pending:
            key = entry.question.key
            lines += [f'  --answer "{key}={entry.value or "?"}"', f"      {_help(entry)}"]
            if given := form.answers.get(key):
                lines[-1] += " " + tr("'{value}' does not fit.", value=given)
        self.lines = lines
        self.args = (" ".join(map(str.strip, lines)),)


def _help(entry: Entry) -> str:
    text, choices = f"{entry.question.text}.", entry.question.choices
    if choices:
        text += " " + tr("Choices: {names}.", names=listing(choices, 40))
    if (key := entry.question.key).endswith(".state") and not (entry.is_detail or entry.value):
        text += " " + tr("Say what its values mean too, as in {key}.VALUE=open.", key=key)
    return f"{text} ({entry.preview})" if entry.preview else text


def with_file(answers: Answers) -> dict[str, str]:
    """Return the answers with those of the file that they name. One that is given itself wins."""
    found = {}
    if name := answers.get(FILE_KEY):
        for row, line in enumerate(read_text(Path(name), ImportReport()).split("\n"), 1):
            if (line := line.strip()) and not line.startswith("#"):
                key, sign, value = line.rpartition("=")
                if not sign:
                    place = tr("{file}, row {row}", file=Path(name).name, row=row)
                    raise InputError(tr("{place}: write KEY=VALUE.", place=place))
                found[key.strip()] = value.strip()
    return found | {key: value for key, value in answers.items() if key != FILE_KEY}


def as_file(form: Form) -> bytes:
    """Return every answer of a form, as `with_file` reads them."""
    entries = (entry for entry in form.entries.values() if entry.value)
    return "".join(f"{entry.question.key}={entry.value}\n" for entry in entries).encode()
