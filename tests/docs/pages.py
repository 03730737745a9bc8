"""Reading the manual's Markdown pages."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = sorted(DOCS.rglob("*.md"))


def prose(page):
    """The page without its blocks of code."""
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchor(heading):
    """The name under which GitHub lets a link reach a heading."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def sections(page):
    """The text under each heading, by its anchor. A heading that is repeated gets a number."""
    parts, found = re.split(r"^#+ (.*)$", prose(page), flags=re.MULTILINE), {}
    for heading, text in zip(parts[1::2], parts[2::2], strict=True):
        names = (anchor(heading) + (f"-{count}" if count else "") for count in range(len(parts)))
        found[next(name for name in names if name not in found)] = text
    return found


def commands():
    """The commands in the manual's list of them."""
    listed = sections(DOCS / "command-line.md")["the-commands"]
    return re.findall(r"^\| \[`([\w-]+)`\]", listed, re.MULTILINE)
