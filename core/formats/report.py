"""What an import tells the user, and what it has to ask."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from core.edits.edit import Misfit
from core.errors import InputError
from core.formats.account import TOTALS, Account
from core.formats.baseline import Baseline
from core.network.model import Network
from core.text import joined, listing, mark, number, tr, wording

Answers = Mapping[str, str]
MOST_NAMED, MOST_SUGGESTED = 6, 12
#: The lists of sentences that a study file keeps.
SAVED_LISTS = ("differences", "read", "irrelevant", "assumed", "left_out", "caveats")


@dataclass(frozen=True)
class Question:
    """`choices` maps each possible value of `answers[key]` to a label.

    One that `is_open` takes any text, and its choices are suggestions.
    """

    key: str
    text: str
    choices: Mapping[str, str]
    is_open: bool = False

    def value_of(self, typed: str) -> str:
        """The answer for a label, or for what was typed in its place."""
        return next((value for value, text in self.choices.items() if text == typed), typed.strip())


class QuestionError(InputError):
    """The file can be read in more than one way. Import again with the question answered."""

    def __init__(self, question: Question) -> None:
        shown = list(question.choices.items())[: MOST_SUGGESTED if question.is_open else None]
        fixes = "; ".join(
            f'--answer "{question.key}={value}"' + (f" ({label})" if label != value else "")
            for value, label in shown
        )
        fixes += "; …" if question.is_open else ""
        super().__init__(
            tr(
                "{question} Edit the file, or add one of: {fixes}.",
                question=question.text,
                fixes=fixes,
            )
        )
        self.question = question


@dataclass
class ImportReport:
    """Each entry is a whole sentence. `credit` and `caveats` are those of a sample.

    `alternatives` are assumptions that an answer can change; the first choice is the default.
    """

    read: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    credit: str = ""
    caveats: list[str] = field(default_factory=list)
    #: Where the network disagrees with the file's own solution or totals.
    differences: list[str] = field(default_factory=list)
    irrelevant: list[str] = field(default_factory=list)
    #: For each name in the file that was not read, the number of rows that hold data.
    unread: dict[str, int] = field(default_factory=dict)
    #: What the reader enters while it works. `close_account` turns it into the entries above.
    account: Account = field(default_factory=Account, repr=False, compare=False)
    alternatives: list[Question] = field(default_factory=list)
    answers: Answers = field(default_factory=dict, repr=False)
    #: Sets the network, once it is built, beside the solution of the file's own program.
    compare: Callable[[Network], None] | None = field(default=None, repr=False, compare=False)
    #: What a study file holds beside its network. See `Network.studies`.
    studies: Mapping[str, Any] = field(default_factory=dict)
    drawing: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    #: The tables as they were imported. What differs from them is the user's own work.
    baseline: Baseline | None = field(default=None, repr=False, compare=False)
    #: The edits that did not fit when they were carried into this import.
    held_back: Sequence[Misfit] = field(default=(), repr=False, compare=False)
    #: For GIS layers: the `Form` of questions by which they were read.
    form: Any = field(default=None, repr=False, compare=False)
    #: For a study file: the report of the import that it was made from.
    original: "ImportReport | None" = field(default=None, repr=False, compare=False)

    def kept(self) -> dict[str, Any]:
        """Return all that stays with the network. `ImportReport(**kept)` makes a report of it."""
        return self.record() | {"baseline": self.baseline, "held_back": self.held_back}

    def record(self) -> dict[str, Any]:
        """Return the sentences and counts that are saved with the network."""
        kept = self.original or self
        lists = {key: list(getattr(kept, key)) for key in SAVED_LISTS}
        return lists | {"credit": kept.credit, "unread": dict(kept.unread)}

    def close_account(self) -> None:
        """Say what the account holds once the reader has finished."""
        account = self.account
        self.unread |= account.unread()
        self.irrelevant += [
            tr("{names}: {reason}", names=listing(names), reason=tr(reason))
            for reason, names in account.irrelevant().items()
        ]
        self.left_out += [
            tr("Rows of {kind}: {rows}. {reason}", kind=kind, rows=number(rows), reason=tr(reason))
            for (kind, reason), rows in account.dropped.items()
        ]

    def repeat(self, original: "ImportReport") -> None:
        """Say again what was said when the network was first imported."""
        self.original, self.credit = original, original.credit
        self.baseline, self.held_back = original.baseline, original.held_back
        self.unread |= original.unread
        for key in SAVED_LISTS:
            getattr(self, key).extend(getattr(original, key))

    @property
    def needs_attention(self) -> bool:
        return bool(self.differences or self.unread or self.assumed or self.left_out)

    def sections(self) -> list[tuple[str, list[str]]]:
        """The headings that have entries, with them. What may make a result wrong comes first."""
        totals = [entry for entry in self.read if wording(entry) in TOTALS.values()]
        every = [
            (tr("Differences from the file"), self.differences),
            (tr("Not read"), self._unread_entries()),
            (tr("Assumed"), self.assumed),
            (tr("Left out"), self.left_out),
            (tr("Totals"), totals),
            (tr("Read"), [entry for entry in self.read if entry not in totals]),
            (tr("Not needed"), self.irrelevant),
            (tr("Source"), [self.credit] if self.credit else []),
            (tr("Caveats"), self.caveats),
        ]
        return [(heading, entries) for heading, entries in every if entries]

    def brief(self) -> list[str]:
        """One line for each doubt, the most serious first."""
        unread = listing(self._unread_entries(), MOST_NAMED)
        # One that has no figure and names no element is said of every file of its format.
        assumed = sorted(self.assumed, key=lambda entry: "{" not in wording(entry))
        return [
            *self.differences,
            *([tr("Not read: {entry}.", entry=unread)] if unread else []),
            *(tr("Assumed: {entry}", entry=entry) for entry in assumed),
            *(tr("Left out: {entry}", entry=entry) for entry in self.left_out),
        ]

    def tally(self) -> str:
        """How many doubts there are of each kind."""
        counts = {
            mark("Differences from the file: {count}."): len(self.differences),
            mark("Not read: {count}."): len(self.unread),
            mark("Assumed: {count}."): len(self.assumed),
            mark("Left out: {count}."): len(self.left_out),
        }
        return joined(tr(text, count=number(count)) for text, count in counts.items() if count)

    def _unread_entries(self) -> list[str]:
        return [
            tr("{name} (rows: {count})", name=name, count=number(rows))
            for name, rows in self.unread.items()
        ]

    def ask(self, key: str, text: str, choices: Mapping[str, str], is_open: bool = False) -> str:
        """The user's answer; without a valid one, raise `QuestionError`."""
        answer = self.answers.get(key, "")
        if not (answer in choices or (is_open and answer)):
            raise QuestionError(Question(key, text, choices, is_open))
        return answer

    def choose(self, key: str, text: str, choices: Mapping[str, str], is_open: bool = False) -> str:
        """The user's answer if there is one, and otherwise the first choice."""
        if all(question.key != key for question in self.alternatives):
            self.alternatives.append(Question(key, text, choices, is_open))
        return self.ask(key, text, choices, is_open) if key in self.answers else next(iter(choices))


def note(
    entries: list[str],
    sentence: str,
    names: Iterable[str],
    most: int = MOST_NAMED,
    **values: object,
) -> None:
    """Add a `mark`ed sentence with its `{names}` filled in, unless there are none."""
    if every := list(dict.fromkeys(names)):
        entries.append(tr(sentence, names=listing(every, most), **values))
