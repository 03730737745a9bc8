"""The record beside the indices, and the table that gives it by feeder."""

from dataclasses import replace

import numpy as np
import pytest
from openpyxl import Workbook

import core
from core.formats.history import read_history, with_history
from core.formats.report import ImportReport, QuestionError
from core.reliability_indices.options import IndicesOptions
from core.reliability_indices.study import solve
from core.reports import reliability as reports
from tests.reliability.networks import ring

BUSES = """id,kv,p_kw,q_kvar,customers,failures_per_year,repair_hours,fic,dic_h
    s,11,0,0,0,,,,
    a,11,400,0,100,,,1,2
    b,11,300,0,60,,,2,5
    c,11,100,0,20,0.01,10,,
    d,11,200,0,20,,,4,1"""


def studied(network, **options):
    return solve(network, IndicesOptions(workers=1, switching_minutes=60, **options))


def test_both_sides_are_means_over_the_customers_who_have_a_record():
    """By the arithmetic of test_indices, a has 0.3 and 0.9 h, b 0.3 and 0.8 h, and d nothing."""
    result = studied(ring(buses=BUSES))
    found = result.to_json()
    whole, (first, second) = found["record"], found["feeder_records"]
    assert (whole["saifi"], whole["saidi_h"]) == pytest.approx((300 / 180, 520 / 180))
    assert whole["computed"] == pytest.approx({"saifi": 48 / 180, "saidi_h": 138 / 180})
    assert (whole["customers"], whole["fitted"], found["fitted"]) == (180, None, False)
    assert (first["name"], first["saidi_h"]) == ("cb", pytest.approx(500 / 160))
    assert (second["saifi"], second["computed"]["saifi"]) == (4, 0)
    assert "leaves out: 20" in result.notes[0]
    assert "Recorded: SAIFI 1.667; SAIDI 2.889 h" in reports.summary(result, result.years[0])
    assert [row[0] for row in reports.comparison_sheet(result).rows] == ["All", "cb", "cb2"]


def test_an_unfinished_study_is_neither_compared_nor_fitted():
    result = studied(ring(buses=BUSES), time_limit=0, fit=True)
    assert result.record() is None and not result.fitted
    with pytest.raises(core.InputError, match="no fit was finished"):
        result.fitted_network()


@pytest.mark.parametrize(
    "text",
    [
        "feeder,saifi,saidi_h,years\ncb,1.5,2.5,2\n",
        "Indicadores de 2024\n\nAlimentador;DEC;FEC;Anos\nCB;2,5;1,5;2\nTotal;2,5;1,5;\n",
        "Feeder\tSAIDI (min)\tSAIFI\tYears\ncb\t150\t1.5\t2\n",
        "feeder,year,SAIFI,SAIDI (h)\ncb,2023,1,2:00\ncb,2024,2,3\n",
    ],
)
def test_a_table_by_feeder_as_people_write_it(tmp_path, text):
    (path := tmp_path / "record.csv").write_text(text)
    buses = with_history(ring(), path).buses
    assert np.nan_to_num(buses.fic).tolist() == [0, 1.5, 1.5, 1.5, 0]
    assert (buses.dic_h[1], buses.record_years[1], buses.record_group[1]) == (2.5, 2, "cb")


def test_a_workbook_and_rows_read_alike(tmp_path):
    book = Workbook()
    for row in (["Feeder", "FEC", "DEC"], ["cb", 1.5, 2.5]):
        book.active.append(row)
    book.save(path := tmp_path / "record.xlsx")
    given = read_history([{"feeder": "cb", "saifi": 1.5, "saidi_h": 2.5}])
    assert read_history(path)["cb"][:3] == given["cb"][:3] == (1.5, 2.5, 1)


def test_saidi_with_no_unit_gets_a_question(tmp_path):
    (path := tmp_path / "record.csv").write_text("feeder,SAIFI,SAIDI\ncb,1,90\n")
    with pytest.raises(QuestionError):
        read_history(path)
    assert read_history(path, ImportReport(answers={"saidi.unit": "minutes"}))["cb"].saidi_h == 1.5


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("nowhere,1,1,1", "row 2: .* has no feeder 'nowhere'. Its feeders are cb"),
        ("cb,1,1,1\ncb,2,2,1", "row 3: feeder 'cb' has a row already"),
        ("cb,1,1,1\nCB,2,2,1", "row 3: feeder 'CB' has a row already"),
        ("cb,-1,1,1", "row 2: saifi must be"),
        ("cb,1,,1", "row 2: saidi is empty"),
        ("cb,1,1,2024", "row 2: years must be"),
        ("cb,0,3,1", "row 2: 0 interruptions in a year cannot last 3 hours"),
        ("", "no rows"),
    ],
)
def test_a_wrong_table_is_refused_with_its_row(tmp_path, rows, cause):
    (path := tmp_path / "record.csv").write_text(f"feeder,saifi,saidi_h,years\n{rows}\n")
    with pytest.raises(core.InputError, match=cause):
        with_history(ring(), path)


def test_the_record_stays_with_its_customers_when_the_feeders_change():
    rows = [{"feeder": "cb", "saifi": 1, "dec": 2}, {"feeder": "cb2", "saifi": 3, "dec": 4}]
    network = with_history(ring(), rows)
    closed = network.devices.closed.copy()
    closed[[network.devices.index["sw"], network.devices.index["tie"]]] = False, True
    records = studied(network.with_closed(closed)).feeder_records()
    assert records["cb2"].recorded == pytest.approx(((60 + 3 * 20) / 80, (2 * 60 + 4 * 20) / 80))


def test_a_fit_needs_a_record_of_every_failure():
    with pytest.raises(core.InputError, match="no record to fit to"):
        studied(ring(), fit=True)
    with pytest.raises(core.InputError, match="cannot go with --feeder"):
        replace(IndicesOptions(fit=True), feeder="cb")
