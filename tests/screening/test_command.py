import csv
import json

import pytest
from openpyxl import load_workbook

from core.formats.save import save_network
from reconfig_desktop.cli.main import main
from tests.screening.networks import with_contracts


@pytest.fixture
def folder(tmp_path):
    save_network(with_contracts(), tmp_path / "network")
    return str(tmp_path / "network")


@pytest.mark.parametrize(
    ("kind", "flag"), [("buses", "--fault-bus"), ("branches", "--fault-branch")]
)
def test_every_row_agrees_with_restore(folder, capsys, kind, flag):
    common = ["--json", "--switch-cost", "7", "--unserved-rate", "2", "--lock", "de"]
    assert main(["screen", folder, "--faults", kind, *common]) == 0
    rows = json.loads(capsys.readouterr().out)["faults"]
    assert len(rows) == 7
    for row in rows:
        assert main(["restore", folder, f"{flag}={row['id']}", *common]) == 0
        plan = json.loads(capsys.readouterr().out)["plans"][0]
        assert (row["cost"], row["operations"]) == (plan["cost"]["total"], plan["operations"])
        assert row["unserved_kva"] == plan["unserved_kva"]
        assert row["affected_kva"] == pytest.approx(plan["unserved_kva"] + plan["restored_kva"])


def test_the_workbook_has_every_fault_and_keeps_ids_as_text(folder, tmp_path, capsys):
    path = tmp_path / "screening.xlsx"
    assert main(["screen", folder, "--compare-load-factor", "2", "--export", str(path)]) == 0
    assert "Load multipliers compared" in capsys.readouterr().out
    book = load_workbook(path)
    assert book.sheetnames[:4] == [
        "Faults",
        "Bottlenecks",
        "Contracts",
        "Load multipliers compared",
    ]
    assert (book["Faults"]["A5"].value, book["Faults"]["A5"].data_type) == ("=c", "s")
    assert [cell.value for cell in book["Load multipliers compared"][3]][:4] == ["a", 0, 1000, 1000]


def test_the_csv_starts_with_the_faults(folder, tmp_path):
    path = tmp_path / "screening.csv"
    assert main(["screen", folder, "--no-demand-response", "--export", str(path)]) == 0
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    assert rows[2][:5] == ["a", "300", "500", "471.0", "4"]
    assert "branch tie carries" in rows[2][-1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--faults", "lines"], "buses, branches"),
        (["--lock", "nowhere"], "nowhere"),
        (["--export", "out.pdf"], ".csv or .xlsx"),
        (["--export", "missing/out.csv"], "no such folder"),
        (["--workers", "0"], "--workers"),
    ],
)
def test_bad_input_gets_one_message(folder, capsys, arguments, cause):
    assert main(["screen", folder, *arguments]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert cause in printed.err
