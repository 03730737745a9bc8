"""Two plans side by side."""

from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QDialog, QHeaderView, QSplitter, QTabWidget, QWidget

from core.reports import restoration as reports
from core.reports.order import steps_sheet
from core.restoration.result import Plan, RestorationResult
from core.text import tr
from reconfig_desktop.canvas.export import paint_diagram
from reconfig_desktop.canvas.layout import Layout
from reconfig_desktop.canvas.scene import Rows, Scene
from reconfig_desktop.panels.table import SheetTable
from reconfig_desktop.panels.widgets import column, label, panel, row
from reconfig_desktop.studies.restoration import scenes
from reconfig_desktop.theme import themes


class _Picture(QWidget):
    def __init__(self, layout: Layout) -> None:
        super().__init__()
        self._layout = layout
        self._scene: Scene | None = None
        self._around: Rows = ()
        self.setMinimumSize(280, 200)

    def show_scene(self, scene: Scene, around: Rows) -> None:
        self._scene, self._around = scene, around
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._scene:
            with QPainter(self) as painter:
                paint_diagram(
                    painter, QRectF(self.rect()), self._scene, self._layout, around=self._around,
                    theme=themes().current, width_px=self.width(),
                )  # fmt: skip


class Comparison(QDialog):
    def __init__(
        self, parent: QWidget, result: RestorationResult, first: Plan, base: Scene, layout: Layout
    ) -> None:
        super().__init__(parent)
        self._result, self._base = result, base
        self.setWindowTitle(tr("Compare plans"))
        self.choices = [QComboBox(), QComboBox()]
        self._pictures = [_Picture(layout), _Picture(layout)]
        self._orders = [SheetTable(tr("No switching is needed."), sortable=False) for _ in range(2)]
        self.table = SheetTable("", sortable=False)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        chosen = result.plans.index(first)
        for choice, index in zip(self.choices, (chosen, int(chosen == 0)), strict=True):
            for count, plan in enumerate(result.plans, 1):
                choice.addItem(
                    tr("Plan {number}: {why}", number=count, why=reports.plan_title(plan))
                )
            choice.setCurrentIndex(index)
            choice.currentIndexChanged.connect(self._show_plans)
        sides = row(*map(column, self.choices, self._pictures), spacing=10)
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        tabs = QTabWidget()
        tabs.addTab(self.table, tr("Differences"))
        tabs.addTab(panel(row(*self._orders, spacing=10)), tr("Orders"))
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        key = label(tr("Only the switches in which the two differ are marked."), "muted")
        split.addWidget(panel(column(sides, key)))
        split.addWidget(tabs)
        split.setSizes([1000, 950])
        self.setLayout(column(split, margin=10))
        self.resize(parent.window().size() * 0.92)
        self._show_plans()

    def _show_plans(self) -> None:
        result, network = self._result, self._result.problem.network
        plans = [result.plans[choice.currentIndex()] for choice in self.choices]
        isolation, start = result.conditions.isolation, result.conditions.start
        around = isolation.affected | isolation.out_buses
        for plan in plans:
            moved = plan.state.closed != start.closed
            around[network.branches.from_bus[moved]] = around[network.branches.to_bus[moved]] = True
        differs = plans[0].state.closed != plans[1].state.closed
        for plan, picture, order in zip(plans, self._pictures, self._orders, strict=True):
            scene = scenes.restored(self._base, result, plan)
            moved = plan.state.closed != start.closed
            picture.show_scene(replace(scene, changed=moved & differs, highlighted=differs), around)
            order.set_sheet(steps_sheet(network, plan.order))
        self.table.set_sheet(reports.comparison_sheet(result, *plans))
