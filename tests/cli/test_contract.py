"""What scripts rely on: each subcommand's flags, keys and exit status. Add here; never remove."""

import json
import subprocess
import sys

import pytest

from reconfig_desktop.cli.main import main

TABLES = {
    "buses": "id,kv,p_kw,q_kvar\nS,11,0,0\n1,11,300,90\n2,11,300,90\n3,11,300,90\n4,11,300,90",
    "branches": "id,from_bus,to_bus,r_ohm,x_ohm,max_a,state\n"
    "a,S,1,1,1,,\nb,1,2,1,1,,\nc,2,3,1,1,,\nd,S,4,1,1,25,\ntie,4,3,1,1,,open",
    "sources": "bus\nS",
    "generators": "id,bus,max_kva\nG,4,400",
    "levels": "name,hours,price_per_kwh,factor\npeak,10,2,1",
}
COMMON = "--v-min 0.9 --v-max 1.06 --load-factor 1 --seed 3 --time-limit 60 --lock d"
COSTS = "--unserved-rate 2 --shed-rate 1 --switch-cost 1 --max-operations 5 --no-demand-response"
FLAGS = {
    "flow": "--open tie",
    "restore": f"--fault-bus 2 --fault-branch b {COSTS} --effort 0.05",
    "screen": f"--faults branches {COSTS} --effort 0.05",
    "reconfigure": "--method bvns --level peak --max-operations 2",
    "place-dg": "--units 1 --max-kva 500 --min-pf 0.9 --keep-topology",
}

NUMBER, TEXT = (int, float), str
POWERS = {"p_kw": NUMBER, "q_kvar": NUMBER}
STEP = {"action": TEXT, "target": TEXT, "v_min_pu": NUMBER}
PLAN = {
    "cost": dict.fromkeys(("total", "unserved", "demand_response", "switching"), NUMBER),
    "open_branches": [TEXT], "unserved_buses": list, "shed_buses": list,
    "dispatch": [{"generator": TEXT, **POWERS}],
    "operations": int, "loss_kw": NUMBER, "v_min_pu": NUMBER,
    "steps": [STEP], "return_steps": [STEP],
}  # fmt: skip
FIGURES = dict.fromkeys(("loss_kw", "cost", "v_min_pu"), NUMBER)
SHAPES = {
    "flow": {
        **FIGURES, "violations": list,
        "buses": [{"id": TEXT, "v_pu": NUMBER}], "branches": [{"id": TEXT, "i_a": NUMBER}],
    },
    "restore": {
        "faulted_buses": [TEXT], "affected_buses": [TEXT], "tripped_branches": [TEXT],
        "plans": [PLAN], "lower_bound": type(None),
    },
    "screen": {
        "faults": [{
            "id": TEXT, "affected_kva": NUMBER, "unserved_kva": NUMBER, "cost": NUMBER,
            "operations": int,
        }],
    },
    "reconfigure": {
        "solutions": [{"open_branches": [TEXT], **FIGURES, "feasible": bool}],
        "lower_bound": type(None),
    },
    "place-dg": {
        "solutions": [{
            "open_branches": [TEXT], "cost": NUMBER,
            "units": [{"bus": TEXT, "dispatch": [{"level": TEXT, **POWERS}]}],
        }],
    },
}  # fmt: skip


@pytest.fixture
def network(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return str(tmp_path)


def arguments(command, network):
    return [command, network, *COMMON.split(), *FLAGS[command].split()]


def printed(capsys, *words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def assert_shape(value, shape):
    """A list must have a first item of the given shape."""
    if isinstance(shape, dict):
        for key, inner in shape.items():
            assert_shape(value[key], inner)
    elif isinstance(shape, list):
        assert isinstance(value, list)
        assert_shape(value[0], shape[0])
    else:
        assert isinstance(value, shape)


@pytest.mark.parametrize("command", FLAGS)
def test_a_study_prints_its_keys_and_the_same_seed_gives_the_same_result(capsys, network, command):
    first, second = (printed(capsys, *arguments(command, network)) for _ in range(2))
    assert_shape(first, {**SHAPES[command], "seconds": NUMBER})
    assert all(first[key] == second[key] for key in SHAPES[command])


def test_a_dead_bus_has_a_null_voltage_and_cost_sums_the_levels(capsys, network):
    flow = printed(capsys, "flow", network, "--open", "c,tie")
    assert [bus["id"] for bus in flow["buses"] if bus["v_pu"] is None] == ["3"]
    assert flow["cost"] == pytest.approx(10 * 2 * flow["loss_kw"])


def test_a_restoration_follows_the_model(capsys, network):
    result = printed(capsys, *arguments("restore", network), "--prove")
    sets = [result[key] for key in ("faulted_buses", "affected_buses", "tripped_branches")]
    assert sets == [["2"], ["3"], ["a"]]
    restoring, isolating = result["plans"]
    assert (restoring["open_branches"], restoring["cost"]["total"]) == (["b", "c"], 3)
    assert isolating["cost"]["total"] == pytest.approx(2 * abs(300 + 90j) + 2)
    assert 2 <= result["lower_bound"] <= 3


@pytest.mark.parametrize("out", ["copy", "copy.xlsx"])
def test_a_converted_network_has_the_same_flow(capsys, network, tmp_path, out):
    printed(capsys, "convert", network, str(tmp_path / out))
    before, after = (printed(capsys, "flow", path) for path in (network, str(tmp_path / out)))
    assert (before["cost"], before["buses"]) == (after["cost"], after["buses"])


@pytest.mark.parametrize("command", FLAGS)
@pytest.mark.parametrize("wrong", ["--load-factor -1", "--v-min 2", "--seed x", "--unknown", ""])
def test_bad_input_exits_with_2_and_one_message(capsys, network, tmp_path, command, wrong):
    if not wrong:
        (tmp_path / "sources.csv").write_text("bus\nnowhere")
    assert main([*arguments(command, network), *wrong.split(), "--json"]) == 2
    out, error = capsys.readouterr()
    assert not out and error.startswith("reconfig: ") and error.count("\n") == 1


def test_no_subcommand_loads_qt(network, tmp_path):
    runs = [arguments(command, network) for command in FLAGS]
    runs.append(["convert", network, str(tmp_path / "copy.xlsx")])
    script = (
        "import sys; from reconfig_desktop.cli.main import main\n"
        f"assert not any(main(words) for words in {runs!r})\n"
        "assert not {'PySide6', 'pyqtgraph'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"") and done.stdout


def test_an_account_with_no_name_can_keep_an_incident(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("getpass.getuser", lambda: {}["uid"])
    path = str(tmp_path / "study.reconfig")
    assert main(["convert", "civanlar-16", path]) == 0
    capsys.readouterr()
    assert main(["incident", path, "--fault-bus", "9", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["log"][0]["operator"] == "?"
