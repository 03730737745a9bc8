"""Split MATLAB text into tokens, on demand."""

import re
from typing import NamedTuple

TOKEN = re.compile(
    r"""(?P<space>(?:[ \t\xa0]|\.\.\.[^\n]*\n?|[%\#][^\n]*)*+)
    (?:(?P<number>(?:[0-9]+(?:\.(?![*/^'])[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)
      |(?P<name>[A-Za-z_][A-Za-z_0-9]*)
      |(?P<sign>\.[*/^']|[\s\S])
      |(?P<end>\Z))""",
    re.VERBOSE,
)
TEXT = {quote: re.compile(f"((?:[^{quote}\n]|{quote * 2})*+){quote}") for quote in "'\""}
PLAIN_ROW = re.compile(r"([-+0-9.eE \t,]*+)(?:;[ \t]*+(?:%[^\n]*+)?(\n)?|(?:%[^\n]*+)?(\n))")


class Token(NamedTuple):
    kind: str  # number, name, text, sign or end
    text: str
    spaced: bool  # there is a space before it
    start: int


class Tokens:
    """A stream of tokens. `next` is about to be taken, and `line` is the line that it is on."""

    def __init__(self, source: str) -> None:
        self.source = _without_block_comments(source)
        self.position, self.line = 0, 1
        self.next = Token("sign", ";", False, 0)
        self.take()

    def take(self) -> Token:
        taken = self.next
        match = TOKEN.match(self.source, self.position)
        assert match and match.lastgroup  # The pattern matches anywhere.
        kind, spaced = match.lastgroup, bool(match["space"])
        text, start, self.position = match[kind], match.start(kind), match.end()
        follows_value = not spaced and (taken.kind != "sign" or taken.text in ")]}")
        if text in TEXT and not follows_value:  # After a value, ' would transpose it.
            quoted = TEXT[text].match(self.source, self.position)
            if quoted:
                kind, text, self.position = "text", quoted[1].replace(text * 2, text), quoted.end()
        self.line += self.source.count("\n", taken.start, start)
        self.next = Token(kind, text, spaced, start)
        return taken

    def at(self, *signs: str) -> bool:
        return self.next.kind == "sign" and self.next.text in signs

    def skip(self, *signs: str) -> bool:
        found = self.at(*signs)
        if found:
            self.take()
        return found

    def starts_cell(self) -> bool:
        """Return whether a sign begins a new cell.

        In a matrix, `1 -2` is two cells, while `1 - 2` and `1-2` are one.
        """
        return self.next.spaced and self.source[self.position : self.position + 1] not in " \t"

    def plain_row(self) -> list[float] | None:
        """Take a whole matrix row at once, if it holds nothing but numbers."""
        match = PLAIN_ROW.match(self.source, self.next.start)
        if not match:
            return None
        try:
            row = list(map(float, match[1].replace(",", " ").split()))
        except ValueError:
            return None
        self.position, self.next = match.end(), Token("sign", ";", False, self.next.start)
        self.take()
        return row


def _without_block_comments(source: str) -> str:
    if "%{" not in source:
        return source
    lines, depth = source.split("\n"), 0
    for at, line in enumerate(lines):
        depth += line.strip() == "%{"
        if depth:
            depth -= line.strip() == "%}"
            lines[at] = ""
    return "\n".join(lines)
