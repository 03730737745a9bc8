"""What is joined, what is left apart, and what is said about both."""

import json
import math
import random

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core.formats.load import import_network
from core.network.topology import meshes
from reconfig_desktop.cli.main import main
from tests.formats.gis.support import (
    assumed,
    feeds,
    imported,
    line,
    load,
    loops,
    point,
    source,
    switch,
    two_feeders,
    write_layers,
)
from tests.formats.support import told

BUSES = [
    "East",
    "F/spur",
    "MID/w2",
    "West",
    "a",
    "b",
    "c",
    "e1/e2",
    "e2/w2",
    "e3/over",
    "spur/w1",
    "w1/w2",
]
NORMAL = {"a": "West", "b": "West", "c": "East"}


def check_two_feeders(network):
    assert (feeds(network), loops(network)) == (NORMAL, 0)
    for name, off in {"BW": "ab", "BE": "c", "MID": "b", "F": "a"}.items():
        assert feeds(network, [name]) == NORMAL | dict.fromkeys(off)


def test_tees_are_joined_crossings_are_not_and_switches_split_lines(tmp_path):
    read = imported(tmp_path, two_feeders())
    check_two_feeders(read.network)
    assert not read.network.guesses and not read.report.unread and not read.report.differences
    assert read.network.branches.r_ohm.sum() == pytest.approx(0.5 * 3.6, rel=1e-5)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    st.integers(0, 10**6),
    st.sampled_from([0, 0.05, 0.3]),
    st.lists(
        st.sampled_from(["EPSG:4326", "EPSG:3857", "EPSG:31982", "EPSG:2277"]),
        min_size=4,
        max_size=4,
    ),
)
def test_jitter_reversal_order_and_projection_change_nothing(
    tmp_path_factory, seed, jitter, systems
):
    folder, chance, layers = tmp_path_factory.mktemp("gis"), random.Random(seed), two_feeders()
    noise = np.random.default_rng(seed)
    for rows in layers.values():
        chance.shuffle(rows)
        for row in rows:
            shape = shapely.reverse(row["shape"]) if chance.random() < 0.5 else row["shape"]
            row["shape"] = shapely.transform(
                shape, lambda xy: xy + noise.uniform(-jitter, jitter, xy.shape)
            )
    crs = dict(zip(layers, systems, strict=True))
    network = import_network(write_layers(folder / "n.gpkg", layers, crs)).network
    check_two_feeders(network)
    assert sorted(network.buses.id) == BUSES
    assert network.branches.r_ohm.sum() == pytest.approx(1.8, abs=1e-4 + 0.01 * jitter)


def chain(gap_m):
    lines = [line("A", (0, 0), (100, 0)), line("B", (100 + gap_m, 0), (200, 0))]
    switches = [switch("S", 0, 0, kind="breaker")]
    return {
        "lines": lines,
        "switches": switches,
        "sources": [source("G", 0, 0)],
        "loads": [load("b", 200, 0)],
    }


def test_a_gap_is_joined_within_the_distance_and_is_a_near_miss_beyond_it(tmp_path):
    read = imported(tmp_path, chain(0.6))
    assert feeds(read.network) == {"b": "G"} and "A – B (0.60 m)" in told(read)
    assert "joined to these, as was taken: A." in assumed(read.network)["B"]
    read = imported(tmp_path, chain(0.6), join_m="0.5")
    assert feeds(read.network) == {"b": None} and "left apart" in told(read)
    assert assumed(read.network)["S"].endswith("also fed by: B.")


def test_an_order_repeats_a_near_miss_that_may_feed_its_work_zone(tmp_path, capsys):
    layers = two_feeders()
    layers["lines"].append(line("near", (800, -200), (500, -200), (500, -2)))
    path = write_layers(tmp_path / "n.gpkg", layers)
    assert main(["restore", str(path), "--fault-branch", "w2.1", "--json"]) == 0
    steps = json.loads(capsys.readouterr().out)["plans"][0]["steps"]
    assert [s["device"] for s in steps if s["action"] == "close"] == ["TIE"]
    assert any(
        "also fed by: near" in str(s.get("assumed")) for s in steps if s.get("device") == "MID"
    )


def test_a_gap_between_two_sources_is_an_open_point_unless_answered(tmp_path):
    layers = chain(0.5)
    layers["sources"].append(source("H", 200, 0))
    assert loops(imported(tmp_path, layers).network) == 0
    assert "left apart" in assumed(imported(tmp_path, layers).network)["A"]
    joined = imported(tmp_path, layers, loops="joined").network
    assert loops(joined) == 1 and "closed loop" in assumed(joined)["S"]


@pytest.mark.parametrize("length_m", [0.0, 0.1, 0.5, 1.5])
@pytest.mark.parametrize("slip_m", [0.0, 0.3])
def test_a_short_line_does_not_bypass_its_open_switch(tmp_path, length_m, slip_m):
    layers = chain(length_m)
    layers["lines"].append(line("short", (100, slip_m), (100 + length_m, slip_m)))
    layers["switches"].append(switch("O", 100 + length_m / 2, slip_m, "open"))
    assert feeds(imported(tmp_path, layers).network) == {"b": None}
    layers["switches"][-1]["state"] = "closed"
    network = imported(tmp_path, layers).network
    assert (feeds(network), feeds(network, ["O"]), loops(network)) == ({"b": "G"}, {"b": None}, 0)


