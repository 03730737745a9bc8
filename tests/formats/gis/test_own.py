"""Our own GeoPackage and GeoJSON read back as they were."""

import json
import re
import sqlite3
import warnings
from contextlib import closing
from xml.etree import ElementTree

import numpy as np
import pytest
from pyogrio import list_layers, read_info

import core
from core.formats.load import import_network, load_network
from core.formats.save import save_network
from core.network.build import to_tables
from reconfig_desktop.cli.main import main
from tests.formats.gis.support import feeds, imported, two_feeders, write_layers
from tests.formats.gis.test_files import BRAZILIAN, brazilian
from tests.formats.gis.test_joining import NORMAL, check_two_feeders
from tests.formats.support import cells, refusal, told, write_folder
from tests.formats.utility_files import bdgd_layers, write_bdgd


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson"])
def test_a_per_phase_network_with_profiles_reads_back(tmp_path, suffix):
    network = load_network(write_bdgd(tmp_path / "b.gdb", bdgd_layers()))
    save_network(network, path := tmp_path / f"n{suffix}")
    read = import_network(path)
    assert read.network.per_phase and cells(read.network) == cells(network)
    assert read.network.profiles.names == network.profiles.names
    assert np.array_equal(read.network.profiles.factors, network.profiles.factors)
    assert not read.report.differences


def test_a_network_with_no_places_and_awkward_columns_reads_back(tmp_path):
    buses = "id,kv,p_kw,q_kvar,fid,Note,note\n1,13.8,0,0,7,a,b\n2,13.8,5,1,7,,\n3,13.8,7,2,x,,ç\n"
    network = load_network(write_folder(tmp_path / "n", buses=buses))
    save_network(network, tmp_path / "n.gpkg")
    again = load_network(tmp_path / "n.gpkg")
    assert cells(again, extras=False) == cells(network, extras=False)
    assert list(again.extras["buses"].values()) == list(network.extras["buses"].values())


def test_the_package_has_styled_layers_and_takes_an_edit(tmp_path):
    save_network(imported(tmp_path, two_feeders()).network, path := tmp_path / "out.gpkg")
    layers = dict(list_layers(path).tolist())
    assert (layers["branches"], layers["switches"]) == ("LineString", "Point")
    about = read_info(path, layer="buses")
    assert about["crs"] == "EPSG:4326" and about["total_bounds"][0] == pytest.approx(-52.01)
    with closing(sqlite3.connect(path)) as base, base:
        styles = dict(base.execute("SELECT f_table_name, styleQML FROM layer_styles"))
        for (name,) in base.execute(
            "SELECT name FROM sqlite_master WHERE type='trigger'"
        ).fetchall():
            base.execute(f'DROP TRIGGER "{name}"')  # They call functions that only GDAL has.
        base.execute("UPDATE switches SET state = 'open' WHERE id = 'F'")
    assert len(ElementTree.fromstring(styles["switches"]).findall(".//rule")) == 2
    assert feeds(load_network(path)) == NORMAL | {"a": None}


def edited(tmp_path, change):
    save_network(imported(tmp_path, two_feeders()).network, path := tmp_path / "out.geojson")
    change(whole := json.loads(path.read_bytes()))
    path.write_text(json.dumps(whole, indent=1, sort_keys=True))
    return path


def test_edited_features_win_over_the_tables_that_geojson_carries(tmp_path):
    def open_fuse(whole):
        properties = (feature["properties"] for feature in whole["features"])
        next(each for each in properties if each["id"] == "F")["closed"] = False

    read = import_network(edited(tmp_path, open_fuse))
    assert feeds(read.network) == NORMAL | {"a": None} and "were changed" in told(read)


def test_geojson_without_tables_or_impedances_needs_only_those(tmp_path):
    def as_released(whole):
        del whole["reconfig"]
        for feature in whole["features"]:
            feature["properties"] = {
                k: v for k, v in feature["properties"].items() if "ohm" not in k
            }

    path = edited(tmp_path, as_released)
    assert re.findall(r'--answer "(\S+)=\?', refusal(path)) == ["branch.r_ohm", "branch.x_ohm"]
    read = import_network(path, {"branch.r_ohm": "0.5", "branch.x_ohm": "0.4"})
    check_two_feeders(read.network)
    assert read.network.branches.r_ohm.sum() == pytest.approx(
        0.5 * (2.7 + 0.728), rel=1e-3
    )  # Straight.
    assert not read.report.unread


