"""The menus and the tool bar, and when each command is available."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QObject, QSettings, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QToolBar,
    QToolButton,
    QWidget,
)

from core.text import tr
from reconfig_desktop.model.loading import GEOJSON, GEOPACKAGE, OPENDSS, PANDAPOWER, WORKBOOK
from reconfig_desktop.plots.plot import Plot
from reconfig_desktop.shell.about import show_about, show_shortcuts
from reconfig_desktop.shell.exporting import Exporter
from reconfig_desktop.shell.guide import Guide
from reconfig_desktop.shell.language_menu import language_menu
from reconfig_desktop.shell.navigator import WORKSPACES
from reconfig_desktop.shell.network_out import NetworkWriter
from reconfig_desktop.shell.new_data.my_edits import MyEdits
from reconfig_desktop.shell.new_data.updater import Updater
from reconfig_desktop.shell.opening import Opener
from reconfig_desktop.shell.panels import PLOTS
from reconfig_desktop.shell.profiles_in import ProfileReader
from reconfig_desktop.shell.recent import Recent
from reconfig_desktop.shell.session import Session
from reconfig_desktop.shell.study_area import EDITOR, StudyArea
from reconfig_desktop.studies.study import PLAN, workspace_of
from reconfig_desktop.widgets.basic import OnceButton, text_px, with_role
from reconfig_desktop.widgets.icons import set_icon
from reconfig_desktop.widgets.images import IMAGE_FORMATS
from reconfig_desktop.widgets.theme import themes

Key = QKeySequence.StandardKey
BESIDE_TABS_PX, CROWDED_PX = 470, 370


class FileTools(NamedTuple):
    opener: Opener
    exporter: Exporter
    session: Session
    recent: Recent | None


class Commands(QObject):
    """`menus` and `actions` are by name, so that other parts can add to them."""

    # What only the window can do.
    start_toggled = Signal()
    cancelled = Signal()
    details_wanted = Signal()
    said = Signal(str)

    def __init__(self, window: QMainWindow, area: StudyArea, files: FileTools) -> None:
        super().__init__(window)
        self._window, self._area, self._context, self._files = window, area, area.context, files
        self._shows_network = False
        self.actions: dict[str, QAction] = {}
        self._need_network: list[QAction] = []
        titles = {
            "file": tr("&File"),
            "edit": tr("&Edit"),
            "view": tr("&View"),
            "study": tr("&Study"),
            "shift": tr("Shif&t"),
            "snapshot": tr("S&napshot"),
            "help": tr("&Help"),
        }
        self.menus = {name: window.menuBar().addMenu(title) for name, title in titles.items()}
        self._fill_file_menu()
        self._fill_view_menu()
        self._fill_other_menus()
        self.run_button = with_role(OnceButton(), "primary")
        self.run_button.setMinimumWidth(120)
        self.run_button.clicked.connect(self._run_or_cancel)
        self.tool_bar = self._make_tool_bar()
        self._context.canvas.menu_opening.connect(self._extend_canvas_menu)

    def add(
        self,
        menu: str,
        name: str,
        text: str,
        slot: Callable[[], object],
        keys: str | QKeySequence.StandardKey = "",
        needs_network: bool = True,
    ) -> QAction:
        action = self.actions[name] = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: slot())
        self.menus[menu].addAction(action)
        if needs_network:
            self._need_network.append(action)
        return action

    def withhold(self, *names: str) -> None:
        """Take these commands and menus away, with their keys."""
        for name in names:
            menu = self.menus.get(name)
            for action in [menu.menuAction(), *menu.actions()] if menu else [self.actions[name]]:
                action.setVisible(False)

    def update(self, shows_network: bool, busy: bool) -> None:
        self._shows_network = shows_network
        study = self._area.current if self._shows_network else None
        for action in self._need_network:
            action.setEnabled(study is not None)
        self.tool_bar.setVisible(study is not None)
        self.actions["start"].setEnabled(self._context.document.is_open)
        self.actions["cancel"].setEnabled(busy)
        self._name_history()
        self.fit(self._window.width())
        if study:
            self.actions["run"].setText(tr(study.verb))
            self.actions["run"].setEnabled(study.can_run)
            self.run_button.setEnabled(study.can_run or study.running)
            self.actions["export"].setEnabled(study.can_export)
            self.actions["print"].setEnabled(study.can_print)
            self.run_button.setText(tr("Cancel") if study.running else tr(study.verb))
            self.run_button.setToolTip(
                tr("Stop and keep the best so far (Esc)") if study.running else "F5"
            )
            set_icon(self.run_button, "stop" if study.running else "run", "on_accent")

    def fit(self, width_px: int) -> None:
        """In a narrow window the buttons give up their words, so that every tab shows.

        If that is not enough, the planner's tabs take the place of Print, which the menu has too.
        """
        spare_px = width_px - self._area.navigator.sizeHint().width()
        roomy, is_crowded = spare_px >= text_px(BESIDE_TABS_PX), spare_px < text_px(CROWDED_PX)
        self._print_place.setVisible(not (is_crowded and self._area.workspace == PLAN))
        styles = Qt.ToolButtonStyle
        for button in self._named_buttons:
            button.setToolButtonStyle(
                styles.ToolButtonTextBesideIcon if roomy else styles.ToolButtonIconOnly
            )

    def export_plot(self, plot: Plot) -> None:
        """A plot is a widget, so it is drawn on the window's thread."""
        exporter, name = self._files.exporter, f"{self._context.document.drawn.name} {plot.title}"
        write = partial(exporter.write, write=plot.export)
        exporter.choose(tr("Export"), name, IMAGE_FORMATS, write)

    def _fill_file_menu(self) -> None:
        files, add, menu = self._files, self.add, self.menus["file"]
        add("file", "new", tr("&New network"), files.opener.new, Key.New, False)
        add("file", "open", tr("&Open…"), files.opener.choose_file, Key.Open, False)
        add(
            "file",
            "folder",
            tr("Open &folder…"),
            files.opener.choose_folder,
            "Ctrl+Shift+O",
            False,
        )
        add("file", "utility", tr("Study a whole &utility…"), self._study_utility, "", False)
        if files.recent:
            recent = self.menus["recent"] = menu.addMenu(tr("Open &recent"))
            recent.aboutToShow.connect(partial(files.recent.fill_menu, recent))
        add("file", "recover", tr("Reco&ver unsaved work…"), self._recover, "", False)
        add("file", "start", tr("S&tart screen"), self.start_toggled.emit, "Ctrl+Shift+H", False)
        menu.addSeparator()
        add("file", "save", tr("&Save"), files.session.save, Key.Save)
        add("file", "save_as", tr("Save &as…"), files.session.save_as, "Ctrl+Shift+S")
        self._fill_network_menu()
        menu.addSeparator()
        add("file", "export", tr("&Export…"), self._export, "Ctrl+E")
        add("file", "diagram", tr("Export &diagram…"), self._export_diagram, "Ctrl+Shift+E")
        self._plots = menu.addMenu(tr("Export p&lot"))
        self._plots.aboutToShow.connect(self._list_plots)
        self._need_network.append(self._plots.menuAction())
        add("file", "form", tr("For&m for orders…"), self._edit_form)
        add("file", "print", tr("&Print…"), self._print, Key.Print)
        menu.addSeparator()
        add("file", "quit", tr("&Quit"), self._window.close, "Ctrl+Q", False)

    def _fill_network_menu(self) -> None:
        add, writer = (
            self.add,
            NetworkWriter(self._window, self._context, self._files.exporter),
        )
        self.updater = Updater(self._window, self._context, *self._files[:3])
        self.menus["update"] = self.menus["file"].addMenu(tr("Update wit&h newer data"))
        self._need_network.append(self.menus["update"].menuAction())
        add("update", "update_file", tr("From a &file…"), self.updater.choose_file)
        add("update", "update_folder", tr("From a f&older…"), self.updater.choose_folder)
        add("file", "my_edits", tr("M&y edits…"), self._show_edits)
        profiles = ProfileReader(self._window, self._context)
        add("file", "profiles", tr("&Import profiles…"), profiles.choose)
        self.menus["network"] = self.menus["file"].addMenu(tr("Export the net&work"))
        self._need_network.append(self.menus["network"].menuAction())
        for name, text, slot in (
            ("to_folder", tr("&Folder of CSV tables…"), writer.to_folder),
            ("to_workbook", tr("Excel &workbook…"), partial(writer.to_file, WORKBOOK)),
            ("to_json", tr("&pandapower JSON…"), partial(writer.to_file, PANDAPOWER)),
            ("to_dss", tr("&OpenDSS script…"), partial(writer.to_file, OPENDSS)),
            ("to_gpkg", tr("GeoPac&kage map…"), partial(writer.to_file, GEOPACKAGE)),
            ("to_geojson", tr("&GeoJSON map…"), partial(writer.to_file, GEOJSON)),
        ):
            add("network", name, text, slot)
        add("file", "template", tr("&Blank workbook to fill in…"), writer.template, "", False)

    def _show_edits(self) -> None:
        found = self._window.findChild(MyEdits)
        (found or MyEdits(self._window, self._context, self._files.exporter)).bring_up()

    def _fill_view_menu(self) -> None:
        add, menu, diagram = self.add, self.menus["view"], self._area.diagram
        add("view", "zoom_in", tr("Zoom &in"), diagram.zoom_in, Key.ZoomIn)
        add("view", "zoom_out", tr("Zoom &out"), diagram.zoom_out, Key.ZoomOut)
        add("view", "fit", tr("&Fit the network"), diagram.canvas.fit, "Ctrl+0")
        add(
            "view",
            "selection",
            tr("Zoom to the &selection"),
            diagram.canvas.zoom_to_selection,
            "Ctrl+J",
        )
        menu.addSeparator()
        add(
            "view", "feeder", tr("Colour by f&eeder"), lambda: diagram.set_colouring("feeder"), "F6"
        )
        add(
            "view",
            "voltage",
            tr("Colour by &voltage"),
            lambda: diagram.set_colouring("voltage"),
            "F7",
        )
        add(
            "view",
            "loading",
            tr("Colour by &loading"),
            lambda: diagram.set_colouring("loading"),
            "F8",
        )
        add("view", "phase", tr("Colour by p&hase"), lambda: diagram.set_colouring("phase"))
        menu.addSeparator()
        menu.addMenu(diagram.layers.choices)
        self._need_network.append(diagram.layers.choices.menuAction())
        add("view", "tree", tr("Lay out as a one-line &diagram"), lambda: self._lay_out(False))
        add("view", "map", tr("Lay out by &coordinates"), lambda: self._lay_out(True))
        menu.addSeparator()
        panels = self._area.panels
        for dock in panels.docks[:2]:
            menu.addAction(dock.toggleViewAction())
            self._need_network.append(dock.toggleViewAction())
        add("view", "plots", tr("Plots"), partial(panels.drawer.toggle, PLOTS), "F9")
        menu.addSeparator()
        self.menus["theme"], group = menu.addMenu(tr("&Theme")), QActionGroup(self)
        for name, text in (
            ("system", tr("As the &system")),
            ("light", tr("&Light")),
            ("dark", tr("&Dark")),
        ):
            action = add("theme", name, text, partial(_use_theme, name), needs_network=False)
            action.setCheckable(True)
            action.setChecked(name == QSettings().value("theme", "system"))
            group.addAction(action)
        self.menus["language"] = language_menu(self._window)
        menu.addMenu(self.menus["language"])

    def _fill_other_menus(self) -> None:
        window, add = self._window, self.add
        document, history = self._context.document, self._context.document.history
        add("edit", "undo", tr("&Undo"), lambda: document.guard(history.undo), Key.Undo, False)
        add(
            "edit", "redo", tr("&Redo"), lambda: document.guard(history.redo), "", False
        ).setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        history.indexChanged.connect(self._name_history)
        self.menus["edit"].addSeparator()
        add("edit", "copy", tr("&Copy"), self._copy, Key.Copy)
        add("edit", "paste", tr("&Paste"), self._paste, Key.Paste)
        add("edit", "find", tr("&Find bus or branch"), self._area.diagram.start_search, Key.Find)
        add("study", "run", tr("Run"), self._run, "F5").setShortcuts(
            [QKeySequence("F5"), QKeySequence("Ctrl+R")]
        )
        add("study", "cancel", tr("Cancel"), self.cancelled.emit, "Esc", False)
        self._list_studies()
        guide = Guide(window, self._area)
        guide.follow(add("help", "guide", tr("Operator's &guide"), guide.open, "F1", False))
        add("help", "keys", tr("&Keyboard shortcuts"), self._show_shortcuts, "Ctrl+/", False)
        add("help", "network", tr("About this &network"), self.details_wanted.emit)
        add("help", "about", tr("&About Reconfig"), lambda: show_about(window), "", False)

    def _list_studies(self) -> None:
        area, counts = self._area, count(1)
        for (key, (title, _)), keys in zip(WORKSPACES.items(), ("F3", "F4"), strict=True):
            self.menus["study"].addSeparator()
            heading = self.add("study", key, tr(title), partial(area.show_workspace, key), keys)
            font = heading.font()
            font.setBold(True)
            heading.setFont(font)
            for name, kind in area.kinds.items():
                if workspace_of(name) == key:
                    show, digit = partial(area.turn_to, name), next(counts)
                    keys = f"Ctrl+{digit}" if digit < 10 else ""
                    self.add("study", f"study_{name}", tr(kind.title), show, keys)

    def _make_tool_bar(self) -> QToolBar:
        bar = self._window.addToolBar(tr("Tool bar"))
        bar.setObjectName("tools")
        bar.setMovable(False)
        bar.setIconSize(QSize(18, 18))
        bar.toggleViewAction().setVisible(False)
        for name, icon in (
            ("start", "home"),
            ("open", "open"),
            ("save", "save"),
            ("export", "export"),
            ("print", "print"),
        ):
            set_icon(self.actions[name], icon)
        bar.addActions([self.actions[name] for name in ("start", "open", "save")])
        bar.addSeparator()
        bar.addWidget(self._area.navigator)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addWidget(self.run_button)
        self._named_buttons = [QToolButton(), QToolButton()]
        for name, button in zip(("export", "print"), self._named_buttons, strict=True):
            button.setDefaultAction(self.actions[name])
            place = bar.addWidget(button)
        self._print_place = place
        self._area.changed.connect(lambda: self.fit(self._window.width()))
        return bar

    def _run(self) -> None:
        if self._area.current:
            self._area.current.run()

    def _run_or_cancel(self) -> None:
        if study := self._area.current:
            (self.cancelled.emit if study.running else study.run)()

    def _edit_form(self) -> None:
        from reconfig_desktop.shell.order_form.dialog import edit_form

        edit_form(self._window)

    def _study_utility(self) -> None:
        from reconfig_desktop.shell.utility.dialog import UtilityDialog

        dialog = self._window.findChild(UtilityDialog)
        dialog = dialog or UtilityDialog(self._window, self._context, self._files.opener)
        dialog.show()
        dialog.activateWindow()

    def _export(self) -> None:
        if study := self._area.current:
            self._files.exporter.ask(tr(study.title), study.export_formats, study.export_job)

    def _export_diagram(self) -> None:
        self._files.exporter.ask(tr("Diagram"), IMAGE_FORMATS, self._area.diagram.export_job)

    def _list_plots(self) -> None:
        self._plots.clear()
        for plot in self._area.current.plots if self._area.current else ():
            action = self._plots.addAction(plot.title, partial(self.export_plot, plot))
            action.setEnabled(plot.has_data and plot.isEnabled())

    def _print(self) -> None:
        if self._area.current:
            self._area.current.print_preview(self._window)

    def _copy(self) -> None:
        if copy := getattr(QApplication.focusWidget(), "copy", None):
            copy()
        elif elements := self._context.selection.elements:
            QApplication.clipboard().setText(", ".join(element.id for element in elements))

    def _paste(self) -> None:
        study = self._area.current
        for target in (QApplication.focusWidget(), study and study.wide_panel):
            if paste := getattr(target, "paste", None):
                paste()
                return

    def _name_history(self) -> None:
        """During switching, an Undo that was meant for a tick must not throw the plans away."""
        history, is_editing = self._context.document.history, self._area.shown == EDITOR
        shown = self._shows_network and (is_editing or not self._context.operations.is_under_way)
        for name, able, plain, named in (
            (
                "undo",
                history.canUndo(),
                tr("&Undo"),
                tr("&Undo: {edit}", edit=history.undoText().replace("&", "&&")),
            ),
            (
                "redo",
                history.canRedo(),
                tr("&Redo"),
                tr("&Redo: {edit}", edit=history.redoText().replace("&", "&&")),
            ),
        ):
            self.actions[name].setEnabled(able and shown)
            self.actions[name].setText(named if able else plain)

    def _recover(self) -> None:
        if not self._files.session.offer_recovery():
            self.said.emit(tr("There is no unsaved work to recover."))

    def _lay_out(self, use_coordinates: bool) -> None:
        context = self._context
        self._area.diagram.layers.forget()
        context.document.lay_out(use_coordinates)
        context.canvas.fit()
        if use_coordinates and context.document.layout.schematic:
            context.status.emit(tr("This network has no coordinates."))

    def _show_shortcuts(self) -> None:
        show_shortcuts(self._window, self._window.findChildren(QAction))

    def _extend_canvas_menu(self, menu: QMenu) -> None:
        menu.addAction(self.actions["diagram"])


def _use_theme(name: str) -> None:
    QSettings().setValue("theme", name)
    themes().use(name)
