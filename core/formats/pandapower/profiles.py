"""The profiles that SimBench adds to a pandapower network."""

from copy import copy

import numpy as np

from core.errors import InputError
from core.formats.pandapower.file import NetFile
from core.formats.report import ImportReport
from core.formats.times import make_profiles
from core.network.profiles import Profiles, joined_profiles
from core.network.schema import Origin
from core.text import tr

#: By table of elements: the groups of profiles in which to look for a name.
GROUPS = {
    "load": ("load",),
    "sgen": ("renewables", "powerplants"),
    "gen": ("powerplants", "renewables"),
    "storage": ("storage",),
}


class SimBench:
    def __init__(self, net: NetFile, report: ImportReport) -> None:
        groups, frames = net.net.get("profiles"), copy(net)
        frames.net = groups if isinstance(groups, dict) else {}
        self.names: dict[tuple[str, str], str] = {}
        self.profiles: Profiles | None = None
        by_times: dict[tuple[str, ...], list[tuple[list[str], np.ndarray]]] = {}
        for group in frames.net:
            columns, _, rows = frames.frame(group, is_wide=True)
            if "time" not in columns or len(columns) < 2 or not rows:
                continue
            stamps = tuple(str(row.pop(columns.index("time"))) for row in rows)
            columns.remove("time")
            for name in columns:  # A battery's profile may have the name of a load's.
                is_taken = name in self.names.values()
                self.names[group, name] = f"{name} {group}" if is_taken else name
            try:
                factors = np.array(rows, np.float64)
            except (TypeError, ValueError):
                cause = tr("a factor is not a number.")
                raise InputError(f"{net.name}, profiles, {group}: {cause}") from None
            factors[np.isinf(factors)] = np.nan
            by_times.setdefault(stamps, []).append(
                ([self.names[group, c] for c in columns], factors)
            )
        each = [
            make_profiles(
                [name for names, _ in parts for name in names],
                stamps,
                np.hstack([factors for _, factors in parts]),
                Origin(f"{net.name}, profiles").place,
                report,
            )
            for stamps, parts in by_times.items()
        ]
        self.profiles = joined_profiles(each) if each else None

    def name(self, table: str, profile: str, ending: str = "") -> str:
        """Its name here. An unknown one stays as it is, for the checks to report."""
        keys = ((g, profile + end) for end in (ending, "") for g in GROUPS.get(table, ()))
        found = next((self.names[key] for key in keys if key in self.names), profile)
        return found if self.profiles else ""
