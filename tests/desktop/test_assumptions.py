from core.network.build import build_network
from tests.switching.test_assumptions import GUESSED, feeders


def test_the_warnings_and_the_step_card_say_what_was_guessed(operator):
    study = operator.open(build_network("n", feeders()), "restoration")
    operator.click("bus", "a1")
    operator.run()
    assert any(GUESSED["tie"] in text for text in study.panel.warnings.warnings)
    operator.tick(3)
    assert "NOP" in study.panel.card.what.text()
    assert f"ASSUMED: {GUESSED['tie']}" in study.panel.card.caution.text()
