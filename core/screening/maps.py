"""Screening results by bus or branch, for heat maps. NaN marks what has no value."""

from collections.abc import Mapping

import numpy as np

from core.network.model import Floats
from core.screening.result import ScreeningResult, Survey


def by_fault(result: ScreeningResult, by_case: Mapping[int, float]) -> Floats:
    """Return each case's value, on the buses or branches whose faults it stands for."""
    values = np.full(len(result.cases) + 1, np.nan)  # The last is for what was left out.
    values[list(by_case)] = list(by_case.values())
    return values[result.case_of]


def times_dark(survey: Survey) -> Floats:
    """Return how many faults elsewhere leave each bus unserved."""
    index, counts = survey.network.buses.index, np.zeros(len(survey.network.buses))
    for case, outcome in survey.solved():
        for section in outcome.dark_sections:
            counts[[index[bus] for bus in section.buses]] += len(case.ids)
    return counts
