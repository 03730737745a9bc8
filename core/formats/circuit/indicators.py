"""Fault indicators, which the tables have only at the start of a branch."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from core.formats.circuit.elements import Circuit, Line, Transformer
from core.formats.report import ImportReport, note
from core.text import mark


class Indicator(NamedTuple):
    name: str
    branch: Line | Transformer | None
    bus: str  # the end of the branch at which it hangs
    kind: str = "local"


def fit_indicators(circuit: Circuit, indicators: Sequence[Indicator], report: ImportReport) -> None:
    """Put each fault indicator on the line at whose start it hangs.

    One at a line's far end goes to the only line that goes on from there, if there is one. It is
    never moved along a line, since it would then clear that line of a fault wrongly.
    """
    at_bus, unplaced = defaultdict(list), []
    for branch in circuit.branches if indicators else ():
        for bus in set(branch.buses):
            at_bus[bus].append(branch)
    for name, own, bus, kind in indicators:
        others = [each for each in at_bus[bus] if each is not own]
        lines = [each for each in (own, *others[: len(others) == 1]) if isinstance(each, Line)]
        host = next((each for each in lines if each.buses[0] == bus or each.z_ohm is None), None)
        if not own or not host:
            unplaced.append(name)
        elif host.indicator != "remote":
            host.indicator = kind
    text = mark("Fault indicators that stand at the start of no line: {names}.")
    note(report.left_out, text, unplaced)
