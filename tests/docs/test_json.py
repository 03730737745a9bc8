"""The JSON reference names every key that the commands print, and no other.

The page is read as a schema. A section's table of keys has a row for each path, and a path that
begins with a dot continues the row above that has none. A link to another section adds that
section's keys: to the section itself if it stands above the table, or else to the row's value.
"""

import json
import re
from contextlib import chdir, redirect_stdout
from io import StringIO
from pathlib import Path

import pytest

from reconfig_desktop.cli.main import main
from tests.docs.pages import DOCS, ROOT, commands, sections

FILES = {
    "now.csv": "id,state,i_a,time\ncb-hill,closed,60,2025-03-14 14:00\nh2-h3,open,-5,\n",
    "points.csv": "tag,value\nSE.a.IA,40\n",
    "record.csv": "feeder,saifi,saidi_h\na,1.5,2\n",
    "variants.csv": "variant,change,from_bus,to_bus,length_km\nTie,tie,2,S,1\n",
    "ties.csv": "from_bus,to_bus,length_km,price\n2,S,1,5000\n",
    "damage.csv": "branch,bus,repair_hours\nt3-t4,,2\n,m3,1\n",
    # Two feeders and a tie. The second cannot quite carry the first, and its relay is set low.
    "all/one/buses.csv": "id,kv,p_kw,q_kvar,customers,odd\nS,11,0,0,0,\n1,11,300,90,5,x\n"
    "2,11,300,90,5,\n3,11,300,90,5,\n4,11,300,90,5,\n",
    "all/one/branches.csv": "id,from_bus,to_bus,r_ohm,x_ohm,max_a,state,remote\na,S,1,1,1,,,\n"
    "b,1,2,1,1,,,no\nc,2,3,1,1,,,no\nd,S,4,1,1,48,,\ntie,4,3,1,1,,open,no\n",
    "all/one/sources.csv": "bus,sc_mva\nS,100\n",
    "all/one/generators.csv": "id,bus,max_kva,dispatchable\nG,4,5,yes\n",
    "relay/buses.csv": "id,kv,p_kw,q_kvar\nS,11,0,0\n1,11,300,90\n2,11,300,90\n3,11,300,90\n",
    "relay/branches.csv": "id,from_bus,to_bus,r_ohm,x_ohm,switch,state\na,S,1,1,1,breaker,\n"
    "b,1,2,1,1,load_break,\nd,S,3,1,1,,\ntie,3,2,1,1,load_break,open\n",
    "relay/switches.csv": "id,branch,end,kind,pickup_a\nR,d,from,breaker,25\n",
    "relay/generators.csv": "id,bus,max_kva\nG,3,250\n",
    "relay/sources.csv": "bus,sc_mva\nS,100\n",
}
# An earlier year's data, and the same with a load, a priority and a bus of the user's own.
for folder, last in ("earlier", "4,11,290,90,5,1"), ("edited", "4,11,280,90,5,2\n5,11,0,0,0,1"):
    FILES |= {
        f"{folder}/{name}": FILES[f"all/one/{name}"] for name in ("branches.csv", "sources.csv")
    }
    FILES[f"{folder}/buses.csv"] = (
        "id,kv,p_kw,q_kvar,customers,priority\nS,11,0,0,0,1\n1,11,300,90,5,1\n"
        f"2,11,300,90,5,1\n3,11,300,90,5,1\n{last}\n"
    )
QUICK = "--effort 0.05"
ALONE = f"{QUICK} --workers 1"
RATES = "--line-failures 0.1"
ROOM = f"incident room.reconfig {QUICK}"
CALLS = f"""
check all/one --load-factor 4
flow valley-phases --load-factor 2 --snapshot now.csv
restore all/one --fault-bus 1 --prove --export order.json {QUICK}
restore all/one --fault-bus 1 --max-operations 3 --export order.json {QUICK}
restore relay --fault-bus 1 {QUICK}
restore relay --fault-bus 1 --load-factor 1.6 {QUICK}
restore valley-phases --fault-bus h2 --at 16:00 --repair-hours 6 --crews 2 --rota 2 {QUICK}
restore sections-53 --fault-bus 3,43 {QUICK}
restore valley-phases --tripped cb-hill {QUICK}
locate valley-phases --relay cb-hill --current 1500
windows valley-phases --fault-bus h8 --at 00:00 --days 1 {QUICK}
storm valley-phases {QUICK}
book all/one --out book {ALONE}
book all/one --out book --v-min 0.999 --load-factor 0.5 {ALONE}
screen all/one --compare-load-factor 1.2 {ALONE}
screen sections-53 --feeder 101-3 {ALONE}
reliability all/one --history record.csv --fit {RATES} {ALONE}
reliability all/one --savings --compare-load-factor 1.2 {RATES} {ALONE}
automate valley-phases --units 1 {RATES} {ALONE}
automate all/one --units 1 --device-price 100 {RATES} {ALONE}
compare all/one --variants variants.csv {RATES} {ALONE}
reinforce all/one --ties ties.csv --works 1 {ALONE}
reinforce valley-phases --tie-distance 2000 --proposals 2 {ALONE}
reconfigure civanlar-16 --method benders
reconfigure civanlar-16 --v-min 0.999
place-dg civanlar-16 --units 1 --compare units --patience 2
place-dg civanlar-16 --units 1 --compare scenarios --patience 2
convert all/one all/two.xlsx
convert all/one new.reconfig --keep-edits edited --imported-from earlier
convert valley-phases room.reconfig
{ROOM} --prepare-job Pole --fault-bus t2 --start-at 2099-05-06T08:00
{ROOM} --fault-bus h4 --restore
{ROOM} --insert-note Careful --export-order order.json
{ROOM} --acknowledge --instruct 1 --crew Alpha --handover handover.json
{ROOM} --done 1 --expect-repair 2099-01-01T12:00 --export-order order.json
{ROOM} --done 2
{ROOM} --record-open cb-town --reason Kite --cause weather --equipment Pole
{ROOM} --sign-off Ana --sign-over Rui --handover handover.json --log
convert all/one work.reconfig
incident work.reconfig --fault-branch tie --planned --restore --acknowledge {QUICK}
incident work.reconfig --done 1
incident work.reconfig --issue-permit 2 --holder Ana --handover handover.json
incident work.reconfig --cancel-permit 3 --holder Ana
incident work.reconfig --done 4
incident work.reconfig --take-back 4
incident work.reconfig --snapshot points.csv --export-points map.csv
convert valley-phases storm.reconfig
incident storm.reconfig --damage damage.csv {QUICK}
drill valley-phases --out drill.reconfig --fault-branch h3-h4 {QUICK}
drill drill.reconfig --patrol h3-h4 --hint
drill drill.reconfig --close cb-hill
incident drill.reconfig
drill drill.reconfig --finish --score
screen all --keep kept {ALONE}
reliability all --keep kept {RATES} {ALONE}
book all --keep kept {ALONE}
"""
EXPORTS = {"order.json": "an-exported-order", "handover.json": "an-exported-handover"}
UTILITY = "a-whole-utility"
#: Objects whose keys are ids or numbers.
BY_NAME = {"buses.phases", "branches.phases", "present.output", "cells"}
#: The keys that none of the calls above gives cause for.
SELDOM = {
    "a-step": "test time",
    "a-violation": "device",
    "reinforce": "hold_ups.branch hold_ups.dark_kva",
    "a-proposal": "changes.id changes.switch changes.remote changes.branches",
    "storm": "priority_customers.id priority_customers.minute priority_customers.time "
    "priority_customers.customers priority_customers.priority",
    "incident": "points.factor points.inverted points.double_point points.ignored points.table",
    "an-entry-of-the-log": "blocks_reclose frees_reclose earlier new_time damage repairers",
    "a-line-of-the-handover": "until",
}


