"""The text of a file, in whichever encoding it was saved."""

import re
import unicodedata
from pathlib import Path

from core.errors import InputError
from core.formats.limits import read_bytes
from core.formats.report import ImportReport
from core.text import tr

#: These encodings are detected. A table has too few words to tell one code page from another.
DETECTED = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
#: These are offered for a file that is not Unicode. The first is the default.
CODE_PAGES = (
    *("cp1252", "cp850", "mac_roman", "cp1250", "cp1251", "cp1253", "cp1254"),
    *("cp932", "gb18030", "cp949"),
)


def read_text(path: Path, report: ImportReport, stray_zeros: bool = False) -> str:
    """Return a file's text, with `\\n` for every line end.

    `stray_zeros` makes zero bytes spaces.
    """
    import chardet  # A study file or a workbook opens without it.

    content = read_bytes(path)
    encoding = chardet.detect(
        content, max_bytes=len(content) + 1, include_encodings=DETECTED, compat_names=False
    )["encoding"]
    if encoding is None:
        raise _not_text(path)
    if encoding == "cp1252" and not content.isascii():
        encoding = code_page(path.name, content, report)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            tr(
                "{file}, line {line}: the text is damaged, or is not all in {encoding}. Save "
                "it as UTF-8, or name its code page with --answer encoding=NAME.",
                file=path.name,
                line=content.count(b"\n", 0, error.start) + 1,
                encoding=encoding.upper().removesuffix("-SIG"),
            )
        ) from None
    text = unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\0\x1a"))
    if stray_zeros:
        text = text.replace("\0", " ")
    if "\0" in text:
        raise _not_text(path)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _not_text(path: Path) -> InputError:
    return InputError(tr("{file} is not a text file.", file=path.name))


def code_page(name: str, content: bytes, report: ImportReport) -> str:
    """Show how each code page spells one of the file's words, so that the user can choose."""
    line = next(line for line in content.splitlines() if not line.isascii())
    word = re.findall(rb"\w{0,12}[\x80-\xff][^\s,;]*", line)[0]
    spelt = {page: word.decode(page, "replace") for page in CODE_PAGES}
    examples = {page: text[:25] for page, text in spelt.items() if "\ufffd" not in text}
    question = tr("{file} is not Unicode. Which spelling is right?", file=name)
    encoding = report.choose("encoding", question, examples)
    report.assumed.append(
        tr(
            "{file} is in the code page {encoding}, which gives '{example}'. "
            "For another, add --answer encoding=NAME ({others}).",
            file=name,
            encoding=encoding,
            example=examples[encoding],
            others=", ".join(other for other in examples if other != encoding),
        )
    )
    return encoding
