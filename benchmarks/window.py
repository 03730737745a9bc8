"""The window's speed: frames a second, layout against size, table scrolling and warm start.

Run `python -m benchmarks.window`. Times are CPU time, painted in software with no display.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView

from benchmarks.city import city_network
from core.formats.load import load_network
from core.reports.sheet import Heading, Sheet
from reconfig_desktop.canvas.drawing import Drawing
from reconfig_desktop.canvas.scene import Scene
from reconfig_desktop.canvas.view import Canvas
from reconfig_desktop.model.layout import Layout, lay_out
from reconfig_desktop.model.selection import Selection
from reconfig_desktop.model.views import view_of
from reconfig_desktop.widgets.table import SheetTable
from reconfig_desktop.widgets.theme import LIGHT, themes

VIEW_PX = (1200, 700)
ZOOMS = (1, 1.5, 2, 3, 4, 6, 8, 12, 16, 32)

_START = """
import os, sys, time
from reconfig_desktop.shell import app
def first_frame(qt, window):
    window.grab()
    print(time.process_time(), flush=True)
    os._exit(0)
app._run = first_frame
from reconfig_desktop.cli.main import main
main(sys.argv[1:])
"""


def seconds(action: Callable[[], object], repeats: int = 3) -> float:
    """The median."""
    taken = []
    for _ in range(repeats):
        started = time.thread_time()
        action()
        taken.append(time.thread_time() - started)
    return statistics.median(taken)


def canvas_frames(layout: Layout) -> list[float]:
    """Frames a second at each of `ZOOMS`, every frame painted afresh."""
    canvas, drawing = Canvas(Selection()), Drawing(Scene(layout.network), layout, "feeder", LIGHT)
    canvas.resize(*VIEW_PX)
    canvas.set_drawing(drawing)
    canvas.grab()

    def frame() -> None:
        canvas.viewport = canvas.viewport.panned(7, 3)
        canvas.set_drawing(drawing)
        canvas.grab()

    rates = []
    for zoom in ZOOMS:
        canvas.fit()
        canvas.zoom(zoom)
        rates.append(1 / seconds(frame, 5))
    return rates


def item_frames(layout: Layout) -> float:
    """The peer: Qt's graphics view with one item for each bus and branch, all in view."""
    scene, xy = QGraphicsScene(), layout.xy / layout.pitch[0]
    pen, branches = QPen(), layout.network.branches
    pen.setCosmetic(True)
    for line in np.hstack((xy[branches.from_bus], xy[branches.to_bus])).tolist():
        scene.addLine(*line, pen)
    for x, y in xy.tolist():
        scene.addEllipse(QRectF(x - 0.1, y - 0.1, 0.2, 0.2), pen)
    view = QGraphicsView(scene)
    view.resize(*VIEW_PX)
    view.grab()
    view.fitInView(scene.sceneRect())
    return 1 / seconds(view.grab)


def report_panning(source: str) -> None:
    """In each view of a real network. Every frame is painted afresh."""
    own = lay_out(load_network(source))
    for schematic, folded in product((False, True), (True, False)):
        layout = view_of(own, schematic, folded)
        rates, peer = canvas_frames(layout), item_frames(layout)
        print(
            f"{'one-line' if schematic else 'map'}, low voltage {'folded' if folded else 'shown'}: "
            f"{rates[0]:.0f} frames/s with all in view "
            f"({rates[0] / peer:.1f} times one item each); "
            f"{min(rates):.0f} at the slowest zoom (x{ZOOMS[np.argmin(rates)]})"
        )


def report_table(count: int) -> None:
    headings = [Heading("Bus"), *(Heading("Value", 2) for _ in range(4))]
    rows = [(f"bus {row}", *[float(row * 7919 % count)] * 4) for row in range(count)]
    table, rng = SheetTable(""), np.random.default_rng(0)
    table.resize(440, 600)

    def jump() -> None:
        table.verticalScrollBar().setValue(int(rng.integers(count)))
        table.grab()

    fill_s = seconds(lambda: table.set_sheet(Sheet("", headings, rows)))
    sort_s = seconds(lambda: table.sheet_model.sort(1))
    print(
        f"Table of {count:,} rows: filled in {1000 * fill_s:.0f} ms, sorted in "
        f"{1000 * sort_s:.0f} ms, a jump painted in {1000 * seconds(jump, 9):.0f} ms"
    )


def start_seconds(*words: str) -> float:
    """From launching Python to the first frame."""
    command = [sys.executable, "-c", _START, *words]
    return min(float(subprocess.check_output(command, timeout=120)) for _ in range(3))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--buses", type=int, nargs="+", default=[1000, 10_000, 100_000])
    parser.add_argument("--no-start", action="store_true", help="Do not time the start.")
    parser.add_argument("--pan", metavar="NETWORK", help="Only pan this network.")
    arguments = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app = QApplication([])
    themes().use("light")
    if arguments.pan:
        report_panning(arguments.pan)
        return
    smaller_s = None
    for buses in arguments.buses:
        network = city_network(buses)
        layout_s = seconds(partial(lay_out, network, use_coordinates=False), 7)
        growth = f", {layout_s / smaller_s:.1f} times the size before" if smaller_s else ""
        print(f"{buses:,} buses: one-line layout in {1000 * layout_s:.0f} ms{growth}")
        smaller_s = layout_s
        for name, layout in (("one-line", lay_out(network, False)), ("map", lay_out(network))):
            rates, peer = canvas_frames(layout), item_frames(layout)
            print(
                f"  {name}: {rates[0]:.0f} frames/s with all in view ({rates[0] / peer:.1f} times "
                f"one item each); {min(rates):.0f} at the slowest zoom (x{ZOOMS[np.argmin(rates)]})"
            )
    report_table(max(arguments.buses))
    if not arguments.no_start:
        print(f"Warm start: {start_seconds():.2f} s to the start screen")
        print(f"Warm start: {start_seconds('sweden-533'):.2f} s to sweden-533")
    app.quit()


if __name__ == "__main__":
    main()
