"""The network that the window has open, and the history of its edits."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.edits.edit import Misfit
from core.formats.report import ImportReport
from core.formats.samples import Sample
from core.network.build import build_network, check_tables, to_tables
from core.network.model import Floats, Network
from core.network.schema import Table, Tables
from core.network.table_reader import Problem
from core.text import tr
from reconfig_desktop.model.layout import Layout, lay_out
from reconfig_desktop.model.placing import (
    Positions,
    layout_at,
    mostly_new,
    positions_of,
    ties_of,
    with_ties,
)
from reconfig_desktop.model.selection import Element
from reconfig_desktop.model.unfinished import (
    cells_of,
    drawable_part,
    first_tables,
    is_coordinate,
    located,
)

#: This gives new ids, by the elements that they replace.
Renamed = Mapping[Element, str]
MOST_UNDONE = 500
UNDO_BUDGET_BUSES = 2_000_000  # A large network keeps fewer steps, to bound their memory.


@dataclass(frozen=True, eq=False)
class _Version:
    """One state of the document. Versions share columns, so no column is changed in place."""

    name: str
    tables: Tables
    xy: Floats
    schematic: bool
    ties: list[str]
    held_back: Sequence[Misfit]

    @classmethod
    def of(cls, name: str, tables: Tables, layout: Layout, held: Sequence[Misfit]) -> "_Version":
        return cls(name, tables, layout.xy, layout.schematic, ties_of(layout), held)


class _Edit(QUndoCommand):
    def __init__(self, text: str, back: Callable[[], None], again: Callable[[], None]) -> None:
        super().__init__(text)
        self._back, self._again, self._undone = back, again, False

    def undo(self) -> None:
        self._undone = True
        self._back()

    def redo(self) -> None:
        if self._undone:  # Qt also calls this for an edit that has just been made.
            self._again()


class Document(QObject):
    """The open network. `tables` are what the user edits, and `network` their last sound version.

    While there are `problems`, only the editor may be in front. It shows `drawn`, which is what
    can be made of the tables, and otherwise `network` itself. All exist once `is_open`.
    """

    #: Another network has replaced the last one: studies start afresh.
    opened = Signal()
    #: The open network was edited: results are stale.
    network_changed = Signal()
    #: Only the drawing moved, and with it the coordinates in the tables.
    layout_changed = Signal()

    network: Network
    drawn: Network
    layout: Layout
    tables: Tables

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.is_open = False
        self.path: Path | None = None
        self.sample: Sample | None = None
        #: This is the report of the import that the network came from.
        self.report = ImportReport()
        #: These edits did not fit when the study was updated from newer data.
        self.held_back: Sequence[Misfit] = ()
        self.problems: Sequence[Problem] = ()
        #: During `network_changed`, this is what was renamed since the last `network`.
        self.renamed: Renamed = {}
        #: During `network_changed`, this says that a study's result is being adopted, or that this
        #: is being undone.
        self.is_adopting = False
        self._renaming: dict[Element, str] = {}
        self.history = QUndoStack(self)
        #: It runs a change of the network, unless the user wants to keep what that would end.
        self.guard: Callable[[Callable[[], None]], None] = lambda change: change()

    @property
    def edited(self) -> bool:
        return not self.history.isClean()

    def open(
        self,
        network: Network,
        layout: Layout | None = None,
        path: Path | None = None,
        sample: Sample | None = None,
        tables: Tables | None = None,
        problems: Sequence[Problem] = (),
        report: ImportReport | None = None,
    ) -> None:
        """Open a network. With `problems`, it is only the drawable part of the `tables`."""
        self.drawn, self.layout = network, layout or lay_out(network)
        self.network = build_network(network.name, first_tables()) if problems else network
        self.tables, self.problems = tables or to_tables(network), problems
        self.path, self.sample, self.is_open, self._renaming = path, sample, True, {}
        self.report = report or ImportReport(**network.import_report)
        self.held_back = self.report.held_back
        self.history.clear()
        steps = UNDO_BUDGET_BUSES // max(len(network.buses), 1)
        self.history.setUndoLimit(min(max(steps, 20), MOST_UNDONE))
        self.opened.emit()

    def edit(
        self,
        text: str,
        tables: Tables,
        placed: Positions | None = None,
        renamed: Renamed | None = None,
        held_back: Sequence[Misfit] | None = None,
    ) -> None:
        """Put new tables in force, as one step of the history, which `text` names.

        An edit on the diagram gives `placed`, and every other bus then stays where it is.
        """
        renamed = renamed or {}
        drawn, problems = self._check(self.drawn.name, tables)
        layout = self._follow(drawn, tables, placed, renamed)
        self._push(text, tables, drawn, problems, layout, renamed, held_back=held_back)

    def set_network(self, network: Network, text: str = "", adopts: bool = False) -> None:
        """Apply a study's change. The drawing stays as it is."""
        network = replace(network) if network is self.drawn else network
        tables = to_tables(network)
        if network.buses.id == self.drawn.buses.id:
            tables["buses"].columns |= {a: cells_of(self.tables, "buses", a) for a in "xy"}
        layout = self._follow(network, tables, None, {})
        self._push(text or tr("Change the network"), tables, network, (), layout, {}, adopts)

    def lay_out(self, use_coordinates: bool) -> None:
        fresh = lay_out(located(self.drawn, self.tables), use_coordinates)
        self.set_layout(replace(fresh, network=self.drawn))

    def set_layout(self, layout: Layout) -> None:
        self._push(tr("Lay out"), self.tables, self.drawn, self.problems, layout, {})

    def _check(self, name: str, tables: Tables) -> tuple[Network, Sequence[Problem]]:
        if tables is self.tables or (not self.problems and _only_moved(self.tables, tables)):
            return self.drawn, self.problems
        network, problems = check_tables(name, tables)
        return network or drawable_part(name, tables), problems

    def _follow(
        self, drawn: Network, tables: Tables, placed: Positions | None, renamed: Renamed
    ) -> Layout:
        old = self.layout
        positions = positions_of(old)
        positions |= {
            new: positions[e.id]
            for e, new in renamed.items()
            if e.kind == "bus" and e.id in positions
        }
        if placed is None:
            if not renamed and mostly_new(old.network, drawn):
                return lay_out(drawn)
            if _given_coordinates(tables) != _given_coordinates(self.tables):
                fresh = lay_out(located(drawn, tables))
                if not fresh.schematic:
                    return replace(fresh, network=drawn)
        layout = layout_at(drawn, {**positions, **(placed or {})}, old.schematic, old.pitch[0])
        known, branches = old.network.branches.index, drawn.branches
        new_ties = (name for name in branches.ids(~branches.closed) if name not in known)
        return with_ties(layout, [*ties_of(old), *new_ties])

    def _push(
        self,
        text: str,
        tables: Tables,
        drawn: Network,
        problems: Sequence[Problem],
        layout: Layout,
        renamed: Renamed,
        adopts: bool = False,
        held_back: Sequence[Misfit] | None = None,
    ) -> None:
        def change() -> None:
            back = partial(self._go, before, undone, adopts)
            self.history.push(_Edit(text, back, partial(self._go, after, renamed, adopts)))
            self.is_adopting, self.held_back = adopts, after.held_back
            self._show(tables, drawn, problems, layout, renamed)

        before = _Version.of(self.drawn.name, self.tables, self.layout, self.held_back)
        held = self.held_back if held_back is None else held_back
        after = _Version.of(drawn.name, tables, layout, held)
        undone = {Element(element.kind, new): element.id for element, new in renamed.items()}
        if drawn is self.drawn:
            change()
        else:
            self.guard(change)

    def _go(self, version: _Version, renamed: Renamed, adopts: bool) -> None:
        self.is_adopting, self.held_back = adopts, version.held_back
        drawn, problems = self._check(version.name, version.tables)
        layout = with_ties(Layout(drawn, version.xy, version.schematic), version.ties)
        self._show(version.tables, drawn, problems, layout, renamed)

    def _show(
        self,
        tables: Tables,
        drawn: Network,
        problems: Sequence[Problem],
        layout: Layout,
        renamed: Renamed,
    ) -> None:
        only_moved = drawn is self.drawn
        self.tables, self.drawn, self.problems, self.layout = tables, drawn, problems, layout
        if only_moved:
            self.layout_changed.emit()
            return
        first_names = {Element(e.kind, name): e for e, name in self._renaming.items()}
        self._renaming |= {first_names.get(e, e): name for e, name in renamed.items()}
        if not problems:
            self.network, self.renamed, self._renaming = drawn, self._renaming, {}
        self.network_changed.emit()
        self.renamed = {}


def _coordinates(tables: Tables) -> list[list]:
    return [cells_of(tables, "buses", axis) for axis in "xy"]


def _given_coordinates(tables: Tables) -> list[list]:
    return [[cell for cell in cells if cell is not None] for cells in _coordinates(tables)]


def _only_moved(old: Tables, new: Tables) -> bool:
    """Return whether the two differ in nothing but sound coordinates."""

    def without_coordinates(tables: Tables) -> dict[str, object]:
        columns = {name: table.profiles or table.columns for name, table in tables.items()}
        buses = tables.get("buses", Table()).columns
        return columns | {"buses": {k: v for k, v in buses.items() if k not in ("x", "y")}}

    return (
        without_coordinates(old) == without_coordinates(new)
        and len(old["buses"]) == len(new["buses"])
        and all(c is None or is_coordinate(c) for cells in _coordinates(new) for c in cells)
    )
