"""The kinds of file, the questions about them, and what is never opened."""

import json
import re
import shutil
import sqlite3
from contextlib import closing

import pytest
import shapely

from core.formats.gis.answers import FormError, as_file
from core.formats.load import import_network
from reconfig_desktop.cli.main import main
from tests.formats.gis.support import UTM, assumed, feeds, imported, two_feeders, write_layers
from tests.formats.gis.test_joining import NORMAL, check_two_feeders
from tests.formats.support import cells, refusal, told
from tests.formats.utility_files import bdgd_layers, write_bdgd

BRAZILIAN = {
    "layer.Rede_MT": "lines",
    "Rede_MT.conductor_type": "BITOLA",
    "Chaves.state": "POS_NORM",
    "Chaves.state.A": "open",
    "Chaves.state.F": "closed",
    "Chaves.kind": "TIPO",
    "Chaves.kind.SC": "load_break",
    "conductor.4 CA": "1,5 0,45 130",
}


def brazilian():
    """As a small utility might have it. The conductor `2 CA` is in a table, and `4 CA` is not."""
    layers, kinds = two_feeders(), {"breaker": "Disjuntor", "fuse": "Fusível", "load_break": "SC"}
    return {
        "Rede_MT": [
            {
                "CODIGO": at + 1,
                "shape": row["shape"],
                "BITOLA": "2 CA" if at else "4 CA",
                "ANO": 1990,
            }
            for at, row in enumerate(layers["lines"])
        ],
        "Chaves": [
            {"CODIGO": row["id"], "shape": row["shape"], "TIPO": kinds[row["kind"]]}
            | {"POS_NORM": "A" if row["state"] == "open" else "F"}
            for row in layers["switches"]
        ],
        "Subestações": [
            {"NOME": r["id"], "shape": r["shape"], "TENSAO": 13800} for r in layers["sources"]
        ],
        "Cargas": [
            {"CODIGO": r["id"], "shape": r["shape"], "MW": r["p_kw"] / 1e3} for r in layers["loads"]
        ],
        "Cabos": [{"CODIGO": "2 ca", "R_OHM_KM": "0,96", "X_OHM_KM": "0,43", "AMPACIDADE": 180}],
        "Postes": [{"shape": shapely.Point(0, 0), "ALTURA": 11}],
    }


def pending(path, answers=None):
    with pytest.raises(FormError) as caught:
        import_network(path, answers)
    return {entry.question.key: entry.value for entry in caught.value.form.pending}


def test_a_utilitys_own_names_and_values_are_read_as_answered(tmp_path):
    read = import_network(write_layers(tmp_path / "rede", brazilian()), BRAZILIAN)
    network = read.network
    check_two_feeders(network)
    assert set(network.buses.kv) == {13.8} and network.buses.p_kw.sum() == 700
    assert network.branches.r_ohm.sum() == pytest.approx(0.4 * 1.5 + 3.2 * 0.96, rel=1e-5)
    assert "7" in network.branches.id and read.report.unread == {"Rede_MT.ANO": 7}
    assert "Rede_MT.ANO" in assumed(network)["7"] and "power factor of 0.92" in told(read)


def test_one_message_asks_for_all_and_its_answers_can_be_kept_in_a_file(tmp_path, capsys):
    layers = brazilian()
    layers["Rede_MT"] = [row | {"CABO": row.pop("BITOLA")} for row in layers["Rede_MT"]]
    path = write_layers(tmp_path / "rede.gpkg", layers)
    assert main(["check", str(path)]) == 2
    asked = re.findall(r'--answer "(.*?)"', capsys.readouterr().err)
    pairs = [text.rpartition("=") for text in asked]
    answers = {key: BRAZILIAN[key] if value == "?" else value for key, _, value in pairs}
    assert answers["Chaves.state.A"] == "open" and "conductor.2 CA" not in answers
    first = import_network(path, answers)
    (tmp_path / "kept.txt").write_bytes(as_file(first.report.form))
    again = import_network(path, {"answers": str(tmp_path / "kept.txt")})
    assert cells(again.network) == cells(first.network) and feeds(again.network) == NORMAL


@pytest.mark.parametrize(
    ("name", "closed", "opened", "asked"),
    [
        ("estado", "NF", "NA", []),
        ("is_open", 0, 1, []),
        ("closed", "yes", "no", []),
        ("state", 1, 0, ["state.1", "state.0"]),
        ("status", 1, 0, ["state", "state.1", "state.0"]),
        ("state", "closed", None, ["state.blank"]),
        ("xyz", "u", "v", ["state"]),
    ],
)
def test_a_switchs_state_is_asked_unless_there_is_no_doubt(tmp_path, name, closed, opened, asked):
    layers = two_feeders()
    for row in layers["switches"]:
        row[name] = opened if row.pop("state") == "open" else closed
    path = write_layers(tmp_path / "n.gpkg", layers)
    if asked:
        assert list(pending(path)) == [f"switches.{key}" for key in asked]
    else:
        check_two_feeders(import_network(path).network)


def test_a_layer_with_no_coordinate_system_is_asked_about(tmp_path):
    folder = write_layers(tmp_path / "n", two_feeders())
    (folder / "switches.prj").unlink()
    units = {"lines.r_ohm.unit": "ohm/km", "lines.x_ohm.unit": "ohm/km"}
    assert pending(folder, units) == {"switches.crs": UTM}
    assert "switches.crs" in pending(folder, units | {"crs": "EPSG:4326"})
    check_two_feeders(import_network(folder / "lines.shp", units | {"crs": UTM}).network)
    local = write_layers(tmp_path / "local.gpkg", two_feeders(), None)
    assert pending(local) == {"crs": ""}
    ohms = import_network(local, {"crs": "feet"}).network.branches.r_ohm
    assert ohms.sum() == pytest.approx(1.8 * 0.3048, rel=1e-5)


