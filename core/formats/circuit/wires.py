"""A line's matrices from its conductors and their places, by the modified Carson equations.

The method is that of Kersting, Distribution System Modeling and Analysis, chapters 4 and 5.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.formats.report import ImportReport
from core.network.model import Complexes, Floats
from core.text import tr

MU_0, EPSILON_0 = 4e-7 * math.pi, 8.8541878e-12
EARTH_OHM_M = 100.0
COPPER_TAPE_OHM_M = 2.3718e-8


@dataclass(frozen=True)
class Screen:
    """A cable's earthed neutral or tape, as one conductor around its core."""

    radius_m: float
    gmr_m: float
    ohm_per_m: float
    farad_per_m: float


@dataclass(frozen=True)
class Wire:
    place_m: complex  # across, and above the ground
    radius_m: float
    gmr_m: float
    ohm_per_m: float
    screen: Screen | None = None


def strands(count: float, gmr_m: float, ohm_per_m: float, radius_m: float, farad: float) -> Screen:
    """Return a concentric neutral, whose strands lie on a circle of that radius."""
    gmr_m = (gmr_m * count / radius_m) ** (1 / count) * radius_m
    return Screen(radius_m, gmr_m, ohm_per_m / count, farad)


def tape(diameter_m: float, thickness_m: float, lap_pct: float, farad: float) -> Screen:
    area_m2 = math.pi * diameter_m * thickness_m * math.sqrt(50 / (100 - lap_pct))
    radius_m = (diameter_m - thickness_m) / 2
    return Screen(radius_m, radius_m, COPPER_TAPE_OHM_M / area_m2, farad)


def insulation_farad_per_m(permittivity: float, inner_m: float, outer_m: float) -> float:
    return 2 * math.pi * EPSILON_0 * permittivity / math.log(outer_m / inner_m)


def matrices_per_m(
    wires: Sequence[Wire], phases: int, hertz: float, earth_ohm_m: float = EARTH_OHM_M
) -> tuple[Complexes, Floats]:
    """Return the ohms and µS of the first `phases` wires. Other wires and screens are earthed."""
    omega, count = 2 * math.pi * hertz, len(wires)
    screens = [(at, wire.screen) for at, wire in enumerate(wires) if wire.screen]
    parts: list[Wire | Screen] = [*wires, *(screen for _, screen in screens)]
    places = np.array([wires[at].place_m for at in (*range(count), *(at for at, _ in screens))])
    apart_m = abs(places[:, None] - places)
    for row, (at, screen) in enumerate(screens, count):
        apart_m[row, at] = apart_m[at, row] = screen.radius_m
    np.fill_diagonal(apart_m, [part.gmr_m for part in parts])
    depth_m = 658.5 * math.sqrt(earth_ohm_m / hertz)
    z = omega * MU_0 * (1 / 8 + 1j / (2 * math.pi) * np.log(depth_m / apart_m))
    z += np.diag([part.ohm_per_m for part in parts])
    if screens or (places.imag <= 0).any():
        farad = np.diag([wire.screen.farad_per_m if wire.screen else 0.0 for wire in wires])
    else:
        np.fill_diagonal(apart_m, [wire.radius_m for wire in wires])
        to_images_m = abs(places[:, None] - places.conj())
        farad = 2 * math.pi * EPSILON_0 * np.linalg.inv(np.log(to_images_m / apart_m))
    return without_neutrals(z, phases), 1e6 * omega * farad[:phases, :phases]


def without_neutrals(z_ohm: Complexes, phases: int) -> Complexes:
    """Return the Kron reduction of the conductors after the first `phases`, which are earthed."""
    own, rest = slice(phases), slice(phases, None)
    return z_ohm[own, own] - z_ohm[own, rest] @ np.linalg.solve(z_ohm[rest, rest], z_ohm[rest, own])


def frequency(report: ImportReport) -> float:
    text = tr(
        "Lines given by their wires are worked out at {hertz} Hz.",
        hertz=report.answers.get("hertz", "60"),
    )
    report.assumed += [text] if text not in report.assumed else []
    return float(
        report.choose("hertz", tr("What is the frequency?"), {"60": "60 Hz", "50": "50 Hz"})
    )
