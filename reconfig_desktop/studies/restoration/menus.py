"""The diagram's context menu: faults, locks, failed switches and the present state."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from core.text import tr
from reconfig_desktop.selection import Element
from reconfig_desktop.studies.restoration.desk import now

if TYPE_CHECKING:
    from reconfig_desktop.studies.restoration.view import RestorationStudy


def fill_diagram_menu(study: "RestorationStudy", menu: QMenu, element: Element | None) -> None:
    if element:
        placed = element in study.case.elements
        text = tr("Clear this fault") if placed else tr("Place a fault here")
        menu.addAction(text, partial(study.toggle_fault, element))
    menu.addAction(tr("Clear all faults"), study.clear_faults).setEnabled(bool(study.case.elements))
    row = element.row(study.network) if element and element.kind == "branch" else None
    if element and row is not None and study.network.branches.switchable[row]:
        menu.addSeparator()
        _add_switch_actions(study, menu, element.id, row)


def _add_switch_actions(study: "RestorationStudy", menu: QMenu, name: str, row: int) -> None:
    case, closed = study.case, study.case.in_the_field.closed[row]
    others = tuple(other for other in case.lock if other != name)
    locked = name in case.lock
    menu.addAction(
        tr("Unlock this switch") if locked else tr("Lock this switch"),
        partial(study.form.set_value, "lock", others if locked else (*others, name)),
    )
    if name in case.failed:
        mended = replace(case, failed=tuple(other for other in case.failed if other != name))
        menu.addAction(tr("Mark as repaired"), partial(study.set_case, mended))
    else:
        text = tr("Mark as failed, stuck closed") if closed else tr("Mark as failed, stuck open")
        menu.addAction(text, partial(study.set_case, case.with_failed(name)))
    done = tr("Opened {id}", id=name) if closed else tr("Closed {id}", id=name)
    moved = case.at(case.in_the_field.changed("closed", row, not closed))
    menu.addAction(
        tr("Record that it is now open") if closed else tr("Record that it is now closed"),
        partial(study.set_case, replace(moved, log=(*case.log, (now(), done)))),
    )
