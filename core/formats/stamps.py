"""Dates and times as people and meters save them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from core.errors import InputError
from core.formats.report import ImportReport
from core.network.columns import Ints
from core.network.profiles import DAY_MINUTES, EPOCH
from core.text import tr

Place = Callable[[int | None], str]

_MONTH_NAMES = (
    "january janeiro", "february fevereiro", "march março marco", "april abril", "may maio",
    "june junho", "july julho", "august agosto", "september setembro sept", "october outubro",
    "november novembro", "december dezembro",
)  # fmt: skip
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
#: These are minutes east of UTC. Names that several zones share, such as CST and IST, are left out.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 60, "cet": 60, "cest": 120, "eet": 120}
_ZONES |= {"eest": 180, "brt": -180, "brst": -120, "est": -300, "edt": -240, "mst": -420}
_ZONES |= {"mdt": -360, "pst": -480, "pdt": -420, "aest": 600, "aedt": 660, "bst": 60}
_OFFSET = r"[-+][012]?\d(?::?[0-5]\d)?"
_ZONE = rf"(?:utc|gmt)? ?{_OFFSET}|{'|'.join(sorted(_ZONES, key=len, reverse=True))}"
_NAMED_ZONE = re.compile(rf"(?<![a-z])((?:utc|gmt) ?{_OFFSET}|utc|gmt)(?![a-z])")

_MONTH, _DAY, _GAP = r"[a-zç]{3,9}\.?", r"\d{1,2}(?:st|nd|rd|th|º)?", r"(?: de |, ?|[-/. ])"
_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|s[aá]b|dom)[-\w]*\.?,? "
DATE = re.compile(
    rf"(?:{_WEEKDAY})?(\d{{1,4}}([-/.])\d{{1,2}}\2\d{{1,4}}\.?"
    rf"|(?:\d{{4}}|{_DAY}){_GAP}?{_MONTH}{_GAP}?(?:\d{{4}}|\d{{1,2}})"
    rf"|{_MONTH}{_GAP}{_DAY}{_GAP}(?:\d{{4}}|\d{{2}})"
    r"|(?:19|20)\d{6}(?=[t ]\d))"
)
TIME = re.compile(
    r"(\d{1,2})(?:(?:[:h]|(?<=^\d\d)(?=\d\d))(\d{2})(?::?(\d{2})(?:[.,]\d+)?)?(?:min| ?h)?"
    r"|h|(?= ?[ap]))"
    rf"\s*(?:([ap])\.?\s?m?\.?)?\s*({_ZONE})?"
)
_ISO = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:[-+:\d]+)")
#: This matches what follows the start in a span such as `00:00 - 00:15`.
_SPAN_END = re.compile(r"\s+(?:-|to|a|às|até)\s+\d.*|\s*–\s*\d.*")
#: A file whose times seem to have more offsets, or farther ones, has spans like `00:00-00:15`.
MOST_OFFSETS, FARTHEST_ZONE_MINUTES = 4, 14 * 60
_EPOCH_DAY = EPOCH.toordinal()


@dataclass(frozen=True)
class Stamps:
    """The times of a file's rows. `place` names one of those rows in a message."""

    clock: Ints  # local minutes, from `EPOCH` or else from midnight
    offset: Ints | None  # minutes east of UTC, if the file tells
    daily: bool  # They have no dates.
    runs_to_24: bool  # Some are 24:00, and none is 00:00.
    place: Place

    def __len__(self) -> int:
        return len(self.clock)

    @property
    def instants(self) -> Ints:
        return self.clock if self.offset is None else self.clock - self.offset

    def take(self, rows: Ints) -> "Stamps":
        def place(row: int | None) -> str:
            return self.place(None if row is None else int(rows[row]))

        offset = None if self.offset is None else self.offset[rows]
        return replace(self, clock=self.clock[rows], offset=offset, place=place)


