import threading

from core.reports.spreadsheet import write_sheets
from reconfig_desktop.studies import study as study_module


def test_the_window_works_during_an_export_and_closes_only_after_it(
    operator, window, qtbot, tmp_path, monkeypatch
):
    study, may_write = operator.open("civanlar-16", "flow"), threading.Event()
    operator.run()

    def slow_write(path, sheets):
        assert may_write.wait(60)
        write_sheets(path, sheets)

    monkeypatch.setattr(study_module, "write_sheets", slow_write)
    window.exporter.start(tmp_path / "flow.csv", study.export_job)
    study.form.set_value("load_factor", 0.5)
    operator.press(window.commands.run_button)
    qtbot.waitUntil(lambda: study.result is not None)
    study.form.restore_defaults()
    assert not window.close() and not (tmp_path / "flow.csv").exists()
    may_write.set()
    qtbot.waitUntil(window.isHidden)
    assert "12,0.96927" in (tmp_path / "flow.csv").read_text("utf-8-sig")  # At full load.
