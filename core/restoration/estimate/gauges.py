"""An estimate's limits beside what it finds in one state, in the same form for either model."""

from typing import NamedTuple

from core.network.model import Floats, Ints


class Gauges(NamedTuple):
    """Limits and readings. A *gauge* is a bus or a branch of the estimate, or one conductor of it.

    The limits are the estimate's own arrays, so that changing them tightens it.
    """

    of_bus: Ints  # by real bus and phase: its voltage gauge, or -1
    v_min_pu: Floats
    v_max_pu: Floats
    lowest_pu: Floats
    highest_pu: Floats
    branch: Ints  # by current gauge
    phase: Ints  # by current gauge, or -1 if it stands for all three
    max_a: Floats
    i_a: Floats
    source_kva: Floats  # what each source supplies
    island_kva: Floats
