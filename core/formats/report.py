"""What an import tells the user, and what it has to ask."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from core.errors import InputError
from core.network.model import Network
from core.text import listing, tr

Answers = Mapping[str, str]
MOST_NAMED, MOST_SUGGESTED = 6, 12
#: The lists of sentences that a study file keeps.
SAVED_LISTS = ("read", "assumed", "left_out", "caveats")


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
    alternatives: list[Question] = field(default_factory=list)
    answers: Answers = field(default_factory=dict, repr=False)
    #: Sets the network, once it is built, beside the solution of the file's own program.
    compare: Callable[[Network], list[str]] | None = field(default=None, repr=False, compare=False)
    #: What a study file holds beside its network. See `Network.studies`.
    studies: Mapping[str, Any] = field(default_factory=dict)
    drawing: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    #: For a study file: the report of the import that it was made from.
    original: "ImportReport | None" = field(default=None, repr=False, compare=False)

    def record(self) -> dict[str, Any]:
        """What is saved with the network. `ImportReport(**record)` makes a report of it again."""
        kept = self.original or self
        return {key: list(getattr(kept, key)) for key in SAVED_LISTS} | {"credit": kept.credit}

    def repeat(self, original: "ImportReport") -> None:
        """Say again what was said when the network was first imported."""
        self.original, self.credit = original, original.credit
        for key in SAVED_LISTS:
            getattr(self, key).extend(getattr(original, key))

    @property
    def needs_attention(self) -> bool:
        return bool(self.assumed or self.left_out)

    def sections(self) -> list[tuple[str, list[str]]]:
        """The headings that have entries, with them."""
        every = [
            (tr("Read"), self.read),
            (tr("Assumed"), self.assumed),
            (tr("Left out"), self.left_out),
            (tr("Source"), [self.credit] if self.credit else []),
            (tr("Caveats"), self.caveats),
        ]
        return [(heading, entries) for heading, entries in every if entries]

    def brief(self) -> list[str]:
        """One line for each assumption and omission."""
        return [
            *(tr("Assumed: {entry}", entry=entry) for entry in self.assumed),
            *(tr("Left out: {entry}", entry=entry) for entry in self.left_out),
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
