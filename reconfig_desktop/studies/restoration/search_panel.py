"""Finding the fault: the next move, the patrols that are out, and the suspect sections."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QScrollArea

from core.errors import ReconfigError
from core.files import write_atomic
from core.location.clues import Clue
from core.reports.location import move_sentence, section_name, sections_sheet, summary
from core.reports.patrol import PatrolSheet
from core.reports.sheet import Sheet
from core.text import duration, listing, tr
from reconfig_desktop.model.selection import Element
from reconfig_desktop.printing.export import TABLE_FORMATS, patrol_bytes
from reconfig_desktop.studies.context import StudyContext
from reconfig_desktop.studies.restoration.clue_tool import ClueTool
from reconfig_desktop.studies.restoration.move_card import MoveCard
from reconfig_desktop.studies.restoration.search import FaultSearch
from reconfig_desktop.widgets.basic import OnceButton, column, label, panel, row, text_px, tip
from reconfig_desktop.widgets.table import SheetTable

if TYPE_CHECKING:
    from core.location.area import SuspectArea
    from core.location.moves import Move
    from core.location.sections import Section


class SearchPanel(QScrollArea):
    #: Carries the move that restores.
    plans_wanted = Signal(object)

    def __init__(self, context: StudyContext, search: FaultSearch, clues: ClueTool) -> None:
        super().__init__(widgetResizable=True)
        self._context, self._search, self._clues = context, search, clues
        self._area: SuspectArea | None = None
        self.card, self.patrols = MoveCard(), list[MoveCard]()
        self._patrol_box = column(spacing=4)
        self.recall = OnceButton(tr("The patrols are clear of the lines"))
        self.recall.setToolTip(tip(tr("They have no result. No test closes near a patrol.")))
        self.recall.clicked.connect(clues.recall)
        self.others, self.choices = QPushButton(tr("Other moves")), QMenu(self)
        self.others.setMenu(self.choices)
        self.sheet, self.outputs = QPushButton(tr("Patrol sheet")), QMenu(self)
        self.outputs.addAction(tr("Print…"), self._print)
        self.outputs.addAction(tr("Export…"), self._export)
        self.sheet.setMenu(self.outputs)
        self.no_test, self.summary = label(role="muted", wrap=True), label(wrap=True)
        self.table = SheetTable("", context.selection, sortable=False)
        self.table.wrap_column(0)
        self.table.setMinimumHeight(text_px(110))
        self.table.menu_opening.connect(self._fill_menu)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.send, self.nothing = OnceButton(tr("Send a crew")), OnceButton(tr("Nothing found"))
        self.found = OnceButton(tr("Found here…"))
        self._for_section = {
            self.send: clues.send_to,
            self.nothing: clues.nothing_in,
            self.found: clues.found_in,
        }
        for button, action in self._for_section.items():
            button.setToolTip(tr("For the section that is selected in the list."))
            button.clicked.connect(partial(self._with_section, action))
        box = column(
            self._patrol_box, self.recall, self.card, row(self.others, None, self.sheet),
            self.no_test, self.summary, self.table, row(*self._for_section), spacing=4,
        )  # fmt: skip
        box.setStretchFactor(self.table, 1)
        box.setContentsMargins(0, 4, 0, 0)
        self.setWidget(panel(box))
        search.changed.connect(self._show)

    @property
    def _is_drill(self) -> bool:
        """Then the field reports by itself, and the operator enters no result."""
        return bool(self._search.operations.room.drill)

    def patrol_sheet(self) -> PatrolSheet:
        search = self._search
        return PatrolSheet.of(search.operations.room, search.area, search.advice)

    def _show(self) -> None:
        search, area = self._search, self._search.area
        self._show_patrols(search.finding.patrols if search.finding else ())
        self._show_move(search.move)
        self._list_moves()
        for result in (self.nothing, self.found):
            result.setVisible(not self._is_drill)
        reason = search.advice.no_test if search.advice else ""
        self.no_test.setText(reason)
        self.no_test.setVisible(bool(reason))
        self.sheet.setEnabled(bool(search.advice and search.advice.patrol))
        self.summary.setText(summary(area) if area else "")
        if area is not self._area:
            self._area = area
            if area and area.sections:
                self.table.set_sheet(_narrow(area), partial(_elements, area))
            else:
                self.table.clear()
        self._enable()

    def _show_patrols(self, patrols: tuple[Clue, ...]) -> None:
        while len(self.patrols) < len(patrols):
            self.patrols.append(MoveCard("strong"))
            self._patrol_box.addWidget(self.patrols[-1])
        for card, patrol in zip(self.patrols, patrols, strict=False):
            card.say("", tr("A crew patrols {ids}.", ids=self._name(patrol)), role="info")
            nothing = tr("The cable is sound") if patrol.cables_tested else tr("Nothing found")
            found = partial(self._clues.found_among, patrol.buses, patrol.branches)
            answers = {nothing: partial(self._clues.learn, patrol), tr("Found here…"): found}
            card.offer({tr("Wait for the report"): answers[nothing]} if self._is_drill else answers)
        for place, card in enumerate(self.patrols):
            card.setVisible(place < len(patrols))
        self.recall.setVisible(bool(patrols))

    def _name(self, patrol: Clue) -> str:
        places = {*patrol.branches}, {*patrol.buses}
        for section in self._search.area.sections if self._search.area else ():
            if {*section.branches} == places[0] and (places[0] or places[1] & {*section.buses}):
                return _title(section)
        return listing(patrol.branches or patrol.buses, 3)

    def _show_move(self, move: "Move | None") -> None:
        search, card, clues = self._search, self.card, self._clues
        is_waiting = bool(search.finding and search.finding.patrols)
        if move is None:
            what = tr("Wait for the patrol's report.") if is_waiting else tr("No move is left.")
            what = what if search.advice else tr("Working out the next move…")
            hint = tr("Withdraw a clue that may be wrong, and patrol again.")
            card.say("", search.problem or what, hint * bool(search.advice and not is_waiting))
            return
        heading = tr("Meanwhile") if is_waiting else tr("Recommended next move")
        heading = heading if move is search.moves[0] else tr("Another move")
        takes = ""
        if 1 <= move.minutes < math.inf:
            takes = tr("It takes about {time}.", time=duration(60 * move.minutes, 60))
        by = tr("Remote") if move.is_remote else tr("Crew")
        card.say(heading, move_sentence(move), takes, by)
        if move.kind == "indicator":
            read = partial(clues.read, move.indicator)
            card.offer(
                {tr("Flagged"): partial(read, True), tr("Not flagged"): partial(read, False)}
            )
        elif move.kind == "patrol":
            card.offer({tr("Send the crew"): partial(clues.send, move)}, "primary")
        elif move.kind == "test":
            card.offer(
                {tr("Make the test order"): partial(clues.test_wanted.emit, move)}, "primary"
            )
        else:
            card.offer({tr("Restore"): partial(self.plans_wanted.emit, move)}, "primary")

    def _list_moves(self) -> None:
        search = self._search
        self.choices.clear()
        for move in (each for each in search.moves if each is not search.move):
            text = self.fontMetrics().elidedText(
                move_sentence(move), Qt.TextElideMode.ElideMiddle, 800
            )
            self.choices.addAction(text.replace("&", "&&"), partial(search.choose, move))
        self.choices.addSeparator()
        self.choices.addAction(tr("A test at a switch of your choice…"), self._clues.ask_test)

    @property
    def _section(self) -> "Section | None":
        rows = self.table.selected_rows()
        return self._area.sections[rows[0]] if self._area and len(rows) == 1 else None

    def _enable(self) -> None:
        for button in self._for_section:
            button.setEnabled(self._section is not None)

    def _with_section(self, action: Callable[["Section"], object]) -> None:
        if section := self._section:
            action(section)

    def _fill_menu(self, menu: QMenu, place: int) -> None:
        if self._area and place >= 0:
            section = self._area.sections[place]
            self._clues.add_patrol_actions(menu, section)
            if not self._is_drill:
                menu.addAction(tr("The fault is here…"), partial(self._clues.found_in, section))

    def _print(self) -> None:
        from reconfig_desktop.printing.patrol import PatrolForm
        from reconfig_desktop.printing.preview import preview

        try:
            preview(self.window(), PatrolForm(self.patrol_sheet()))
        except ReconfigError as error:
            self._context.problem.emit(str(error))

    def _export(self) -> None:
        def job_for(path: Path) -> Callable[[], None]:
            sheet = self.patrol_sheet()
            return lambda: write_atomic(path, patrol_bytes(path, sheet))

        self._context.export_requested.emit(tr("Patrol sheet"), TABLE_FORMATS, job_for)


def _title(section: "Section") -> str:
    """Operators know a section of many lines by its switches."""
    first, others = section.switches[:1], listing(section.switches[1:], 2)
    if len(section.branches) < 2 or not first:
        return section_name(section)
    if others:
        return tr("the section from {first} to {others}", first=first[0], others=others)
    return tr("the section beyond {first}", first=first[0])


def _narrow(area: "SuspectArea") -> Sheet:
    """Return the list of sections with the columns that a side panel has room for."""
    sheet = sections_sheet(area)
    wanted = tr("Chance (%)"), tr("Length (km)"), tr("Line")
    kept = [at for at, heading in enumerate(sheet.headings) if heading.label in wanted]
    rows = [
        (_title(section), *(cells[at] for at in kept))
        for section, cells in zip(area.sections, sheet.rows, strict=True)
    ]
    return replace(sheet, headings=[sheet.headings[at] for at in (0, *kept)], rows=rows)


def _elements(area: "SuspectArea", place: int) -> list[Element]:
    section = area.sections[place]
    branches = [Element("branch", name) for name in section.branches]
    return [*branches, *(Element("bus", name) for name in section.buses)]