def read_schema():
    """For each section, its paths with the sections that each links to. Its own path is empty."""
    schema = {}
    for name, text in sections(DOCS / "json.md").items():
        above, header, below = text.partition("| Key | Meaning |\n|---|---|\n")
        if not header:
            continue
        paths, parents = {"": linked(above)}, []
        for row in below.partition("\n\n")[0].strip().splitlines():
            _, first, meaning, _ = row.split("|")
            keys = re.findall(r"`(.+?)`", first.replace("[]", ""))
            if keys[0].startswith("."):
                keys = [parent + key for parent in parents for key in keys]
            else:
                parents = keys
            paths |= dict.fromkeys(keys, linked(meaning))
        schema[name] = paths
    return schema


def linked(text):
    return re.findall(r"\]\(#([\w-]+)\)", text)


class Walk:
    """Notes the rows of the page that outputs use, and the keys that have no row."""

    def __init__(self):
        self.schema, self.used, self.missing = read_schema(), set(), set()

    def with_links(self, section, path):
        yield section, path
        for other in self.schema[section][path]:
            if other in self.schema:
                yield from self.with_links(other, "")

    def visit(self, value, places, may_add=()):
        for item in value if isinstance(value, list) else [value]:
            for key, inner in item.items() if isinstance(item, dict) else ():
                rows = [
                    (section, longer)
                    for place in places
                    for section, path in self.with_links(*place)
                    if (longer := f"{path}.{key}".lstrip(".")) in self.schema[section]
                ]
                self.used.update(rows)
                if not rows and key not in may_add:
                    self.missing.add(f"{'/'.join(places[0])}: {key}")
                elif rows and rows[0][1] not in BY_NAME:
                    self.visit(inner, rows, may_add)


def outputs():
    """Make the calls in the current folder, and yield each output with the section for it."""
    for name, text in FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    for words in map(str.split, CALLS.strip().splitlines()):
        with redirect_stdout(StringIO()) as printed:
            assert main([*words, "--json"]) == 0, words
        yield UTILITY if words[1] == "all" else words[0], json.loads(printed.getvalue())
        for name in EXPORTS.keys() & words:
            yield EXPORTS[name], json.loads(Path(name).read_bytes())


@pytest.fixture(scope="module")
def walk(tmp_path_factory):
    walk = Walk()
    with chdir(tmp_path_factory.mktemp("json")):
        for section, output in outputs():
            walk.visit(output, [(section, "")], may_add={"group"} if section == UTILITY else ())
    return walk


def test_every_key_that_is_printed_has_its_row(walk):
    assert not walk.missing, "\n".join(sorted(walk.missing))


def test_every_row_is_a_key_that_is_printed(walk):
    rows = {(section, path) for section, paths in walk.schema.items() for path in paths if path}
    unused = rows - walk.used - {(name, key) for name in SELDOM for key in SELDOM[name].split()}
    assert not unused, "\n".join(map(": ".join, sorted(unused)))


def test_the_keys_that_are_seldom_printed_are_names_in_the_engine():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "core").rglob("*.py"))
    names = set(re.findall(r'"(\w+)":|^    (\w+):', source, re.MULTILINE))
    for key in " ".join(SELDOM.values()).split():
        last = key.rpartition(".")[2]
        assert {(last, ""), ("", last)} & names, key


def test_every_command_has_its_section_and_its_call():
    assert set(commands()) <= set(read_schema())
    assert set(commands()) == {line.split()[0] for line in CALLS.strip().splitlines()}
