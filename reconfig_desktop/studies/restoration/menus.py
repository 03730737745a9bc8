"""The diagram's context menu: faults, locks, failed switches and the present state."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from core.text import tr
from reconfig_desktop.canvas.tool import Hit
from reconfig_desktop.studies.restoration.progress import now

if TYPE_CHECKING:
    from reconfig_desktop.studies.restoration.view import RestorationStudy


def fill_diagram_menu(study: "RestorationStudy", menu: QMenu, hit: Hit) -> None:
    if element := hit.element:
        placed = element in study.situation.elements
        text = tr("Clear this fault") if placed else tr("Place a fault here")
        menu.addAction(text, partial(study.toggle_fault, element))
    menu.addAction(tr("Clear all faults"), study.clear_faults).setEnabled(
        bool(study.situation.elements)
    )
    if hit.device is not None:
        menu.addSeparator()
        study.add_device_title(menu, hit.device)
        study.add_lock_action(menu, hit.device)
        _add_switch_actions(study, menu, study.network.devices.id[hit.device], hit.device)


def _add_switch_actions(study: "RestorationStudy", menu: QMenu, name: str, row: int) -> None:
    situation, closed = study.situation, study.situation.in_the_field.closed[row]
    if name in situation.failed:
        mended = replace(
            situation, failed=tuple(other for other in situation.failed if other != name)
        )
        menu.addAction(tr("Mark as repaired"), partial(study.set_situation, mended))
    else:
        text = tr("Mark as failed, stuck closed") if closed else tr("Mark as failed, stuck open")
        menu.addAction(text, partial(study.set_situation, situation.with_failed(name)))
    done = tr("Opened {id}", id=name) if closed else tr("Closed {id}", id=name)
    moved = situation.at(situation.in_the_field.changed("closed", row, not closed))
    menu.addAction(
        tr("Record that it is now open") if closed else tr("Record that it is now closed"),
        partial(study.set_situation, replace(moved, log=(*situation.log, (now(), done)))),
    ).setEnabled(name not in situation.tagged)
