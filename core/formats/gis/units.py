"""Compares the lines' own lengths and ohms with the map, to find a unit that was mistaken."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from core.formats.gis.features import Feature
from core.formats.report import ImportReport
from core.text import number, tr

#: Sag and slack make a line longer than its drawing, but not by this factor. A mile is 1.6 km.
MOST_LENGTH_FACTOR = 1.4
#: So many lines are enough to tell a pattern from chance.
LEAST_LINES = 5


def check_units(drawn_m: Mapping[Feature, float], report: ImportReport) -> None:
    layers = defaultdict(list)
    for line, metres in drawn_m.items():
        if metres > 0:
            layers[line.layer.name].append((line.cells, metres / 1000))
    for name, lines in layers.items():
        factors = [cells["length_km"] / km for cells, km in lines if "length_km" in cells]
        factor = float(np.median(factors)) if factors else 1.0
        if not 1 / MOST_LENGTH_FACTOR < factor < MOST_LENGTH_FACTOR:
            text = tr(
                "The lengths of {layer} were taken as given, though they are {factor} times those "
                "on the map. Check their unit and the coordinate system.",
                layer=name,
                factor=number(factor, 3),
            )
            report.assumed.append(text)
        pairs = [(c["r_ohm"], c.get("length_km", km)) for c, km in lines if c.get("r_ohm", 0) > 0]
        if len(pairs) >= LEAST_LINES and _ignores_length(*np.log(pairs).T):
            text = tr(
                "The ohms of {layer} were taken for those of each whole line, though they do not "
                "grow with its length. If they are for each km, add --answer "
                "{layer}.r_ohm.unit=ohm/km, and the same for x_ohm.",
                layer=name,
            )
            report.assumed.append(text)


def _ignores_length(log_ohms: np.ndarray, log_km: np.ndarray) -> bool:
    """Ohms for each km have one value for each conductor, which lines of any length share."""
    values, which = np.unique(log_ohms, return_inverse=True)
    means = np.bincount(which, log_km) / np.bincount(which)
    return 2 * len(values) <= len(log_ohms) and float(np.std(log_km - means[which])) > 0.1
