"""The diagram's context menu while editing."""

from functools import partial

from PySide6.QtWidgets import QMenu

from core.network.schema import DEVICE_KINDS, ROW_KINDS, SWITCH_KINDS
from core.text import mark, tr
from reconfig_desktop.canvas.picking import SWITCH_TITLES
from reconfig_desktop.model.selection import Element
from reconfig_desktop.studies.editor.tables_panel import TablesPanel

#: The first action is offered at a bus that has none, and the second at one that has.
_AT_A_BUS = {
    "sources": (mark("Make this bus a source"), mark("Remove its source")),
    "demand_response": (mark("Add a contract"), mark("Remove its contract")),
    "generators": (mark("Add a generator"), mark("Remove its generator")),
}


def fill_menu(tables: TablesPanel, menu: QMenu, element: Element, device: int | None) -> None:
    if element.kind == "bus":
        _for_bus(tables, menu, element.id)
    else:
        _for_branch(tables, menu, element.id, device)
    menu.addSeparator()
    menu.addAction(tr("Rename"), lambda: tables.rename(element))
    menu.addAction(tr("Remove"), lambda: tables.edits.remove([element]))


def _for_bus(tables: TablesPanel, menu: QMenu, name: str) -> None:
    for table, (add, remove) in _AT_A_BUS.items():
        row = tables.edits.row_of(table, "bus", name)
        if row is None or table == "generators":
            menu.addAction(tr(add), partial(tables.add_row, table, name))
        if row is not None:
            menu.addAction(tr(remove), partial(tables.edits.remove_rows, table, [row]))


def _for_branch(tables: TablesPanel, menu: QMenu, name: str, device: int | None) -> None:
    network = tables.edits.document.drawn
    devices, row = network.devices, network.branches.index[name]
    device = int(devices.first[row]) if device is None else device
    is_own = devices.row[device] < 0
    text = tr(
        mark("Edit branch {id}") if is_own else mark("Edit switch {id}"), id=devices.id[device]
    )
    change = partial(tables.edits.set_devices, text, [device])
    if not is_own:
        menu.addAction(Element("device", devices.id[device]).title.replace("&", "&&")).setEnabled(
            False
        )
    if devices.closed[device]:
        menu.addAction(tr("Make it normally open"), partial(change, "state", "open"))
    else:
        menu.addAction(tr("Make it normally closed"), partial(change, "state", "closed"))
    menu.addSeparator()
    for kind in SWITCH_KINDS if is_own else ROW_KINDS:
        action = menu.addAction(tr(SWITCH_TITLES[kind]), partial(change, "kind", kind))
        action.setCheckable(True)
        action.setChecked(kind == DEVICE_KINDS[devices.kind[device]])
    menu.addSeparator()
    for end, buses in (("from", network.branches.from_bus), ("to", network.branches.to_bus)):
        text = tr("Add a named switch at bus {id}", id=network.buses.id[buses[row]])
        menu.addAction(text.replace("&", "&&"), partial(_add_device, tables, name, end))
    if not is_own and (at := tables.edits.row_of("switches", "id", devices.id[device])) is not None:
        menu.addAction(
            tr("Remove this switch"), partial(tables.edits.remove_rows, "switches", [at])
        )


def _add_device(tables: TablesPanel, branch: str, end: str) -> None:
    tables.go_to("switches", tables.edits.add_device(branch, end), "id").setFocus()
