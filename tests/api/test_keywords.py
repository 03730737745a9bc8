"""Every flag is a keyword, and a wrong keyword or type gets a message that helps."""

import argparse
import inspect
import os
import pydoc
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import core
from reconfig_desktop.cli.main import _parser, commands, main

(_SUBCOMMANDS,) = (
    a for a in _parser(commands())._actions if isinstance(a, argparse._SubParsersAction)
)
PARSERS = {n: p for n, p in _SUBCOMMANDS.choices.items() if n not in ("convert", "incident")}


@pytest.fixture(scope="module")
def network():
    return core.load_network("civanlar-16")


@pytest.mark.parametrize("name", PARSERS)
def test_each_subcommand_is_a_function_and_each_flag_a_keyword(name):
    function = getattr(core, name.replace("-", "_"))
    parameters, manual = (
        inspect.signature(function).parameters,
        pydoc.render_doc(function, renderer=pydoc.plaintext),
    )
    flags = [flag for action in PARSERS[name]._actions for flag in action.option_strings]
    keywords = [flag[2:].replace("-", "_") for flag in flags if flag not in ("-h", "--help")]
    assert len(keywords) > 15
    assert [each for each in keywords if each not in parameters] == []
    assert [each for each in keywords if f"\n    {each}" not in manual] == []
    with pytest.raises(core.KeywordError, match="no keyword 'none_such'"):  # The last one alone.
        function("civanlar-16", **dict.fromkeys(keywords), none_such=1)


def test_the_help_gives_units_and_defaults():
    assert "v_min : float, in pu, default 0.93" in core.restore.__doc__
    assert inspect.signature(core.restore).parameters["stale_minutes"].default == 15


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"fault_buses": "9"}, "Did you mean 'fault_bus'"),
        ({"vmin": 0.9}, "Did you mean 'v_min'"),
        ({"fault": "9"}, "'fault_bus', 'fault_branch'"),
        ({"units": 2}, "belongs to core.automate, core.place_dg"),
        ({"v_min": "0,9"}, "v_min must be a number. It was given str '0,9'"),
        ({"lock": {"7": False}}, "lock must be a list of ids"),
        ({"v_min": True}, "v_min must be a number"),
        ({"balanced": "no"}, "balanced must be True or False"),
        ({"max_operations": 2.5}, "max_operations must be a whole number"),
        ({"fault_bus": [None]}, "fault_bus must be a list of ids"),
        ({"fault_bus": [float("nan")]}, "fault_bus must be a list of ids"),
        ({"fault_bus": pd.DataFrame({"9": [1]})}, "fault_bus must be a list of ids"),
        ({"export": 3}, "export must be a path"),
        ({"at": 19}, "at must be a time"),
        ({"monitor": print}, "monitor must be core.Monitor"),
        ({"demand_response": True, "no_demand_response": True}, "given twice"),
    ],
)
def test_a_wrong_keyword_or_type_is_named(network, keywords, message):
    with pytest.raises(TypeError, match=message) as raised:
        core.restore(network, **keywords)
    assert isinstance(raised.value, core.InputError)


def test_what_is_no_network_is_named(network):
    with pytest.raises(core.KeywordError, match="network_from_tables"):
        core.flow(network.tables())
    with pytest.raises(core.KeywordError, match=r"network must be core\.Network"):
        core.save_network("copy.xlsx", network)
    with pytest.raises(core.InputError, match="one of en, pt_BR"):
        core.flow(network, language="xx")


def test_values_may_come_from_numpy_and_pandas(network, tmp_path):
    core.save_network(network, tmp_path / "copy.xlsx")
    for open_ids in ("7,8,16", [7, 8, 16], np.array([7.0, 8, 16]), pd.Series(["7", "8", "16"])):
        found = core.flow(
            tmp_path / "copy.xlsx", open=open_ids, balanced=np.True_, seed=np.int64(1)
        )
        assert found.loss_kw == pytest.approx(466.127, abs=1e-3)
    assert core.restore(network, fault_bus=9, effort=np.float32(0.02)).faulted_buses == ["9"]
    at = datetime(2025, 1, 31, 19, 0)
    evening = core.flow("valley-phases", at="19:00").loss_kw
    assert (
        core.flow("valley-phases", at=at).loss_kw
        == evening
        == core.flow("valley-phases", at=at.time()).loss_kw
    )


def test_profiles_are_taken_with_a_network_as_with_a_path(network, tmp_path):
    (path := tmp_path / "hours.csv").write_text("time,9\n00:00,0.5\n12:00,1\n")
    found = [
        core.flow(each, profiles=path, at="06:00").loss_kw for each in (network, "civanlar-16")
    ]
    assert found[0] == found[1] < core.flow(network).loss_kw


