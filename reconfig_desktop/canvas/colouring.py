"""The colour of each live bus and branch, and the key to those colours."""

from dataclasses import dataclass

import numpy as np

from core.network.model import Floats, Ints
from core.text import mark, number, tr
from reconfig_desktop.canvas.feeders import feeders_of
from reconfig_desktop.canvas.scene import Colouring, Heat, Scene
from reconfig_desktop.widgets.theme import Theme

NEUTRAL = -1  # the last colour of every palette


@dataclass(frozen=True)
class Scale:
    """A row of colours between two labels, for the legend."""

    title: str
    colours: tuple[str, ...]
    first: str = ""
    last: str = ""


@dataclass(frozen=True, eq=False)
class Colours:
    palette: tuple[str, ...]
    bus: Ints
    branch: Ints
    scale: Scale
    names: tuple[str, ...] = ()  # by colour, for the legend
    by_feeder: bool = False


def colours_of(scene: Scene, colouring: Colouring, theme: Theme) -> Colours:
    if colouring == "heat" and scene.heat:
        return _by_heat(scene, scene.heat, theme)
    if colouring == "voltage" and scene.flow:
        return _by_voltage(scene, theme)
    if colouring == "loading" and scene.flow:
        return _by_loading(scene, theme)
    if colouring == "phase" and scene.network.per_phase:
        return _by_phase(scene, theme)
    bus = scene.feeder_colours
    bus = feeders_of(scene.network).colours(scene.topology) if bus is None else bus
    used = tuple(theme.series[colour] for colour in np.unique(bus[bus >= 0]))
    scale = Scale(tr("Feeders"), used)
    return Colours((*theme.series, theme.ink), bus, _of_fed_bus(scene, bus), scale, by_feeder=True)


def _by_phase(scene: Scene, theme: Theme) -> Colours:
    """Return colours by phase. A service has that of the source's phase that it is on."""
    network, wiring = scene.network, scene.network.wiring
    follows = wiring.source_phase[: wiring.phase_nodes].reshape(-1, 3)
    follows = np.where(follows < 0, np.arange(3), follows)
    bits = np.bitwise_or.reduce(wiring.present << follows, axis=1)
    carried = np.bitwise_or.reduce(wiring.carried << follows[network.branches.from_bus], axis=1)
    colour = np.array([4, 0, 1, 3, 2, 3, 3, 4])
    names = (
        mark("Phase a"),
        mark("Phase b"),
        mark("Phase c"),
        mark("Two phases"),
        mark("Three phases"),
    )
    palette = (*theme.series[:4], theme.ink)
    return Colours(palette, colour[bits], colour[carried], Scale("", ()), names)


def _by_voltage(scene: Scene, theme: Theme) -> Colours:
    live = scene.v_pu[~np.isnan(scene.v_pu)]
    high = live.max(initial=1.0)
    low = min(scene.v_min or live.min(initial=1.0), high - 0.01)
    bus = _steps((high - scene.v_pu) / (high - low), theme)
    scale = Scale(tr("Voltage (pu)"), theme.ramp, number(high, 3), number(low, 3))
    return Colours((*theme.ramp, theme.muted), bus, _of_fed_bus(scene, bus), scale)


def _by_loading(scene: Scene, theme: Theme) -> Colours:
    assert scene.flow
    if np.isnan(scene.loading_pct).all():
        most = scene.flow.i_a.max(initial=1e-9)
        branch = _steps(scene.flow.i_a / most, theme)
        scale = Scale(tr("No ratings; current (A)"), theme.ramp, number(0), number(most))
    else:
        branch = _steps(scene.loading_pct / 100, theme)
        scale = Scale(tr("Loading (%)"), theme.ramp, number(0), number(100))
    bus = np.r_[branch, NEUTRAL][scene.topology.parent_branch]
    return Colours((*theme.ramp, theme.muted), bus, branch, scale)


def _by_heat(scene: Scene, heat: Heat, theme: Theme) -> Colours:
    given = [values for values in (heat.buses, heat.branches) if values is not None]
    most = max((np.nan_to_num(values).max(initial=0) for values in given), default=0) or 1.0
    bus = np.full(len(scene.network.buses), NEUTRAL)
    if heat.buses is not None:
        bus = _steps(heat.buses / most, theme)
    branch = (
        _of_fed_bus(scene, bus) if heat.branches is None else _steps(heat.branches / most, theme)
    )
    scale = Scale(heat.label, theme.ramp, number(0), number(most, heat.decimals))
    return Colours((*theme.ramp, theme.dead), bus, branch, scale)


def _steps(share: Floats, theme: Theme) -> Ints:
    count = len(theme.ramp)
    steps = np.clip(np.nan_to_num(share) * count, 0, count - 1).astype(np.int64)
    return np.where(np.isnan(share), NEUTRAL, steps)


def _of_fed_bus(scene: Scene, by_bus: Ints) -> Ints:
    branches, position = scene.network.branches, scene.topology.position
    forwards = position[branches.to_bus] > position[branches.from_bus]
    return by_bus[np.where(forwards, branches.to_bus, branches.from_bus)]
