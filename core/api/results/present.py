"""What the results that start from the present state have in common."""

from core.api.results.tidy import Rows, listed
from core.outage.present import Present
from core.reports.present import state_text

PRESENT_TABLES = listed("text", "alarms")
NOTES = {"notes": Rows("notes", "text")}


def state_line(present: Present) -> str:
    """Say which state a result is for, where that is not plain."""
    return state_text(present) if present.as_built or not present.is_normal else ""
