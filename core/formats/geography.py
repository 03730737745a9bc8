"""From longitude and latitude to a flat map."""

import numpy as np

from core.network.model import Floats

METRES_PER_DEGREE = 111_195.0
WIDEST_DEGREES = 3.0


def looks_geographic(x: Floats, y: Floats) -> bool:
    """A drawing has round figures or lies around its origin; a network on the globe does not."""
    known = np.isfinite(x) & np.isfinite(y)
    x, y = x[known], y[known]
    if not len(x) or abs(x).max() > 180 or abs(y).max() > 90:
        return False
    span = max(np.ptp(x), np.ptp(y))
    is_round = np.allclose(np.r_[x, y], np.r_[x, y].round(2), rtol=0, atol=1e-9)
    return bool(span < WIDEST_DEGREES and np.hypot(x.mean(), y.mean()) > 3 * span and not is_round)


def project(longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
    """Metres east and north of the south-west corner, true to scale at the middle latitude."""
    narrowing = np.cos(np.radians(np.nanmean(latitude)))
    east = (longitude - np.nanmin(longitude)) * METRES_PER_DEGREE * narrowing
    return east.round(2), ((latitude - np.nanmin(latitude)) * METRES_PER_DEGREE).round(2)
