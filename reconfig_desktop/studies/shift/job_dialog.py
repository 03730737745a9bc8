"""A planned job with its order, to approve, print, check, start or cancel."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QLineEdit, QTabWidget, QWidget

from core.errors import ReconfigError
from core.operations import jobs
from core.operations.order_in_hand import OrderInHand
from core.operations.room import ControlRoom
from core.operations.saved import options_from_json, reading
from core.operations.shared import real_room
from core.reports.board import approval_text
from core.reports.issued_order import job_document
from core.reports.order_document import OrderDocument
from core.reports.sheet import Heading, Sheet
from core.reports.spreadsheet import write_sheets
from core.reports.windows import notify_sheet
from core.switching.order.saved import order_from_json
from core.switching.writing.wording import STAGES, instruction, lines, operated_by
from core.text import date_and_time, joined, listing, number, tr
from reconfig_desktop.model.operations import operator_name
from reconfig_desktop.printing.export import FORMATS, export_order
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.shift.job_form import JobForm
from reconfig_desktop.studies.shift.question import Question, button, recording
from reconfig_desktop.widgets.basic import Banner, column, label, row, text_px, with_role
from reconfig_desktop.widgets.deliberate import DeliberateButton
from reconfig_desktop.widgets.table import SheetTable


class JobDialog(QDialog):
    """It closes once its job has been started, cancelled or prepared again."""

    def __init__(self, parent: QWidget, context: StudyContext, job_number: int) -> None:
        super().__init__(parent.window())
        self._context, self._operations, self._parent = context, context.operations, parent
        self.job = job = jobs.job_of(context.operations.room, job_number)
        self.setWindowTitle(tr("Job {number}", number=job.number))
        self.facts, self.banner, self.tabs = label(wrap=True), Banner(), QTabWidget()
        self.steps, self.warnings = (SheetTable("", sortable=False) for _ in range(2))
        self.notify = SheetTable(tr("Nobody goes off."))
        self.steps.wrap_column(2)
        self.warnings.wrap_column(0)
        self.approve = button(tr("Approve…"), self._ask_to_approve)
        self.check = button(tr("Check it now"), self._check)
        self.start = DeliberateButton(tr("Start the job"))
        self.start.clicked.connect(self._start)
        self.again = button(tr("Prepare again…"), self._prepare_again)
        self.cancel = button(tr("Cancel the job…"), self._ask_to_cancel)
        self.print = button(tr("Print the order…"), partial(self._with_document, self._print))
        self.export = button(tr("Export the order…"), partial(self._with_document, self._export))
        self.export_list = button(tr("Export the list…"), self._export_list)
        self.leave = button(tr("Close##dialog"), self.reject)
        title = label(joined([self.windowTitle(), job.title], ": "), "figure", wrap=True)
        papers = row(self.print, self.export, self.export_list, None)
        acts = row(self.again, self.cancel, None, self.approve, self.check, self.start, self.leave)
        box = column(title, self.facts, self.tabs, papers, self.banner, acts, margin=12)
        box.setStretch(2, 1)
        self.setLayout(box)
        self.resize(text_px(820), min(text_px(640), parent.window().height() - 80))
        self._operations.changed.connect(self._follow)
        self.finished.connect(self._end)
        self._fill_tables()
        self._follow()

    def _fill_tables(self) -> None:
        room = self._operations.room
        network, wording = room.network, room.form.wording
        try:
            with reading():
                order = order_from_json(network, self.job.plan["order"])
                steps = [
                    (
                        e.number,
                        tr(STAGES[e.step.stage]),
                        instruction(network, e, wording),
                        operated_by(e.step),
                    )
                    for e in lines(order)
                ]
                notify = notify_sheet([dict(each) for each in self.job.notify])
        except ReconfigError as error:  # The network may have been edited since.
            self.banner.say(str(error), "problem")
            return
        headings = [
            Heading(tr("Step"), 0),
            *map(Heading, (tr("Stage"), tr("Instruction"), tr("By"))),
        ]
        warnings = [(text,) for text in order.warnings]
        for table, sheet in (
            (self.steps, Sheet(tr("Order"), headings, steps)),
            (self.warnings, Sheet(tr("Warnings"), [Heading(tr("Warnings"))], warnings)),
            (self.notify, notify),
        ):
            table.set_sheet(sheet)
            self.tabs.addTab(table, f"{sheet.title} ({number(len(sheet.rows))})")

    def _follow(self) -> None:
        same = (each for each in self._operations.room.jobs if each.paper == self.job.paper)
        if not (job := next(same, None)):
            self.reject()
            return
        self.job = job
        text = tr(
            "Work on {places}, from {time}, for {hours} h. Order {order}, prepared by {name}.",
            places=listing(place.name for place in job.places),
            time=date_and_time(job.start),
            hours=number(job.hours, 1),
            order=job.paper.number,
            name=job.prepared_by,
        )
        self.facts.setText(joined([text, f"{approval_text(job)}."], "\n"))
        self.approve.setEnabled(not job.approved_by)
        self.start.setEnabled(bool(job.approved_by))
        self.export_list.setEnabled(bool(job.notify))
        with_role(self.approve, "" if job.approved_by else "primary")
        with_role(self.start, "primary" if job.approved_by else "")

    def _end(self) -> None:
        self._operations.changed.disconnect(self._follow)
        self._context.worker.drop(self)
        self.deleteLater()

    def _ask_to_approve(self) -> None:
        name, job = QLineEdit(operator_name()), self.job
        Question(
            self,
            tr("Approve job {number}?", number=job.number),
            tr("The approval is for order {order} as it stands.", order=job.paper.number),
            {tr("Approved by"): name},
            tr("Approve"),
            recording(self._operations, lambda room: jobs.approve(room, job.number, name.text())),
            is_grave=True,
        ).open()

    def _ask_to_cancel(self) -> None:
        reason, job = QLineEdit(), self.job
        question = Question(
            self,
            tr("Cancel job {number}?", number=job.number),
            tr("It leaves the board. Tell those who were notified."),
            {tr("Reason"): reason},
            tr("Cancel the job"),
            recording(self._operations, lambda room: jobs.cancel(room, job.number, reason.text())),
            is_grave=True,
        )
        question.cancel.setText(tr("Keep the job"))
        question.open()

    def _prepare_again(self) -> None:
        try:
            with reading():
                values = vars(options_from_json(self.job.options))
        except ReconfigError as error:
            self.banner.say(str(error), "problem")
            return
        self.reject()
        JobForm(self._parent, self._context, self.job.places, values, self.job).open()

    def _start(self) -> None:
        def start(room: ControlRoom) -> None:
            jobs.start(room, self.job.number, self._operations.parameters)

        if refusal := self._operations.refusal_of(start):
            self.banner.say(refusal, "problem")
            self.start.offer_again()
        else:
            self._context.study_requested.emit("restoration", {})

    def _check(self) -> None:
        holds = tr("The order holds in the present state.")
        self._verify(jobs.checked, lambda order: self.banner.say(holds))

    def _verify(
        self, verify: Callable[[ControlRoom, int], OrderInHand], done: Callable[[OrderInHand], None]
    ) -> None:
        job = partial(verify, real_room(self._operations.room), self.job.number)
        self.banner.say(tr("Working…"))
        self._context.worker.submit(
            self, lambda _: job(), done, failed=lambda error: self.banner.say(str(error), "problem")
        )

    def _with_document(self, use: Callable[[OrderDocument], None]) -> None:
        def done(order: OrderInHand) -> None:
            self.banner.clear()
            try:
                use(job_document(self._operations.room, self.job, order))
            except ReconfigError as error:
                self.banner.say(str(error), "problem")

        self._verify(jobs.as_prepared, done)

    def _print(self, document: OrderDocument) -> None:
        from reconfig_desktop.printing.preview import preview_order

        preview_order(self, document)

    def _export(self, document: OrderDocument) -> None:
        self._context.export_requested.emit(
            self.windowTitle(), FORMATS, lambda path: partial(export_order, path, document)
        )

    def _export_list(self) -> None:
        sheet, formats = self.notify.sheet, {end: FORMATS[end] for end in (".xlsx", ".csv")}
        self._context.export_requested.emit(
            sheet.title, formats, lambda path: partial(write_sheets, path, [sheet])
        )
