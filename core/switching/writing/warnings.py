"""The lists of ids in warnings: cut short in the warning, and whole for an annex."""

from collections.abc import Iterable, Iterator

from core.text import Text, joined, number, tr


def a_few(names: Iterable[str], most: int = 12, shown: int = 5) -> str:
    """Join names. Of more than `most`, only a few are shown, and `whole_list` gives them all.

    They are kept as a value that the text does not print, so they are saved along with it.
    """
    every = list(names)
    if len(every) <= most:
        return joined(every, ", ")
    first, count = joined(every[:shown], ", "), number(len(every) - shown)
    return tr("{names} and {count} more", names=first, count=count, every=joined(every, ", "))


def whole_list(warning: str) -> list[str]:
    """Return all the ids of the list that a warning cuts short. It is empty if there is none."""
    return list(_hidden(warning))


def _hidden(text: object) -> Iterator[str]:
    match text.recipe if isinstance(text, Text) else ():
        case ("tr", _, {"every": Text(recipe=("joined", names, _))}):
            yield from names
        case ("tr", _, values):
            for value in values.values():
                yield from _hidden(value)
