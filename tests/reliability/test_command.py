"""The record and the fit from the command line."""

import json

import pytest
from openpyxl import load_workbook

import core
from reconfig_desktop.cli.main import main
from tests.reliability.networks import ring


def test_a_fit_is_saved_and_a_plain_study_reproduces_it(tmp_path, capsys):
    network, record, saved = (str(tmp_path / n) for n in ("ring", "record.csv", "fit.reconfig"))
    core.save_network(ring(), network)
    (tmp_path / "record.csv").write_text("Alimentador;FEC;DEC\ncb;1,5;2\ncb2;1;1\n")

    def run(*arguments):
        assert main([*arguments, "--workers", "1"]) == 0
        return capsys.readouterr().out

    shown = run("reliability", network, "--history", record)
    assert "Recorded: SAIFI 1.450; SAIDI 1.900 h" in shown and "fitted" not in shown
    book = tmp_path / "out.xlsx"
    shown = run(
        "reliability", network, "--history", record, "--save-fit", saved, "--export", str(book)
    )
    assert "SAIDI, fitted 1.900 h" in shown and "Fitted rates" in shown
    assert {"Record", "Fitted rates"} <= set(load_workbook(book).sheetnames)
    plain = json.loads(run("reliability", saved, "--json"))
    assert plain["fitted"] and plain["fit"] is None
    assert (plain["saifi"], plain["saidi_h"]) == pytest.approx((1.45, 1.9), rel=1e-4)
    assert "The rates are fitted." in run("automate", saved, "--units", "1")
