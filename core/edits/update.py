"""What came of carrying a study's edits into a new import."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from core.edits.edit import Edit
from core.network.model import Network
from core.network.schema import Cell
from core.text import joined, listing, mark, number, tr

Fate = Literal["carried", "agreed", "both_changed", "held_back", "undecided"]
#: In the order in which they need the user's attention.
FATES: dict[Fate, str] = {
    "held_back": mark("Held back"),
    "both_changed": mark("Changed in both"),
    "undecided": mark("Undecided"),
    "carried": mark("Carried"),
    "agreed": mark("Already in the new data"),
}
#: What the new data have done to a row, by the kind of the edit that would do the same.
CHANGES = {"add": "added", "remove": "gone", "cell": "changed", "rename": "renumbered"}
_MOST_LISTED = 8


@dataclass(frozen=True)
class Outcome:
    """What became of one edit, which is given with the ids of the earlier study."""

    edit: Edit
    fate: Fate
    #: Why it was held back, or what else the user should know of it.
    reason: str = ""
    #: The key of its row in the new study, if that has the row.
    key_now: str | None = None
    #: What the new data have in its cell.
    imported: Cell = None

    def to_json(self) -> dict[str, Any]:
        more = {"imported": self.imported} if self.edit.kind == "cell" else {}
        return self.edit.to_json() | more | {"key_now": self.key_now, "reason": self.reason}


@dataclass(frozen=True, eq=False)
class Update:
    """`network` is the new import with the edits, and with all else that the study held."""

    network: Network
    outcomes: Sequence[Outcome]
    #: From the earlier import to the new one. It is empty if the earlier one is not known.
    changes: Sequence[Edit]
    #: Whole sentences about the answers, the present state and the studies.
    notes: Sequence[str] = ()
    knows_import: bool = True
    #: The `ImportReport` of the new data, with the questions that can be answered another way.
    report: Any = None

    def of(self, fate: Fate) -> list[Outcome]:
        return [each for each in self.outcomes if each.fate == fate]

    def change_counts(self) -> dict[str, Counter[str]]:
        """Return by table how many rows were added, gone, changed and renumbered."""
        counts: dict[str, Counter[str]] = {}
        for table, kind, _ in dict.fromkeys((e.table, e.kind, e.key) for e in self.changes):
            counts.setdefault(table, Counter())[CHANGES[kind]] += 1
        return counts

    def headline(self) -> str:
        counts = Counter(each.fate for each in self.outcomes)
        parts = [
            tr("{name}: {count}.", name=tr(name), count=number(counts[fate]))
            for fate, name in FATES.items()
            if counts[fate]
        ]
        return joined([tr("Your edits."), *parts]) if parts else tr("The study had no edits.")

    def lines(self) -> list[str]:
        """Return the report in a few sentences."""
        lines = [self.headline()]
        if followed := [each for each in self.outcomes if each.fate == "carried" and each.reason]:
            names = listing(dict.fromkeys(each.edit.key for each in followed), _MOST_LISTED)
            lines.append(tr("Carried with a remark, such as a new id: {names}.", names=names))
        if self.of("held_back") or self.of("undecided"):
            lines.append(
                tr(
                    "Edits that are held back or undecided are not in force. A study file keeps "
                    "them under File > My edits, until you apply or dismiss them."
                )
            )
        return [*lines, *self.notes]

    def to_json(self) -> dict[str, Any]:
        changes: dict[str, list[dict[str, Any]]] = {name: [] for name in CHANGES.values()}
        for edit in self.changes:
            record = edit.to_json()
            changes[CHANGES[edit.kind]].append(
                {key: value for key, value in record.items() if key not in ("kind", "cells")}
            )
        return {
            "knows_import": self.knows_import,
            **{fate: [each.to_json() for each in self.of(fate)] for fate in FATES},
            "changes": changes,
            "notes": list(self.notes),
        }
