"""Make the manual's pictures by clicking through the real window, with no display.

    .venv/bin/python scripts/screenshots.py [FOLDER]      into docs/images by default

Settings go to a temporary folder, so the user's own are neither read nor changed.
"""

import gc
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrintPreviewWidget
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from reconfig_desktop.model.language import ENGLISH
from reconfig_desktop.model.operations import set_operator_name
from reconfig_desktop.model.selection import Element, Kind
from reconfig_desktop.printing.preview import Preview
from reconfig_desktop.shell.translators import start_translating, translate_qt
from reconfig_desktop.shell.window import MainWindow
from reconfig_desktop.studies.restoration.picker import Picker
from reconfig_desktop.studies.shift.question import Question
from reconfig_desktop.studies.study import Study, workspace_of
from reconfig_desktop.widgets.theme import themes

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
WINDOW_PX = (1440, 860)
START_PX = (1440, 640)
PREVIEW_PX = (860, 1200)
PATIENCE_S = 600  # A first run compiles the kernels.
LEFT = Qt.MouseButton.LeftButton


class Tour:
    """What a user does with the mouse."""

    def __init__(self, window: MainWindow, folder: Path) -> None:
        self.window, self.folder = window, folder

    def open(self, sample: str, study: str) -> Study:
        window = self.window
        if window.shows_network:
            window.commands.actions["start"].trigger()
        self.press(next(card for card in window.start.cards if card.sample.name == sample))
        navigator, kinds = window.area.navigator, window.area.kinds
        self.press(navigator.workspaces.buttons[workspace_of(study)])
        tab = navigator.tabs.tabRect(list(kinds).index(study))
        QTest.mouseClick(navigator.tabs, LEFT, pos=tab.center())
        self.settle()
        return window.area.studies[study]

    def run(self) -> None:
        self.press(self.window.commands.run_button)
        study = self.window.area.current
        if study is None or study.result is None:
            sys.exit("A study gave no result.")

    def press(self, button: QWidget) -> None:
        if not (button.isVisible() and button.isEnabled()):
            raise RuntimeError("That button cannot be pressed now.")
        QTest.mouseClick(button, LEFT)
        self.settle()

    def click(self, kind: Kind, name: str) -> None:
        canvas = self.window.context.canvas
        QTest.mouseClick(canvas, LEFT, pos=canvas.position_of(Element(kind, name)).toPoint())
        self.settle()

    def tick(self, study: Study, count: int) -> None:
        warnings = study.panel.warnings
        while warnings.more.isVisible() or warnings.begin.isVisible():
            self.press(warnings.more if warnings.more.isVisible() else warnings.begin)
        for _ in range(count):
            self.press(study.panel.card.done)

    def settle(self, at_least_s: float = 0.1) -> None:
        began = time.monotonic()
        while self.window.context.worker.busy() or time.monotonic() < began + at_least_s:
            if time.monotonic() > began + PATIENCE_S:
                sys.exit("The window is still busy.")
            QApplication.processEvents()
            time.sleep(0.01)  # Unlike QTest.qWait, this lets the worker's Python run.

    def shoot(self, name: str, widget: QWidget | None = None) -> None:
        self.settle(0.5)
        self.save(name, (widget or self.window).grab().toImage())

    def save(self, name: str, image: QImage) -> None:
        path = self.folder / f"{name}.png"
        if not with_palette(image).save(str(path), quality=0):
            sys.exit(f"Cannot write {path}.")
        print(f"{path} ({path.stat().st_size // 1000} kB)")


