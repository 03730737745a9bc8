"""The patrol sheet: what a crew takes along to look for a fault."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

from core.errors import InputError
from core.network.model import Network
from core.network.state import State
from core.operations.finding import Finding, clue_text
from core.operations.room import ControlRoom
from core.reports.location import patrol_sheet
from core.reports.sheet import Heading, Sheet
from core.text import date_and_time, joined, listing, tr

if TYPE_CHECKING:
    from core.location.area import SuspectArea
    from core.location.moves import Advice


@dataclass(frozen=True, eq=False)
class PatrolSheet:
    network: Network
    state: State
    incident: int
    issued: datetime
    finding: Finding
    area: "SuspectArea"
    advice: "Advice"  # its `patrol` gives the sections their numbers, from 1
    known: tuple[tuple[str, str], ...]  # each clue's time, and its words

    @classmethod
    def of(
        cls, room: ControlRoom, area: "SuspectArea | None", advice: "Advice | None"
    ) -> "PatrolSheet":
        """Return the sheet of the current incident, whose area and advice these are."""
        if not (area and advice and (finding := room.current.finding)):
            raise InputError(tr("This incident has no fault that has yet to be found."))
        if not advice.patrol:
            raise InputError(joined([tr("No section is left to patrol."), *area.notes[:1]]))
        known = tuple(
            (date_and_time(room.log.time_of(each.entry)), clue_text(each.clue))
            for each in finding.known
            if each.entry
        )
        head = room.network, room.state, room.current.number, room.clock()
        return cls(*head, finding, area, advice, known)

    @property
    def title(self) -> str:
        return tr("Patrol sheet, incident {number}", number=self.incident)

    @property
    def warning(self) -> str:
        return tr(
            "TREAT EVERY LINE AS LIVE. This sheet is no permit to work. The lines are not earthed, "
            "and may be energised at any moment, by a test or by a customer's generator. Keep "
            "everyone away from a fallen conductor, and report it to control at once."
        )

    def sections_sheet(self) -> Sheet:
        return patrol_sheet(self.advice)

    def known_sheet(self) -> Sheet:
        out = (listing(each.branches or each.buses, 6) for each in self.finding.patrols)
        rows = [
            *self.known,
            *(("", note) for note in self.area.notes),
            *(("", tr("A crew patrols {ids}.", ids=ids)) for ids in out),
        ]
        return Sheet(tr("What is known"), [Heading(tr("Time")), Heading(tr("What"))], rows)

    def sheets(self) -> list[Sheet]:
        """Return the tables.

        The list has the warning in its title, as it may be handed out alone.
        """
        head = [
            (tr("Warning"), self.warning),
            (tr("Network"), self.network.name),
            (tr("Incident"), str(self.incident)),
            (tr("Issued"), date_and_time(self.issued)),
        ]
        return [
            Sheet(tr("Patrol sheet"), [Heading(tr("Item")), Heading(tr("Value"))], head),
            replace(self.sections_sheet(), title=tr("Sections: treat as live")),
            self.known_sheet(),
        ]
