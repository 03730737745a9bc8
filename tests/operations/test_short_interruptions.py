"""The outage report counts short interruptions apart."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

import core
from core.operations.interruptions import Interruption
from core.reliability_indices.options import short_minutes_in
from core.reports import incident
from tests.operations.rooms import room_for
from tests.reliability.networks import ring

START = datetime(2025, 1, 1, tzinfo=UTC)


def spell(bus, customers, minutes, has_ended=True):
    end = START + timedelta(minutes=minutes) if has_ended else None
    return Interruption(1, (bus,), START, end, minutes, customers, 0.0)


@pytest.mark.parametrize(
    ("settings", "wanted"), [({}, (100, 80, 200)), ({"short_minutes": "5"}, (160, 20, 20))]
)
def test_only_an_interruption_that_has_ended_can_be_short(monkeypatch, settings, wanted):
    spells = [spell("a", 100, 2), spell("b", 60, 3), spell("c", 20, 1, has_ended=False)]
    monkeypatch.setattr(incident, "interruptions", lambda *_: spells)
    report = incident.IncidentReport.of(room_for(replace(ring(), settings=settings)), 1)
    totals = report.totals()
    keys = "customers_short", "customers_sustained", "sustained_customer_minutes"
    assert tuple(map(totals.get, keys)) == wanted
    assert (totals["customers_interrupted"], totals["customer_minutes"]) == (180, 400)
    assert ("Customers off for longer", str(wanted[1])) in report.summary_sheet().rows


def test_a_wrong_setting_is_named():
    with pytest.raises(core.InputError, match=r"settings, row 1.*--short-minutes"):
        short_minutes_in(ring(settings="name,value\nshort_minutes,soon"))
