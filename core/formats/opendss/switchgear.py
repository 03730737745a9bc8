"""OpenDSS's relays, reclosers, fuses and switches as devices."""

import math
from collections import defaultdict
from collections.abc import Mapping

from core.formats.draft import ENDS, Device, Link, switches_every_line
from core.formats.opendss.words import Data, label
from core.formats.report import ImportReport
from core.network import guesses
from core.text import tr

KINDS = {"relay": "breaker", "recloser": "recloser", "fuse": "fuse", "swtcontrol": "load_break"}
UNSET_A = 1.0  # OpenDSS's default for a fuse's rating and a relay's pickup
NEVER_A = 1e6


def open_terminals(element: Data) -> list[bool]:
    """Those with every phase open."""
    return [set(poles) >= set(range(element["phases"])) for poles in element["open"]]


def add_switchgear(
    made: dict[Link, Data], of: Mapping[str, list[Data]], report: ImportReport
) -> None:
    """`made` gives the element of each branch, and `of` the circuit's elements by kind."""
    controls = defaultdict(list)
    for control in (control for kind in KINDS for control in of[kind]):
        given = control["given"]
        controls[str(given["switchedobj"] or given.get("monitoredobj")).lower()].append(control)
    for link, element in made.items():
        _equip(link, element, controls[label(element)])
    _settle_unswitched(made, report)


def _is_switched(link: Link) -> bool:
    return link.switch != "none" or bool(link.devices)


def _equip(link: Link, element: Data, controls: list[Data]) -> None:
    """A line marked as a switch is one device, so whatever controls it is that device."""
    is_switch = element["given"].get("switch", False)
    ends = dict(zip((link.from_bus, link.to_bus), ENDS, strict=True))
    terminals = {at: ends[bus] for at, bus in enumerate(element["buses"], 1) if bus in ends}
    for control in controls:
        end = terminals.get(control["given"]["switchedterm"])
        if end is None:
            continue  # It is on another winding.
        beside = [device for device in link.devices if is_switch or device.end == end]
        if control["kind"] == "swtcontrol" and beside:
            beside[0].locked |= control["given"]["lock"]
        else:
            link.devices.append(_device(control, end))
    opened = [end for at, end in terminals.items() if open_terminals(element)[at - 1]]
    if not link.devices:
        if is_switch or (any(element["open"]) and element["kind"] == "line"):
            link.switch = "load_break"
            link.switch_at = opened[0] if len(opened) == 1 and not is_switch else "both"
            if not is_switch:
                guesses.assume(link.more, guesses.SWITCH)
    elif is_switch or not element["enabled"]:
        link.devices[0].closed = link.closed
    else:
        for end in opened:
            if not any(device.end == end for device in link.devices):
                link.devices.append(Device(link.id, f"{link.id} {end}", end, "load_break"))
                guesses.assume(link.devices[-1].more, guesses.SWITCH)
            next(device for device in link.devices if device.end == end).closed = False


def _device(control: Data, end: str) -> Device:
    device = Device(control["name"], label(control), end, KINDS[control["kind"]])
    device.locked = control["given"].get("lock", False)
    pickup_a = control["given"].get("ratedcurrent") or control["given"].get("phasetrip", UNSET_A)
    is_set = UNSET_A < pickup_a < NEVER_A
    device.more["pickup_a"] = pickup_a if is_set else math.nan
    earth_a = control["given"].get("groundtrip", UNSET_A)
    device.more["earth_pickup_a"] = earth_a if UNSET_A < earth_a < NEVER_A else math.nan
    if device.kind == "fuse" and is_set:
        device.max_a = pickup_a
    return device


def _settle_unswitched(made: dict[Link, Data], report: ImportReport) -> None:
    if switches_every_line(report, any(map(_is_switched, made))):
        for link, element in made.items():
            if not _is_switched(link) and element["kind"] == "line":
                link.switch = "load_break"
                guesses.assume(link.more, guesses.SWITCH)
        sentence = tr(
            "Each line with no switch in the file has a remote load-break switch, and a "
            "disabled one is an open tie (--answer switches=given prevents this)."
        )
    else:
        sentence = tr(
            "A relay stands for a breaker, and a plain switch breaks load. Fuses need a crew; all "
            "else is remote. Other lines cannot be opened (--answer switches=all gives each a "
            "switch)."
        )
    report.assumed.append(sentence)
