"""What is drawn near a switch or across a wide gap stays on its side, or reaches the order."""

import pytest

import core
from tests.formats.gis.support import (
    assumed,
    feeds,
    imported,
    line,
    load,
    point,
    switch,
    two_feeders,
)
from tests.formats.gis.test_joining import NORMAL, check_two_feeders
from tests.formats.support import told


def order(network, fault_branch):
    return core.restore(network, fault_branch=fault_branch).to_json()["plans"][0]["steps"]


@pytest.mark.parametrize(
    ("x", "before", "after"), [(590, "West", "West"), (610, "West", None), (990, "West", None)]
)
def test_a_point_off_the_line_keeps_its_side_of_a_switch(tmp_path, x, before, after):
    layers = two_feeders()
    layers["loads"] += [load("west", x, -30), load("east", 1010, -30)]
    network = imported(tmp_path, layers).network
    assert feeds(network) == NORMAL | {"west": before, "east": "East"}
    assert feeds(network, ["MID"])["west"] == after


def test_a_generator_on_a_switchs_pole_is_named_in_the_order(tmp_path):
    layers = two_feeders() | {"generators": [point("PV", 600.4, 0, max_kva=300.0)]}
    read = imported(tmp_path, layers)
    assert "either side: MID." in told(read)
    steps = [step for step in order(read.network, "w1.1") if step.get("device") == "MID"]
    assert "which side of it these are connected: PV" in str(steps[0]["assumed"])


def with_gap(tie_y):
    layers = two_feeders()
    layers["lines"][1] = line("w2", (400, 0), (994, 0))
    layers["lines"][4] = line("e2", (1500, 0), (1006, 0))
    layers["switches"][3] = switch("TIE", 1000, tie_y, "open")
    return layers


def test_a_switch_in_a_gap_left_for_its_symbol_joins_the_two_ends(tmp_path):
    network = imported(tmp_path, with_gap(0)).network
    check_two_feeders(network)
    assert assumed(network)["TIE"].endswith("put on: e2, w2.")
    assert ("tag", "TIE") in {(s["action"], s.get("device")) for s in order(network, "w2.3")}


def test_a_switch_that_is_left_out_between_two_feeders_may_feed_a_work_zone(tmp_path):
    read = imported(tmp_path, with_gap(20))
    assert "line_of.ID=LINE: TIE (" in told(read)
    assert any("also fed by: e2" in str(s.get("assumed")) for s in order(read.network, "w2.3"))


@pytest.mark.parametrize("dead", [((1800, -8), (1800, -300)), ((-50, 900), (500, 900))])
def test_a_line_with_no_supply_may_be_fed_across_its_narrowest_gap(tmp_path, dead):
    layers = two_feeders()
    layers["lines"] += [line("dead", *dead), line("long", (200, 300), (200, 860))]
    read = imported(tmp_path, layers)
    near, around = ("e1", "BE") if dead[0][0] > 0 else ("long", "F")
    assert f"dead – {near} (" in told(read)
    assert assumed(read.network)[around].endswith("also fed by: dead.")
