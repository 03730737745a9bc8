import json

import pytest
from openpyxl import load_workbook

from core.formats.save import save_network
from reconfig_desktop.cli.main import main
from tests.reinforcement.networks import weak_backup


@pytest.fixture
def folder(tmp_path):
    save_network(weak_backup(), tmp_path / "network")
    return str(tmp_path / "network")


def printed(capsys, *arguments):
    assert main([*arguments, "--json", "--workers", "1"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("name", ["proposals.csv", "proposals.xlsx"])
def test_the_proposals_can_be_compared_as_variants(folder, tmp_path, capsys, name):
    path = str(tmp_path / name)
    found = printed(capsys, "reinforce", folder, "--works", "2", "--export-variants", path)
    compared = printed(capsys, "compare", folder, "--variants", path)["variants"]
    prices = [each["price"] for each in found["proposals"]]
    prices.append(sum(each["price"] for each in found["programme"]))
    assert [each["price"] for each in compared] == pytest.approx(prices)


def test_the_terminal_and_the_export_say_what_to_build_and_why(folder, tmp_path, capsys):
    path = tmp_path / "out.xlsx"
    assert main(["reinforce", folder, "--budget", "1e6", "--export", str(path)]) == 0
    text = capsys.readouterr().out
    for words in ("New tie from bus end to bus a1", "had no path", "above 60.0 A", "No candidate"):
        assert words in text
    names = ["Proposals", "Programme", "Works", "Faults helped", "Notes"]
    assert load_workbook(path).sheetnames == names


def test_a_table_of_ties_takes_the_place_of_the_map(folder, tmp_path, capsys):
    table = tmp_path / "ties.csv"
    table.write_text("De;Para;Comprimento (km);Preço\nspur;d3;1,25;R$ 12.500,50\n", "utf-8")
    found = printed(capsys, "reinforce", folder, "--ties", str(table), "--propose", "ties")
    (only,) = found["proposals"]
    assert (only["name"], only["length_km"], only["price"]) == ("Tie spur – d3", 1.25, 12500.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from_bus,to_bus,length_km\nend,nowhere,1", "row 2"),
        ("from_bus,to_bus,length_km\nend,a1,1\nend,end,1", "row 3: A tie needs two different"),
        ("from_bus,to_bus,length_km\nend,a1,0", "row 2: length_km"),
        ("from_bus,to_bus,length\nend,a1,300", "names no unit"),
        ("from_bus,to_bus,conductor\nend,a1,gold", "row 2: There is no conductor 'gold'"),
        ("from_bus,to_bus\n", "no rows"),
        ("a,b\n1,2", "no header row"),
    ],
)
def test_a_wrong_table_of_ties_gets_one_message(folder, tmp_path, capsys, text, cause):
    (table := tmp_path / "ties.csv").write_text(text)
    assert main(["reinforce", folder, "--ties", str(table)]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--conductor", "gold"], "thick"),
        (["--budget", "-1"], "--budget"),
        (["--compare-load-factor", "2"], "one load multiplier"),
        (["--export-variants", "out.pdf"], ".csv or .xlsx"),
        (["--export-variants", "missing/out.csv"], "no such folder"),
    ],
)
def test_wrong_options_get_one_message(folder, capsys, arguments, cause):
    assert main(["reinforce", folder, *arguments]) == 2
    assert cause in capsys.readouterr().err
