"""The tables that describe a network conductor by conductor. `docs/phases.md` has their columns."""

from dataclasses import dataclass

from core.network.columns import Flags, Floats, Ints, Named, Texts


@dataclass(frozen=True, eq=False)
class PhaseLines(Named):
    branch: Ints
    from_nodes: Texts
    to_nodes: Texts
    r_ohm: Texts
    x_ohm: Texts
    b_us: Texts
    open_from: Texts
    open_to: Texts


@dataclass(frozen=True, eq=False)
class Windings(Named):
    """The transformers' windings. The k-th pairs of nodes of one transformer share a core."""

    transformer: Texts
    branch: Ints
    bus: Ints
    nodes: Texts
    kv: Floats
    kva: Floats
    r_pct: Floats
    x_pct: Texts
    tap: Floats
    no_load_pct: Floats
    magnetising_pct: Floats
    ground_ppm: Floats
    neutral_ppm: Floats

    def units(self) -> dict[str, list[int]]:
        """Return the rows of each transformer."""
        units: dict[str, list[int]] = {}
        for row, name in enumerate(self.transformer):
            units.setdefault(name, []).append(row)
        return units


@dataclass(frozen=True, eq=False)
class PhaseLoads(Named):
    bus: Ints
    nodes: Texts
    kv: Floats
    p_kw: Floats
    q_kvar: Floats
    model: Ints
    p_exponent: Floats
    q_exponent: Floats
    v_min_pu: Floats
    v_max_pu: Floats
    v_low_pu: Floats


@dataclass(frozen=True, eq=False)
class Shunts(Named):
    bus: Ints
    nodes: Texts
    b_us: Texts
    g_us: Texts
    steps: Floats
    steps_on: Floats
    control: Ints
    watch: Texts
    watch_bus: Texts
    phase: Ints
    on_setting: Floats
    off_setting: Floats
    min_v: Floats
    max_v: Floats
    on_delay_s: Floats
    off_delay_s: Floats
    in_losses: Flags


@dataclass(frozen=True, eq=False)
class Regulators(Named):
    winding: Texts
    set_v: Floats
    band_v: Floats
    pt_ratio: Floats
    ct_a: Floats
    r_v: Floats
    x_v: Floats
    z_v: Floats
    phase: Ints
    tap_winding: Texts
    step_pu: Floats
    min_tap: Floats
    max_tap: Floats
    most_steps: Floats
    delay_s: Floats
    limit_v: Floats
    watch_bus: Texts
    watch_nodes: Texts
    reverse: Ints
    reverse_kw: Floats
    reverse_set_v: Floats
    reverse_band_v: Floats
    reverse_r_v: Floats
    reverse_x_v: Floats
    reverse_delay_s: Floats
