"""The public Python interface."""

import re
from pathlib import Path

import pytest

import core

MANUAL = (Path(__file__).parent.parent / "docs" / "python-api.md").read_text("utf-8")


def test_the_manuals_example_runs(capsys):
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], {})
    assert capsys.readouterr().out.startswith("  3,459.69")


def test_the_manual_names_the_whole_interface():
    assert [name for name in core.__all__ if f"`{name}" not in MANUAL] == []


def test_each_study_takes_its_options_as_keywords(tmp_path):
    core.save_network(core.load_network("civanlar-16"), tmp_path / "copy.xlsx")
    network = core.load_network(tmp_path / "copy.xlsx")
    best_kw = pytest.approx(466.127, abs=1e-3)
    assert core.flow(network, open="7,8,16").to_json()["loss_kw"] == best_kw
    assert core.reconfigure(network).to_json()["solutions"][0]["loss_kw"] == best_kw
    assert len(core.screen(network, faults="branches", workers=1).to_json()["faults"]) == 16
    placed = core.place_dg(network, units=1, keep_topology=True).to_json()["solutions"][0]
    assert (len(placed["units"]), placed["open_branches"]) == (1, ["14", "15", "16"])
    with pytest.raises(core.InputError, match="no bus 'x'"):
        core.restore(network, fault_bus="x")
