"""Whole restoration studies, from the fault to the JSON, replayed by the referee.

Each sample is tried with a few faults. Set RECONFIG_EVERY_FAULT=1 to try them all.
"""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from core.formats.load import load_network
from core.formats.samples import list_samples
from core.network.faults import Faults
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from reconfig_desktop.cli.main import main
from tests.support.networks import random_network
from tests.switching.referee import Referee

EVERY_FAULT = bool(os.environ.get("RECONFIG_EVERY_FAULT"))
TWO_FAULTS = ["restore", "sections-53", "--fault-bus", "3,43", "--effort", "0.2"]


def replayed(network, faults, options):
    result = json.loads(
        json.dumps(solve(RestorationProblem(Present.normal(network), faults), options).to_json())
    )
    assert result["plans"]
    for trip in (True, False) if len(network.generators) else (True,):
        referee = Referee(network, options, faults, result, trip)
        for plan in result["plans"]:
            referee.judge(plan)
    return result["plans"]


@pytest.mark.timeout(3600 if EVERY_FAULT else 300)
@pytest.mark.parametrize("sample", [sample.name for sample in list_samples()])
def test_single_faults_on_a_sample(sample):
    network = load_network(sample).balanced
    options = RestorationOptions.for_network(network, effort=0.05)
    every = [Faults((name,)) for name in network.buses.id]
    every += [Faults((), (name,)) for name in network.branches.id]
    for faults in every if EVERY_FAULT else every[3 :: len(every) // 2]:
        for plan in replayed(network, faults, options):
            assert not any(step["caution"] for step in plan["steps"]), faults


@pytest.mark.timeout(3600 if EVERY_FAULT else 300)
def test_double_faults_with_mixed_devices_and_generators():
    for seed in range(400 if EVERY_FAULT else 8):
        network = random_network(
            seed, buses=18, ties=6, sources=3, contracts=4, generators=3, devices=True,
            electrical=True, headroom=(1.1, 2.5), grid_forming=True,
        )  # fmt: skip
        bus = np.random.default_rng(seed).choice(network.buses.id)
        faults = Faults((str(bus),), (network.branches.id[seed % 21],))
        options = RestorationOptions(
            effort=0.05, islands=seed % 2 == 0, make_before_break=seed % 3 == 0,
            cold_load=1.3 if seed % 4 == 0 else 1,
        )  # fmt: skip
        replayed(network, faults, options)


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_any_branch_fault_with_named_devices_and_parallels(seed):
    network = random_network(
        seed, buses=16, ties=5, sources=1 + seed % 3, contracts=3, generators=seed % 4,
        devices=True, electrical=seed % 2 == 0, headroom=(1.1, 2.5), switchgear=True,
    )  # fmt: skip
    faults = Faults(branches=(network.branches.id[seed % len(network.branches)],))
    replayed(network, faults, RestorationOptions(effort=0.05, make_before_break=seed % 4 == 0))


def printed(capsys, *arguments):
    assert main([*TWO_FAULTS, "--json", *arguments]) == 0
    return json.loads(capsys.readouterr().out)


def test_ranking_picks_the_export_but_leaves_the_json_by_cost(capsys, tmp_path):
    path = tmp_path / "order.json"
    plans = printed(capsys, "--rank", "energy", "--export", str(path))["plans"]
    assert [plan["cost"]["total"] for plan in plans] == sorted(p["cost"]["total"] for p in plans)
    best = min(plans, key=lambda plan: plan["energy_not_supplied_kwh"])
    assert best is not plans[0]
    assert json.loads(path.read_text("utf-8"))["steps"] == best["steps"]
    printed(capsys, "--plan", "2", "--export", str(path))
    assert json.loads(path.read_text("utf-8"))["steps"] == plans[1]["steps"]


def test_a_plan_by_hand_is_costed(capsys):
    (plan,) = printed(capsys, "--try-close", "10-31,12-13")["plans"]
    assert plan["roles"] == ["manual"] and plan["operations"] == 7
    assert not {"13", "31", "37"} & set(plan["unserved_buses"])


def test_planning_from_the_present_state_skips_what_is_done(capsys):
    result = printed(capsys, "--now-open", "101-3,3-4", "--now-closed", "", "--lock", "8-25")
    moved = {s["target"] for s in result["plans"][0]["steps"] if s["action"] in ("open", "close")}
    assert result["tripped_branches"] == ["103-30"]
    assert moved and not moved & {"101-3", "3-4", "8-25"}


def test_with_no_fault_left_the_plan_leads_back_to_normal(capsys):
    assert main([*TWO_FAULTS[:2], "--now-open", "37-43", "--now-closed", "10-31", "--json"]) == 0
    (plan,) = json.loads(capsys.readouterr().out)["plans"]
    assert [(s["action"], s["target"]) for s in plan["steps"]] == [
        ("close", "37-43"),
        ("open", "10-31"),
    ]


def test_planned_work_trips_nothing(capsys):
    result = printed(capsys, "--planned")
    assert result["tripped_branches"] == []
    assert result["plans"][0]["steps"][0]["stage"] == "prepare"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (TWO_FAULTS[:2], "at least one fault"),
        ([*TWO_FAULTS, "--plan", "99"], "--plan must be from 1 to"),
        ([*TWO_FAULTS, "--export", "order.txt"], "must end in"),
        ([*TWO_FAULTS, "--now-open", "nowhere"], "no branch 'nowhere'"),
        ([*TWO_FAULTS, "--try-close", "8-25"], "carries"),
        ([*TWO_FAULTS, "--try-shed", "1"], "no block to shed"),
        ([*TWO_FAULTS, "--rank", "customer-minutes"], "'customers' column"),
    ],
)
def test_bad_input_gets_one_message(capsys, arguments, message):
    assert main(arguments) == 2
    out, error = capsys.readouterr()
    assert not out and message in error and error.count("\n") == 1


def test_only_a_pdf_loads_qt_and_it_needs_no_display(tmp_path):
    script = (
        "import sys; from reconfig_desktop.cli.main import main\n"
        "for name in ('order.xlsx', 'order.pdf'):\n"
        "    assert 'PySide6' not in sys.modules\n"
        "    assert main([*sys.argv[1:], '--export', name]) == 0\n"
    )
    screenless = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-c", script, *TWO_FAULTS, "--order-number", "A/7"]
    subprocess.run(command, cwd=tmp_path, env=screenless, check=True, capture_output=True)
    assert "No. A/7" in " ".join(PdfReader(tmp_path / "order.pdf").pages[0].extract_text().split())
