"""The diagram's context menu while editing."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from core.network.schema import SWITCH_KINDS
from core.text import mark, tr
from reconfig_desktop.canvas.picking import SWITCH_TITLES
from reconfig_desktop.selection import Element

if TYPE_CHECKING:
    from reconfig_desktop.studies.editor.view import Editor

#: What to offer at a bus that has none, and at one that has.
_AT_A_BUS = {
    "sources": (mark("Make this bus a source"), mark("Remove its source")),
    "demand_response": (mark("Add a contract"), mark("Remove its contract")),
    "generators": (mark("Add a generator"), mark("Remove its generator")),
}


def fill_menu(editor: "Editor", menu: QMenu, element: Element) -> None:
    (_for_bus if element.kind == "bus" else _for_branch)(editor, menu, element.id)
    menu.addSeparator()
    menu.addAction(tr("Rename"), lambda: editor.rename(element))
    menu.addAction(tr("Remove"), lambda: editor.edits.remove([element]))


def _for_bus(editor: "Editor", menu: QMenu, name: str) -> None:
    for table, (add, remove) in _AT_A_BUS.items():
        row = editor.edits.row_of(table, "bus", name)
        if row is None or table == "generators":
            menu.addAction(tr(add), partial(editor.tables.add_row, table, name))
        if row is not None:
            menu.addAction(tr(remove), partial(editor.edits.remove_rows, table, [row]))


def _for_branch(editor: "Editor", menu: QMenu, name: str) -> None:
    branches, change = editor.document.drawn.branches, partial(editor.edits.set_branch, name)
    row = branches.index[name]
    if branches.closed[row]:
        menu.addAction(tr("Make it normally open"), partial(change, "state", "open"))
    else:
        menu.addAction(tr("Make it normally closed"), partial(change, "state", "closed"))
    menu.addSeparator()
    for code, kind in enumerate(SWITCH_KINDS):
        action = menu.addAction(tr(SWITCH_TITLES[kind]), partial(change, "switch", kind))
        action.setCheckable(True)
        action.setChecked(bool(code == branches.switch[row]))
