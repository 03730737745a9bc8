"""An edit to the tables takes effect or is refused, and an empty cell means one thing."""

import json
from pathlib import Path

import numpy as np
import pytest

import core
from core.edits.consequences import with_consequences
from core.edits.rows import with_cells, with_row, without_rows
from core.errors import InputError
from core.formats.load import import_network
from core.formats.save import save_tables
from core.formats.study_file import VERSION, StudyFile, write_study
from core.network.build import build_network, to_tables
from core.network.schema import Table
from reconfig_desktop.cli.main import main

VERSION_3 = Path(__file__).parent.parent / "formats" / "version-3.reconfig"
CIRCUIT = """new circuit.c basekv=33 bus1=s mvasc3=1e6 mvasc1=1e6
new transformer.t buses=[s a] kvs=[33 11] kvas=[5000 5000] conns=[delta wye] xhl=7 %imag=1
new transformer.w windings=3 buses=[s p q] kvs=[34 11 6.6] kvas=[900 600 300] taps=[1.02 1 0.99]
~ conns=[wye wye delta] %noloadloss=0.3
new line.l bus1=a bus2=b rmatrix=[.5|.2 .6|.1 .3 .4] xmatrix=[1|.5 1.1|.3 .4 .9] length=1
new line.m bus1=b.1 bus2=c.1 phases=1 r1=1 x1=1
new line.n bus1=c.2 bus2=b.2 phases=1 r1=2 x1=1
new capacitor.k bus1=b kv=11 kvar=300 conn=delta
new load.b bus1=b kv=11 kw=2000 kvar=900
set voltagebases=[33 11 6.6]
calcvoltagebases
"""


@pytest.fixture(scope="module")
def circuit(tmp_path_factory):
    (path := tmp_path_factory.mktemp("circuit") / "c.dss").write_text(CIRCUIT)
    return to_tables(core.load_network(path))


def edited(tables, table, name, column, cell):
    return with_cells(tables, table, {column: {tables[table].columns["id"].index(name): cell}})


def volts(tables, bus="b"):
    buses = core.flow(build_network("n", tables)).to_json()["buses"]
    return next(each["v_pu"] for each in buses if each["id"] == bus)


def as_version_7(path, tables):
    write_study(path, StudyFile("n", tables))
    path.write_text(path.read_text().replace(f'"version": {VERSION}', '"version": 7'))
    return path


@pytest.mark.parametrize(
    ("table", "name", "column", "cell", "source"),
    [
        *(("branches", "l", key, 12.0, "lines") for key in ("r_ohm", "x_ohm", "b_us", "g_us")),
        *(("branches", "l", key, 2.0, "lines") for key in ("r0_ohm", "x0_ohm", "ratio")),
        ("branches", "l", "phases", "a", "lines"),
        ("branches", "transformer.t", "x_ohm", 1.0, "windings"),
        ("branches", "transformer.t", "ratio", 1.025, "windings"),
        ("branches", "transformer.t", "shift_deg", 0.0, "windings"),
        ("buses", "b", "shunt_kvar", 0.0, "shunts"),
        ("buses", "b", "p_a_kw", 100.0, "loads"),
    ],
)
def test_a_cell_that_the_phase_tables_overrule_is_refused_in_a_file(
    circuit, tmp_path, table, name, column, cell, source
):
    save_tables(edited(circuit, table, name, column, cell), tmp_path / "n")
    row = circuit[table].columns["id"].index(name) + 2
    with pytest.raises(InputError, match=rf"{table}\.csv, row {row}: {column} is .*phase_{source}"):
        core.load_network(tmp_path / "n")


def test_empty_cells_follow_the_phase_tables(circuit):
    keys = ("r_ohm", "x_ohm", "b_us", "g_us", "ratio", "shift_deg", "phases")
    kept = {key: cells for key, cells in circuit["branches"].columns.items() if key not in keys}
    bare = edited(circuit, "buses", "b", "shunt_kvar", None) | {"branches": Table(kept)}
    found, imported = build_network("n", bare), build_network("n", circuit)
    for key in keys:
        assert getattr(found.branches, key) == pytest.approx(
            getattr(imported.branches, key), abs=1e-7
        )
    assert found.buses.shunt_kvar.sum() == pytest.approx(300)


def test_the_editor_carries_a_lines_resistance_into_its_matrix(circuit, tmp_path):
    was = build_network("n", circuit).branches
    more = edited(circuit, "branches", "l", "r_ohm", float(was.r_ohm[was.index["l"]]) + 3)
    (path := tmp_path / "c.dss").write_text(
        CIRCUIT.replace(".5|.2 .6|.1 .3 .4", "3.5|.2 3.6|.1 .3 3.4")
    )
    wanted = volts(to_tables(core.load_network(path)))
    assert wanted < volts(circuit) - 0.04
    assert volts(with_consequences(circuit, more)) == pytest.approx(wanted, abs=1e-3)


