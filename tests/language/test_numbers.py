from datetime import datetime

import pytest
from PySide6.QtCore import QLocale

from core.text import as_typed, date_and_time, from_typed, money, number, tr, use_currency
from reconfig_desktop.model.language import best_match

VALUES = (0.0, 0.93, 12.5, -999.996, 1234.5, -1234567.891)


@pytest.mark.parametrize("value", VALUES)
def test_portuguese_numbers_are_as_qt_writes_them(portuguese, value):
    locale = QLocale("pt_BR")
    assert number(value, 2) == locale.toString(value, "f", 2)
    assert money(abs(value)) == "$" + locale.toString(abs(value), "f", 2)
    use_currency("R$")
    try:
        assert money(abs(value)) == locale.toCurrencyString(abs(value), "R$", 2)
        assert tr("Cost ($)") == "Custo (R$)"
    finally:
        use_currency("")
    assert float(from_typed(number(value, 3))) == float(from_typed(as_typed(value))) == value


def test_english():
    assert (number(1234.5, 1), number(-0.01), money(-1234.5)) == ("1,234.5", "0", "-$1,234.50")
    assert [from_typed(text) for text in ("2,000.5", "1.050", "1,5")] == ["2000.5", "1.050", "1.5"]
    assert date_and_time(datetime(2030, 5, 6, 7, 8)) == "2030-05-06 07:08"
    assert tr("Open##state") == "Open"


def test_portuguese_dates_and_senses(portuguese):
    assert date_and_time(datetime(2030, 5, 6, 7, 8)) == "06/05/2030 07:08"
    assert (tr("Open"), tr("Open##state")) == ("Abrir", "Aberta")


@pytest.mark.parametrize(
    ("typed", "value"),
    [("2.000", 2000), ("1,050", 1.05), (",5", 0.5), ("0.930", 0.93), ("1.05", 1.05), ("1e3", 1e3)],
)
def test_typing_in_portuguese(portuguese, typed, value):
    assert float(from_typed(typed)) == value


@pytest.mark.parametrize("typed", ["1,234.5", "1.23,4", "1,2,3", ","])
def test_a_muddled_number_is_refused(portuguese, typed):
    with pytest.raises(ValueError, match="could not convert"):
        float(from_typed(typed))


def test_the_first_language_that_ships_is_chosen():
    assert best_match(["de-DE", "pt-PT", "en"]) == "pt_BR"
    assert best_match(["en-GB", "pt-BR"]) == "en"
    assert best_match(["C"]) is None
