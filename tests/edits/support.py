"""Two feeders with a tie, as a utility would file them, and ways to edit and file them again."""

from dataclasses import replace

from core.edits.apply import apply_edits
from core.edits.edit import Edit
from core.edits.plain import plain
from core.edits.rows import with_new_ids
from core.formats.baseline import Baseline
from core.formats.new_data import keep_edits
from core.network.build import build_network, to_tables
from core.network.guesses import TIE
from core.network.schema import Table

GUESS = TIE.format(bus="b3")


def table(rows):
    names = dict.fromkeys(name for row in rows for name in row)
    return Table({name: [row.get(name) for row in rows] for name in names})


def filing():
    """Feeders a0..a4 and b0..b4 run east, 400 m apart. The tie T joins a3 and b3."""
    buses, branches, switches = [], [], []
    for north, feeder in enumerate("ab"):
        for at in range(5):
            load = {"p_kw": 100.0 * bool(at), "q_kvar": 10.0 * bool(at)}
            place = {"x": 300.0 * at, "y": 400.0 * north}
            degrees = {"longitude": place["x"] / 111_195, "latitude": place["y"] / 111_195}
            buses.append({"id": f"{feeder}{at}", "kv": 13.8} | load | place | degrees)
            if at:
                name = f"{feeder.upper()}{at}"
                branches.append(line(name, f"{feeder}{at - 1}", f"{feeder}{at}"))
                kind = "breaker" if at == 1 else "load_break"
                switches.append({"id": f"S{name}", "branch": name, "end": "from", "kind": kind})
    branches.append(line("T", "a3", "b3"))
    tie = {"id": "ST", "branch": "T", "end": "from", "kind": "load_break", "state": "open"}
    switches.append(tie | {"assumed": GUESS})
    sources = [{"bus": "a0"}, {"bus": "b0"}]
    rows = {"buses": buses, "branches": branches, "switches": switches, "sources": sources}
    return {name: table(each) for name, each in rows.items()}


def line(name, start, end, **more):
    return {"id": name, "from_bus": start, "to_bus": end, "r_ohm": 0.2, "x_ohm": 0.1} | more


def edited(tables, *edits):
    applied = apply_edits(tables, edits)
    assert not applied.misfits
    return applied.tables


def imported(tables):
    report = {"baseline": Baseline.of(tables, "filing", {})}
    return replace(build_network("filing", tables), import_report=report)


def with_edits(network, *edits):
    changed = build_network("study", edited(to_tables(network), *edits))
    return replace(changed, import_report=network.import_report)


def updated(mine, theirs=(), ids=None):
    """Carry the user's edits into a filing that the utility has changed, and then renumbered."""
    new = with_new_ids(edited(filing(), *theirs), ids or {})
    return keep_edits(imported(new), with_edits(imported(filing()), *mine))


def cell(network, table_name, key, column):
    return plain(to_tables(network))[table_name].cell(key, column)


def fates(update):
    return [each.fate for each in update.outcomes]


def state(switch, value):
    return Edit.cell("switches", switch, "state", value)
