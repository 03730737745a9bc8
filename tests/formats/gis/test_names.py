"""Layers as utilities keep them: mixed, cut to ten letters, or with a name that misleads."""

import pytest
import shapely

from core.formats.load import import_network
from tests.formats.gis.support import (
    assumed,
    imported,
    line,
    point,
    two_feeders,
    write_layers,
)
from tests.formats.gis.test_files import pending
from tests.formats.gis.test_joining import check_two_feeders
from tests.formats.support import refusal, told


def renamed(rows, **names):
    return [{names.get(key, key): cell for key, cell in row.items()} for row in rows]


@pytest.mark.parametrize("by", ["type", "kind"])
def test_one_layer_is_split_by_the_attribute_that_names_each_features_kind(tmp_path, by):
    words = {"lines": "Line", "switches": "Switch", "sources": "Substation", "loads": "Load"}
    rows = [{by: words[name]} | row for name, own in two_feeders().items() for row in own]
    read = imported(tmp_path, {"network": rows})
    check_two_feeders(read.network)
    assert not read.report.unread


def test_mixed_points_with_no_such_attribute_are_split_by_what_they_fill(tmp_path):
    rows = [row for own in two_feeders().values() for row in own]
    path = write_layers(tmp_path / "n.gpkg", {"map": rows})
    roles = {"layer.map_points_state": "switches", "layer.map_points_p_kw": "loads"}
    assert pending(path, {"layer.map_points": "sources"}) == roles
    check_two_feeders(import_network(path, roles | {"layer.map_points": "sources"}).network)


def test_names_that_a_shapefile_cut_short_are_known(tmp_path):
    layers = two_feeders()
    layers = {
        "Rede_MT": renamed(layers["lines"], r_ohm_per_km="R_OHM_KM", x_ohm_per_km="X_OHM_KM"),
        "Schalter": renamed(layers["switches"], state="NORMAL_STATUS", kind="DEVICE_TYPE"),
        "ServicePoint": renamed(layers["loads"], p_kw="PEAK_KW", q_kvar="PEAK_KVAR"),
        "Umspannwerke": renamed(layers["sources"], kv="SPANNUNG"),
    }
    read = import_network(write_layers(tmp_path / "n", layers))
    check_two_feeders(read.network)
    assert read.network.buses.q_kvar.sum() == 175 and not read.report.unread


@pytest.mark.parametrize(("present", "normal"), [("state", "normal_state"), ("status", "POS_NOR")])
def test_a_present_position_is_not_taken_for_the_normal_one(tmp_path, present, normal):
    layers = two_feeders()
    layers["switches"] = [
        r | {present: "closed"} for r in renamed(layers["switches"], state=normal)
    ]
    assert pending(write_layers(tmp_path / "n.gpkg", layers)) == {"switches.state": normal}


@pytest.mark.parametrize(("name", "cell", "unit"), [("kv", 13800, "V"), ("length_km", 400, "m")])
def test_values_that_belie_the_unit_in_a_name_are_asked_about(tmp_path, name, cell, unit):
    layers = two_feeders()
    layers["lines"] = [row | {name: cell} for row in layers["lines"]]
    assert pending(write_layers(tmp_path / "n.gpkg", layers)) == {f"lines.{name}.unit": unit}


def test_ohms_and_lengths_that_disagree_with_the_map_are_reported(tmp_path):
    layers = two_feeders()
    layers["lines"] = renamed(layers["lines"], r_ohm_per_km="r_ohm", x_ohm_per_km="x_ohm")
    assert "lines.r_ohm.unit=ohm/km" in told(imported(tmp_path, layers))
    for row in layers["lines"]:
        row["length_km"] = row["r_ohm"] = row["shape"].length / 1000
    assert "were taken" not in told(imported(tmp_path, layers))
    assert "1.609 times" in told(imported(tmp_path, layers, **{"lines.length_km.unit": "mile"}))


def test_coordinates_far_outside_their_system_are_reported(tmp_path):
    layers = two_feeders()
    assert "far outside" not in told(imported(tmp_path, layers))
    path = write_layers(tmp_path / "local.gpkg", layers, None)
    assert "far outside" in told(import_network(path, {"crs": "EPSG:2277"}))


def test_attributes_that_are_answered_to_be_notes_mark_nothing(tmp_path):
    layers = two_feeders()
    layers["lines"] = [row | {"year": 1990, "derated": "yes"} for row in layers["lines"]]
    read = imported(tmp_path, layers, **{"lines.notes": "year"})
    assert list(read.report.unread) == ["lines.derated"]
    assert not assumed(imported(tmp_path, layers, **{"lines.notes": "year, derated"}).network)


def test_a_lines_ohms_do_not_change_when_the_map_grows(tmp_path):
    layers = two_feeders()
    before = imported(tmp_path, layers).network.branches
    layers["lines"].append(line("new", *((2000 + 200 * step, 0) for step in range(20))))
    after = imported(tmp_path, layers).network.branches
    assert [after.r_ohm[after.index[name]] for name in before.id] == before.r_ohm.tolist()


def test_layers_with_no_lines_or_with_a_lost_file_are_refused(tmp_path):
    areas = {"plots": [point("a", 0, 0) | {"shape": shapely.box(0, 0, 9, 9)}]}
    assert "has no lines" in refusal(write_layers(tmp_path / "n.gpkg", areas))
    (write_layers(tmp_path / "n", two_feeders()) / "switches.shp").unlink()
    assert "without switches.shp" in refusal(tmp_path / "n")
