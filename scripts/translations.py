"""Keeps resources/translations in step with the source.

    python scripts/translations.py                 extract, compile, and print what is untranslated
    python scripts/translations.py pairs.json      take {"source": "translation"} pairs first

What is untranslated is printed as such a JSON object, to be filled in and given back.
Qt's lupdate cannot do the extraction: it files a plain `tr` under the enclosing class.

Commit both files: the window loads the `.qm`, and subcommands, which load no Qt, the `.ts`. Qt
Linguist can edit that too. In the source, write each text as a whole literal in `tr`, or in `mark`
if it is translated later. To add a language, enter it in `LANGUAGES` in
reconfig_desktop/model/language.py, and give `--language CODE`.
"""

import argparse
import ast
import json
import subprocess
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import Formatter
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from reconfig_desktop.model.language import CONTEXT, ENGLISH, LANGUAGES, QT_GAPS, read_catalogue

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "resources" / "translations"


def extract() -> dict[str, list[str]]:
    """Every string that users may read, with the files that hold it."""
    found = defaultdict(list)
    patterns = ("core/**/*.py", "reconfig_desktop/**/*.py", "sample_systems/*/about.toml")
    for pattern in patterns:
        for path in sorted(ROOT.glob(pattern), key=Path.as_posix):
            read = _literals if path.suffix == ".py" else _sample_texts
            for text in sorted(set(read(path.read_text("utf-8")))):
                found[text].append(path.relative_to(ROOT).as_posix())
    return dict(found)


def _literals(source: str) -> Iterator[str]:
    """The first argument of `tr` and `mark`, and the `unit` of an `option`."""
    for call in ast.walk(ast.parse(source)):
        if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)):
            continue
        if call.func.id in ("tr", "mark"):
            yield from _constants(call.args[0])
        elif call.func.id == "option":
            for keyword in call.keywords:
                if keyword.arg == "unit":
                    yield from _constants(keyword.value)


def _constants(node: ast.expr) -> Iterator[str]:
    match node:
        case ast.Constant(value=str(text)) if text:
            yield text
        case ast.IfExp():
            yield from (*_constants(node.body), *_constants(node.orelse))


def _sample_texts(source: str) -> list[str]:
    about = tomllib.loads(source)
    return [about["title"], about["credit"], about["licence"], *about["caveats"]]


def fields(text: str) -> Counter[tuple[str, str | None]]:
    """The `{named}` fields, which a translation must keep."""
    try:
        return Counter((name, form) for _, name, form, _ in Formatter().parse(text) if name)
    except ValueError:  # A lone brace: such a text is never filled in.
        return Counter()


def write_catalogue(
    path: Path, code: str, sources: Mapping[str, list[str]], known: Mapping[str, str]
) -> None:
    """Qt Linguist's format, without line numbers, which every edit of the source would change."""
    root = Element("TS", version="2.1", language=code, sourcelanguage=ENGLISH)
    for name, texts in {CONTEXT: sources, **QT_GAPS}.items():
        context = SubElement(root, "context")
        SubElement(context, "name").text = name
        for source in filter(sources.__contains__, texts):
            message = SubElement(context, "message")
            for file in sources[source]:
                SubElement(message, "location", filename=f"../../{file}")
            SubElement(message, "source").text = source
            state = {} if source in known else {"type": "unfinished"}
            SubElement(message, "translation", state).text = known.get(source)
    ElementTree.indent(root, " ")
    body = ElementTree.tostring(root, encoding="unicode")
    path.write_bytes(f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n{body}\n'.encode())


def compile_catalogue(path: Path) -> None:
    tool = Path(sys.executable).with_name("pyside6-lrelease")
    subprocess.run([tool, "-silent", "-nounfinished", path], check=True)


def main() -> int:
    """The exit status is 1 while anything is untranslated."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pairs", nargs="?", type=Path, help="a JSON file of translations")
    parser.add_argument("--language", choices=sorted(set(LANGUAGES) - {ENGLISH}), default="pt_BR")
    arguments = parser.parse_args()
    sources, path = extract(), FOLDER / f"reconfig_{arguments.language}.ts"
    known = read_catalogue(path.read_bytes()) if path.exists() else {}
    pairs = json.loads(arguments.pairs.read_text("utf-8")) if arguments.pairs else {}
    for source, translation in pairs.items():
        if source not in sources:
            print(f"Not in the source: {source}", file=sys.stderr)
        elif translation and fields(source) != fields(translation):
            print(f"Refused, since the fields differ: {translation}", file=sys.stderr)
        elif translation:
            known[source] = translation
    for source in sorted(set(known) - set(sources)):
        print(f"Dropped: {source} = {known[source]}", file=sys.stderr)
    write_catalogue(path, arguments.language, sources, known)
    compile_catalogue(path)
    missing = {source: "" for source in sources if source not in known}
    print(json.dumps(missing, indent=1, ensure_ascii=False))
    print(f"{len(sources) - len(missing)} of {len(sources)} are translated.", file=sys.stderr)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
