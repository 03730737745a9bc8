"""*Banks*: single-phase units side by side, which carry different phases and so are one branch."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from core.formats.draft import ENDS, SETTINGS, SQRT3, Device, Draft, Link
from core.formats.report import note
from core.network import guesses
from core.text import mark

ARE_BANKS = mark("Single-phase units side by side are one branch, switched together: {names}.")


def merge_banks(draft: Draft, transformers: set[Link]) -> None:
    """Make each bank in a draft one branch.

    Each link must have `more["phases"]`, and the impedance of its balanced equivalent. One with no
    phase is a neutral, which goes with whatever runs beside it.
    """
    beside = defaultdict(list)
    for link in draft.links:
        beside[frozenset((link.from_bus, link.to_bus))].append(link)
    outcome: dict[Link, Link] = {}
    for links in (links for links in beside.values() if len(links) > 1):
        for closed in (True, False):
            bank = _bank([link for link in links if link.closed == closed], transformers)
            if len(bank) > 1:
                outcome |= dict.fromkeys(
                    bank, _merged(bank, [u for u in bank if u in transformers])
                )
        host = next((link for link in links if link.more["phases"]), links[0])
        outcome |= {link: outcome.get(host, host) for link in links if not link.more["phases"]}
    note(
        draft.report.assumed, ARE_BANKS, (link.id for link in outcome.values() if " + " in link.id)
    )
    draft.links = list(dict.fromkeys(outcome.get(link, link) for link in draft.links))
    for row in (row for rows in draft.details.values() for row in rows if "branch" in row):
        own, row["branch"] = row["branch"], outcome.get(row["branch"], row["branch"])
        if "from_nodes" in row and own.from_bus != row["branch"].from_bus:
            for one, other in (("from_nodes", "to_nodes"), ("open_from", "open_to")):
                row[one], row[other] = row[other], row[one]


def _bank(links: list[Link], transformers: set[Link]) -> list[Link]:
    """Return the links that make a bank.

    Lines may share no phase. Transformers may, as in a delta, unless they share all.
    """
    bank: list[Link] = []
    for link in (link for link in links if 0 < len(link.more["phases"]) < 3):
        own = set(link.more["phases"])
        if not any(
            own == set(other.more["phases"])
            if {link, other} & transformers
            else own & set(other.more["phases"])
            for other in bank
        ):
            bank.append(link)
    return bank


def _merged(bank: list[Link], units: list[Link]) -> Link:
    """Return a bank as one link, with its transformers' mean ratio.

    A line beside them is an open delta's jumper.
    """
    first = (units or bank)[0]
    z_ohm = 1 / sum(1 / (link.z_ohm or 1e-12) for link in bank)
    is_delta = sum(len(link.more["phases"]) == 2 for link in units) == 3
    line_over_unit = SQRT3 if is_delta else 1
    merged = replace(
        first,
        id=" + ".join(dict.fromkeys(link.id for link in bank)),
        z_ohm=complex(max(z_ohm.real, 0), z_ohm.imag),
        y_us=sum((link.y_us for link in bank), 0j),
        max_a=min(link.max_a for link in units or bank) * line_over_unit,
        ratio=fmean(link.ratio for link in units) if units else 1.0,
        devices=[],
        more=first.more | {"phases": "".join(sorted({p for b in bank for p in b.more["phases"]}))},
    )
    if any(link.more.get("emergency_a") for link in bank):
        most_a = min(link.more.get("emergency_a") or link.max_a for link in units or bank)
        merged.more["emergency_a"] = most_a
    if any("nameplate_a" in link.more for link in units):
        least_a = min(link.more.get("nameplate_a", link.max_a) for link in units)
        merged.more["nameplate_a"] = least_a * line_over_unit
    if any(link.more.get("line_kind") == "cable" for link in bank):
        merged.more["line_kind"] = "cable"
    merged.more["assumed"] = guesses.together(link.more.get("assumed") for link in bank)
    if rates := [rate for link in bank if (rate := link.more.get("failures_per_year"))]:
        merged.more["failures_per_year"] = sum(rates)
    if all(link.devices for link in bank):
        merged.devices = [device for end in ENDS if (device := _ganged(bank, first, end))]
    # Devices that cannot be ganged at one end would not part all the phases there.
    if not merged.devices and any(link.switch == "none" or link.devices for link in bank):
        merged.switch = "none"
    elif not merged.devices:
        merged.switch, merged.switch_at = "load_break", "both"
        guesses.assume(merged.more, guesses.GANGED)
    return merged


def _ganged(bank: list[Link], first: Link, end: str) -> Device | None:
    """Return the devices of all phases at one end as one, or None if a phase has none there."""
    poles = []
    for link in bank:
        same_way = link.from_bus == first.from_bus
        poles += [device for device in link.devices if (device.end == end) == same_way][:1]
    if len(poles) < len(bank):
        return None
    if all(pole is poles[0] for pole in poles):
        return poles[0]
    more = dict(poles[0].more)
    more["assumed"] = guesses.together([*(p.more.get("assumed") for p in poles), guesses.GANGED])
    for name in SETTINGS:
        if given := [value for pole in poles if (value := pole.more.get(name) or 0) > 0]:
            more[name] = min(given)
    if any(pole.record("")["remote"] == "no" for pole in poles):
        more["remote"] = "no"
    if any(pole.more.get("dead_only") == "yes" for pole in poles):
        more["dead_only"] = "yes"
    if any(pole.more.get("never_trips") == "yes" for pole in poles):
        more["never_trips"] = "yes"
    return replace(
        poles[0],
        more=more,
        closed=all(pole.closed for pole in poles),
        id=" + ".join(pole.id for pole in poles),
        long_id=" + ".join(pole.long_id for pole in poles),
        end=end,
        locked=any(pole.locked for pole in poles),
        max_a=min(pole.max_a for pole in poles),
    )
