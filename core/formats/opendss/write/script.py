"""A script that is being written, with names that OpenDSS can take."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from core.network.model import Network

HERTZ = 60
#: This is a control's word for the conductor that it senses, in the order of `SENSED_PHASES`.
SENSED = ("1", "2", "3", "max", "min", "avg")
_CLASS = re.compile(r"(?i)(transformer|autotrans|reactor|capacitor|generator|pvsystem|storage)\.")


class Script:
    """An OpenDSS script that is being written.

    `terminal` gives the element and the terminal of each line and winding, by id and bus.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.lines: list[str] = []
        self.terminal: dict[tuple[str, int], tuple[str, int]] = {}
        self._taken: dict[str, set[str]] = defaultdict(set)
        self.buses = [self.name("bus", name) for name in network.buses.id]
        branch, branches = network.phase_lines.branch, network.branches
        rows = np.flatnonzero(network.inside_source[branch]).tolist()
        #: This gives, by a source's bus, the line that is its own impedance and is written as part
        #: of it.
        self.inner_line = {int(branches.from_bus[branch[row]]): row for row in rows}

    def name(self, kind: str, wanted: str) -> str:
        """Return a name that is unused, whatever its case.

        What could be read as a command or a node becomes `_`.
        """
        wanted = (
            wanted[match.end() :] if (match := _CLASS.match(wanted)) and kind != "bus" else wanted
        )
        name = plain = re.sub(r"[^A-Za-z0-9_-]", "_", wanted) or "_"
        while name.lower() in self._taken[kind]:
            name = f"{plain}_{len(self._taken[kind]) + len(name)}"
        self._taken[kind].add(name.lower())
        return name

    def at(self, bus: int, nodes: Iterable[int]) -> str:
        return ".".join((self.buses[bus], *map(str, nodes)))

    def new(self, kind: str, wanted: str, properties: dict[str, Any]) -> str:
        """Write a new element, and return its full name."""
        self.run(f"New {(name := f'{kind}.{self.name(kind, wanted)}')}", properties)
        return name

    def run(self, command: str, properties: dict[str, Any] | None = None) -> None:
        given = (f"{k}={_text(v)}" for k, v in (properties or {}).items() if v is not None)
        self.lines.append(" ".join((command, *given)))


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{' '.join(map(_text, value))}]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else f"{value + 0.0:.12g}"
