"""OpenDSS's daily and yearly load shapes as profiles."""

from datetime import datetime, timedelta

import numpy as np

from core.formats.draft import Draft
from core.formats.opendss.words import Data
from core.network.columns import Floats, Ints
from core.network.profiles import DAY_MINUTES, EPOCH, Profiles
from core.text import tr

#: A yearly shape has no dates, so it is put in this year.
YEAR = 2025
YEAR_MINUTES = 365 * DAY_MINUTES


class Shapes:
    """An element with no yearly shape follows its daily one."""

    def __init__(self, draft: Draft, shapes: dict[str, Data]) -> None:
        self.draft, self.shapes = draft, shapes
        self.used: dict[str, tuple[Data, str]] = {}

    def terms(self, given: Data, kva: complex) -> tuple[tuple[str, float], tuple[str, float]]:
        """For P and for Q: the profile, or "" for none, and the kW or kvar that it multiplies."""
        name = str(given.get("yearly") or given.get("daily") or "").lower()
        shape = self.shapes.get(name)
        if not shape or not shape["mult"] or str(given.get("status")).lower() == "fixed":
            return ("", kva.real), ("", kva.imag)
        self.used[name], q_name = (shape, "mult"), name
        if shape["qmult"]:
            self.used[q_name := f"{name} kvar"] = shape, "qmult"
        if not shape["useactual"]:
            return (name, kva.real), (q_name, kva.imag)
        return (name, 1.0), (q_name, 1.0 if shape["qmult"] else kva.imag / (kva.real or 1))

    def finish(self) -> None:
        if not self.used:
            return
        minutes = {name: _minutes(shape, key) for name, (shape, key) in self.used.items()}
        daily = all(each[-1] <= DAY_MINUTES for each in minutes.values())
        span = DAY_MINUTES if daily else YEAR_MINUTES
        starts = [
            (each % each[-1] + np.arange(0, span, each[-1])[:, None]).ravel()
            for each in {each.tobytes(): each for each in minutes.values()}.values()
        ]
        clock = np.unique(np.concatenate([[0], *starts]))
        clock = clock[clock < span]
        factors = np.array([_at(self.used[n], each, clock) for n, each in minutes.items()]).T
        first = 0 if daily else (datetime(YEAR, 1, 1) - EPOCH) // timedelta(minutes=1)
        elapsed, names = np.r_[clock, span] + first, tuple(minutes)
        self.draft.profiles = Profiles(
            names, factors, clock + first, elapsed, daily, self.draft.origin
        )
        if not daily:
            text = tr("The yearly load shapes have no dates, and are put in {year}.", year=YEAR)
            self.draft.report.assumed.append(text)


def _minutes(shape: Data, key: str) -> Ints:
    """Point k holds from k intervals after the start, and the last one from the start too."""
    count = len(shape[key])
    hours = shape["hours"][:count] if len(shape["hours"]) >= count else None
    hours = shape["interval"] * np.arange(1, count + 1) if shape["interval"] > 0 else hours
    found = np.round(60 * np.array(np.arange(1, count + 1) if hours is None else hours))
    found[-1] = max(found[-1], 1)
    return np.maximum.accumulate(found.clip(0, 1e9)).astype(np.int64)


def _at(used: tuple[Data, str], minutes: Ints, clock: Ints) -> Floats:
    values = np.array(used[0][used[1]], np.float64)
    return values[np.searchsorted(minutes, clock % minutes[-1], "right") - 1]