@pytest.mark.parametrize("encoding", ["UTF-8", "CP1252"])
@pytest.mark.parametrize("is_labelled", [True, False])
def test_a_zip_of_shapefiles_in_any_code_page(tmp_path, encoding, is_labelled):
    layers = brazilian()
    layers["Chaves"][2]["CODIGO"] = "Conceição"
    folder = write_layers(tmp_path / "n", layers, encoding=encoding).rename(tmp_path / "a!b; c")
    for label in () if is_labelled else folder.glob("*.cpg"):
        label.unlink()
    zipped = shutil.make_archive(str(tmp_path / "z"), "zip", tmp_path, folder.name)
    for path in (folder, zipped):
        assert "Conceição" in import_network(path, BRAZILIAN).network.devices.id


def test_conductors_in_a_table_beside_the_package(tmp_path):
    layers = brazilian()
    del layers["Cabos"]
    (tmp_path / "cabos.csv").write_text("codigo;r (ohm/km);x (ohm/km);max_a\n2 CA;2,5;0,4;90\n")
    network = import_network(write_layers(tmp_path / "n.gpkg", layers), BRAZILIAN).network
    assert network.branches.r_ohm.sum() == pytest.approx(0.6 + 8, rel=1e-5)


def as_geojson(path, **more):
    features = [
        {"type": "Feature", "geometry": shapely.geometry.mapping(row.pop("shape"))}
        | {"properties": row | {"layer": name}}
        for name, rows in two_feeders().items()
        for row in rows
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **more}))
    return path


def test_geojson_in_metres_is_asked_about_and_a_linked_system_is_not_followed(tmp_path):
    (tmp_path / "own.prj").write_text("+proj=utm +zone=22 +south +ellps=GRS80")
    link = {"type": "link", "properties": {"href": str(tmp_path / "own.prj"), "type": "proj4"}}
    for path in (as_geojson(tmp_path / "a.json"), as_geojson(tmp_path / "b.geojson", crs=link)):
        assert "crs" in pending(path)
        check_two_feeders(import_network(path, {"crs": "metres"}).network)
    named = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    check_two_feeders(import_network(as_geojson(tmp_path / "c.geojson", crs=named)).network)


@pytest.mark.parametrize("name", ["n.gpkg", "n.geojson", "n/lines.shp", "n/extra.dbf"])
def test_a_file_that_stands_for_another_is_not_opened(tmp_path, name):
    real = write_layers(tmp_path / "real.gpkg", two_feeders())
    folder = write_layers(tmp_path / "n", two_feeders())
    layer = f'<OGRVRTLayer name="lines"><SrcDataSource>{real}</SrcDataSource></OGRVRTLayer>'
    (tmp_path / name).write_text(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    assert "is not what its name says" in refusal(folder if "/" in name else tmp_path / name)


def test_damaged_files_are_named(tmp_path):
    package = write_layers(tmp_path / "n.gpkg", two_feeders())
    with closing(sqlite3.connect(package)) as base:
        base.execute("CREATE VIRTUAL TABLE other USING fts5(body)")
    assert "virtual table" in refusal(package)
    for name in ("switches.shp", "switches.dbf"):
        file = write_layers(tmp_path / name[-3:], two_feeders()) / name
        file.write_bytes(file.read_bytes()[:-30])
        assert f"{name} is damaged" in refusal(file.parent)
    (file.parent / "lines.shx").unlink()
    assert "without lines.shx" in refusal(file.parent)


def test_a_wrong_cell_is_named_with_its_layer_and_row(tmp_path):
    layers = two_feeders()
    layers["lines"][2]["max_a"] = -9999.0
    with pytest.raises(Exception, match=r"0.gpkg, lines, row 3: max_a must be at least 0"):
        imported(tmp_path, layers)


@pytest.mark.parametrize("name", ["copy.gpkg", "shapefiles"])
def test_a_bdgd_in_another_format_is_read_as_a_bdgd(tmp_path, name):
    from pyogrio import list_layers
    from pyogrio.raw import read, write

    base, copy = write_bdgd(tmp_path / "b.gdb", bdgd_layers()), tmp_path / name
    for layer, _ in list_layers(base):
        meta, _, shapes, arrays = read(base, layer=layer)
        more = {"crs": meta["crs"], "geometry_type": meta["geometry_type"], "layer": layer}
        more["driver"] = "GPKG" if copy.suffix else "ESRI Shapefile"
        copy.suffix or copy.mkdir(exist_ok=True)
        file = copy if copy.suffix else copy / (layer + (".dbf" if shapes is None else ".shp"))
        write(str(file), shapes, arrays, meta["fields"], **more)
    assert cells(import_network(copy).network) == cells(import_network(base).network)


def test_sources_can_be_answered_and_take_no_doubts_from_the_lines(tmp_path):
    layers = brazilian()
    del layers["Subestações"]
    read = imported(tmp_path, layers, **BRAZILIAN | {"sources": "BW,BE", "Rede_MT.kv": "13,8"})
    assert feeds(read.network) == {"a": "BW", "b": "BW", "c": "BE"}
    assert not any(read.network.sources.assumed)
