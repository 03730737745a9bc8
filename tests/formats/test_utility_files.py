"""CIM, CYME and BDGD."""

import json
import shutil
import zipfile

import numpy as np
import pytest

import core
from core.formats.load import import_network, load_network
from core.formats.report import QuestionError
from core.network import guesses
from reconfig_desktop.cli.main import main
from tests.formats.support import by_id, cells, refusal, told
from tests.formats.utility_files import CYME, DSS, bdgd_layers, cim_text, write_bdgd, write_cyme
from tests.support.opendss import solved


def cim(folder, text=None):
    (path := folder / "net.xml").write_text(text or cim_text())
    return path


def zipped_cim(folder):
    with zipfile.ZipFile(path := folder / "net.zip", "w") as archive:
        archive.writestr("model/net_EQ.xml", cim_text())
    return path


def phase_volts(network):
    kv = by_id(network, network.buses.kv)
    return {
        f"{bus['id'].lower()}.{phase}": v_pu * kv[bus["id"]] * 1000 / 3**0.5
        for bus in core.flow(network).to_json()["buses"]
        for phase, v_pu in bus["phases"].items()
    }


def assert_as_in_opendss(network, folder, script):
    (twin := folder / "twin.dss").write_text(script)
    circuit, ours = solved(twin), phase_volts(network)
    theirs = dict(zip(circuit.AllNodeNames, circuit.AllBusVmag, strict=True))
    assert {node: ours[node] for node in theirs} == pytest.approx(theirs, rel=1e-4)


def guessed(network):
    switches = network.switches
    return {name: text for name, text in zip(switches.id, switches.assumed, strict=True) if text}


def moves(plan):
    return [(s["action"], s["device"]) for s in plan["steps"] if s["action"] in ("open", "close")]


@pytest.mark.parametrize("write", [cim, zipped_cim, write_cyme])
def test_a_file_agrees_with_its_opendss_twin_and_is_restored(tmp_path, write):
    imported = import_network(write(tmp_path))
    assert_as_in_opendss(network := imported.network, tmp_path, DSS)
    assert "svc" in " ".join(imported.report.left_out)
    assert "private" not in str(cells(network)) + told(imported)
    assert by_id(network, network.buses.customers)["b"] == 30
    plan = core.restore(network, fault_branch="l1").to_json()["plans"][0]
    assert (moves(plan), plan["unserved_buses"]) == ([("open", "sw"), ("close", "tie")], [])


def test_cyme_in_imperial_units(tmp_path):
    metric = load_network(write_cyme(tmp_path / "si"))
    network = CYME["network.txt"].replace("[SI]", "[IMPERIAL]")
    for metres in (2000, 1500, 1000):
        network = network.replace(f",{metres}\n", f",{metres / 0.3048}\n")
    imperial = load_network(write_cyme(tmp_path / "feet", **{"network.txt": network}))
    assert phase_volts(imperial) == pytest.approx(phase_volts(metric))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<rdf:RDF", '<!DOCTYPE a [<!ENTITY b "c">]><rdf:RDF', "a DTD or an entity"),
        ("</rdf:RDF>", "", "the XML is damaged or cut short"),
        (">2000<", ">far<", "ACLineSegment 'l1': length must be a number, not 'far'"),
        ('"#_main"', '"#_other"', "ACLineSegment 'l1': PerLengthImpedance is missing"),
    ],
)
def test_a_mistake_in_cim_is_named(tmp_path, old, new, message):
    assert message in refusal(cim(tmp_path, cim_text().replace(old, new)))


def test_a_mistake_in_cyme_is_named(tmp_path):
    wrong = {"network.txt": CYME["network.txt"].replace("l3,main", "l3,mian")}
    assert "network.txt, line 28: LineCableID 'mian'" in refusal(write_cyme(tmp_path, **wrong))
    (tmp_path / "load.txt").unlink()
    assert "load file is missing" in refusal(tmp_path)


@pytest.fixture(scope="module")
def bdgd(tmp_path_factory):
    folder = write_bdgd(tmp_path_factory.mktemp("bdgd") / "Town.gdb", bdgd_layers())
    shutil.make_archive(str(folder), "zip", folder.parent, folder.name)
    return folder


def test_bdgd_keeps_each_months_energy_and_the_continuity_indices(bdgd):
    imported = import_network(f"{bdgd}.zip", {"contracts": "25"})
    network = imported.network
    assert cells(network) == cells(import_network(bdgd, {"contracts": "25"}).network)
    profiles = network.profiles
    kw = (network.profile_weights["p"].toarray()[:, : len(profiles.names)] @ profiles.factors.T).T
    month = profiles.clock.astype("datetime64[m]").astype("datetime64[M]").astype(int) % 12
    kwh = np.bincount(month, kw @ network.buses.p_kw)
    assert kwh == pytest.approx(266_000 * (1 + np.arange(1, 13) / 10), rel=1e-5)
    own = {key: by_id(network, values) for key, values in network.extras["buses"].items()}
    assert (
        by_id(network, network.buses.dic_h)["L1"],
        own["dec_h"]["L1"],
        own["dic_dec"]["B2"],
    ) == (2, 4, 2)
    assert sorted(network.demand_response.dic_dec) == [1, 2]
    assert "private" not in str(cells(network))


