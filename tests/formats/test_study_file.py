import json
import random
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import core
from core.errors import InputError, WriteError
from core.formats import limits
from core.formats.load import import_network, load_network
from core.formats.study_file import StudyFile, read_study, write_study
from core.formats.study_upgrade import _ADDED, rename_own_columns
from core.network.build import to_tables
from core.network.schema import SCHEMA, Table
from core.screening import saved as screening
from core.screening.options import ScreeningOptions
from reconfig_desktop.cli.main import main

VERSION_1 = Path(__file__).parent / "version-1.reconfig"


def columns(network):
    return {name: table.columns for name, table in to_tables(network).items()}


def test_the_command_reads_and_writes_study_files(tmp_path, capsys):
    assert main(["convert", "sweden-533-demo", str(tmp_path / "a.reconfig")]) == 0
    assert columns(load_network(tmp_path / "a.reconfig")) == columns(
        load_network("sweden-533-demo")
    )
    capsys.readouterr()
    assert main(["flow", str(VERSION_1), "--normal-state", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["loss_kw"] == pytest.approx(202.68, abs=0.01)


def test_any_cell_comes_back_from_standard_json(tmp_path):
    cells = ["=A1", 'São "[[{\\', "\ud800", 0.1 + 0.2, None, float("inf")]
    write_study(path := tmp_path / "a.reconfig", StudyFile("n", {"buses": Table({"own": cells})}))
    json.loads(path.read_text(), parse_constant=pytest.fail)
    assert read_study(path).tables["buses"].columns["own"] == [*cells[:-1], "inf"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": "reconfig-study", "version": 99, "written_by": "Reconfig 9"}', "newer.*g 9"),
        ('{"format": "reconfig-study", "version": "1"}', "damaged.*version"),
        ('{"format": "reconfig-study", "version": 1}', "damaged.*tables"),
        ('{"version": 1}', "not a Reconfig study"),
        ("", "cut short"),
        ("[" * 100_000, "nesting"),
        ('"' + '\\"' * 100_000, "cut short"),
    ],
    ids=lambda value: value[:16],
)
def test_a_file_that_cannot_be_used_is_refused_by_name(tmp_path, text, cause):
    (tmp_path / "odd.reconfig").write_text(text)
    with pytest.raises(InputError, match=rf"odd\.reconfig.*{cause}"):
        load_network(tmp_path / "odd.reconfig")


@pytest.mark.parametrize("limit", ["MOST_FILE_BYTES", "MOST_ROWS"])
def test_what_is_too_large_to_read_is_not_written_either(tmp_path, monkeypatch, limit):
    study = read_study(VERSION_1)
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(InputError, match="limit"):
        read_study(VERSION_1)
    with pytest.raises(WriteError, match="limit"):
        write_study(tmp_path / "a.reconfig", study)


def test_damage_anywhere_gives_a_network_or_a_clear_error(tmp_path):
    rng, path, refused = random.Random(0), tmp_path / "a.reconfig", 0
    values = [None, True, -1, 10**400, float("nan"), "x", [], [[]], {}, {"columns": 1}]
    for _ in range(300):
        record = node = json.loads(VERSION_1.read_text()) | {"studies": {"flow": {}}}
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not (node[key] and isinstance(node[key], dict | list)) or rng.random() < 0.2:
                break
            node = node[key]
        node[key] = rng.choice(values)
        path.write_text(json.dumps(record))
        try:
            assert len(import_network(path).network.buses) == 33
        except InputError as error:
            refused += 1
            assert "\n" not in str(error)
    assert 100 < refused < 300


def test_killing_a_save_leaves_the_old_file_or_the_new_one(tmp_path):
    """The file is also read while it is being written, which tries many more moments."""
    script = """if True:
        import itertools, sys
        from core.formats.study_file import StudyFile, write_study
        from core.network.schema import Table
        for turn in itertools.count():
            cells = [str(turn) + "x" * 20_000] * 100
            write_study(sys.argv[1], StudyFile(str(turn), {"buses": Table({"id": cells})}))
            print(turn, flush=True)
    """
    path = tmp_path / "a.reconfig"

    def turn_in_file():
        study = read_study(path)
        assert study.tables["buses"].columns["id"] == [study.name + "x" * 20_000] * 100
        return int(study.name)

    for wait_s in (0.003, 0.011, 0.02):
        with subprocess.Popen(
            [sys.executable, "-c", script, path], stdout=subprocess.PIPE
        ) as saver:
            try:
                done = [saver.stdout.readline()]
                for _ in range(0 if sys.platform == "win32" else 10):  # There a reader blocks it.
                    turn_in_file()
                time.sleep(wait_s)
            finally:
                saver.kill()
            done += saver.stdout.readlines()
        assert turn_in_file() - int(done[-1]) in (0, 1)


def test_the_import_report_is_saved_with_the_network_and_said_again(tmp_path, capsys):
    core.save_network(load_network("baran-wu-33"), folder := tmp_path / "n")
    (folder / "fuses.csv").write_text("a,b\n")
    first = import_network(folder).report
    assert first.unread == {"fuses.csv": 1}
    assert main(["convert", str(folder), str(tmp_path / "a.reconfig")]) == 0
    core.save_network(core.load_network(tmp_path / "a.reconfig"), tmp_path / "b.reconfig")
    assert read_study(tmp_path / "b.reconfig").report == first
    assert import_network(tmp_path / "b.reconfig").report == first
    capsys.readouterr()
    assert main(["flow", str(tmp_path / "b.reconfig")]) == 0
    assert "fuses.csv" in capsys.readouterr().err


def test_a_column_named_assumed_in_an_older_study_stays_the_users_own(tmp_path):
    record = json.loads(VERSION_1.read_text())
    record["network"]["tables"]["branches"]["columns"]["assumed"] = ["mine"]
    (path := tmp_path / "a.reconfig").write_text(json.dumps(record))
    network = load_network(path)
    assert not any(network.branches.assumed)
    assert network.extras["branches"]["assumed (own)"][0] == "mine"


def with_own_columns(tmp_path, file, table, cells):
    """Return a copy of an older study, in which each row of a table has these cells too."""
    record = json.loads(VERSION_1.with_name(f"{file}.reconfig").read_text())
    columns = record["network"]["tables"][table]["columns"]
    columns |= {name: [cell] * len(columns["id"]) for name, cell in cells.items()}
    (path := tmp_path / "own.reconfig").write_text(json.dumps(record))
    return path


BDGD_CELLS = {"fic": 4.0, "dic_h": 7.5, "fec": 5.0, "dec_h": 9.0}


@pytest.mark.parametrize(
    "cells",
    [
        {"fic": "yes"},
        {"fic": 2.0, "dic_h": 3.0},
        BDGD_CELLS | {"dic_h": -1.0},
        BDGD_CELLS | {"fic": "n/a"},
    ],
)
def test_own_columns_named_like_the_record_of_interruptions_stay_the_users(tmp_path, cells):
    network = load_network(with_own_columns(tmp_path, "version-9", "buses", cells))
    assert np.isnan([network.buses.fic, network.buses.dic_h]).all()
    assert set(network.extras["buses"]["fic (own)"]) == {cells["fic"]}


def test_an_older_study_of_a_bdgd_has_its_record_of_interruptions(tmp_path):
    cells = BDGD_CELLS | {"record_years": "mine"}
    network = load_network(with_own_columns(tmp_path, "version-9", "buses", cells))
    assert set(network.buses.fic) == {4} and set(network.buses.dic_h) == {7.5}
    assert set(network.extras["buses"]["record_years (own)"]) == {"mine"}


def test_an_own_column_named_feeder_does_not_cost_an_older_study_its_screening(tmp_path):
    path = with_own_columns(tmp_path, "version-1", "buses", {"feeder": "North"})
    network, saved = load_network(path), read_study(path).studies["screening"]
    options = ScreeningOptions.for_network(network, **saved["options"])
    assert screening.from_record(network, options, saved["result"]).surveys[0].outcomes
    assert set(network.extras["buses"]["feeder (own)"]) == {"North"}


def test_every_column_added_since_version_7_is_renamed_in_its_files():
    """A new column that is not entered in `_ADDED` would take over a user's own of that name."""
    counts_then = {
        "buses": 23,
        "branches": 24,
        "switches": 11,
        "conductor_types": 7,
        "sources": 15,
        "generators": 17,
        "demand_response": 4,
        "levels": 7,
        "settings": 2,
        "phase_lines": 9,
        "phase_windings": 14,
        "phase_loads": 12,
        "phase_shunts": 18,
        "phase_regulators": 26,
    }
    tables = {name: Table({c.name: ["mine"] for c in SCHEMA[name]}) for name in counts_then}
    for added in (columns for version, columns in _ADDED.items() if version > 7):
        rename_own_columns(tables, added)
    kept = {name: sum("(own)" not in key for key in tables[name].columns) for name in tables}
    assert kept == counts_then
