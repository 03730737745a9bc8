"""Text from bytes, in whatever encoding they were saved."""

import codecs
import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from core.errors import InputError
from core.formats.limits import read_bytes
from core.formats.report import ImportReport
from core.text import tr

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = ("cp1252", "cp850", "mac_roman")
OTHERS = ("cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949")
USUAL = set("áàâãäåæçéèêíóôõöøúüñßÁÀÂÃÄÅÇÉÊÍÓÔÕÖØÚÜÑºª°µ²€£–—‘’“”\xa0")
SAMPLE_BYTES = 100_000


def read_text(path: Path, report: ImportReport, stray_zeros: bool = False) -> str:
    """The file's text, with `\\n` for every line end. `stray_zeros` lets zero bytes be spaces."""
    content = read_bytes(path)
    encoding = _unicode_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or _is_mostly_utf8(content):
            raise InputError(
                tr(
                    "{file}, line {line}: the text is damaged, or mixes {encoding} with another "
                    "encoding.",
                    file=path.name,
                    line=content.count(b"\n", 0, error.start) + 1,
                    encoding=encoding.upper(),
                )
            ) from None
        is_binary = b"\0" in content and not stray_zeros
        text = (
            content.decode("latin-1") if is_binary else _from_code_page(path.name, content, report)
        )
    text = unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\0\x1a"))
    if stray_zeros:
        text = text.replace("\0", " ")
    if "\0" in text:
        raise InputError(tr("{file} is not a text file.", file=path.name))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    wrong = text.count("\ufffd")
    right = len(text) - len(text.encode("ascii", "ignore")) - wrong
    return content.startswith(codecs.BOM_UTF8) or right > 2 * wrong


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16 with no mark, every other byte of Latin text is zero.
    even, odd = content[:400:2], content[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and 0 not in low:
            return encoding
    return "utf-8"


def _from_code_page(name: str, content: bytes, report: ImportReport) -> str:
    """A file does not name its code page, so take the likeliest and show what it gives."""
    lines = (line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(lines)[:SAMPLE_BYTES]
    examples = {}
    for encoding in _likeliest_first(sample):
        with suppress(UnicodeDecodeError):
            text = codecs.getincrementaldecoder(encoding)().decode(sample)
            if word := re.search(r"\w{0,12}[^\x00-\x7f][^\s,;]{0,12}", text):
                examples[encoding] = word[0]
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
    return content.decode(encoding, "replace")


def _likeliest_first(sample: bytes) -> list[str]:
    def oddness(encoding: str) -> int:
        text = sample.decode(encoding, "replace")
        unusual = sum(not letter.isascii() and letter not in USUAL for letter in text)
        return unusual + len(re.findall(r"[a-z][À-Þ]|[^\x00-\x7f]{3}", text))

    ranked = [*sorted(WESTERN, key=oddness), *OTHERS]
    if oddness(ranked[0]) > sum(byte > 127 for byte in sample) / 4:
        from charset_normalizer import from_bytes

        if guess := from_bytes(sample, cp_isolation=ranked).best():
            ranked.insert(0, guess.encoding)
    return ranked
