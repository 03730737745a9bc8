from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel

from core.errors import InputError
from core.formats.load import load_network
from core.options import describe
from core.reconfiguration.options import ReconfigurationOptions
from core.reports.sheet import Heading, Sheet
from core.restoration.options import RestorationOptions
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.widgets.basic import Figures
from reconfig_desktop.widgets.form import OptionsForm
from reconfig_desktop.widgets.table import SheetTable

HEADINGS = [Heading("Bus"), Heading("Load (kW)", 1)]


@pytest.fixture
def form(qtbot):
    made = OptionsForm(RestorationOptions)
    qtbot.addWidget(made)
    made.set_network(load_network("sweden-533"))
    return made


@pytest.fixture
def selection(qapp):
    return Selection()


@pytest.fixture
def table(qtbot, selection):
    made = SheetTable("Nothing yet.", selection)
    qtbot.addWidget(made)
    rows = [("10", 5.0), ("9", None), ("=A1", 1200.0), ("São José", "dark")]
    made.set_sheet(Sheet("Loads", HEADINGS, rows), "bus")
    made.show()
    return made


def test_the_form_starts_from_the_networks_settings_and_explains_each_field(form):
    assert form.editors["v_min"].text() == "0.95"
    assert form.options() == RestorationOptions(v_min=0.95)
    for item in describe(RestorationOptions):
        assert item.help[:12].split("'")[0] in form.editors[item.name].toolTip()
        assert item.unit in {"", *(shown.text() for shown in form.findChildren(QLabel))}


def test_typed_values_become_options_until_reset(form):
    form.editors["max_operations"].setText("7")
    form.editors["lock"].setText("3, 4")
    form.editors["demand_response"].click()
    chosen = {"max_operations": 7, "lock": ("3", "4"), "demand_response": False}
    assert form.options() == RestorationOptions(v_min=0.95, **chosen)
    form.editors["max_operations"].clear()
    assert form.options().max_operations is None
    form.restore_defaults()
    assert form.options() == RestorationOptions(v_min=0.95)


def test_a_choice_shows_its_label_and_gives_its_value(qtbot):
    form = OptionsForm(ReconfigurationOptions)
    qtbot.addWidget(form)
    box = form.editors["method"]
    assert box.currentText() == "BVNS"
    qtbot.keyClick(box, Qt.Key.Key_Down)
    assert (box.currentText(), form.options().method) == ("Evolutionary", "evolutionary")


@pytest.mark.parametrize("text", ["", "low", "nan", "-1", "1e999"])
def test_a_wrong_value_is_refused_by_name(form, text):
    form.editors["v_min"].setText(text)
    with pytest.raises(InputError, match="Lowest voltage"):
        form.options()


def test_a_wrong_setting_is_refused_with_its_place(form):
    form.set_network(replace(load_network("sweden-533"), settings={"v_min": "low"}))
    with pytest.raises(InputError, match=r"settings\.csv"):
        form.options()


def sort_by(qtbot, table, column):
    header = table.horizontalHeader()
    at = QPoint(header.sectionViewportPosition(column) + 10, 8)
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=at)
    return [table.sheet_model.text(place, 0) for place in range(4)]


def test_sorting_is_natural_and_keeps_the_selection(qtbot, table, selection):
    selection.set([Element("bus", "10")])
    assert sort_by(qtbot, table, 0) == ["9", "10", "=A1", "São José"]
    assert sort_by(qtbot, table, 1) == ["10", "=A1", "São José", "9"]
    assert sort_by(qtbot, table, 1) == ["São José", "=A1", "10", "9"]
    assert table.selected_rows() == [0]
    table.selectRow(1)
    assert selection.elements == (Element("bus", "=A1"),)


def test_copied_rows_have_headings_and_no_formula(qtbot, qapp, table):
    table.select_rows([0, 2])
    qtbot.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert qapp.clipboard().text() == "Bus\tLoad (kW)\n10\t5.0\n'=A1\t1,200.0\n"


def test_only_rows_in_view_are_formatted(table):
    shown = set()

    class Watched(Heading):
        def show(self, value):
            shown.add(value)
            return super().show(value)

    table.set_sheet(Sheet("", [Watched("Row", 0)], [(row,) for row in range(100_000)]))
    table.scrollToBottom()
    table.grab()
    assert 99_999 in shown and len(shown) < 300


def test_a_table_with_a_scroll_bar_can_be_emptied(qapp, table):
    table.set_sheet(Sheet("", HEADINGS, [("a", 1.0)] * 500))
    qapp.processEvents()
    table.clear()
    qapp.processEvents()
    assert not table.verticalScrollBar().isVisible()


def test_large_figures_are_never_cut_short(qtbot, qapp):
    figures = Figures()
    qtbot.addWidget(figures)
    figures.setFixedWidth(380)
    figures.set_figures([("Cost", "$123,456,789.00")] * 4)
    qapp.processEvents()
    labels = figures.findChildren(QLabel)
    assert len(labels) == 8 and all(part.width() >= part.sizeHint().width() for part in labels)


def test_optional_columns_hide_only_while_the_table_is_too_narrow(qapp, table):
    table.give_way("Why")
    table.set_sheet(Sheet("", [*HEADINGS, Heading("Why")], [("a", 1.0, "long " * 20)]))
    for width, hidden in ((250, True), (900, False)):
        table.resize(width, 200)
        qapp.processEvents()
        assert table.isColumnHidden(2) == ("Why" in table.horizontalHeader().toolTip()) == hidden
        assert not table.horizontalScrollBar().maximum()
