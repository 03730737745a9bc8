import json
from itertools import combinations

import numpy as np
import pytest

import core
from core.network.schema import FUSE
from reconfig_desktop.cli.main import main
from tests.reliability.networks import ring, small


def enumerated(network, units, key):
    devices = network.devices
    manual = devices.ids(network.movable() & ~devices.remote & (devices.kind != FUSE))
    return {
        choice: core.reliability(network.with_remote(choice), workers=1).to_json()[key]
        for choice in combinations(manual, min(units, len(manual)))
    }


@pytest.mark.parametrize(("seed", "objective"), [(2, "saidi"), (4, "ens")])
def test_the_choice_is_that_of_enumeration(seed, objective, monkeypatch):
    network, key = small(seed, 7), {"saidi": "saidi_h", "ens": "ens_kwh"}[objective]
    every = enumerated(network, 2, key)
    for exhaustive in (True, False):
        monkeypatch.setattr(
            "core.reliability_indices.automation.search.MOST_CHOICES", 999 * exhaustive
        )
        found = core.automate(network, units=2, objective=objective, workers=1).to_json()
        best = found["solutions"][0]
        assert found["exhaustive"] == exhaustive
        assert best[key] == pytest.approx(min(every.values())) == every[tuple(best["devices"])]
        assert best[key] < found["base"][key]


def test_the_curve_and_the_pay_back(tmp_path, capsys):
    """sw saves a and c 29 minutes after ab, and b 29 after sa. The tie then saves b 29 more."""
    core.save_network(ring(), tmp_path / "ring")
    price = ["--device-price", "1000", "--energy-value", "2", "--short-minutes", "0"]
    assert main(["automate", str(tmp_path / "ring"), "--units", "2", *price, "--json"]) == 0
    curve = json.loads(capsys.readouterr().out)["curve"]
    assert [each["devices"] for each in curve] == [[], ["sw"], ["sw", "tie"]]
    saved_kwh = np.array([0.1 * 500 + 0.2 * 300, 0.2 * 300]) * 29 / 60
    assert -np.diff([each["ens_kwh"] for each in curve]) == pytest.approx(saved_kwh)
    assert curve[2]["payback_years"] == pytest.approx(2000 / (2 * saved_kwh.sum()))


def test_a_new_switch_goes_where_it_gains_most():
    no_switch = "id,branch,end,kind,state\ncb,sa,from,breaker,closed\ncb2,sd,from,breaker,closed"
    network = ring(switches=f"{no_switch}\ntie,db,to,load_break,open")
    found = core.automate(network, workers=1).to_json()
    assert found["solutions"] == [] and "No device is manual" in found["notes"][0]
    every = {
        name: core.reliability(network.with_new_switch(name, "a"), workers=1).to_json()["saidi_h"]
        for name in ("ab", "ac")
    }
    assert {p["branch"]: p["saidi_h"] for p in found["places"]} == pytest.approx(every)
    assert found["places"][0]["branch"] == min(every, key=every.get)


@pytest.mark.parametrize("seed", [2, 4])
def test_trials_that_only_make_new_orders_find_the_same_choice(seed, monkeypatch):
    """That is how a large network is tried."""
    network, package = small(seed, 7), "core.reliability_indices.automation"
    monkeypatch.setattr(f"{package}.search.MOST_CHOICES", 0)
    searched = core.automate(network, units=2, workers=1).to_json()
    monkeypatch.setattr(f"{package}.trials.MOST_SEARCHED_BUSES", 0)
    best = core.automate(network, units=2, workers=1).to_json()["solutions"][0]
    adopted = core.reliability(network.with_remote(best["devices"]), workers=1).to_json()
    assert best["saidi_h"] == pytest.approx(adopted["saidi_h"])
    assert best["saidi_h"] == pytest.approx(searched["solutions"][0]["saidi_h"])
