"""Sizing by cyclic coordinates, with a Fibonacci search on the AC flow for each.

This is the method of Bueno, Macedo and Romero. A unit's coordinates are its apparent power and its
angle, which makes its range a box. With P and Q as coordinates, a search along one axis could not
follow the circle of the rating.
"""

import numpy as np

from core.generation.case import Case, Layout, LevelArrays, run_level
from core.jit import inner, kernel
from core.powerflow.forest import Forest
from core.powerflow.grid import Grid

TOLERANCE_PU = 1e-10
MOST_CYCLES = 60
LIMIT_PRICE_PU = 1e3  # The loss that a unit of excess is worth.


@inner
def _line_search(
    grid: Grid, forest: Forest, case: Case, layout: Layout, arrays: LevelArrays, level: int,
    coordinate: int, final_length: float, to_beat: float,
) -> float:  # fmt: skip
    """Move one coordinate to its best value, and return the penalised loss there."""
    unit, turning = coordinate // 2, coordinate % 2 == 1
    best = layout.output[level, unit]
    size, angle = abs(best), np.arctan2(best.imag, best.real)
    high = np.arctan2(case.sin[unit], case.cos[unit]) if turning else case.rating[unit]
    low = -high if turning else 0.0
    # The interval is F(n) steps long; its inner points lie F(n-2) and F(n-1) steps along.
    short, long = 1, 2
    while (short + long) * final_length < (high - low) * (size if turning else 1.0):
        short, long = long, short + long
    pitch, start, end = (high - low) / (short + long), 0, short + long
    kept, kept_value, probe = long, np.inf, long
    for _ in range(200):
        x = low + probe * pitch
        radius, turn = (size, x) if turning else (x, angle)
        layout.output[level, unit] = complex(radius * np.cos(turn), radius * np.sin(turn))
        loss, violation = run_level(grid, forest, case, layout, arrays, level, TOLERANCE_PU)
        value = loss + LIMIT_PRICE_PU * violation
        if value < to_beat:
            best, to_beat = layout.output[level, unit], value
        if end - start <= 2:
            break
        if probe != kept:
            worse = kept if value < kept_value else probe
            kept = kept + probe - worse
            start, end = (worse, end) if worse < kept else (start, worse)
        kept_value = min(kept_value, value)
        probe = start + end - kept
        if end - start <= 2:  # The best may be at a bound, which no inner point reaches.
            probe = start if start == 0 else end
    layout.output[level, unit] = best
    return to_beat


@kernel
def size_level(
    grid: Grid, forest: Forest, case: Case, layout: Layout, arrays: LevelArrays, level: int,
    final_length: float,
) -> tuple[float, float]:  # fmt: skip
    """Improve `layout.output[level]` on the forest as built. Return its loss and violation."""
    loss, violation = run_level(grid, forest, case, layout, arrays, level, TOLERANCE_PU)
    value = loss + LIMIT_PRICE_PU * violation
    for _ in range(MOST_CYCLES):
        before = value
        for coordinate in range(2 * len(layout.site)):
            if coordinate % 2 == 0 or case.sin[coordinate // 2] > 0:
                value = _line_search(
                    grid, forest, case, layout, arrays, level, coordinate, final_length, value
                )
        if before - value <= 1e-7 * loss:
            break
    return run_level(grid, forest, case, layout, arrays, level, TOLERANCE_PU)
