"""Carrying out the order in hand: warnings, the next step, and its check when the network moves."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from core.operations import orders, test_closes
from core.operations.holding import holds
from core.operations.instructions import crew_names, instructions, usual_crew
from core.operations.log import Entry
from core.operations.order_in_hand import OrderInHand, breaks_limit
from core.operations.room import ControlRoom
from core.outage.safeguards import REMOVALS, ids_of
from core.reports.incident import warnings
from core.reports.order import done_by
from core.reports.ready import for_later, ready_steps
from core.restoration.result import Plan, RestorationResult
from core.switching.order.danger import rank_of
from core.switching.writing.wording import Line, instruction
from core.text import joined, listing, tr
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.restoration.log_panel import LogPanel
from reconfig_desktop.studies.restoration.picker import Picker
from reconfig_desktop.studies.restoration.progress import about_storm, instructed_text, step_times
from reconfig_desktop.studies.restoration.results import ResultsPanel
from reconfig_desktop.studies.shift import permits, records
from reconfig_desktop.studies.shift.amend import Amender
from reconfig_desktop.studies.shift.job_form import ask_for_job
from reconfig_desktop.studies.steps import line_elements
from reconfig_desktop.widgets.dialogs import ask_text, prompt


class Execution(QObject):
    #: The operator is about to act on the order.
    advancing = Signal()
    plans_wanted = Signal()
    #: The operator has put another ready step on the card.
    picked = Signal()

    def __init__(self, context: StudyContext, panel: ResultsPanel, log: LogPanel) -> None:
        super().__init__(panel)
        self._operations = context.operations
        self._panel, self._log = panel, log
        self._is_in_hand = False
        self._warnings: list[str] = []  # all of the order's, though only the new ones may be shown
        self._shown: object = None  # the plan, and how far it has got
        self._chosen: Line | None = None  # the step that was last on the card
        self._selection = context.selection
        self.amender = Amender(
            context,
            panel.order.table,
            panel.order.banner,
            lambda: self.order if self._is_in_hand else None,
        )
        self.amender.marked.connect(panel.order.mark_step)
        panel.order.keep.clicked.connect(lambda: ask_for_job(panel, context))
        panel.card.instruct.clicked.connect(self._instruct)
        panel.card.countermand.clicked.connect(
            lambda: records.ask_to_countermand(panel, self._operations, self._given())
        )
        panel.ready.picked.connect(self.pick)
        panel.card.permit.clicked.connect(self._ask_for_permit)
        panel.card.hand_back.clicked.connect(
            lambda: permits.ask_to_hand_back(panel, self._operations)
        )
        panel.card.remote_failed.clicked.connect(self._fail_remote)
        panel.warnings.begin.clicked.connect(self._begin)
        panel.card.done.clicked.connect(lambda: self._tick(orders.tick))
        panel.card.held.clicked.connect(lambda: self._tick(test_closes.held))
        panel.card.tripped.clicked.connect(lambda: self._tick(test_closes.tripped))
        panel.card.other_tripped.clicked.connect(self._ask_what_tripped)
        panel.card.failed.clicked.connect(self._fail)
        panel.card.take_back.clicked.connect(lambda: self._take_back())
        panel.card.close_incident.clicked.connect(lambda: self._operations.act(ControlRoom.close))
        panel.order.table.menu_opening.connect(self._fill_menu)

    @property
    def order(self) -> OrderInHand | None:
        return self._operations.room.current.order

    @property
    def line(self) -> Line | None:
        """The ready step on the card. After it comes its crew's next, or else the first listed."""
        if not ((order := self.order) and (ready := order.ready)):
            return None
        last = self._chosen.number if self._chosen and self._is_listed(order) else 0

        later = for_later(self._operations.room, order) if ready[1:] else set()

        def rank(line: Line) -> tuple[bool, ...]:
            waits = line.step.confirm == "clear" or bool(line.step.time)
            step, crew = line.step, self._chosen and self._chosen.step.crew
            goes_on = step.automatic or (crew and step.crew == crew)
            follows = goes_on and last in order.replay.follows[line.number]
            return line.number != last, line.number in later, waits, not follows

        return min(ready, key=rank)

    def _is_listed(self, order: OrderInHand) -> bool:
        return any(line is self._chosen for line in order.replay.lines)

    def pick(self, number: int) -> None:
        """Put a ready step on the card, and show where it is."""
        if (order := self.order) and self._is_in_hand:
            self._chosen = line = order.replay.lines[number - 1]
            self._panel.card.offer_again()
            self.advancing.emit()
            self.show_plan(order.result, order.plan)
            self._selection.set(line_elements(order.replay.outage.network, line), self)
            self.picked.emit()

    @property
    def is_under_way(self) -> bool:
        """Whether the order in hand is begun, unfinished, and still holds."""
        return bool(self.order and self.order.is_unfinished and self.is_current(self.order.plan))

    def is_current(self, plan: Plan | None) -> bool:
        """Whether that plan's order is the one in hand, and safe from the present state."""
        order = self.order
        return bool(order and order.plan is plan and holds(self._operations.situation, order))

    def leaving(
        self, action: Callable[[], object], every: bool = False, unless_switched: bool = False
    ) -> None:
        """Do what ends the order in hand, or `every` order, after asking if one is unfinished.

        With `unless_switched`, it does not ask if only the return is left, which the action renews.
        """
        situation, room = self._operations.situation, self._operations.room
        ended = [each for each in room.incidents if each is room.current or every]
        unfinished = [each.order for each in ended if each.order and each.order.is_unfinished]
        if unless_switched:
            unfinished = [each for each in unfinished if each.left[0].step.stage != "return"]
        if not any(every or holds(situation, order) for order in unfinished):
            action()
            return

        cause = tr("The network's data were edited.") if every else ""

        def leave() -> None:
            for incident in ended:
                self._operations.act(
                    partial(ControlRoom.leave_order, incident=incident, cause=cause)
                )
            action()

        details = tr("Every switch stays as it stands.")
        if every:
            numbers = (str(e.number) for e in ended if e.order and e.order.is_unfinished)
            text = tr("An edit stops the orders of these incidents: {ids}.", ids=listing(numbers))
            details = joined([text, details])
        if tagged := listing(situation.network.devices.ids(situation.under_tags)):
            details += " " + tr("The tags on {ids} stay until an order takes them off.", ids=tagged)
        choices = {tr("Keep the order"): lambda: None, tr("Leave it"): leave}
        prompt(
            self._panel.window(), tr("Leave the unfinished order?"), details, choices, cancel=None
        )

    def show_plan(self, result: RestorationResult, plan: Plan) -> None:
        """While the search runs there are plans, but no order in hand."""
        panel, room, order = self._panel, self._operations.room, self.order
        self._is_in_hand = bool(order and order.plan is plan)
        times = step_times(room, order) if order and self._is_in_hand else {}
        panel.order.show_order(result.outage.network, plan.order, room.form.wording, times)
        panel.order.keep.setVisible(room.current.planned and not room.current.begun)
        was, line = self._chosen, self.line
        if order and was and line and self._is_listed(order):
            after = order.replay.follows
            if line.number - was.number not in (0, 1) and was.number not in after[line.number]:
                panel.card.offer_again()
        self._chosen, crew = line, usual_crew(room, line) if line else ""
        if (shown := (plan, order and len(order.done), crew, line and line.number)) != self._shown:
            self._shown = shown
            self.amender.forget()
            panel.card.crew.offer(room.log, crew)
        is_read, is_current = bool(order and plan in order.acknowledged), self.is_current(plan)
        self._warnings = to_read = warnings(room, result, plan)
        if plan.warnings_read is not None and not is_read:
            from core.operations.amending import unread

            to_read = unread(plan, to_read)
        panel.warnings.show_warnings(sorted(to_read, key=rank_of), is_read, is_current)
        panel.plans.step_back(bool(order and order.is_begun))
        panel.card.setVisible(bool(order and order.is_begun and (is_read or not is_current)))
        panel.card.take_back.setEnabled(self._is_in_hand and orders.can_take_back(room))
        offers = order and line and self._is_in_hand and is_read and is_current
        ready = ready_steps(room, order) if order and offers else []
        panel.ready.show_ready(ready, line.number if line else 0)
        if order and order.is_begun:
            self._show_card(order, is_current)

    def _show_card(self, order: OrderInHand, is_current: bool) -> None:
        card, situation, again = (
            self._panel.card,
            self._operations.situation,
            tr("Restore again (F5)."),
        )
        room = self._operations.room
        line = self.line
        given = orders.instructed(room, line.number) if line else None
        card.show_waiting(
            joined(instructed_text(room, each, each is given) for each in self._given())
        )
        if not self._is_in_hand:
            card.show_words(tr("This order does not begin with the steps that are done."), again)
        elif not line:
            more = tr("Restore (F5) gives the next one.") if situation.has_work else ""
            if situation.incident.unconfirmed and not room.drill:
                more = tr("Once the fault is found, double-click its place and restore again.")
            if order.is_test and not situation.faults:
                more = joined([tr("The test held on all that was left: the fault has gone."), more])
            card.show_words(tr("The order is finished."), more, situation.is_home)
        elif is_current:
            card.show_next(order, line, room.form.wording, given)
            if room.current.storm:
                card.show_storm(
                    done_by(line.step, crew_names(room)), about_storm(room, order, line)
                )
        else:
            stop = tr("Stop: the order no longer holds.")
            card.show_words(stop, joined([situation.incident.alarm, again]), is_stopped=True)
            card.hand_back.setVisible(bool(ids_of(situation.incident.safeguards, "permit")))

    def _given(self) -> list[Entry]:
        """Return the instructions that the card shows: all but those in the list of ready steps."""
        room, line = self._operations.room, self.line
        is_listed = bool(self.order and self.is_current(self.order.plan))
        others = [
            e for n, e in instructions(room).items() if is_listed and line and n != line.number
        ]
        return [each for each in room.log.unanswered(room.current.number) if each not in others]

    def _act(self, action: Callable[[ControlRoom], object]) -> None:
        self.advancing.emit()
        self._operations.act(action)

    def _begin(self) -> None:
        self._act(partial(orders.acknowledge, warnings=self._warnings))

    def _instruct(self) -> None:
        if not (crew := self._panel.card.crew.currentText().strip()):
            self._panel.card.crew.setFocus()
        self._tick(partial(orders.instruct, crew=crew), tr("Accept it, and instruct the crew"))

    def _ask_for_permit(self) -> None:
        if line := self.line:
            ask = permits.ask_to_issue if line.step.confirm == "permit" else permits.ask_to_cancel
            self.advancing.emit()
            ask(self._panel, self._operations, line)

    def _tick(self, tick: Callable[..., None], consent: str = "") -> None:
        """A step that breaks a limit is accepted first, when it is instructed or else ticked."""
        line = self.line
        tick = partial(tick, step=line and line.number)
        if not (line and breaks_limit(line)) or orders.instructed(
            self._operations.room, line.number
        ):
            self._act(tick)
            return
        accept = partial(self._act, partial(tick, accepted=True))
        text = tr("Step {number} breaks a limit. Do you accept that?", number=line.number)
        choices: dict[str, Callable[[], object]] = {
            tr("Not yet"): lambda: None,
            consent or tr("Accept it: the step is done"): accept,
        }
        prompt(self._panel, text, joined(step.caution for step in line.steps), choices, cancel=None)

    def _ask_what_tripped(self) -> None:
        devices = self._operations.room.network.devices

        def tripped(device: Element) -> None:
            self._tick(partial(test_closes.tripped, names=[device.id]))

        Picker(
            self._panel,
            tr("Which device tripped on the test?"),
            tr("A fuse that has blown beyond the switch tells more of where the fault is."),
            [Element("device", name) for name in devices.ids(devices.real & devices.protective)],
            {tr("It tripped"): tripped},
        ).open()

    def _fail(self) -> None:
        if (line := self.line) and self._operations.act(partial(orders.fail, step=line.number)):
            self.plans_wanted.emit()

    def _fail_remote(self) -> None:
        """A live danger does not wait for a crew, and a storm has to find one: both plan again."""
        self.advancing.emit()
        operations, line = self._operations, self.line
        failed = partial(orders.remote_failed, step=line.number if line else None)
        is_stopped = operations.act(failed) and not orders.is_current(operations.room)
        if is_stopped and (operations.situation.danger or operations.room.current.storm):
            self.plans_wanted.emit()
        elif self._panel.card.crew.isVisible():
            self._panel.card.crew.setFocus()

    def _take_back(self, number: int | None = None) -> None:
        """By default it is the last done. It asks first if crews may be relying on that step."""
        if not ((order := self.order) and order.done):
            return
        line = order.replay.lines[(number or [*order.done][-1]) - 1]

        def take_back() -> None:
            self._chosen = line
            self._act(partial(orders.take_back, step=line.number))

        if (line.step.confirm or line.step.action) not in REMOVALS:
            take_back()
            return
        text = tr("Was step {number} ticked by mistake?", number=line.number)
        details = tr(
            "{step}. Take it back only if it was never done: crews rely on it.",
            step=instruction(order.result.outage.network, line, self._operations.room.form.wording),
        )
        choices: dict[str, Callable[[], object]] = {
            tr("It was done"): lambda: None,
            tr("Take it back"): take_back,
        }
        prompt(self._panel, text, details, choices, cancel=None)

    def _fill_menu(self, menu: QMenu, index: int) -> None:
        def renumber(text: str) -> None:
            self._operations.act(partial(orders.renumber, reference=text))

        if self._is_in_hand and (order := self.order):
            if index + 1 in order.done:
                correct = partial(self._log.correct_time, order.done[index + 1])
                menu.addAction(tr("Correct the time…"), correct)
            number = order.papers[order.plan].reference if order.plan in order.papers else ""
            ask = partial(ask_text, self._panel, tr("Order number"), number, renumber)
            menu.addAction(tr("Number this order…"), ask)
            if orders.can_take_back(self._operations.room, index + 1):
                menu.addAction(tr("Take back"), partial(self._take_back, index + 1))
            self.amender.fill_menu(menu)