def test_the_editor_carries_edits_between_the_tables_or_refuses_them(circuit):
    def after(*edit):
        return build_network("n", with_consequences(circuit, edited(circuit, *edit)))

    bank = after("branches", "m + n", "r_ohm", 5.0)
    assert 2 / sum(1 / complex(*map(float, (r, x))) for r, x in zip(
        bank.phase_lines.r_ohm[1:], bank.phase_lines.x_ohm[1:], strict=True
    )).real == pytest.approx(5, rel=0.1)  # fmt: skip
    assert volts(to_tables(after("buses", "b", "shunt_kvar", 900.0))) > volts(circuit) + 0.005
    tapped = after("phase_windings", "transformer.t 2", "tap", 1.05).branches
    assert tapped.ratio[tapped.index["transformer.t"]] == pytest.approx(1 / 1.05)
    with pytest.raises(InputError, match=r"ratio of 'transformer\.t'.*phase_windings"):
        after("branches", "transformer.t", "ratio", 1.05)


def test_an_older_study_with_such_an_edit_opens_and_says_what_to_mend(circuit, tmp_path):
    path = as_version_7(tmp_path / "a.reconfig", edited(circuit, "branches", "l", "r_ohm", 12.0))
    opened = import_network(path)
    assert volts(opened.tables) == pytest.approx(volts(circuit))
    assert 12 in opened.network.extras["branches"]["r_ohm (not used)"]
    assert "a.reconfig, branches, row 1: r_ohm disagreed" in opened.report.left_out[0]
    assert json.loads(path.read_text())["version"] == 7


def test_its_incident_goes_on_with_its_tags_and_log(tmp_path, capsys):
    record, found = json.loads(VERSION_3.read_text()), []
    for more_ohm in (0, 12):
        record["network"]["tables"]["branches"]["columns"]["r_ohm"][5] += more_ohm
        (path := tmp_path / "a.reconfig").write_text(json.dumps(record))
        assert main(["incident", str(path), "--json"]) == 0
        out, err = capsys.readouterr()
        assert ("row 6: r_ohm disagreed" in err) == bool(more_ohm)
        found.append([json.loads(out)[key] for key in ("tagged", "log", "next_step")])
    assert all(found[0]) and found[0] == found[1]


def station(**transformer):
    buses = {
        "id": ["h", "m", "f"],
        "kv": [66.0, 11.0, 11.0],
        "p_kw": [0.0] * 3,
        "q_kvar": [0.0] * 3,
    }
    branches = {"id": ["T", "L"], "from_bus": ["h", "m"], "to_bus": ["m", "f"]}
    branches |= {"r_ohm": [0.0, 1.0], "x_ohm": [30.0, 1.0]}
    branches |= {key: [cell, None] for key, cell in transformer.items()}
    sources = {"bus": ["h"], "sc_mva": [1e9]}
    return {"buses": Table(buses), "branches": Table(branches), "sources": Table(sources)}


def greatest_a(network):
    return core.flow(network).to_json()["buses"][1]["ik_max_a"]


def by_iec_60909(x_pu):
    return 1.1 * 11000 / 3**0.5 / (30 / 36 * 0.95 * 1.1 / (1 + 0.6 * x_pu))


@pytest.mark.parametrize("max_a", [None, 300.0, 40.0])
def test_a_transformers_limit_never_moves_its_fault_current(max_a):
    assert greatest_a(build_network("n", station(max_a=max_a))) == pytest.approx(by_iec_60909(0.12))
    rated = build_network("n", station(max_a=max_a, nameplate_a=100.0))
    assert greatest_a(rated) == pytest.approx(by_iec_60909(30 * 100 * 3**0.5 / 66000))


def test_an_older_study_keeps_its_fault_currents(tmp_path):
    old = core.load_network(as_version_7(tmp_path / "a.reconfig", station(max_a=100.0)))
    assert greatest_a(old) == pytest.approx(by_iec_60909(30 * 100 * 3**0.5 / 66000))


def test_an_unknown_nameplate_stays_unknown_in_pandapower(tmp_path):
    core.save_network(build_network("n", station(max_a=40.0)), tmp_path / "n.json")
    assert np.isnan(core.load_network(tmp_path / "n.json").branches.nameplate_a).all()


BREAKER = {"id": "CB", "branch": "T", "end": "to", "kind": "breaker"}


def devices(network):
    return network.devices.ids(network.devices.real)


@pytest.mark.parametrize("name", ["n", "n.xlsx", "n.reconfig", "n.json"])
def test_a_table_of_switches_lists_every_device(tmp_path, name):
    save_tables(with_row(station(), "switches", BREAKER), tmp_path / name)
    assert devices(core.load_network(tmp_path / name)) == ["CB"]


def test_a_switch_cell_still_gives_a_device_and_an_older_study_keeps_its_own(tmp_path):
    listed = with_row(station(), "switches", BREAKER)
    assert devices(build_network("n", edited(listed, "branches", "L", "switch", "breaker"))) == [
        "CB",
        "L",
    ]
    assert devices(core.load_network(as_version_7(tmp_path / "a.reconfig", listed))) == ["CB", "L"]


def test_the_first_and_the_last_row_of_switches_change_no_other_device():
    listed = with_row(plain := station(), "switches", BREAKER)
    first = with_consequences(plain, listed)
    assert devices(build_network("n", first)) == ["CB", "L"]
    for before, left in ((listed, []), (first, ["L"])):
        after = with_consequences(before, without_rows(before, "switches", [0]))
        assert devices(build_network("n", after)) == left