def with_palette(image: QImage) -> QImage:
    """256 colours, for a smaller file: each next one is the worst matched, by area and distance."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    error, palette = np.full(len(colours), 4.0 * 255**2), []
    while len(palette) < 256 and error.any():
        worst = np.argmax(error * counts)
        palette.append(int(colours[worst]))
        error = np.minimum(error, ((channels - channels[worst]) ** 2).sum(axis=1))
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette)


def operate(tour: Tour) -> None:
    tour.window.resize(*START_PX)
    tour.settle(1.5)  # The thumbnails come one by one.
    tour.shoot("start")
    tour.window.resize(*WINDOW_PX)
    tour.open("sweden-533-demo", "restoration")
    tour.run()
    tour.shoot("restoration")

    tour.open("valley-phases", "restoration")
    tour.run()
    tour.window.commands.actions["phase"].trigger()
    tour.shoot("phases")
    tour.window.commands.actions["feeder"].trigger()

    study = tour.open("sections-53", "restoration")
    tour.run()
    tour.shoot("plans")
    tour.window.commands.actions["print"].trigger()
    preview = tour.window.findChild(Preview)
    preview.resize(*PREVIEW_PX)
    tour.shoot("order", preview.findChild(QPrintPreviewWidget))
    preview.reject()
    tour.tick(study, 12)
    themes().use("dark")
    tour.shoot("dark")
    themes().use("light")


def find(tour: Tour) -> None:
    study = tour.open("sections-53", "restoration")
    tour.window.area.note.clear()
    study.form.set_value("assume_overhead", True)
    tour.press(study.inputs.report.trip)
    picker = tour.window.findChild(Picker)
    QTest.keyClicks(picker.text, "102-14")
    tour.press(picker.buttons["It has tripped"])
    study.clues.read("14-46", True)
    tour.shoot("finding")
    tour.press(study.desk.search.card.buttons["Make the test order"])
    tour.tick(study, 1)
    tour.shoot("test-close")


def storm(tour: Tour) -> None:
    study = tour.open("valley-phases", "storm")
    tour.window.area.note.clear()
    QTest.keyClicks(study.tables.start, "08:00")
    tour.run()
    study.clock.go_to(200)
    tour.shoot("storm")
    tour.press(tour.window.area.panels.drawer.buttons["plots"])


def drill(tour: Tour) -> None:
    """The trainee waits for the calls before doing anything, and then leaves it to the adviser."""
    tour.window.commands.actions["start"].trigger()
    tour.press(tour.window.start.drill_cards[0])
    window = tour.window.drills.window
    trainee = Tour(window, tour.folder)
    trainee.settle()
    window.findChild(Question).reject()
    while window.context.operations.room.drill.minute < 9:
        trainee.press(window.bar.skip)
    window.context.operations.act(lambda room: room.drill.follow_adviser())
    trainee.press(window.bar.finish)
    debrief = window.area.studies["debrief"]
    debrief.curves.picked.emit(25)
    trainee.shoot("drill")
    window.session.confirm = lambda proceed: proceed()
    window.close()
    tour.settle()
    tour.window.commands.actions["start"].trigger()


def plan(tour: Tour) -> None:
    for sample, study in (
        ("sections-53", "screening"),
        ("brazil-136-daily", "reconfiguration"),
        ("baran-wu-33", "generation"),
    ):
        tour.open(sample, study)
        tour.run()
        tour.shoot(study)
    check = tour.open("zhang-118", "check")
    tour.run()
    check.go_to(check.result.findings[-1])
    tour.shoot("check")
    tour.open("civanlar-16", "editor")
    tour.click("bus", "9")
    tour.shoot("editor")


@contextmanager
def touring(folder: Path, language: str = ENGLISH) -> Iterator[Tour]:
    """A process can have only one."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    folder.mkdir(parents=True, exist_ok=True)
    gc.disable()  # As in the application: Qt objects must not be freed on the worker's thread.
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        start_translating(language)
        app = QApplication(["reconfig"])
        app.setOrganizationName("reconfig")
        translate_qt()
        set_operator_name("Ana")
        themes().use("light")
        window = MainWindow()
        window.opener.guard = lambda proceed: proceed()  # Nothing here is worth saving.
        window.show()
        try:
            yield Tour(window, folder)
        finally:
            for worker in (window.context.worker, window.context.writer, window.context.reader):
                worker.close(patience_s=PATIENCE_S)


def variants(tour: Tour) -> None:
    study = tour.open("sections-53", "variants")
    for row in (1, 0):
        study.tabs.setCurrentWidget(study.proposals)
        if not study.proposals.result:
            tour.press(study.proposals.propose)
        study.proposals.table.selectRow(row)
        tour.press(study.proposals.keep)
    tour.run()
    tour.shoot("variants")


def main(folder: Path) -> None:
    with touring(folder) as tour:
        operate(tour)
        find(tour)
        storm(tour)
        drill(tour)
        variants(tour)
        plan(tour)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else IMAGES)
