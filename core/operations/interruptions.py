"""Who was without supply, and from when to when, as the log has it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from core.network.model import Network
from core.operations.log import Log

#: The incident that switched a bus off, or 0 if it was off before any, and from when to when.
_Spell = tuple[int, datetime, datetime | None]


@dataclass(frozen=True)
class Interruption:
    incident: int
    buses: tuple[str, ...]
    start: datetime
    end: datetime | None  # None while they are off
    minutes: float
    customers: float
    load_kw: float

    @property
    def customer_minutes(self) -> float:
        return self.customers * self.minutes

    @property
    def energy_kwh(self) -> float:
        return self.load_kw * self.minutes / 60


def interruptions(network: Network, log: Log, now: datetime) -> list[Interruption]:
    """Buses with load or customers that went off and came back together, the earliest first."""
    buses, together = network.buses, defaultdict(list)
    customers, load_kw = np.nan_to_num(buses.customers), np.maximum(buses.p_kw, 0)
    for name, spells in _spells(log).items():
        if (row := buses.index.get(name)) is not None and (customers[row] or load_kw[row]):
            for spell in spells:
                together[spell].append(row)
    found = [
        Interruption(
            incident,
            tuple(buses.ids(sorted(rows))),
            start,
            end,
            max(((end or now) - start).total_seconds(), 0) / 60,
            float(customers[rows].sum()),
            float(load_kw[rows].sum()),
        )
        for (incident, start, end), rows in together.items()
    ]
    return sorted(found, key=lambda each: (each.start, each.minutes))


def _spells(log: Log) -> dict[str, list[_Spell]]:
    """By bus. What was taken back leaves neither a spell nor a gap in one."""
    found: dict[str, list[_Spell]] = defaultdict(list)
    for entry in (entry for entry in log if entry.off or entry.back):
        time, undoes = log.time_of(entry.number), entry.kind == "taken_back"
        for spells in map(found.__getitem__, entry.off):
            if undoes and spells and spells[-1][2] == max(time, spells[-1][1]):
                spells[-1] = (*spells[-1][:2], None)
            else:
                spells.append((0 if entry.earlier else entry.incident, time, None))
        for spells in filter(None, map(found.__getitem__, entry.back)):
            incident, start, _ = spells.pop()
            if not (undoes and time <= start):
                spells.append((incident, start, max(time, start)))
    return found
