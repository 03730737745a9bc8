"""A scene sorted into batches, one for each pen or symbol, ready to paint at any zoom."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.network.model import Flags, Floats, Ints
from core.network.schema import DEVICE_KINDS, LOAD_BREAK, ROW_KINDS
from core.network.topology import live_branches
from core.text import mark, number, tr
from reconfig_desktop.canvas.colouring import colours_of
from reconfig_desktop.canvas.feeders import NamedFeeders, feeders_of, named_buses
from reconfig_desktop.canvas.scene import NEAR_LIMIT_PCT, ROUNDING, Colouring, Layers, Scene
from reconfig_desktop.canvas.symbols import OPEN
from reconfig_desktop.model.layout import Layout
from reconfig_desktop.widgets.theme import Theme

ALL = Layers()
#: A tie on stubs leaves out these legs of its route.
BETWEEN_STUBS = slice(2, 4)
#: These only carry a label, and lie under every other symbol.
_SECTION_PINS = ("chance", "number")
_RANKS = {"fuse": -1, "recloser": 1, "breaker": 1}


@dataclass(frozen=True, eq=False)
class Stroke:
    """Lines with one pen.

    `style` is a key of `painter.LINE_STYLES`, and a `name` goes in the legend.
    """

    style: str
    colour: str
    segments: Floats  # rows of x1, y1, x2, y2
    name: str = ""
    is_tie: bool = False  # it passes under the feeders, with a gap at each crossing


@dataclass(frozen=True, eq=False)
class Marks:
    """The places at which one symbol is drawn."""

    symbol: str  # a key of `symbols.SYMBOLS`
    xy: Floats
    labels: tuple[str, ...] = ()  # shown at any zoom, where there is room
    angles_deg: Floats | None = None
    devices: Ints | None = None  # the device at each point, for a mark that belongs to one
    is_detail: bool = False  # by the hundred they would hide the network: they appear with the zoom


class Drawing:
    def __init__(
        self, scene: Scene, layout: Layout, colouring: Colouring, theme: Theme, layers: Layers = ALL
    ) -> None:
        self.scene, self.layout, self.theme, self.layers = scene, layout, theme, layers
        self.colours = colours_of(scene, colouring, theme)
        self.shows_heat = colouring == "heat" and scene.heat is not None
        self.closed = scene.network.devices.all_on_branch(scene.shown_state.closed)
        self.changed = scene.device_mask(scene.changed)
        self.highlighted = scene.branch_mask(scene.highlighted)
        is_next = scene.network.devices.any_on_branch(scene.device_mask(scene.next_device))
        #: These ties are shown as a stub at each end.
        self.stubbed = layout.on_stubs & ~self.closed & ~self.highlighted & ~is_next
        self.bad_voltage = scene.bad_voltage
        self.overloaded = scene.loading_pct > 100 * (1 + ROUNDING)
        self.near_limit = (scene.loading_pct >= NEAR_LIMIT_PCT) & ~self.overloaded
        self.near_limit &= layout.shown_branches
        self._work = scene.faulted[0] & scene.node_mask(scene.work.nodes(scene.network))
        is_all_work = (
            self._work.any() and not ((scene.faulted[0] & ~self._work) | scene.faulted[1]).any()
        )
        self._out_colour = theme.ink if is_all_work else theme.danger

    @cached_property
    def feeders(self) -> NamedFeeders:
        """Return the feeders to name. A part of a network has none, as they are not the whole's."""
        scene, theme = self.scene, self.theme
        shown = self.layout.shown_buses & (scene.feeder_colours is None)
        buses, starts, names = named_buses(scene.topology, shown)
        colours = [
            self.colours.palette[self.colours.bus[bus]]
            if self.colours.by_feeder and scene.topology.supplied[bus]
            else theme.border
            for bus in buses[starts[:-1]].tolist()
        ]
        return NamedFeeders(names, colours, starts, self.layout.xy[buses])

    @cached_property
    def has_few_switches(self) -> bool:
        """Return whether few branches have a switch.

        That is so on a utility's map, where most buses are poles and switches are known by name.
        """
        devices, shown = self.scene.network.devices, self.layout.shown_branches
        return bool(4 * (devices.real & shown[devices.branch]).sum() < shown.sum())

    @cached_property
    def strokes(self) -> list[Stroke]:
        """Return the lines to paint, with the lowest layer first."""
        scene, theme, branches = self.scene, self.theme, self.scene.network.branches
        devices = scene.network.devices
        fed = live_branches(scene.network, scene.shown_state.closed, scene.topology.supplied)
        out = scene.isolation.out_branches if scene.isolation else scene.branch_mask(())
        # A branch is live up to its open device, where that is drawn at its own place.
        live = fed & (self.closed | devices.any_on_branch(devices.row >= 0)) & ~out
        island = live & scene.islanded[branches.from_bus]
        plain = live & ~island & ~self.overloaded
        dark = self.closed & ~live & ~out
        suspect = scene.faulted[1][len(scene.network.buses) :]
        kinds = [
            ("open", theme.muted, ~self.closed & ~live & ~out, ""),
            ("dark", theme.muted, dark, mark("Dark")),
            ("out", self._out_colour, out & ~suspect, mark("Taken out")),
            ("dark", theme.danger, out & suspect, ""),
        ]
        palette, names, thin = (
            self.colours.palette,
            self.colours.names,
            np.less(scene.phase_counts, 3),
        )
        for style, among in (("thin", plain & thin), ("live", plain & ~thin)):
            for index in np.unique(self.colours.branch[among]).tolist():
                rows = among & (self.colours.branch == index)
                kinds.append((style, palette[index], rows, names[index] if names else ""))
        kinds += [
            ("island", theme.island, island, mark("Island")),
            ("heavy", theme.danger, live & self.overloaded, ""),
        ]
        ties = self.layout.is_tie & self.layout.schematic
        likely, patrolled = scene.branch_mask(scene.likely), scene.branch_mask(scene.patrolled)
        restrung = scene.branch_mask(scene.restrung)
        strokes = [
            Stroke("shade", theme.border, self.segments(dark & ties), is_tie=True),
            Stroke("halo", theme.notice, self.segments(self.highlighted & ties), is_tie=True),
            *(Stroke(s, c, self.segments(rows & ties), name, True) for s, c, rows, name in kinds),
            Stroke("shade", theme.border, self.segments(dark & ~ties)),
            Stroke("halo", theme.notice, self.segments(self.highlighted & ~ties)),
            Stroke("strain", theme.island, self.segments(restrung), mark("New conductor")),
            Stroke("strain", theme.notice, self.segments(self.near_limit)),
            Stroke("strain", theme.danger, self.segments(self.overloaded)),
            Stroke("band", theme.accent, self.segments(patrolled), mark("Being patrolled")),
            Stroke("hatch", theme.danger, self.segments(suspect & ~likely), mark("Suspect")),
            Stroke("wide_hatch", theme.danger, self.segments(suspect & likely), mark("Likelier")),
            *(Stroke(s, c, self._above_ties(rows, ties), name) for s, c, rows, name in kinds),
            Stroke("busbar", theme.ink, self._busbars()),
            Stroke("sketch", theme.island, self._new_ties.reshape(-1, 4), mark("New line")),
        ]
        return [stroke for stroke in strokes if len(stroke.segments)]

    @property
    def _new_ties(self) -> Floats:
        """Return where each end of each new tie is drawn."""
        return self.layout.xy[np.array(self.scene.new_ties, np.int64).reshape(-1, 2)]

    def _above_ties(self, branches: Flags, ties: Flags) -> Floats:
        """Return the feeders, and the ties' ends, which must not show a gap where they join."""
        routes = self.layout.routes[branches & ties & self.layout.shown_branches]
        ends = [routes[:, legs].reshape(-1, 4) for legs in ([0, 1], [1, 2], [4, 5], [5, 6])]
        return np.concatenate((*ends, self.segments(branches & ~ties)))

    @cached_property
    def dots(self) -> list[tuple[str, bool, Floats]]:
        """Return the buses by colour, and whether they are filled. A dark bus is hollow."""
        scene, theme, xy, shown = self.scene, self.theme, self.layout.xy, self.layout.shown_buses
        supplied = scene.topology.supplied
        plain = supplied & ~scene.islanded & ~scene.out_buses & shown
        groups = [
            (self.colours.palette[index], True, xy[plain & (self.colours.bus == index)])
            for index in np.unique(self.colours.bus[plain]).tolist()
        ]
        groups += [
            (theme.island, True, xy[scene.islanded & shown]),
            (theme.dead, False, xy[~supplied & ~scene.out_buses & shown]),
            (self._out_colour, False, xy[scene.out_buses & shown]),
        ]
        return [group for group in groups if len(group[2])]

    @cached_property
    def marks(self) -> list[Marks]:
        """Return the symbols to paint, with the lowest layer first."""
        scene, network = self.scene, self.scene.network
        state, sites = scene.shown_state, network.generators.bus
        closed, shown = state.closed, self.layout.shown_branches[network.devices.branch]
        tripped, tagged = (
            scene.device_mask(scene.tripped) & ~closed,
            scene.device_mask(scene.tagged),
        )
        fault_buses, fault_branches = np.split(scene.faulted[0] & ~self._work, [len(network.buses)])
        work_buses, work_branches = np.split(self._work, [len(network.buses)])
        changed, moved = self.changed & ~tripped, scene.device_mask(scene.moved) & ~tripped
        buses, branches, devices = self._at_buses, self._at_branches, self._at_devices
        following = scene.device_mask(scene.next_device)
        noted = (changed | moved | following | tagged) & ~tripped
        earthed = np.split(scene.node_mask(scene.earthed), [len(network.buses)])
        on_earthed_bus = earthed[0][network.branches.from_bus] | earthed[0][network.branches.to_bus]
        units = scene.bus_mask(sites[~state.forming]) & self.layers.generators
        pins = list(self._pins())
        marks = [
            *(batch for batch in pins if batch.symbol in _SECTION_PINS),
            replace(buses("generator", units), is_detail=True),
            *(replace(batch, is_detail=True) for batch in self._plant()),
            *(replace(b, is_detail=True) for b in self._switches(closed & ~noted & self._notable)),
            buses("highlight", scene.bus_mask(scene.highlighted_buses)),
            buses("candidate", scene.bus_mask(scene.candidates)),
            buses("violation", self.bad_voltage),
            branches("violation", self.overloaded),
            *self._worst_loadings(),
            *self._switches(~closed & ~noted & ~tripped & shown),
            buses("shed", state.shed),
            buses("forming", scene.bus_mask(sites[state.forming]), mark("Bus {id}")),
            buses("source", scene.bus_mask(network.sources.bus), "{id}"),
            devices("ring", changed & ~closed, mark("Open {id}")),
            devices("ring", changed & closed, mark("Close {id}")),
            devices("ring", moved & ~following, "{id}"),
            devices("next", following, mark("Next: {id}")),
            *self._switches(noted),
            devices("tripped", tripped, mark("{id} tripped")),
            devices("locked", scene.device_mask(scene.locked) | (network.devices.locked & shown)),
            devices("failed", scene.device_mask(scene.failed)),
            buses("earth", earthed[0]),
            branches("earth", earthed[1] & ~on_earthed_bus),
            buses("new_unit", scene.bus_mask(scene.new_units), mark("Bus {id}")),
            branches("work", work_branches, mark("Branch {id}")),
            buses("work", work_buses, mark("Bus {id}")),
            branches("fault", fault_branches, mark("Branch {id}")),
            buses("fault", fault_buses, mark("Bus {id}")),
            self._suspect_mark(),
            devices("tagged", tagged),
            devices("new_remote", scene.device_mask(scene.made_remote), "{id}"),
            Marks("new_tie", np.average(self._new_ties, axis=1, weights=(1, 3))),
            *(batch for batch in pins if batch.symbol not in _SECTION_PINS),
        ]
        return [batch for batch in marks if len(batch.xy)]

    def _worst_loadings(self) -> Iterator[Marks]:
        """Yield a mark for the most loaded branch of each feeder, if that is near its rating."""
        scene, branches = self.scene, self.scene.network.branches
        rows = np.flatnonzero(self.near_limit | (self.overloaded & self.layout.shown_branches))
        if not len(rows):
            return
        rows = rows[np.argsort(-scene.loading_pct[rows], kind="stable")]
        heads = feeders_of(scene.network).heads(scene.topology)
        head = np.maximum(heads[branches.from_bus[rows]], heads[branches.to_bus[rows]])
        rows = rows[np.unique(head, return_index=True)[1]]
        for symbol, among in (("near_limit", self.near_limit), ("overload", self.overloaded)):
            worst = rows[among[rows]]
            labels = (tr("Load {share}%", share=number(p)) for p in scene.loading_pct[worst])
            yield Marks(symbol, self.layout.anchors[worst], tuple(labels))

    def _suspect_mark(self) -> Marks:
        """Return one mark, at the suspect place that is nearest the middle of them all.

        An area whose sections have marks of their own needs none.
        """
        xy = np.r_[self.layout.xy, self.layout.anchors][self.scene.faulted[1]]
        xy = xy[:0] if any(pin.symbol in _SECTION_PINS for pin in self.scene.pins) else xy
        middle = [np.hypot(*(xy - xy.mean(axis=0)).T).argmin()] if len(xy) else []
        return Marks("suspect", xy[middle], (tr("Suspect area"),) * len(middle))

    def _pins(self) -> Iterator[Marks]:
        xy = np.r_[self.layout.xy, self.layout.anchors]
        for symbol in reversed(dict.fromkeys(pin.symbol for pin in self.scene.pins)):
            _, nodes, labels = zip(*(p for p in self.scene.pins if p.symbol == symbol), strict=True)
            yield Marks(symbol, xy[list(nodes)], labels if any(labels) else ())

    @property
    def _notable(self) -> Flags:
        """Return the devices that get a symbol while closed.

        A branch's own load-break switch gets none where most branches have one.
        """
        devices = self.scene.network.devices
        usual = (devices.row < 0) & (devices.kind == LOAD_BREAK)
        shown = devices.real & self.layout.shown_branches[devices.branch]
        return shown & ~(usual & (2 * usual.sum() > len(usual)))

    def _switches(self, among: Flags) -> list[Marks]:
        """Return marks by kind and position. Fuses lie under switches, and those under breakers."""
        closed, kinds = self.scene.shown_state.closed, self.scene.network.devices.kind
        names = [name if name in ROW_KINDS else ROW_KINDS[0] for name in DEVICE_KINDS]
        return [
            self._at_devices(name + suffix, rows)
            for kind, name in sorted(enumerate(names), key=lambda each: _RANKS.get(each[1], 0))
            for suffix, position in (("", closed), (OPEN, ~closed))
            if (rows := among & position & (kinds == kind)).any()
        ]

    def _plant(self) -> list[Marks]:
        scene, network, layout = self.scene, self.scene.network, self.layout
        buses, branches, shown = network.buses, network.branches, layout.shown_buses
        regulators = scene.branch_mask(network.regulator_branch)
        transformers = (buses.kv[branches.from_bus] != buses.kv[branches.to_bus]) & ~regulators
        outer = shown[branches.from_bus] != shown[branches.to_bus]
        hosts = np.where(shown[branches.from_bus], branches.from_bus, branches.to_bus)[outer]
        return [
            self._at_buses("folded", scene.bus_mask(hosts)),
            self._at_buses("capacitor", (buses.shunt_kvar > 0) & shown),
            self._at_branches("transformer", transformers & layout.shown_branches),
            self._at_branches("regulator", regulators),
        ]

    def segments(self, branches: Flags, whole: bool = False) -> Floats:
        rows = np.flatnonzero(branches & self.layout.shown_branches)
        routes = self.layout.routes[rows]
        keep = (routes[:, :-1] != routes[:, 1:]).any(axis=2)
        if not whole:
            keep[:, BETWEEN_STUBS] &= ~self.stubbed[rows, None]
        return np.column_stack((routes[:, :-1][keep], routes[:, 1:][keep]))

    def switch_points(self, branches: Flags) -> tuple[Floats, np.ndarray]:
        """Return the middles of these branches, and the branch at each. A tie on stubs has two."""
        once, twice = (
            np.flatnonzero(branches & ~self.stubbed),
            np.flatnonzero(branches & self.stubbed),
        )
        routes = self.layout.routes
        xy = np.concatenate((self.layout.anchors[once], routes[twice, 2], routes[twice, 4]))
        return xy, np.r_[once, twice, twice]

    def device_points(self, devices: Flags) -> tuple[Floats, np.ndarray]:
        """Return where these devices are drawn, and the device at each point."""
        table = self.scene.network.devices
        rows = np.flatnonzero(devices & (table.row >= 0))
        xy, branches = self.switch_points(table.any_on_branch(devices & (table.row < 0)))
        return np.r_[self.layout.device_xy[rows], xy], np.r_[rows, table.first[branches]]

    def _busbars(self) -> Floats:
        """Return the uprights from which a schematic's feeders leave."""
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
        table = self.scene.network.devices
        labels = tuple(tr(label, id=name) for name in (table.ids(rows) if label else ()))
        return Marks(symbol, xy, labels, self.layout.angles_deg[table.branch[rows]], rows)

    def _at_branches(self, symbol: str, branches: Flags, label: str = "") -> Marks:
        xy, rows = self.switch_points(branches)
        names = self.scene.network.branches.ids(rows) if label else ()
        labels = tuple(tr(label, id=name) for name in names)
        return Marks(symbol, xy, labels, self.layout.angles_deg[rows])
