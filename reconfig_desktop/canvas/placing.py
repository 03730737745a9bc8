"""Which symbols are drawn at a zoom, so that none buries one that matters more. No painting."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from core.network.model import Floats
from reconfig_desktop.canvas.drawing import Drawing, Marks
from reconfig_desktop.canvas.symbols import OPEN, SYMBOLS
from reconfig_desktop.canvas.viewport import Viewport

MOST_SYMBOLS = 250
MOST_DETAILS, MOST_EARLY_SWITCHES = 24, 100
#: Details appear with this much room between buses. Switches that are far apart need less.
DETAIL_PX, SWITCH_PX = 28, 11
#: With this much room every symbol is drawn, even two that the data put in one place.
ROOMY_PX = 150
#: A detail keeps at least this far from any other symbol, at full size.
CLEAR_PX = 10.0
_ALWAYS_FULL_SIZE = (
    "fault", "work", "suspect", "tripped", "tagged", "failed", "new_unit", "next", "earth",
    "new_tie", "new_remote",
    "patrol",
)  # fmt: skip
#: These mark the line that a switch is on, so the switch keeps its place and its name.
_ON_A_LINE = ("violation", "overload", "near_limit")


class Placed(NamedTuple):
    """The part of `marks` that is drawn. `rows` are its places in `marks`."""

    marks: Marks
    rows: np.ndarray
    pixels: Floats
    size: float

    @property
    def centres(self) -> Floats:
        return self.pixels + self.size * np.array(SYMBOLS[self.marks.symbol].centre)

    def only(self, kept: np.ndarray) -> "Placed":
        return self._replace(rows=self.rows[kept], pixels=self.pixels[kept])


def place_marks(drawing: Drawing, viewport: Viewport, room_px: float) -> list[Placed]:
    """Return the marks to draw, with the lowest layer first. Open points are never left out."""
    placed, size = [], float(np.clip(0.55 + room_px / 36, 0.6, 1.1))
    for marks in drawing.marks:
        least_px = (
            SWITCH_PX if marks.devices is not None and drawing.has_few_switches else DETAIL_PX
        )
        if marks.is_detail and len(marks.xy) > MOST_DETAILS and room_px < least_px:
            continue
        pixels = viewport.to_pixels(marks.xy)
        rows = np.flatnonzero(viewport.sees(pixels))
        is_crowd = marks.is_detail and room_px < DETAIL_PX and len(rows) > MOST_EARLY_SWITCHES
        if len(rows) and not is_crowd:
            least = 1.0 if marks.symbol in _ALWAYS_FULL_SIZE else 0 if marks.is_detail else 0.8
            batch = Placed(marks, rows, pixels[rows], max(size, least))
            placed.append(batch if marks.symbol.endswith(OPEN) else _thinned(batch))
    return placed if room_px >= ROOMY_PX else _kept_clear(placed, CLEAR_PX * max(size, 0.9))


def _thinned(batch: Placed) -> Placed:
    cell_px = 8.0
    while len(batch.rows) > MOST_SYMBOLS:
        cells = (batch.pixels // cell_px).astype(np.int64) @ np.array([1 << 20, 1])
        batch, cell_px = batch.only(np.unique(cells, return_index=True)[1]), 1.5 * cell_px
    return batch


def _kept_clear(placed: list[Placed], clear_px: float) -> list[Placed]:
    """Return the marks without the details that another mark would lie over."""
    details = [each for each in reversed(placed) if each.marks.is_detail]
    if not details:
        return placed
    centres = np.concatenate([each.centres for each in details])
    others = [e.centres for e in placed if not (e.marks.is_detail or e.marks.symbol in _ON_A_LINE)]
    kept = np.ones(len(centres), bool)
    if others:
        kept = KDTree(np.concatenate(others)).query(centres)[0] >= clear_px
    for upper, lower in sorted(KDTree(centres).query_pairs(0.99 * clear_px)):
        kept[lower] &= not kept[upper]
    parts = np.split(kept, np.cumsum([len(each.rows) for each in details])[:-1])
    return [each.only(parts.pop()) if each.marks.is_detail else each for each in placed]
