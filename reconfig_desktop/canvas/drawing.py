"""A scene sorted into batches, one for each pen or symbol, ready to paint at any zoom."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.network.model import Flags, Floats
from core.network.schema import DEVICE_KINDS, ROW_KINDS
from core.network.topology import live_branches
from core.text import mark, tr
from reconfig_desktop.canvas.colouring import colours_of
from reconfig_desktop.canvas.feeders import feeders_of
from reconfig_desktop.canvas.scene import ROUNDING, Colouring, Scene
from reconfig_desktop.model.layout import Layout
from reconfig_desktop.widgets.theme import Theme


@dataclass(frozen=True, eq=False)
class Stroke:
    """`style` is a key of `painter.LINE_STYLES`; `name`, if any, goes in the legend."""

    style: str
    colour: str
    segments: Floats  # rows of x1, y1, x2, y2
    name: str = ""


@dataclass(frozen=True, eq=False)
class Marks:
    symbol: str  # a key of `symbols.SYMBOLS`
    xy: Floats
    labels: tuple[str, ...] = ()  # shown at any zoom, where there is room


class Drawing:
    def __init__(self, scene: Scene, layout: Layout, colouring: Colouring, theme: Theme) -> None:
        self.scene, self.layout, self.theme = scene, layout, theme
        self.colours = colours_of(scene, colouring, theme)
        self.shows_heat = colouring == "heat" and scene.heat is not None
        self.closed = scene.network.devices.all_on_branch(scene.shown_state.closed)
        self.changed = scene.device_mask(scene.changed)
        self.highlighted = scene.branch_mask(scene.highlighted)
        #: Ties shown as a stub at each end.
        self.stubbed = layout.on_stubs & ~self.closed & ~self.highlighted
        self.bad_voltage = scene.bad_voltage
        self.overloaded = scene.loading_pct > 100 * (1 + ROUNDING)

    @cached_property
    def strokes(self) -> list[Stroke]:
        """From the bottom up."""
        scene, theme, branches = self.scene, self.theme, self.scene.network.branches
        devices = scene.network.devices
        fed = live_branches(scene.network, scene.shown_state.closed, scene.topology.supplied)
        out = scene.isolation.out_branches if scene.isolation else scene.branch_mask(())
        # A branch is live up to its open device, where that is drawn at its own place.
        live = fed & (self.closed | devices.any_on_branch(devices.row >= 0)) & ~out
        island = live & scene.islanded[branches.from_bus]
        plain = live & ~island & ~self.overloaded
        ties = self.layout.is_tie & self.layout.schematic
        dark = self.segments(self.closed & ~live & ~out)
        strokes = [
            Stroke("shade", theme.border, dark),
            Stroke("halo", theme.notice, self.segments(self.highlighted)),
            Stroke("open", theme.muted, self.segments(~self.closed & ~live & ~out)),
            Stroke("dark", theme.muted, dark, mark("Dark")),
            Stroke("out", theme.danger, self.segments(out), mark("Taken out")),
        ]
        palette, names, thin = (
            self.colours.palette,
            self.colours.names,
            np.less(scene.phase_counts, 3),
        )
        for style, among in (
            ("thin", plain & thin),
            ("live", plain & ~ties & ~thin),
            ("tie", plain & ties & ~thin),
        ):
            for index in np.unique(self.colours.branch[among]).tolist():
                rows = among & (self.colours.branch == index)
                name = names[index] if names and style != "tie" else ""
                strokes.append(Stroke(style, palette[index], self.segments(rows), name))
        strokes += [
            Stroke("island", theme.island, self.segments(island), mark("Island")),
            Stroke("heavy", theme.danger, self.segments(live & self.overloaded)),
            Stroke("busbar", theme.ink, self._busbars()),
        ]
        return [stroke for stroke in strokes if len(stroke.segments)]

    @cached_property
    def dots(self) -> list[tuple[str, bool, Floats]]:
        """Buses by colour, and whether they are filled: a dark bus is hollow."""
        scene, theme, xy = self.scene, self.theme, self.layout.xy
        supplied = scene.topology.supplied
        plain = supplied & ~scene.islanded & ~scene.out_buses
        groups = [
            (self.colours.palette[index], True, xy[plain & (self.colours.bus == index)])
            for index in np.unique(self.colours.bus[plain]).tolist()
        ]
        groups += [
            (theme.island, True, xy[scene.islanded]),
            (theme.dead, False, xy[~supplied & ~scene.out_buses]),
            (theme.danger, False, xy[scene.out_buses]),
        ]
        return [group for group in groups if len(group[2])]

    @cached_property
    def marks(self) -> list[Marks]:
        """From the bottom up."""
        scene, network = self.scene, self.scene.network
        state, sites = scene.shown_state, network.generators.bus
        closed, kind = state.closed, network.devices.kind
        tripped = scene.device_mask(scene.tripped) & ~closed
        fault_buses = network.bus_rows(scene.faults.buses, tr("Fault"))
        fault_branches = network.branch_rows(scene.faults.branches, tr("Fault"))
        changed, buses, branches = self.changed & ~tripped, self._at_buses, self._at_branches
        devices, plain = self._at_devices, closed & ~changed & (network.devices.row >= 0)
        marks = [
            *(devices(name, plain & (kind == DEVICE_KINDS.index(name))) for name in ROW_KINDS),
            branches("regulator", scene.branch_mask(network.regulator_branch)),
            buses("highlight", scene.bus_mask(scene.highlighted_buses)),
            buses("generator", scene.bus_mask(sites[~state.forming])),
            buses("candidate", scene.bus_mask(scene.candidates)),
            devices("open", ~closed & ~changed & ~tripped),
            buses("violation", self.bad_voltage),
            branches("violation", self.overloaded),
            buses("shed", state.shed),
            buses("forming", scene.bus_mask(sites[state.forming]), mark("Bus {id}")),
            buses("source", scene.bus_mask(network.sources.bus), "{id}"),
            devices("opened", changed & ~closed, mark("Open {id}")),
            devices("closed", changed & closed, mark("Close {id}")),
            devices("tripped", tripped, mark("{id} tripped")),
            devices("locked", scene.device_mask(scene.locked) | network.devices.locked),
            devices("failed", scene.device_mask(scene.failed)),
            devices("tagged", scene.device_mask(scene.tagged)),
            buses("new_unit", scene.bus_mask(scene.new_units), mark("Bus {id}")),
            branches("fault", scene.branch_mask(fault_branches), mark("Branch {id}")),
            buses("fault", scene.bus_mask(fault_buses), mark("Bus {id}")),
        ]
        return [batch for batch in marks if len(batch.xy)]

    def segments(self, branches: Flags, whole: bool = False) -> Floats:
        rows = np.flatnonzero(branches)
        routes = self.layout.routes[rows]
        pieces = np.concatenate((routes[:, :-1], routes[:, 1:]), axis=2)
        keep = (routes[:, :-1] != routes[:, 1:]).any(axis=2)
        if not whole:
            keep[:, 1] &= ~self.stubbed[rows]
        return pieces[keep]

    def switch_points(self, branches: Flags) -> tuple[Floats, np.ndarray]:
        """The middles of those branches, and the branch at each point: stubs have two."""
        once, twice = (
            np.flatnonzero(branches & ~self.stubbed),
            np.flatnonzero(branches & self.stubbed),
        )
        routes = self.layout.routes
        xy = np.concatenate((self.layout.anchors[once], routes[twice, 1], routes[twice, 2]))
        return xy, np.r_[once, twice, twice]

    def device_points(self, devices: Flags) -> tuple[Floats, np.ndarray]:
        """Where those are drawn, and the device at each point."""
        table = self.scene.network.devices
        rows = np.flatnonzero(devices & (table.row >= 0))
        xy, branches = self.switch_points(table.any_on_branch(devices & (table.row < 0)))
        return np.r_[self.layout.device_xy[rows], xy], np.r_[rows, table.first[branches]]

    def _busbars(self) -> Floats:
        """The uprights from which a schematic's feeders leave."""
        layout, scene = self.layout, self.scene
        if not layout.schematic:
            return np.empty((0, 4))
        live = feeders_of(scene.network).busbar & scene.topology.supplied & ~scene.out_buses
        parent = layout.forest.parent
        routes = layout.routes[layout.forest.parent_branch[(parent >= 0) & live[parent]]]
        return routes[routes[:, 0, 1] != routes[:, 1, 1], :2].reshape(-1, 4)

    def _at_buses(self, symbol: str, buses: Flags, label: str = "") -> Marks:
        names = self.scene.network.buses.ids(buses) if label else ()
        return Marks(symbol, self.layout.xy[buses], tuple(tr(label, id=name) for name in names))

    def _at_devices(self, symbol: str, devices: Flags, label: str = "") -> Marks:
        xy, rows = self.device_points(devices)
        names = self.scene.network.devices.ids(rows) if label else ()
        return Marks(symbol, xy, tuple(tr(label, id=name) for name in names))

    def _at_branches(self, symbol: str, branches: Flags, label: str = "") -> Marks:
        xy, rows = self.switch_points(branches)
        names = self.scene.network.branches.ids(rows) if label else ()
        return Marks(symbol, xy, tuple(tr(label, id=name) for name in names))