def read_stamps(
    texts: Sequence[str], place: Place, report: ImportReport, header: str = ""
) -> Stamps:
    """Return the times of a file's rows.

    The `header` may name the zone. Times in UTC are turned into the network's own.
    """
    unique = {text: at for at, text in enumerate(dict.fromkeys(texts))}
    parts = [_split(text) for text in unique]
    days = _read_dates(list(dict.fromkeys(day for day, _ in parts if day)), place, report)
    times = {text: _read_time(text) for text in {time for _, time in parts}}
    offsets = {time[1] for time in times.values() if time}
    is_zoned = offsets != {None} and len(offsets) <= MOST_OFFSETS
    is_zoned &= all(abs(each or 0) <= FARTHEST_ZONE_MINUTES for each in offsets)
    minutes = []
    for stamp, (day, text) in zip(unique, parts, strict=True):
        time = times[text]
        is_read = time and (day or text) and (not days or days.get(day) is not None)
        if not time or not is_read or (is_zoned and time[1] is None):
            cause = tr("'{time}' is not a date and time like the others.", time=stamp[:60])
            raise InputError(f"{place(texts.index(stamp))}: {cause}")
        minutes.append((DAY_MINUTES * (days.get(day) or 0) + time[0], time[1] or 0))
    clock, offset = np.array(minutes, np.int64)[[unique[text] for text in texts]].T
    if not is_zoned and (named := _NAMED_ZONE.search(header.lower())):
        offset = np.full_like(clock, ahead := _offset(named[1]))
        is_zoned = abs(ahead) <= FARTHEST_ZONE_MINUTES
    of_day = [time[0] for time in times.values() if time]
    runs_to_24 = max(of_day) == DAY_MINUTES and min(of_day) > 0
    stamps = Stamps(clock, offset if is_zoned else None, not days, runs_to_24, place)
    is_utc = is_zoned and not offset.any()
    is_moved = is_utc or (is_zoned and "time_zone" in report.answers)
    return _in_local_time(stamps, report) if is_moved else stamps


