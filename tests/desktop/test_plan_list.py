"""The list of plans: the recommended one is taken, and one beyond the limits only by choice."""

from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from tests.restoration.test_beyond_limits import tied
from tests.restoration.test_recommended import two_ways


def restore(operator, network):
    study = operator.open(network, "restoration")
    operator.click("bus", "a")
    operator.run()
    return study, study.panel.plans.list


def test_the_recommended_plan_is_first_and_in_hand_though_another_is_cheaper(operator):
    study, plans = restore(operator, two_ways("no"))
    assert study.order.plan is study.result.recommended is not study.result.plans[0]
    assert plans.rows[0].why.startswith("Recommended")


def test_a_plan_beyond_the_limits_is_chosen_acknowledged_and_printed_as_that(operator, tmp_path):
    study, plans = restore(operator, tied(max_a=54))
    assert not study.plan.excess and plans.rows[-1].why == "Beyond the limits"
    place = plans.visualItemRect(plans.item(1)).center()
    operator.qtbot.mouseClick(plans.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert "250 customers" in study.panel.plans.summary.text()
    assert "supervisor" in study.panel.warnings.warnings[0]
    operator.tick(4)
    assert len(study.order.done) == 3 and operator.dialog(QMessageBox)
    operator.answer("Accept it: the step is done")
    assert len(study.order.done) == 4
    operator.export(tmp_path / "order.pdf")
    cover = PdfReader(tmp_path / "order.pdf").pages[0].extract_text()
    assert "BEYOND THE LIMITS" in " ".join(cover.split())
