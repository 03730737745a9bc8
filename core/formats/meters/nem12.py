"""NEM12, in which Australian meter readings are exchanged, as a table with a row for each reading.

A record 200 names a channel of a meter. Each record 300 below it holds one day of that channel,
and a record 400 gives the quality of some of that day's readings.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import chain, islice

import numpy as np

from core.errors import InputError
from core.formats.report import ImportReport
from core.formats.tables.channels import UNITS
from core.formats.tables.timing import Row
from core.network.columns import Floats
from core.network.profiles import DAY_MINUTES
from core.network.schema import cell_text
from core.text import mark, tr

#: The first letter of a channel's suffix gives which way it flows for the customer, and its unit.
_FLOWS = {
    "E": ("import", "kWh"),
    "B": ("export", "kWh"),
    "Q": ("import", "kvarh"),
    "K": ("export", "kvarh"),
}
#: The market keeps eastern standard time all year.
_OFFSET = "+10:00"
_NULL = "N"
_OTHER_CHANNEL = mark("They are of channels other than E, B, Q and K.")
_OTHER_RECORD = mark("They are records that hold no readings.")


@dataclass
class _Channel:
    minutes: int
    #: This factor turns one of its readings into kWh or kvarh.
    scale: float
    days: dict[date, Floats] = field(default_factory=dict)


#: The channels are kept by meter and kind of flow, and then by suffix.
_Meters = dict[tuple[str, str], dict[str, _Channel]]


def as_readings(origin: str, rows: Iterator[Row], report: ImportReport) -> Iterator[Row]:
    """Return a NEM12 file as a row for each reading. Any other file's rows come back unchanged."""
    head = list(islice(rows, 1))
    rows, cells = chain(head, rows), [cell_text(cell).lower() for _, row in head for cell in row]
    # Some distributors leave out the record 100 that names the format.
    has_channel = cells[:1] == ["200"] and len(cells) > 8 and cells[7] in UNITS
    if cells[:2] != ["100", "nem12"] and not has_channel:
        return rows
    text = mark("{file} is in NEM12. Its times are the market's, UTC+10:00 all year.")
    report.read.append(tr(text, file=origin))
    return _table(*_meters(origin, rows, report))


def _meters(
    origin: str, rows: Iterator[Row], report: ImportReport
) -> tuple[_Meters, dict[tuple[str, date], int]]:
    """Return the channels, and a row of the file for each meter and day, to name in messages."""
    meters: _Meters = defaultdict(dict)
    numbers, meter, channel, values = {}, "", None, np.zeros(0)
    for number, row in rows:
        cells = list(map(cell_text, row))
        try:
            if cells[0] == "200":
                meter, suffix, channel = cells[1], cells[4].upper(), None
                if suffix[0] in _FLOWS:
                    channel = _Channel(minutes := int(cells[8]), UNITS[unit := cells[7].lower()])
                    channel.scale *= 1 if unit.endswith("h") else minutes / 60
                    known = meters[meter, suffix[0]].setdefault(suffix, channel)
                    if minutes < 1 or DAY_MINUTES % minutes:
                        raise ValueError
                    channel.days = known.days
            elif cells[0] in ("300", "400") and not channel:
                report.account.drop(origin, _OTHER_CHANNEL)
            elif cells[0] == "300" and channel:
                day, count = date.fromisoformat(cells[1]), DAY_MINUTES // channel.minutes
                values = np.array([float(cell or "nan") for cell in cells[2 : 2 + count]])
                if not (quality := cells[2 + count])[0].isalpha():
                    raise ValueError
                channel.days[day] = values = values * (
                    math.nan if quality == _NULL else channel.scale
                )
                numbers[meter, day] = number
            elif cells[0] == "400" and cells[3] == _NULL:
                values[int(cells[1]) - 1 : int(cells[2])] = math.nan
            elif cells[0] not in ("100", "400", "900", ""):
                report.account.drop(origin, _OTHER_RECORD)
        except (IndexError, KeyError, ValueError):
            place = tr("{file}, row {row}", file=origin, row=number)
            raise InputError(f"{place}: " + tr("this is not a record as NEM12 has them.")) from None
    return meters, numbers


def _table(meters: _Meters, numbers: dict[tuple[str, date], int]) -> Iterator[Row]:
    """Yield the header and the readings.

    A meter's channels of one kind add up, as its general and its controlled load do.
    """
    yield 1, ["nmi", "start", "end", "direction", "unit", "value"]
    for (meter, letter), channels in meters.items():
        for day in sorted({day for channel in channels.values() for day in channel.days}):
            parts = [channel.days[day] for channel in channels.values() if day in channel.days]
            count = math.gcd(*map(len, parts))
            total = np.sum([part.reshape(count, -1).sum(axis=1) for part in parts], axis=0)
            edges = [
                f"{day}T{minute // 60:02}:{minute % 60:02}{_OFFSET}"
                for minute in range(0, DAY_MINUTES + 1, DAY_MINUTES // count)
            ]
            for start, end, value in zip(edges, edges[1:], total.tolist(), strict=False):
                yield numbers[meter, day], [meter, start, end, *_FLOWS[letter], value]
