"""A planned job, as it is kept until its day."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from core.codec import Record, decode, encode
from core.operations.field import Place
from core.operations.log import NO_INCIDENT, Log
from core.operations.order_in_hand import Paper
from core.operations.saved_log import read_time


@dataclass(frozen=True)
class Job:
    """It holds no switch and blocks nothing. Once started it is an incident, and no job."""

    number: int
    title: str
    places: tuple[Place, ...]
    start: datetime  # of its first step
    hours: float  # of work under the permit
    options: Mapping[str, Any]  # these two are as a study file has them
    plan: Mapping[str, Any]
    paper: Paper
    goes_off: tuple[str, ...]  # the buses that its order interrupts, however briefly
    stays_off: tuple[str, ...]  # those that are off during the work
    notify: tuple[Mapping[str, Any], ...] = ()  # who is to be told: a row for each interruption
    prepared_by: str = ""
    approved_by: str = ""

    def to_json(self) -> dict[str, Any]:
        """Return its record. The plan is a record already, and is too long to copy at each save."""
        return encode(self, without=("plan",)) | {"plan": self.plan}

    @classmethod
    def from_json(cls, saved: Record) -> "Job":
        """Return the job. Call it inside `saved.reading`, which reports a damaged record."""
        reference, issued = decode(tuple[str, str], saved["paper"])
        paper = Paper(reference, read_time(issued))
        return decode(cls, saved, start=read_time(saved["start"]), paper=paper)


def job_numbers(log: Log) -> set[int]:
    """Return those of every job that was ever prepared."""
    return {entry.job for entry in log.of(NO_INCIDENT) if entry.job}
