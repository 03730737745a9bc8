import json
import shutil
from pathlib import Path

import pytest
from PySide6.QtWidgets import QInputDialog

from tests.reliability.networks import ring
from tests.switching.test_crews import two_valleys

VERSION_6 = Path(__file__).parent.parent / "formats" / "version-6.reconfig"


def test_typical_rates_are_asked_for_and_labelled(operator, tmp_path):
    study = operator.open(two_valleys(), "reliability")
    operator.run()
    assert study.result is None and "typical" in study.banner.text
    operator.press(study.typical)
    operator.run()
    assert not study.typical.isVisible() and "Assumed" in study.banner.text
    hours = study.scene().heat.buses
    operator.press(study.maps.buttons["causes"])
    assert study.scene().heat.branches.sum() == pytest.approx(100)
    operator.export(path := tmp_path / "out.json")
    assert [bus["hours_per_year"] for bus in json.loads(path.read_text())["buses"]] == list(hours)


def test_adopting_gives_the_promised_index_and_can_be_undone(operator, window):
    study = operator.open(ring(), "automation")
    study.form.set_value("units", 1)
    operator.run()
    promised = study.choice.indices.saidi_h
    operator.press(study.adopt_button)
    reliability = window.area.show_study("reliability")
    operator.run()
    assert reliability.result.years[0].indices.saidi_h == pytest.approx(promised)
    window.context.document.history.undo()
    assert not study.network.devices.remote[study.network.devices.index["sw"]]


def test_a_study_of_version_6_opens_and_is_saved_again(operator, window, tmp_path):
    shutil.copy(VERSION_6, path := tmp_path / "a.reconfig")
    for _ in range(2):
        restoration = operator.open(path, "restoration")
        operator.wait()
        assert {step.crew for step in restoration.plan.order.steps} == {None, 1, 2}
        window.area.panels.drawer.turn_to("plots")
        assert restoration.charts.crews.isVisible()
        reliability = window.area.show_study("reliability")
        operator.wait()
        assert reliability.result.years[0].indices.saifi == pytest.approx(0.301)
        assert reliability.form.value("short_minutes") == 0  # as that release counted them
        automation = window.area.show_study("automation")
        operator.wait()
        assert automation.choice.devices == ("sw", "tie")
        window.commands.actions["save"].trigger()
        operator.wait()


def test_a_record_is_read_fitted_adopted_and_undone(operator, window, tmp_path):
    (path := tmp_path / "record.csv").write_text("feeder,SAIFI,SAIDI\ncb,1.5,120\ncb2,1,60\n")
    study = operator.open(ring(), "reliability")
    study.record.read(path)
    question = operator.dialog(QInputDialog)
    question.setTextValue("minutes")
    question.accept()
    operator.run()
    assert study.record.plots[0].series["Recorded"] == pytest.approx([1.9, 2, 1])
    assert not study.record.adopt_button.isEnabled()
    study.form.editors["fit"].click()
    operator.run()
    fitted = study.result.years[0].indices
    assert list(study.record.plots[0].series) == ["Computed", "Fitted", "Recorded"]
    operator.press(study.record.adopt_button)
    operator.run()
    assert study.result.fit is None and study.result.years[0].indices == pytest.approx(fitted)
    assert "Fitted" in study.banner.text and study.record.remove_button.isVisible()
    window.context.document.history.undo()
    operator.run()
    assert not study.result.fitted and not study.record.remove_button.isVisible()
    path.write_text("feeder,SAIFI,DEC\nelsewhere,1,1\n")
    study.record.read(path)
    assert "has no feeder 'elsewhere'" in study.banner.text
