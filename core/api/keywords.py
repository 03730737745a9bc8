"""The keywords that several studies share."""

from core.api.keyword import TABLE_ENDINGS, Keyword, flag, ids, path
from core.inquiry import STALE_MINUTES
from core.location.options import KINDS
from core.text import mark
from core.utility.request import GROUP_SEGMENTS

REPORT_ENDINGS = (".pdf", ".xlsx", ".csv", ".json")
ORDER_ENDINGS = (*REPORT_ENDINGS, ".gpkg", ".geojson")
PRINTED_TABLE_ENDINGS = REPORT_ENDINGS[:3]

JSON = flag("json", mark("Print one JSON object."))
ANSWERS = Keyword(
    "answers", "answers", mark("Say how to read an ambiguous file; its message gives the choices.")
)
PROFILES = Keyword(
    "profiles", "table", mark("Take the profiles from this file, such as a meter export.")
)
LANGUAGE = Keyword(
    "language", "text", mark("The language of messages, tables and exported orders.")
)
OVERWRITE = flag(
    "overwrite", mark("Replace a network that exists, or a study with no tag and no open incident.")
)
MONITOR = Keyword("monitor", "monitor", "Follows the study's progress, and can cancel it.")
OF_EVERY_STUDY = (ANSWERS, PROFILES, OVERWRITE, LANGUAGE, JSON, MONITOR)

FAULTS = (ids("fault_bus", mark("Faulted buses.")), ids("fault_branch", mark("Faulted branches.")))
EVENTS = (
    *FAULTS,
    flag("planned", mark("Take these buses and branches out for work: nothing trips.")),
    flag(
        "unconfirmed",
        mark("The fault is somewhere among these: they all stay dead, and get no permit."),
    ),
    flag(
        "no_trip", mark("Nothing has cleared the fault, as with a fallen conductor: make it dead.")
    ),
    ids("supply_lost", mark("Buses of the sources whose infeed is lost.")),
)
NOT_FOUND = mark("A fault that has yet to be found")
CLUES = (
    ids("tripped", mark("Breakers, reclosers or fuses that have locked out or blown.")),
    ids("calls", mark("Buses whose customers report that they are off.")),
    ids("seen", mark("Devices or branches whose indicator has flagged.")),
    ids("unseen", mark("Devices or branches whose indicator has not.")),
    Keyword(
        "current", "float", mark("What its relay measured, in the highest phase."),
        metavar="A", unit="A",
    ),
    Keyword("kind", "text", mark("As the relay recorded it."), "any", choices=KINDS),
    ids("patrolled", mark("Branches or buses on which a patrol has found nothing.")),
    Keyword(
        "wire_down", "ids",
        mark("A fallen conductor is reported, near these branches or buses if any are given."),
        alone=(),
    ),
)  # fmt: skip
SNAPSHOT = (
    Keyword(
        "snapshot", "table",
        mark("A table of switch positions and measured currents or powers."),
    ),
    Keyword(
        "point_map", "table",
        mark("A table that joins the snapshot's point names to the network's ids."),
    ),
    Keyword(
        "stale_minutes", "float",
        mark("A value this much older than the snapshot's newest is not used [15 min]."),
        STALE_MINUTES, unit="min",
    ),
)  # fmt: skip
SITUATION = mark("Situation")
PRESENT_STATE = (
    *SNAPSHOT,
    ids("now_open", mark("Switches that are open at present, though normally closed.")),
    ids("now_closed", mark("Switches that are closed at present, though normally open.")),
    flag(
        "normal_state",
        mark("Set aside a study file's present state and tags. No order is then for switching."),
    ),
)
MAY_CLOSE = ids(
    "may_close", mark("Switches that were opened outside any order, and that may be closed again.")
)

FORM = Keyword(
    "form", "form",
    mark("The utility's form for the order, as exported from the window [the study's own]."),
)  # fmt: skip
ORDER_NUMBER = Keyword(
    "order_number", "text", mark("The number on the exported order [the date and time]."), ""
)
ROTA = (
    Keyword(
        "rota", "float",
        mark("Share the time off in turns of this length, which spare priority customers."),
        metavar="HOURS", unit="h",
    ),
    path(
        "export_rota", mark("Write the rota, with the list to publish, as .pdf, .xlsx or .csv."),
        PRINTED_TABLE_ENDINGS,
    ),
)  # fmt: skip
EXPORT_TABLES = path("export", mark("Write every table as .xlsx or .csv."), TABLE_ENDINGS)

SCHEDULER = Keyword(
    "scheduler", "text", mark("Work on the Dask cluster at this address, such as tcp://host:8786."),
    metavar="ADDRESS",
)  # fmt: skip
WHOLE_UTILITY = {
    mark("A whole utility: a large BDGD, or a folder of models"): (
        path("keep", mark("Keep finished groups here, and not in the user's cache."), (), "FOLDER"),
        Keyword.of(GROUP_SEGMENTS),
    )
}