def test_values_may_be_spelt_as_in_a_terminal(network, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    core.save_network(network, "~/copy.xlsx")
    found = core.flow("~/copy.xlsx", load_factor="1.1", seed="2", export="~/flow.csv")
    assert found.loss_kw == pytest.approx(core.flow(network, load_factor=np.array(1.1)).loss_kw)
    assert (tmp_path / "flow.csv").is_file()
    at = np.datetime64("2025-01-31T19:00", "ns")
    assert (
        core.flow("valley-phases", at=at).loss_kw == core.flow("valley-phases", at="19:00").loss_kw
    )


def test_a_snapshot_and_profiles_may_be_data_frames(network):
    snapshot = pd.DataFrame({"id": [7, 1], "state": ["open", None], "p_kw": [None, 1234.567]})
    assert (
        core.flow(network, snapshot=snapshot[:1]).loss_kw == core.flow(network, now_open=7).loss_kw
    )
    measured = core.flow("baran-wu-33", snapshot=snapshot[1:].set_index("id"))
    assert measured.feeders[0].i_a == pytest.approx(1234.567 / 12.66 / 3**0.5 / 0.85, rel=0.02)
    hours = pd.DataFrame({"9": [0.125, 1.0]}, pd.date_range("2025-01-01", periods=2, freq="12h"))
    buses = network.frames()["buses"].set_index("id")
    buses.loc["9", ["p_kw", "q_kvar"]] *= 0.125
    assert core.flow(network, profiles=hours, at="2025-01-01T06:00").loss_kw == pytest.approx(
        core.flow(network.with_tables(buses=buses)).loss_kw
    )


def test_an_error_that_names_flags_gives_their_keywords(network):
    with pytest.raises(core.InputError) as raised:
        core.restore(network)
    assert raised.value.__notes__ == ["In Python, write fault_bus=, fault_branch="]


def test_the_values_of_a_change_are_checked_as_keywords_are(network):
    with pytest.raises(core.KeywordError, match=r"NewTie\.length_km must be a number"):
        network.with_changes(core.NewTie("4", "12", length_km="far"))
    with pytest.raises(core.KeywordError, match=r"NewTie\.remote must be True or False"):
        core.compare(network, variants={"a": core.NewTie("4", "12", length_km=1, remote="no")})
    types = [{"id": 336, "r_ohm_per_km": 0.1, "x_ohm_per_km": 0.2}]
    branches = network.frames()["branches"].assign(length_km=2.0)
    built = network.with_tables(conductor_types=types, branches=branches).with_changes(
        core.Reconductor(336, branches="12")
    )
    assert built.frames()["branches"].query("conductor_type == '336'").id.tolist() == ["12"]
    misfit = core.compare(network, variants={"a": core.NewTie(4, 99, length_km=1)}, effort=0.01)
    assert "a: civanlar-16 has no bus '99'" in repr(misfit)


def test_one_variant_needs_no_list_and_a_frames_index_may_hold_its_ids(network):
    variant = core.Variant("a", [core.NewTie(4, 12, length_km=1)])
    with pytest.raises(core.InputError, match="changes by name"):
        core.compare(network, variants=variant.changes[0])
    assert [v.name for v in core.compare(network, variants=variant, effort=0.01).variants] == ["a"]
    damage = pd.DataFrame({"bus": [9], "repair_hours": [2]}).set_index("bus")
    assert core.storm(network, damage=damage, crews=1, effort=0.01).tables()["repairs"]["id"] == [
        "9"
    ]


def test_the_command_gives_its_version(capsys):
    with pytest.raises(SystemExit) as ended:
        main(["--version"])
    assert ended.value.code == 0 and capsys.readouterr().out.startswith("Reconfig")


def test_importing_loads_little_and_nothing_needs_pandas():
    script = """if True:
        import sys
        import core
        assert not {"numpy", "PySide6", "core.api"} & {*sys.modules}
        sys.modules["pandas"] = None
        network = core.network_from_tables(core.load_network("civanlar-16").tables())
        result = core.flow(network)
        assert len(result.tables()["buses"]["id"]) == len(network.buses) and result._repr_html_()
        result.diagram()
        assert "PySide6" not in sys.modules
        try:
            result.frames()
        except core.ReconfigError as error:
            print(error)
        assert result.diagram().to_png().startswith(b"\\x89PNG")
    """
    root = Path(core.__file__).parent
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {name: value for name, value in os.environ.items() if name not in hidden}
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=root.parent, env=env
    )
    assert done.returncode == 0 and "needs pandas" in done.stdout, done.stderr
    assert (root / "py.typed").is_file()
