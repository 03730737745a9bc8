"""Profiles as a study file keeps them: as little-endian numbers, deflated and in base64."""

import zlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from core.codec import deflated, inflated
from core.formats.limits import MOST_CELLS
from core.network.profiles import DAY_MINUTES, Profiles

_ARRAYS = {"clock": "<i8", "elapsed": "<i8", "factors": "<f8"}
_MOST_MINUTES = 6e8


@lru_cache(maxsize=1)  # The window asks again for each recovery copy.
def packed(profiles: Profiles) -> dict[str, Any]:
    arrays = {key: getattr(profiles, key).astype(kind).tobytes() for key, kind in _ARRAYS.items()}
    texts = {key: deflated(data) for key, data in arrays.items()}
    zone = {} if profiles.utc_offset is None else {"utc_offset": profiles.utc_offset}
    return {"names": list(profiles.names), "daily": profiles.daily, **zone, **texts}


def unpacked(record: Mapping[str, Any], origin: str) -> Profiles | None:
    """Return the profiles of a record, or None if it is damaged."""
    try:
        clock, elapsed, factors = (
            np.frombuffer(inflated(record[key], 8 * MOST_CELLS), kind)
            for key, kind in _ARRAYS.items()
        )
        names = tuple(map(str, record["names"]))
        factors = factors.reshape(len(clock), len(names))
    except (KeyError, TypeError, ValueError, zlib.error):
        return None
    is_sound = len(clock) == len(elapsed) - 1 > 0 and (np.diff(elapsed) > 0).all()
    if not is_sound or (abs(clock) > _MOST_MINUTES).any() or np.isinf(factors).any():
        return None
    offset = record.get("utc_offset")
    if offset is not None and not (isinstance(offset, int) and abs(offset) < DAY_MINUTES):
        return None
    return Profiles(names, factors, clock, elapsed, record.get("daily") is True, origin, offset)
