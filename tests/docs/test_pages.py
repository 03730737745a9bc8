"""The manual's links lead somewhere, and the flags that it names exist."""

import re
from contextlib import suppress
from urllib.parse import unquote

import pytest

from reconfig_desktop.cli.main import main
from tests.docs.pages import DOCS, PAGES, ROOT, commands, prose, sections

LINKING = [*PAGES, *ROOT.glob("*.md"), *(ROOT / "resources" / "guide").rglob("*.md")]
#: These pages also give the flags of installers and of Dask.
OTHER_PROGRAMS = {
    "install.md": {"--compile-bytecode", "--only-binary"},
    "whole-utility.md": {"--host", "--nworkers", "--nthreads"},
}


def links(page):
    """Each link to a file of the project, as its path and its anchor."""
    found = re.findall(r'\]\(([^)\s]+)\)|<img src="([^"]+)"', prose(page))
    for target in (link or picture for link, picture in found):
        if not re.match(r"\w+:", target):
            name, _, place = unquote(target).partition("#")
            yield (page.parent / name).resolve() if name else page.resolve(), place


def flags(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*[a-z]", text))


def test_every_link_and_anchor_resolves():
    broken = [
        f"{page.relative_to(ROOT)}: {path.name}#{place}"
        for page in LINKING
        for path, place in links(page)
        if not path.exists() or (place and place not in sections(path))
    ]
    assert not broken


def test_every_page_and_picture_is_linked_from_another_page():
    linked = {path for page in LINKING for path, _ in links(page) if path != page.resolve()}
    files = [*PAGES, *DOCS.rglob("*.png")]
    assert not [path.name for path in files if path.resolve() not in linked]


@pytest.fixture
def helps(capsys):
    """What `--help` prints for the program itself, and for each command in the manual's list."""

    def printed(*words):
        with suppress(SystemExit):
            main([*words, "--help"])
        return capsys.readouterr().out

    return {"": printed()} | {name: printed(name) for name in commands()}


def test_the_list_of_commands_is_whole(helps):
    offered = re.findall(r"^    ([a-z][\w-]+)(?:  |$)", helps[""], re.MULTILINE)
    assert sorted(offered) == sorted(commands())


def test_every_flag_in_the_manual_exists(helps):
    known = flags(" ".join(helps.values()))
    for page in (each for each in PAGES if each.name != "benchmarks.md"):
        text = page.read_text("utf-8")
        assert not flags(text) - known - OTHER_PROGRAMS.get(page.name, set()), page.name
        for command, rest in re.findall(r"^reconfig ([a-z][a-z-]*) ([^#\n]*)", text, re.MULTILINE):
            assert not flags(rest) - flags(helps[command]), (page.name, command)