def test_an_order_is_exported_as_a_geopackage(tmp_path):
    from pyogrio.raw import read

    save_network(imported(tmp_path, two_feeders()).network, path := tmp_path / "n.gpkg")
    out = tmp_path / "plan.gpkg"
    assert main(["restore", str(path), "--fault-bus", "w1/w2", "--export", str(out)]) == 0
    _, _, _, (ids, closed) = read(out, layer="switch", columns=["id", "closed"])
    assert set(ids[~closed]) == {"BW", "MID", "F"}
    check_two_feeders(load_network(out))  # Its state before the order.
    assert main(["convert", str(path), str(path), "--overwrite"]) == 2
    restore = ["restore", str(path), "--fault-bus", "w1/w2", "--export"]
    for name in ("plan.gpkg", "plan.geojson", "plan.geojson"):  # An older order is replaced.
        assert main([*restore, str(tmp_path / name)]) == 0
    assert main([*restore, str(tmp_path / "0.gpkg")]) == 2  # The utility's own layers are not.


def test_edits_are_carried_into_next_years_layers(tmp_path):
    layers, study = brazilian(), tmp_path / "old.reconfig"
    answers = [f"--answer={key}={value}" for key, value in BRAZILIAN.items()]
    assert main(["convert", str(write_layers(tmp_path / "a", layers)), str(study), *answers]) == 0
    tables = to_tables(network := load_network(study))
    tables["buses"].columns["priority"][network.buses.index["c"]] = 5.0
    save_network(
        network.with_tables({"buses": tables["buses"].columns}), tmp_path / "edited.reconfig"
    )
    layers["Rede_MT"].reverse()
    layers["Cargas"][0]["MW"] = 0.3
    paths = write_layers(tmp_path / "b", layers), tmp_path / "new.reconfig"
    assert (
        main(["convert", *map(str, paths), "--keep-edits", str(tmp_path / "edited.reconfig")]) == 0
    )
    buses = load_network(paths[1]).buses
    assert (buses.priority[buses.index["c"]], buses.p_kw.sum()) == (5, 900)


def saved_again(path, out, layers=None):
    """As a GIS saves it: the features alone, through GDAL."""
    from pyogrio.raw import read, write

    for name in layers or [None]:
        meta, _, shapes, arrays = read(path, layer=name)
        file = out / f"{name}.shp" if name else out
        more = {"crs": meta["crs"], "geometry_type": meta["geometry_type"]}
        with warnings.catch_warnings(action="ignore"):
            write(str(file), shapes, arrays, meta["fields"], **more)
    return out


def with_more_columns(tmp_path):
    tables = imported(tmp_path, two_feeders()).network.tables()
    for table, column, cell in (
        ("sources", "v_pu", 1.04),
        ("sources", "max_kva", 900.0),
        ("branches", "b_us", 40.0),
        ("buses", "priority", 3.0),
        ("switches", "never_trips", "yes"),
    ):
        tables[table][column] = [cell] * len(tables[table][column])
    return core.network_from_tables(tables)


@pytest.mark.parametrize("name", ["again.geojson", "again.gpkg", "shapefiles"])
def test_a_map_that_a_gis_saved_again_gives_the_same_network(tmp_path, name):
    network = with_more_columns(tmp_path)
    if "." in name:
        save_network(network, path := tmp_path / "out.geojson")
        read = import_network(saved_again(path, tmp_path / name))
        assert "only its features" in told(read) and not read.report.unread
    else:
        save_network(network, path := tmp_path / "out.gpkg")
        (tmp_path / name).mkdir()
        layers = "buses", "branches", "switches", "sources"
        read = import_network(saved_again(path, tmp_path / name, layers))
    check_two_feeders(again := read.network)
    assert core.flow(again).loss_kw == pytest.approx(core.flow(network).loss_kw, rel=1e-9)
    assert set(again.sources.max_kva) == {900} and set(again.buses.priority) == {3}
    assert set(again.tables()["switches"]["never_trips"]) == {"yes"}


def test_a_branch_that_was_opened_without_its_switch_is_reported(tmp_path):
    def open_branch(whole):
        properties = (feature["properties"] for feature in whole["features"])
        next(each for each in properties if each["id"] == "spur.2")["closed"] = False

    read = import_network(edited(tmp_path, open_branch))
    assert "which were followed: spur.2." in " ".join(read.report.differences)


def test_switches_at_both_ends_of_a_branch_survive_a_gis(tmp_path):
    tables = load_network("baran-wu-33").tables()
    tables["buses"]["longitude"] = [-50 + row / 1000 for row in range(33)]
    tables["buses"]["latitude"] = [-20 + row % 5 / 1000 for row in range(33)]
    save_network(network := core.network_from_tables(tables), path := tmp_path / "out.geojson")
    again = load_network(saved_again(path, tmp_path / "again.geojson"))
    columns = "id", "state", "switch", "switch_at", "remote"
    one, other = (
        set(zip(*map(each.tables()["branches"].get, columns), strict=True))
        for each in (network, again)
    )
    assert one == other
