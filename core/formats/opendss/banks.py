"""Single-phase units side by side carry different phases, so they are one branch, not parallels."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from core.formats.draft import ENDS, Device, Link
from core.formats.opendss.switchgear import Data
from core.formats.report import ImportReport, note
from core.text import mark


def merge_banks(links: list[Link], made: dict[Link, Data], report: ImportReport) -> list[Link]:
    banks = defaultdict(list)
    for link, element in made.items():
        if element["phases"] < 3 and link.closed:
            banks[frozenset((link.from_bus, link.to_bus))].append(link)
    outcome: dict[Link, Link | None] = {}
    for bank in (bank for bank in banks.values() if len(bank) > 1):
        units = [link for link in bank if made[link]["kind"] == "transformer"]
        outcome |= dict.fromkeys(bank)
        outcome[bank[0]] = _merged(bank, units)
    note(
        report.assumed,
        mark("Single-phase units side by side are one branch, switched together: {names}."),
        (link.id for link in outcome.values() if link),
    )
    return [kept for link in links if (kept := outcome.get(link, link))]


def _merged(bank: list[Link], units: list[Link]) -> Link:
    """It has the transformers' mean ratio. A line beside them is an open delta's jumper."""
    first = (units or bank)[0]
    z_ohm = 1 / sum(1 / link.z_ohm for link in bank)
    merged = replace(
        first,
        id=" + ".join(link.id for link in bank),
        z_ohm=complex(max(z_ohm.real, 0), z_ohm.imag),
        y_us=sum((link.y_us for link in bank), 0j),
        max_a=min(link.max_a * abs(link.z_ohm / z_ohm) for link in units or bank),
        ratio=fmean(link.ratio for link in units) if units else 1.0,
        devices=[],
    )
    if all(link.devices for link in bank):
        merged.devices = [device for end in ENDS if (device := _ganged(bank, first, end))]
    if any(link.switch == "none" and not link.devices for link in bank):
        merged.switch = "none"
    elif not merged.devices:
        merged.switch, merged.switch_at = "load_break", "both"
    return merged


def _ganged(bank: list[Link], first: Link, end: str) -> Device | None:
    """The devices of all phases at one end as one, if every phase has one there."""
    poles = []
    for link in bank:
        same_way = link.from_bus == first.from_bus
        poles += [device for device in link.devices if (device.end == end) == same_way][:1]
    if len(poles) < len(bank):
        return None
    return replace(
        poles[0],
        id=" + ".join(pole.id for pole in poles),
        long_id=" + ".join(pole.long_id for pole in poles),
        end=end,
        locked=any(pole.locked for pole in poles),
        max_a=len(poles) * min(pole.max_a for pole in poles),
    )
