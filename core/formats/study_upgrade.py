"""Make the tables of an earlier study file mean to this release what they meant to their own."""

from core.formats.report import ImportReport
from core.network.blanks import with_devices_named, with_nameplates
from core.network.schema import Table, Tables


def from_version_7(tables: Tables, report: ImportReport) -> Tables:
    """Until version 8, an empty `switch` always meant a load-break switch, and an empty
    `nameplate_a` meant `max_a`.
    """
    if len(tables.get("switches", Table())):
        tables = with_devices_named(tables, "load_break")
    return with_nameplates(tables)
