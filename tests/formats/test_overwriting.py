"""No command loses a user's data, and one that fails saves nothing."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import core
from core.formats.study_file import read_study
from reconfig_desktop.cli.main import main
from tests.switching.cases import two_feeders

VERSION_1 = Path(__file__).with_name("version-1.reconfig")
RESTORE = "--fault-bus a2 --effort 0.02"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """A command that is refused must give one line, and leave every file as it was."""
    monkeypatch.chdir(tmp_path)
    for name in ("grid", "n.xlsx", "s.reconfig"):
        core.save_network(two_feeders(), name)
    shutil.copy(VERSION_1, "tagged.reconfig")
    Path("meters.csv").write_text("time,a2 (kW)\n00:00,100\n12:00,200\n")

    def command(words, status=0):
        before = contents(tmp_path)
        assert main(words.split()) == status
        out, error = capsys.readouterr()
        if status:
            assert contents(tmp_path) == before and error.count("\n") == 1
        return error if status else out

    return command


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("convert grid n.xlsx", "--overwrite"),
        ("convert grid s.reconfig", "--overwrite"),
        ("convert n.xlsx grid", "buses.csv"),
        ("convert grid tagged.reconfig --overwrite", "tags or permits"),
        ("convert grid grid --overwrite", "being read"),
        ("convert grid/buses.csv grid --overwrite", "being read"),
        ("convert n.xlsx ./n.xlsx --overwrite", "being read"),
        ("place-dg grid --save-network n.xlsx", "--overwrite"),
        ("place-dg grid --save-network a.xlsx --export a.xlsx", "two files"),
        (f"restore n.xlsx {RESTORE} --export n.xlsx --overwrite", "being read"),
        (f"restore grid {RESTORE} --export n.xlsx", "holds a network"),
        (f"restore n.xlsx {RESTORE} --export grid/branches.csv", "holds a network"),
        (f"restore grid {RESTORE} --export grid/generators.csv --overwrite", "being read"),
        ("screen grid --profiles meters.csv --export meters.csv --overwrite", "being read"),
        ("reconfigure grid --export-tables grid/buses.csv", "being read"),
        ("incident s.reconfig --export-order n.xlsx", "holds a network"),
        ("incident s.reconfig --note a --export nowhere/x.csv", "no such folder"),
    ],
)
def test_what_must_not_be_replaced_is_refused(run, words, cause):
    assert cause in run(words, status=2)


def test_a_folder_with_one_table_of_the_users_is_left_alone(run):
    Path("mine").mkdir()
    Path("mine/demand_response.csv").write_text("bus,p_kw,dic_dec\na1,10,1\n")
    assert "demand_response.csv" in run("convert grid mine", status=2)


def test_a_script_that_the_input_names_is_an_input(run):
    run("convert grid lines.dss")
    Path("master.dss").write_text('Redirect "lines.dss"\n')
    assert "being read" in run("convert master.dss lines.dss --overwrite", status=2)


def test_a_damaged_study_is_not_replaced(run):
    Path("tagged.reconfig").write_bytes(VERSION_1.read_bytes()[:-99])
    assert "may hold tags" in run("convert grid tagged.reconfig --overwrite", status=2)


@pytest.mark.skipif(sys.platform == "win32", reason="A link needs a privilege there.")
def test_a_link_does_not_hide_a_study_or_an_input(run):
    Path("order.json").symlink_to("tagged.reconfig")
    Path("same.xlsx").symlink_to("n.xlsx")
    assert "study file" in run(f"restore grid {RESTORE} --export order.json --overwrite", status=2)
    assert "being read" in run("convert n.xlsx same.xlsx --overwrite", status=2)


@pytest.mark.parametrize("ending", ["xlsx", "csv", "json"])
def test_an_export_replaces_an_earlier_one(run, ending):
    for _ in range(2):
        run(f"restore grid {RESTORE} --export grid/order.{ending}")
        run(f"incident s.reconfig --note a --export report.{ending}")
    assert "Wrote" in run("convert civanlar-16 n.xlsx --overwrite")
    assert len(core.load_network("n.xlsx").buses) == 16


def test_python_follows_the_same_rules(run):
    network = core.load_network("n.xlsx")
    for path, overwrite in (("grid", False), ("n.xlsx", True), ("tagged.reconfig", True)):
        with pytest.raises(core.InputError):
            core.save_network(network, path, overwrite=overwrite)
    core.save_network(core.load_network("civanlar-16"), "s.reconfig", overwrite=True)
    assert len(core.load_network("s.reconfig").buses) == 16


def test_a_second_file_that_fails_takes_the_first_back(run):
    Path("report.csv").write_text("an earlier export")
    Path("order.csv").mkdir()
    exports = "--export report.csv --export-order order.csv"
    assert "order.csv" in run(f"incident s.reconfig {RESTORE} --restore {exports}", status=2)
    words = "place-dg civanlar-16 --units 1 --patience 0 --export report.csv --save-network x.pdf"
    assert "x.pdf" in run(words, status=2)


def test_a_copy_of_a_study_keeps_all_of_it(run):
    assert "leaves out" not in run("convert tagged.reconfig copy.reconfig")
    old, new = read_study(VERSION_1), read_study(Path("copy.reconfig"))
    assert (new.studies, new.positions, new.shown) == (old.studies, old.positions, old.shown)
    shown = json.loads(run("incident copy.reconfig --json"))
    assert shown["tagged"] == ["6"] and shown["next_step"]["number"] == 4
    assert "leaves out the present state" in run("convert tagged.reconfig copy.xlsx")
    assert "leaves out" not in run("convert s.reconfig plain.xlsx")


def test_another_normal_state_does_not_take_the_present_one_along(run):
    network = core.load_network("tagged.reconfig")
    closed = network.branches.closed.copy()
    closed[[6, 32]] = False, True
    with pytest.warns(UserWarning, match="leaves out the present state"):
        core.save_network(network.with_closed(closed), "moved.reconfig")
    assert "restoration" not in read_study(Path("moved.reconfig")).studies


@pytest.mark.parametrize("study", ["screen", "reliability", "automate", "reconfigure", "place-dg"])
def test_a_study_of_the_normal_state_says_so(run, study):
    more = {"place-dg": "--units 1 --patience 0", "automate": "--units 1"}.get(study, "")
    network = two_feeders()
    rates = np.full(len(network.branches), 0.1)
    branches = replace(network.branches, failures_per_year=rates)
    core.save_network(replace(network, branches=branches), "t.reconfig")
    run("incident t.reconfig --note begun")
    assert "Normal state" in run(f"{study} t.reconfig --time-limit 1 {more}")
    assert json.loads(run(f"{study} t.reconfig --time-limit 1 --json {more}"))["state"] == "normal"


@pytest.mark.skipif(sys.platform == "win32", reason="It has no limit on the size of a file.")
def test_a_full_disk_gives_one_message_and_changes_nothing(run, tmp_path):
    script = """if True:
        import gc, resource, sys
        from reconfig_desktop.cli.main import main
        sys.dont_write_bytecode = True
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))
        for words in sys.argv[1:]:
            print(main(words.split()))
            gc.collect()
    """
    names = ("new", "grid", "n.xlsx", "new.reconfig", "new.dss")
    commands = [f"convert brazil-136 {name} --overwrite" for name in names]
    commands += [f"incident s.reconfig --note a {more}" for more in ("", "--export r.xlsx")]
    before = contents(tmp_path)
    done = subprocess.run([sys.executable, "-c", script, *commands], capture_output=True, text=True)
    lines = done.stderr.splitlines()
    assert done.stdout.split() == ["2"] * len(commands) and len(lines) == len(commands), lines
    assert all("Cannot write" in line for line in lines) and contents(tmp_path) == before
