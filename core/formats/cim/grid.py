"""The buses of a CIM model, and what every reader of its equipment needs."""

import math
import re
from collections import defaultdict

from core.formats.cim.model import Item, Model
from core.formats.circuit.elements import Circuit, Nodes
from core.formats.report import ImportReport
from core.text import tr

_CONDUCTOR = re.compile(r"s12|s1|s2|[ABCN]")
_NODES = {"A": (1,), "B": (2,), "C": (3,), "s1": (1,), "s2": (2,), "s12": (1, 2), "N": (0,)}


def conductors(code: str) -> Nodes:
    """Of a phase code, in its order. The neutral is ground, and `s1` and `s2` are `a` and `b`."""
    return tuple(dict.fromkeys(n for word in _CONDUCTOR.findall(code) for n in _NODES[word]))


def phases(code: str) -> Nodes:
    return tuple(filter(None, conductors(code)))


class Grid:
    def __init__(self, model: Model, report: ImportReport) -> None:
        self.model, self.report, self.circuit = model, report, Circuit()
        #: By `Feeder`, or whatever else contains equipment: its buses.
        self.contained: dict[Item | None, set[str]] = defaultdict(set)
        self.used: set[Item] = set()
        self._names: dict[Item, str] = {}
        self._place_ranks: dict[str, int] = {}
        is_kilo = self._is_in_kilovolts()
        #: What turns the file's volts, watts and lengths into kV, kW and km.
        self.kv, self.kw, self.km = (1.0, 1e3, 1.0) if is_kilo else (1e-3, 1e-3, 1e-3)

    def _is_in_kilovolts(self) -> bool:
        levels = [each.number("nominalVoltage", 0) for each in self.model.of("BaseVoltage")]
        if any(level > 1000 for level in levels):
            return False
        if any(0 < level < 100 for level in levels):
            return True
        question = tr("{file}: which units does it use?", file=self.model.name)
        choices = {"volts": "V, W, m", "kilovolts": "kV, MW, km"}
        return self.report.ask("units", question, choices) == "kilovolts"

    def equipment(self, *kinds: str) -> list[Item]:
        found = self.model.of(*kinds)
        self.used.update(found)
        return found

    def terminals(self, item: Item) -> list[Item]:
        return item.many("ConductingEquipment", "Terminal")

    def is_on(self, item: Item) -> bool:
        connected = all(each.flag("connected", True) for each in self.terminals(item))
        return connected and item.flag("inService", item.flag("normallyInService", True))

    def buses(self, item: Item, count: int) -> list[str]:
        if len(terminals := self.terminals(item)) != count:
            cause = tr(
                "its number of terminals is {found}, not {count}.",
                found=len(terminals),
                count=count,
            )
            raise item.error(cause)
        return [self.bus(terminal, item, at) for at, terminal in enumerate(terminals)]

    def bus(self, terminal: Item, item: Item, at: int) -> str:
        """That of the `item`'s terminal number `at`, from 0."""
        node = terminal.one("ConnectivityNode", "TopologicalNode")
        if node not in self._names:
            self._names[node] = self.circuit.unique("bus", node.name)
        record = self.circuit.bus(name := self._names[node])
        self.contained[item.maybe("EquipmentContainer")].add(name)
        if base := item.maybe("BaseVoltage"):
            record.setdefault("kv", base.number("nominalVoltage", 0) * self.kv)
        # The end of a line tells best where a bus is.
        location, rank = item.maybe("Location"), 1 + (item.kind == "ACLineSegment")
        points = location.many("Location", "PositionPoint") if location else []
        if points and rank > self._place_ranks.get(name, 0):
            point = points[-1 if at else 0]
            if x_y := point.pair("xPosition", "yPosition"):  # Exporters write zeros for unknown.
                record |= {"x": x_y.real, "y": x_y.imag}
                self._place_ranks[name] = rank
        return name

    def name_of(self, terminal: Item) -> str | None:
        """That of its bus, if any equipment read so far is there."""
        return self._names.get(terminal.one("ConnectivityNode", "TopologicalNode"))

    def nodes(self, item: Item, parts: list[Item], key: str = "phase") -> Nodes:
        """From its parts for each phase, or else from its terminals."""
        codes = [part.choice(key) for part in parts] or [
            terminal.choice("phases") for terminal in self.terminals(item)[:1]
        ]
        return phases("".join(codes)) or (1, 2, 3)

    def rating_a(self, item: Item) -> float:
        """The least of its current limits."""
        sets = item.many("Equipment", "OperationalLimitSet")
        for terminal in self.terminals(item):
            sets += terminal.many("Terminal", "OperationalLimitSet")
            sets += filter(None, [terminal.maybe("OperationalLimitSet")])
        found = (
            limit for each in sets for limit in each.many("OperationalLimitSet", "CurrentLimit")
        )
        amperes = (limit.number("value", limit.number("normalValue", 0)) for limit in found)
        return min((each for each in amperes if each > 0), default=math.inf)
