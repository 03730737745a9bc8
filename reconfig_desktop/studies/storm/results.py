"""The right panel of the Storm tab: the figures, and the tables of a schedule."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QTabWidget, QWidget

from core.operations.field import Place
from core.operations.storm_record import place_of
from core.reports import storm_crews, storm_figures, storm_times
from core.reports.order import done_by, numbers_text
from core.reports.sheet import Heading, Sheet
from core.reports.storm import StormReport
from core.reports.storm_crews import Task
from core.switching.order.precedence import follows
from core.switching.writing.wording import lines
from core.text import tr
from reconfig_desktop.model.selection import Element, Selection
from reconfig_desktop.widgets.basic import Figures, column, label, panel, row, text_px, with_role
from reconfig_desktop.widgets.table import SheetTable

#: Selecting a row of the list to publish shows at most this many of its buses.
MOST_SELECTED = 2000


class TimedTable(SheetTable):
    """Each row has a minute, and a place on the diagram."""

    minute_chosen = Signal(float)

    def __init__(self, selection: Selection, hint: str = "", sortable: bool = True) -> None:
        super().__init__(hint, selection, sortable)
        self._minutes: Sequence[float] = ()
        self.row_chosen.connect(lambda at: self.minute_chosen.emit(self._minutes[at]))

    def fill(
        self, sheet: Sheet, minutes: Sequence[float], places: Sequence[Place | None], hint: str = ""
    ) -> None:
        self._minutes = minutes
        self.set_sheet(sheet, lambda at: [Element(*p) for p in places[at : at + 1] if p], hint)


class StormResults(QWidget):
    """A page is filled when it is turned to, since a large storm has long tables."""

    minute_chosen = Signal(float)

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self.report: StormReport | None = None
        self._tasks: dict[int, list[Task]] | None = None
        self.figures, self.status = Figures(), label(role="muted", wrap=True)
        self.begin = with_role(QPushButton(tr("Begin as an incident")), "primary")
        self.repairs, self.moves = TimedTable(selection), TimedTable(selection)
        self.repairs.give_way(tr("Place##noun"), tr("Ends"))
        self.moves.give_way(tr("Location"), tr("Load (kVA)"), tr("Leaves"))
        self.times, self.times_of = SheetTable(tr("There are none."), selection), QComboBox()
        self.times.give_way(tr("Places"), tr("Goes off later"), tr("After (min)"), tr("Priority"))
        for title in (tr("List to publish"), tr("Priority customers"), tr("Transformers")):
            self.times_of.addItem(title)
        self.times_of.addItem(tr("Buses"))
        self.times_of.setAccessibleName(tr("Restoration times"))
        self.crew, self.crew_of = TimedTable(selection, sortable=False), QComboBox()
        self.crew_of.setAccessibleName(tr("Crew"))
        self.order = TimedTable(selection, sortable=False)
        self.savings, self.comparison = SheetTable("", sortable=False), label(wrap=True)
        self.warnings = SheetTable(tr("There are none."), sortable=False)
        for table, at in ((self.crew, 2), (self.order, 2), (self.savings, 0), (self.warnings, 0)):
            table.wrap_column(at)
        self.export_times, self.export_crew = (QPushButton(tr("Export…")) for _ in range(2))
        repairs = column(self.repairs, self.moves)
        self._pages: dict[str, tuple[QWidget, Callable[[StormReport], None]]] = {
            tr("Repairs"): (panel(repairs), self._fill_repairs),
            tr("Times"): (
                _chosen_by(self.times_of, self.export_times, self.times),
                self._fill_times,
            ),
            tr("Crews"): (_chosen_by(self.crew_of, self.export_crew, self.crew), self._fill_crew),
            tr("Order"): (self.order, self._fill_order),
            tr("Savings"): (panel(column(self.comparison, self.savings)), self._fill_savings),
            tr("Warnings"): (self.warnings, self._fill_warnings),
        }
        self.tabs = QTabWidget()
        for title, (page, _) in self._pages.items():
            self.tabs.addTab(page, title)
        foot = row(self.status, self.begin)
        foot.setStretch(0, 1)
        box = column(self.figures, self.tabs, None, foot)
        box.setStretch(1, 1000)
        self.setLayout(box)
        self.tabs.currentChanged.connect(self._fill)
        for choice in (self.times_of, self.crew_of):
            choice.currentIndexChanged.connect(self._fill)
        for table in (self.repairs, self.moves, self.crew, self.order):
            table.minute_chosen.connect(self.minute_chosen)

    @property
    def crew_number(self) -> int:
        return self.crew_of.currentIndex() + 1

    def show_report(self, report: StormReport | None) -> None:
        self.report, self._tasks = report, None
        self.figures.set_figures(storm_figures.figures(report, report.clock) if report else [])
        self.tabs.setVisible(report is not None)
        if report is None:
            return
        with QSignalBlocker(self.crew_of):
            chosen = self.crew_of.currentIndex()
            self.crew_of.clear()
            self.crew_of.addItems(storm_crews.numbered_names(report))
            self.crew_of.setCurrentIndex(min(max(chosen, 0), len(report.crews) - 1))
        count = len(storm_figures.warnings_of(report))
        title = tr("Warnings ({count})", count=count) if count else tr("Warnings")
        self.tabs.setTabText(self.tabs.indexOf(self.warnings), title)
        self._fill()

    def show_crew(self, number: int) -> None:
        self.crew_of.setCurrentIndex(number - 1)
        self.tabs.setCurrentWidget(self._pages[tr("Crews")][0])

    def _fill(self) -> None:
        if self.report:
            list(self._pages.values())[self.tabs.currentIndex()][1](self.report)

    def _fill_repairs(self, report: StormReport) -> None:
        damage, sheet = (
            storm_crews.damage_by_id(report),
            storm_crews.repairs_sheet(report, report.clock),
        )
        sheet = replace(
            sheet, headings=sheet.headings[:-2], rows=[each[:-2] for each in sheet.rows]
        )
        places = [place_of(damage[each.id]) for each in report.repairs]
        minutes = [each.start_minute for each in report.repairs]
        self.repairs.fill(sheet, minutes, places, tr("There are none."))
        self.moves.fill(
            storm_crews.moves_sheet(report, report.clock),
            [move.start_minute for move in report.moves],
            [Place("bus", move.bus) for move in report.moves],
            tr("No mobile generator would save anything."),
        )
        self.moves.setVisible(
            bool(report.moves or (report.problem.generators and not report.is_interim))
        )
        self.moves.setFixedHeight(text_px(44 + 24 * min(max(len(report.moves), 1), 4)))

    def _fill_times(self, report: StormReport) -> None:
        names, clock = report.network.buses.id, report.clock

        def buses(at: int) -> list[Element]:
            return [Element("bus", names[bus]) for bus in report.notices[at].buses[:MOST_SELECTED]]

        match self.times_of.currentIndex():
            case 0:
                self.times.set_sheet(
                    storm_times.public_sheet(report.notices, clock.short, 12), buses
                )
            case 1:
                self.times.set_sheet(storm_times.priority_sheet(report, clock), "bus")
            case 2:
                self.times.set_sheet(storm_times.transformers_sheet(report, clock), "branch")
            case _:
                self.times.set_sheet(storm_times.buses_sheet(report, clock), "bus")

    def _fill_crew(self, report: StormReport) -> None:
        self._tasks = self._tasks or storm_crews.crew_tasks(report, report.form.wording)
        tasks = self._tasks.get(self.crew_number, [])
        sheet = storm_crews.crew_sheet(self.crew_of.currentText(), tasks, report.clock)
        cells = [
            (*each[:3], numbers_text(t.after)) for each, t in zip(sheet.rows, tasks, strict=True)
        ]
        self.crew.fill(
            replace(sheet, headings=sheet.headings[:4], rows=cells),
            [task.minute for task in tasks],
            [task.place for task in tasks],
            tr("This crew has nothing to do."),
        )

    def _fill_order(self, report: StormReport) -> None:
        network, numbered = report.network, lines(report.order)
        after, names = follows(report.order.steps), storm_crews.crew_names(report)
        headings = [Heading(tr("Time")), Heading(tr("Step"), 0)]
        headings += map(Heading, (tr("Instruction"), tr("By"), tr("Only after")))
        cells = [
            (
                report.clock.short(line.step.minute),
                line.number,
                storm_crews.worded(network, line, report.form.wording),
                done_by(line.step, names),
                numbers_text(after[line.number]),
            )
            for line in numbered
        ]
        self.order.fill(
            Sheet(tr("Switching order"), headings, cells),
            [line.step.minute for line in numbered],
            [storm_crews.place_of_line(network, line) for line in numbered],
            tr("The steps are written once the search is over."),
        )

    def _fill_savings(self, report: StormReport) -> None:
        self.comparison.setText(storm_figures.comparison(report))
        hint = tr("They are worked out once the search is over.")
        self.savings.set_sheet(
            storm_figures.savings_sheet(report),
            hint=hint if report.is_interim else tr("There are none."),
        )

    def _fill_warnings(self, report: StormReport) -> None:
        rows = [(text,) for text in storm_figures.warnings_of(report)]
        self.warnings.set_sheet(Sheet(tr("Warnings"), [Heading(tr("Warning"))], rows))


def _chosen_by(choice: QComboBox, export: QPushButton, table: QWidget) -> QWidget:
    top = row(choice, export)
    top.setStretch(0, 1)
    top.setContentsMargins(0, 4, 0, 0)
    return panel(column(top, table, spacing=4))
