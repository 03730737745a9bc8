"""CSV has no cell types: an apostrophe stops a spreadsheet from running or rewriting a text."""

import re

#: These are the months in English, Portuguese and Spanish.
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|fev|abr|mai|ago|set|out|dez|ene|dic"
#: A spreadsheet rewrites dates, times, leading zeros, powers of ten, and more digits than it shows.
_REWRITTEN = (
    r"(?i:\d{1,4}(?:[-/:]\d{1,4}){1,2}|0\d+|\d+(?:[.,]\d+)?e[-+]?\d+|\d{12,}"
    rf"|(?:\d\d?[-/ ]?)?(?:{_MONTH})[-/ ]?\d{{1,4}}|\d\d?[-/ ]?(?:{_MONTH}))$"
)
REWRITTEN = re.compile(_REWRITTEN)
GUARDED = re.compile(rf"'+(?:[=+\-@#]|[0-9]+[.,]0+$|{_REWRITTEN})")
#: This matches such a text once a spreadsheet has saved it.
MANGLED = re.compile(
    rf"\d\d?[-/](?:{_MONTH}|{_MONTH.title()})(?:[-/]\d\d)?|(?:{_MONTH.title()})-\d\d"
    rf"|(?:{_MONTH})/\d\d|\d\d?/\d\d?/(?:19|20)\d\d|\d[.,]\d+E\+\d\d"
)