@pytest.mark.parametrize("length_m", [0.0, 0.4])
def test_a_short_line_that_is_open_stays_open(tmp_path, length_m):
    layers = chain(length_m)
    layers["lines"].append(line("short", (100, 0), (100 + length_m, 0), state="open"))
    assert feeds(imported(tmp_path, layers).network) == {"b": None}


def three_ways(**cells):
    """West's line goes straight on to the load `x`, and East's comes in from the side."""
    return {
        "lines": [
            line("w", (0, 0), (100, 0)),
            line("on", (100, 0), (200, 0)),
            line("e", (100, 100), (100, 0)),
        ],
        "sources": [source("West", 0, 0), source("East", 100, 100)],
        "switches": [switch("T", 100, 0, "open", **cells)],
        "loads": [load("x", 200, 0)],
    }


def test_an_open_switch_where_three_lines_meet_parts_the_feeders(tmp_path):
    network = imported(tmp_path, three_ways()).network
    assert (feeds(network), loops(network)) == ({"x": "West"}, 0)
    assert assumed(network)["T"].endswith("it was put on: e.")
    network = imported(tmp_path, three_ways(line="w")).network
    assert feeds(network) == {"x": "East"} and "T" not in assumed(network)
    layers = three_ways()
    for row, feeder in zip(layers["lines"], "WEE", strict=True):
        row["feeder"] = feeder
    network = imported(tmp_path, layers).network
    assert (feeds(network), loops(network)) == ({"x": "East"}, 0)
    assert "T" in network.devices.id


def test_a_closed_fuse_at_a_tee_is_on_the_spur(tmp_path):
    layers = two_feeders()
    layers["switches"][-1] = switch("F", 200, 0, kind="fuse")
    network = imported(tmp_path, layers).network
    check_two_feeders(network)
    assert list(assumed(network)) == ["F"]


def double_circuit(offset_m, one, other):
    spans = [(x, x + 50) for x in range(100, 300, 50)]
    lines = [line(f"a{x}", (x, 0), (to, 0), **one) for x, to in spans]
    lines += [line(f"b{x}", (x, offset_m), (to, offset_m), **other) for x, to in spans]
    lines += [line("a", (0, -50), (100, 0), **one), line("b", (0, 50), (100, offset_m), **other)]
    lines += [
        line("ax", (300, 0), (400, -50), **one),
        line("bx", (300, offset_m), (400, 50), **other),
    ]
    sources = [source("A", 0, -50), source("B", 0, 50, kv=other.get("kv", 13.8))]
    switches = [switch("SA", 0, -50), switch("SB", 0, 50)]
    loads = [load("la", 400, -50), load("lb", 400, 50)]
    return {"lines": lines, "sources": sources, "switches": switches, "loads": loads}


@pytest.mark.parametrize(
    "layers",
    [
        double_circuit(0, {"kv": 13.8}, {"kv": 34.5}),
        double_circuit(0, {"feeder": "1"}, {"feeder": "2"}),
        double_circuit(0.4, {}, {}),
    ],
)
def test_circuits_on_the_same_poles_are_not_welded(tmp_path, layers):
    network = imported(
        tmp_path, layers, **{"lines.feeder": "feeder" if "feeder" in layers["lines"][0] else "none"}
    ).network
    assert (feeds(network), loops(network)) == ({"la": "A", "lb": "B"}, 0)
    layers["switches"][1]["state"] = "open"  # Nor is a dead one.
    assert (
        feeds(
            imported(
                tmp_path,
                layers,
                **{"lines.feeder": "feeder" if "feeder" in layers["lines"][0] else "none"},
            ).network
        )["lb"]
        is None
    )
    layers["switches"][1]["state"] = "closed"


def test_circuits_that_nothing_tells_apart_are_asked_about_and_marked(tmp_path):
    layers = double_circuit(0, {}, {})
    with pytest.raises(Exception, match=r"lines\.feeder"):
        imported(tmp_path, layers)
    network = imported(tmp_path, layers, **{"lines.feeder": "none"}).network
    assert "separate circuit" in assumed(network)["a150"]


def test_named_nodes_win_over_the_map_whichever_way_a_line_is_drawn(tmp_path):
    layers = {
        "lines": [
            line("A", (100, 0), (0, 0), from_bus=1, to_bus=2),
            line("B", (130, 0), (200, 0), from_bus=2, to_bus=3),
            line("C", (200, 0), (300, 0), from_bus=4, to_bus=5),
            line("D", (0, 0), (1, 1), from_bus=3, to_bus=6, length_km=2) | {"shape": None},
        ],
        "sources": [source("G", 0, 0)],
        "loads": [load("x", 300, 0), load("y", 0, 0, bus=6)],
    }
    read = imported(tmp_path, layers, switches="given")
    assert feeds(read.network) == {"5": None, "6": "1"}
    assert "B – C" in told(read)
    assert read.network.branches.r_ohm[read.network.branches.index["D"]] == 1


