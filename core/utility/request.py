"""What is asked of a whole utility."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from core.errors import ReconfigError
from core.monitor import Clock, Monitor
from core.options import Option
from core.reliability_indices.options import IndicesOptions
from core.screening.options import ScreeningOptions
from core.text import mark, tr
from core.utility.finding.models import Holdings, holdings_at

if TYPE_CHECKING:
    from core.formats.history import FeederRecord

Study = Literal["screen", "reliability", "book"]
OPTIONS: dict[str, type[ScreeningOptions]] = {
    "screen": ScreeningOptions,
    "reliability": IndicesOptions,
}
GROUP_SEGMENTS = Option(
    "group_segments",
    int,
    20_000,
    mark("Segments in a group"),
    mark("A BDGD with more medium-voltage segments is studied in groups of about so many."),
    low=0,
)
#: These say how the run goes, and change no group's result.
_OF_THE_RUN = ("workers", "time_limit", "feeder")


@dataclass(frozen=True)
class Request:
    """`chosen` has the options that were given. Each model's settings fill in the others."""

    study: Study
    chosen: Mapping[str, Any] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    profiles: str | Path | None = None
    group_segments: int = GROUP_SEGMENTS.default
    keep: str | Path | None = None  # the folder for finished groups, if not the user's cache
    scheduler: str | None = None
    #: For reliability: each feeder's record, as `core.formats.history.read_history` gives them.
    history: Mapping[str, "FeederRecord"] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        GROUP_SEGMENTS.check(self.group_segments)

    @property
    def options_class(self) -> type[ScreeningOptions]:
        return OPTIONS[self.study]

    @property
    def context(self) -> object:
        """What else a group's record depends on, as JSON data."""
        return {name: record[:3] for name, record in self.history.items()} or None

    @property
    def reuses_groups(self) -> bool:
        """Whether a group that an earlier run has kept needs no study."""
        return True

    def options(self) -> ScreeningOptions:
        """Checked, and without any model's settings."""
        return self.options_class(**self.chosen)

    def for_groups(self) -> dict[str, Any]:
        """All groups must have the same number of load factors, whatever their settings say."""
        options = self.options()
        names = sorted({*self.chosen, "compare_load_factor"}.difference(_OF_THE_RUN))
        return {name: getattr(options, name) for name in names}

    def holdings(self, source: str | Path, monitor: Monitor | None = None) -> Holdings:
        """Find the models at a path. `Holdings.alone` says whether they are just one network."""
        text = tr("Looking for models in {name}…", name=Path(source).name)
        # A choice of feeders makes one network of a BDGD of any size.
        most_segments = math.inf if "feeders" in self.answers else self.group_segments
        return holdings_at(source, most_segments, partial(preparing, monitor, text))


def preparing(monitor: Monitor | None, message: str) -> None:
    """Report work that comes before the first group, and end it if the user has cancelled."""
    if monitor and monitor.cancelled:
        raise ReconfigError(tr("It was stopped before any group was begun."))
    Clock(monitor).report(message=message)
