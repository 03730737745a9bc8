import threading

import pytest
from PySide6.QtCore import QTimer

from core.errors import WriteError
from core.reports.spreadsheet import write_sheets
from reconfig_desktop.model.waiting import wait_for
from reconfig_desktop.studies import study as study_module


def test_the_window_handles_events_while_a_workbook_is_written(operator, tmp_path, monkeypatch):
    study = operator.open("civanlar-16", "flow")
    operator.run()
    handled = threading.Event()

    def slow_write(path, sheets):
        assert handled.wait(60)
        write_sheets(path, sheets)

    monkeypatch.setattr(study_module, "write_sheets", slow_write)
    QTimer.singleShot(0, handled.set)
    study.export(tmp_path / "flow.xlsx")
    assert (tmp_path / "flow.xlsx").stat().st_size


def test_a_failure_reaches_the_caller(qapp, tmp_path):
    with pytest.raises(WriteError, match="Cannot write"):
        wait_for(lambda: write_sheets(tmp_path / "missing" / "flow.csv", []))