def _in_local_time(stamps: Stamps, report: ImportReport) -> Stamps:
    question = tr("{file}: in which time zone is the network?", file=stamps.place(None))
    choices = {"local": tr("That of this computer")}
    choices |= {name: name for name in ("UTC", "America/Sao_Paulo", "Europe/Lisbon")}
    name = report.choose("time_zone", question, choices, is_open=True)
    zone, epoch = None if name == "local" else _zone(name), EPOCH.replace(tzinfo=UTC)
    start = datetime.now(UTC).replace(hour=0, minute=0) if stamps.daily else epoch
    instants, rows = np.unique(stamps.instants, return_inverse=True)
    moments = [(start + timedelta(minutes=at)).astimezone(zone) for at in instants.tolist()]
    offset = np.array([(m.utcoffset() or timedelta()) // timedelta(minutes=1) for m in moments])
    if name == "local":
        report.assumed.append(
            tr(
                "The times of {file} are in UTC. The network is taken to be in this computer's "
                "time zone, {zone} (--answer time_zone=NAME changes this).",
                file=stamps.place(None),
                zone=f"UTC{moments[0].isoformat()[-6:]}",
            )
        )
    return replace(stamps, clock=(instants + offset)[rows], offset=offset[rows])


def _zone(name: str) -> tzinfo:
    try:
        if re.fullmatch(f"(?:utc|gmt)? ?{_OFFSET}|utc", name.lower()):
            return timezone(timedelta(minutes=_offset(name.lower())))
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        text = tr(
            "'{zone}' is not a time zone. Write it as America/Sao_Paulo, or as -03:00.",
            zone=name[:60],
        )
        raise InputError(text) from None


def _offset(zone: str) -> int:
    if not (found := re.search(r"([-+])(\d{1,2}?):?(\d{2})?$", zone)):
        return _ZONES[zone]
    return int(found[1] + "1") * (60 * int(found[2]) + int(found[3] or 0))


def _split(stamp: str) -> tuple[str, str]:
    """Return the date and the time, either of which may be empty."""
    if plain := _ISO.fullmatch(stamp):  # A year of these is the usual case.
        return plain[1], plain[2]
    stamp = " ".join(stamp.lower().split())
    found = DATE.match(stamp)
    if found and not all(word in _MONTHS for word in _words(found[1])):
        found = None
    day, time = (found[1], stamp[found.end() :]) if found else ("", stamp)
    time = re.sub(r"^(?:[t ,:-]|(?:at|às) )+", "", time) if day else time
    return day, _SPAN_END.sub("", time) if " " in time or "–" in time else time


def _words(day: str) -> list[str]:
    return re.findall(r"[a-zç]{3,}", day)


def has_date(text: str) -> bool:
    return bool(_split(text)[0])


def has_time(text: str) -> bool:
    return bool(_split(text)[1])


def is_stamp(text: str) -> bool:
    """Return whether a text is a date or a time. A bare 1800 is a time only after a date."""
    day, time = _split(text)
    is_clear = day or (time[:1].isdigit() and re.match(r"\d\d?(?:[:h]| ?[ap]\.?m)", time))
    return bool(is_clear) and _read_time(time) is not None


def from_number(text: str, step_s: int = 60) -> str:
    """Return the stamp that a number stands for, or else the text itself.

    It is a date such as 202501311830, Unix time, or a spreadsheet's count of days, which is
    rounded to `step_s`.
    """
    if re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d(\d{4}|\d{6})?", text):
        return f"{text[:4]}-{text[4:6]}-{text[6:8]} {text[8:]}".strip()
    if re.fullmatch(r"[12]\d{9}(\d{3}|\.\d+)?", text):
        return (EPOCH + timedelta(seconds=int(text[:10]))).isoformat() + "Z"
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):
        steps = round(float(text.replace(",", ".")) * DAY_MINUTES * (60 / step_s))
        moment = datetime(1899, 12, 30) + timedelta(seconds=steps * step_s)
        return moment.isoformat().removesuffix("T00:00:00")
    return text


def _read_time(text: str) -> tuple[int, int | None] | None:
    """Return the minutes from midnight and any offset from UTC, or None if it is no time."""
    if not (found := TIME.fullmatch(text or "0:00")):
        return None
    hour, minute = int(found[1]), int(found[2] or 0)
    hour = hour % 12 + 12 * (found[4] == "p") if found[4] else hour
    total = 60 * hour + minute + (int(found[3] or 0) >= 30)
    offset = _offset(found[5]) if found[5] else None
    is_sound = minute < 60 and total <= DAY_MINUTES and abs(offset or 0) <= DAY_MINUTES
    return (total, offset) if is_sound else None


def _read_dates(texts: list[str], place: Place, report: ImportReport) -> dict[str, int | None]:
    """Return each date as days from the epoch.

    Day and month are read in the order that makes the days follow each other.
    """
    readings = {first: [_day(text, first) for text in texts] for first in ("day", "month")}

    def oddness(first: str) -> tuple[int, int]:
        known = [day for day in readings[first] if day is not None]
        return -len(known), max(known, default=0) - min(known, default=0)

    first = min(readings, key=oddness)
    if readings["day"] != readings["month"] and oddness("day") == oddness("month"):
        first = ask_date_order(place(None), texts[0], report)
    return dict(zip(texts, readings[first], strict=True))


def ask_date_order(file: str, example: str, report: ImportReport) -> str:
    question = tr("{file}: which comes first in '{date}'?", file=file, date=example)
    return report.ask("dates", question, {"day": tr("The day"), "month": tr("The month")})


def read_moment(text: str, first: str, today: date, header: str = "") -> datetime | None:
    """Return one stamp with its seconds and its own zone, or None if the text is no stamp.

    `first` is "day" or "month". A time with no date is of `today`. The `header` may name the zone.
    """
    day, time = _split(from_number(text, step_s=1))
    days = _day(day, first) if day else today.toordinal() - _EPOCH_DAY
    read, found = _read_time(time), TIME.fullmatch(time or "0:00")
    if days is None or not read or not found or not (day or is_stamp(time)):
        return None
    fraction = re.match(r"[.,](\d+)", time[found.end(3) :]) if found[3] else None
    seconds = float(f"{found[3] or 0}.{fraction[1] if fraction else 0}")
    minutes, offset = read[0] - (seconds >= 30), read[1]  # `_read_time` rounds to the minute.
    if offset is None and (named := _NAMED_ZONE.search(header.lower())):
        offset = _offset(named[1])
    if abs(offset or 0) > FARTHEST_ZONE_MINUTES:
        return None
    zone = None if offset is None else timezone(timedelta(minutes=offset))
    return EPOCH.replace(tzinfo=zone) + timedelta(days, seconds, minutes=minutes)


def _day(text: str, first: str) -> int | None:
    parts = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.findall(r"\d+", text)
    numbers = list(map(int, parts))
    if words := _words(text):
        numbers.insert(1, _MONTHS[words[0]])
    year, month, day = one, two, three = numbers
    if one <= 31:
        year = three + 2000 * (three < 100)
        day, month = (one, two) if first == "day" or words or "." in text else (two, one)
    try:
        return date(year, month, day).toordinal() - _EPOCH_DAY if 1900 < year < 3000 else None
    except ValueError:
        return None