def test_transformers_join_levels_and_take_their_customers(tmp_path):
    layers = {
        "lines": [line("mv", (0, 0), (500, 0), kv=13.8), line("lv", (250, 0), (400, 0), kv=0.38)],
        "sources": [source("G", 0, 0, kv=69.0)],
        "transformers": [
            point("main", 0, 0, max_kva=10_000.0, kv=69.0, secondary_kv=13.8, z_pct=8.0),
            point("T1", 250, 0, max_kva=150.0, kv=13.8, secondary_kv=0.38),
            point("T2", 500, 0, max_kva=75.0, kv=13.8, secondary_kv=0.38),
        ],
        "loads": [
            load("shop", 400, 0, 30.0),
            load("farm", 540, 30, 10.0),
            load("far", 5e3, 0, 7.0),
        ],
        "capacitors": [point("C", 100, 0, kvar=300.0)],
        "generators": [point("PV", 400, 0, max_kva=20.0)],
    }
    read = imported(tmp_path, layers, switches="given")
    buses, branches = read.network.buses, read.network.branches
    assert feeds(read.network) == {"shop": "G", "T2": "G"} and not loops(read.network)
    kv = {name: buses.kv[buses.index[name]] for name in ("G", "C", "shop", "T2")}
    assert kv == {"G": 69, "C": 13.8, "shop": 0.38, "T2": 0.38}
    main_unit = branches.index["main"]
    assert math.hypot(branches.r_ohm[main_unit], branches.x_ohm[main_unit]) == pytest.approx(38.088)
    assert "Load: 47 kW in the file, 40 kW read, and 7 kW left out." in read.report.read
    assert buses.ids(read.network.generators.bus) == ["shop"] and buses.shunt_kvar.sum() == 300


def test_a_source_in_its_yard_feeds_every_line_that_leaves_it(tmp_path):
    lines = [line("A", (20, 0), (80, 0)), line("B", (0, 25), (0, 400))]
    layers = {"lines": lines, "sources": [source("G", 0, 0)]}
    network = imported(tmp_path, layers | {"loads": [load("a", 80, 0), load("b", 0, 400)]}).network
    assert (feeds(network), loops(network)) == ({"a": "G", "b": "G"}, 0)
    assert "drawn off the lines" in assumed(network)["G"]
    layers |= {"loads": [load("a", 80, 0)], "switches": [switch("O", 30, 0, "open")]}
    assert feeds(imported(tmp_path, layers).network) == {"a": None}


def test_odd_geometry_and_repeated_features_are_accounted_for(tmp_path):
    layers = two_feeders()
    lines = layers["lines"]
    lines[0]["shape"] = shapely.force_3d(lines[0]["shape"], 700)
    lines[1]["shape"] = shapely.MultiLineString([[(1000, 0), (700, 0)], [(400, 0), (700, 0)]])
    lines += [dict(lines[2]), lines[3] | {"id": "null", "shape": None}]
    lines += [lines[3] | {"id": "empty", "shape": shapely.LineString()}]
    lines += [line("e1", (1800, 0), (1800, 90))]
    layers["switches"] += [switch("lost", 1900, 40, "open"), dict(layers["switches"][2])]
    read = imported(tmp_path, layers)
    check_two_feeders(read.network)
    for text in ("no length: empty, null.", "repeat another", "e1 #2", "geometry: lost."):
        assert text in told(read)
    assert assumed(read.network)["e1.1"].endswith("left out: lost.")


def test_an_open_switch_on_a_pole_with_equipment_is_that_equipments(tmp_path):
    layers = two_feeders()
    layers["switches"] += [switch("BY", 600, 0, "open"), switch("CAP", 100, 0, "open")]
    layers["switches"] += [switch("RB", 1700, 0, "open")]
    layers["capacitors"] = [point("C", 100, 0, kvar=300.0), point("D", 1000, 0, kvar=150.0)]
    layers["regulators"] = [point("R", 1700, 0)]
    read = imported(tmp_path, layers)
    network = read.network
    check_two_feeders(network)  # TIE is on the pole of D, but a loop needs it.
    assert "BY (MID), CAP (C), RB (R)" in told(read)
    assert not meshes(network).supplied[network.buses.index["C"]]
    bypass, main_switch = (network.devices.branch[network.devices.index[n]] for n in ("BY", "MID"))
    assert network.branches.to_bus[bypass] == network.branches.to_bus[main_switch]


def test_an_open_switch_that_leaves_a_line_dead_is_named_and_can_be_answered(tmp_path):
    layers = two_feeders()
    layers["switches"].append(switch("X", 1700, 0, "open"))
    read = imported(tmp_path, layers)
    assert feeds(read.network)["c"] is None and "line_of.ID=none: " in told(read)
    assert "taken to be dead" in assumed(read.network)["X"]
    check_two_feeders(imported(tmp_path, layers, **{"line_of.X": "none"}).network)