def test_a_bdgd_switch_with_no_position_is_reported(tmp_path):
    layers = bdgd_layers()
    next(row for row in layers["UNSEMT"] if row["COD_ID"] == "CH1")["P_N_OPE"] = "0"
    imported = import_network(write_bdgd(tmp_path / "x.gdb", layers))
    assert "taken for closed: CH1." in told(imported)
    tie = guesses.TIE.format(bus="B2")
    assert guessed(imported.network) == {"CH1": guesses.POSITION, "NA1": tie}


def test_cim_and_cyme_mark_the_switches_that_they_guess_at(tmp_path):
    assert not guessed(load_network(cim(tmp_path)))
    vague = cim_text().replace("LoadBreakSwitch", "Switch")
    assert guessed(load_network(cim(tmp_path, vague))) == dict.fromkeys(("sw", "tie"), guesses.KIND)
    for poles, wanted in (
        ("ABC", {}),
        ("AB", {"sw": guesses.POLE_OPEN}),
        ("", {"sw": guesses.POSITION}),
    ):
        text = CYME["network.txt"].replace("sw,ABC,", f"sw,{poles},")
        folder = write_cyme(tmp_path / f"cyme{poles}", **{"network.txt": text})
        assert guessed(load_network(folder)) == wanted


def test_bdgd_agrees_with_opendss(bdgd, tmp_path):
    network = load_network(bdgd)
    kw = by_id(network, network.buses.p_kw)
    line = "r1=1 x1=0.8 r0=1.356 x0=3.8 c1=0 c0=0"
    script = f"""new circuit.f1 bus1=a1 basekv=13.8 pu=1.02 r1=0 x1=1e-6 r0=0 x0=1e-6
        new line.1 bus1=a1 bus2=a2 {line}
        new line.2 bus1=a2 bus2=a4 {line}
        new transformer.t buses=[a4 l1] conns=[d y] kvs=[13.8 .38] kvas=[150 150]
        ~ %loadloss=1.5 xhl=3
        new load.l bus1=l1 kv=0.38 kw={kw["L1"]} pf=0.92
    """
    assert_as_in_opendss(network, tmp_path, script)


def test_bdgd_feeders_come_with_their_neighbours(bdgd, monkeypatch):
    imported = import_network(bdgd, {"feeders": "F1"})
    assert imported.network.buses.ids(imported.network.sources.bus) == ["A0", "B0"]
    assert "chosen one: F3" in told(imported) and "Check each one: NA1" in told(imported)
    assert len(import_network(bdgd, {"feeders": "S2"}).network.sources) == 1
    monkeypatch.setattr("core.formats.bdgd.selection.MOST_SEGMENTS", 3)
    with pytest.raises(QuestionError, match="which feeders"):
        import_network(bdgd)


def test_a_bdgd_fault_is_restored_and_mapped(bdgd, tmp_path, capsys):
    from pyogrio.raw import read

    out = tmp_path / "plan.geojson"
    assert (
        main(["restore", f"{bdgd}.zip", "--fault-branch", "1", "--json", "--export", str(out)]) == 0
    )
    plan = json.loads(capsys.readouterr().out)["plans"][0]
    assert moves(plan) == [("open", "CH1"), ("close", "NA1")]
    features = json.loads(out.read_bytes())["features"]
    found = {(f["properties"]["layer"], f["properties"]["id"]): f for f in features}
    tie = found["switch", "NA1"]
    assert (tie["properties"]["closed_before"], tie["properties"]["closed"]) == (False, True)
    assert tie["geometry"]["coordinates"] == pytest.approx([-51.9701, -28.0707])
    assert [found["bus", name]["properties"]["supplied"] for name in ("A2", "L1")] == [False, True]
    assert found["branch", "1"]["properties"]["faulted"]
    assert len(read(out)[2]) == len(features)  # GDAL takes it.
    assert main(["convert", str(bdgd), str(tmp_path / "csv")]) == 0
    assert main(["convert", str(tmp_path / "csv"), str(out), "--overwrite"]) == 0
    assert tie["geometry"] in [f["geometry"] for f in json.loads(out.read_bytes())["features"]]


def test_a_damaged_or_incomplete_bdgd_gets_one_message(bdgd, tmp_path):
    whole = bdgd.with_suffix(".gdb.zip").read_bytes()
    for content in (whole[: len(whole) // 2], whole[:900] + bytes(600) + whole[1500:]):
        (path := tmp_path / "cut.zip").write_bytes(content)
        assert "cut.zip is damaged" in refusal(path)
    layers = bdgd_layers()
    del layers["SEGCON"]
    assert "the layer SEGCON is missing" in refusal(write_bdgd(tmp_path / "less.gdb", layers))
