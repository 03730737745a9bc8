"""The manual's code and the examples run, and say what they promise."""

import re
import runpy
import sys
from pathlib import Path

import pytest

import core
from tests.formats.utility_files import write_bdgd
from tests.utility.utilities import chain_layers

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "python-api.md").read_text("utf-8")


@pytest.fixture
def example(tmp_path, monkeypatch, capsys, qapp):
    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
        runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    return run


def test_the_manuals_code_runs_from_top_to_bottom(example, capsys):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL):
        exec(block, names)
    printed = capsys.readouterr().out
    assert printed.startswith("  3,459.69") and "Did you mean 'fault_bus'?" in printed
    assert [each.misfit for each in names["compared"].variants] == ["", ""]
    edits = names["update"].tables()["edits"]
    assert (edits["fate"], edits["key"], edits["new"]) == (["carried"], ["t3"], [5])


def test_the_manual_names_the_whole_interface():
    assert [name for name in core.__all__ if f"`{name}" not in MANUAL] == []
    assert all(getattr(core, name).__doc__ for name in core.__all__)
    assert {name for names in core._HOMES.values() for name in names.split()} <= {*core.__all__}


def test_losses_rise_and_voltages_fall_as_the_load_grows(example):
    rows = [
        line.replace(",", "").split()
        for line in example("load_growth.py", "civanlar-16").splitlines()[1:]
    ]
    load_kw, loss_kw, v_pu = ([float(row[at]) for row in rows] for at in (1, 2, 3))
    assert load_kw[-1] / load_kw[0] == pytest.approx(1.04**9, rel=1e-4)
    assert loss_kw == sorted(set(loss_kw)) and v_pu == sorted(set(v_pu), reverse=True)


def test_two_reinforcements_are_compared(example):
    assert len(re.findall(r": [1-9]\d* kVA less dark", example("two_reinforcements.py"))) == 2
    assert Path("reinforcements.xlsx").is_file()


def test_the_worst_fault_of_a_bdgd_gets_its_order(example, tmp_path):
    printed = example("bdgd_fault_study.py", write_bdgd(tmp_path / "chain.gdb", chain_layers(2)))
    assert "Switching order of plan" in printed and re.search(r"Restored: [1-9]", printed)
    assert Path("plan.png").read_bytes().startswith(b"\x89PNG") and Path("order.xlsx").is_file()
