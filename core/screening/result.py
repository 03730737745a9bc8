"""What screening finds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from core.network.columns import Named
from core.network.model import Ints, Network
from core.restoration.result import DarkSection
from core.screening.options import ScreeningOptions
from core.screening.outcome import Failure, Outcome
from core.screening.problem import Case
from core.screening.ranking import Bottleneck, ContractValue, rank_bottlenecks, rank_contracts
from core.text import number, tr


@dataclass(frozen=True, eq=False)
class Survey:
    """The cases at one load multiplier, by index. Those that were not reached are missing."""

    network: Network
    cases: tuple[Case, ...]
    load_factor: float
    outcomes: Mapping[int, Outcome]
    failures: Mapping[int, Failure]

    @cached_property
    def bottlenecks(self) -> list[Bottleneck]:
        return rank_bottlenecks(self.solved())

    @cached_property
    def contracts(self) -> list[ContractValue]:
        return rank_contracts(self.network, self.load_factor, self.solved())

    def solved(self) -> Iterator[tuple[Case, Outcome]]:
        """Return the outcomes in the cases' order, so that sums never depend on timing."""
        return ((self.cases[index], self.outcomes[index]) for index in sorted(self.outcomes))

    def reached(self, index: int) -> bool:
        return index in self.outcomes or index in self.failures

    def dark_sections(self, index: int) -> tuple[DarkSection, ...]:
        return self.outcomes[index].dark_sections if index in self.outcomes else ()


@dataclass(frozen=True, eq=False)
class ScreeningResult:
    network: Network
    options: ScreeningOptions
    cases: tuple[Case, ...]
    case_of: Ints  # by bus or by branch; -1 outside the feeders asked for
    surveys: tuple[Survey, ...]  # one for each of `options.load_factors`
    seconds: float

    @property
    def elements(self) -> Named:
        """Return the table whose rows are faulted in turn."""
        return self.network.buses if self.options.faults == "buses" else self.network.branches

    @property
    def has_gaps(self) -> bool:
        """Return whether any fault is without figures."""
        return any(len(survey.outcomes) < len(self.cases) for survey in self.surveys)

    @property
    def notes(self) -> tuple[str, ...]:
        """Return what keeps the figures from being complete or exact."""
        missed = failed = hurried = 0
        for index, case in enumerate(self.cases):
            outcomes = [s.outcomes[index] for s in self.surveys if index in s.outcomes]
            missed += len(case.ids) * any(not survey.reached(index) for survey in self.surveys)
            failed += len(case.ids) * any(index in survey.failures for survey in self.surveys)
            hurried += len(case.ids) * any(outcome.cut_short for outcome in outcomes)
        counted = (
            (missed, tr("Screening was stopped early. Faults not screened: {count}.")),
            (failed, tr("Faults with no plan, which the totals leave out: {count}.")),
            (hurried, tr("Faults whose search the time limit cut short: {count}.")),
        )
        notes = [text.format(count=number(count)) for count, text in counted if count]
        if self.options.is_quick:
            notes.append(tr("The search was quick: restoring one fault may find a cheaper plan."))
        return tuple(notes)

    def faults(self) -> Iterator[tuple[str, int]]:
        """Return each fault's id and the index of its case, in the network's order."""
        pairs = zip(self.elements.id, self.case_of.tolist(), strict=True)
        return ((name, case) for name, case in pairs if case >= 0)

    def to_json(self) -> dict[str, Any]:
        first, *second = map(self._survey_json, self.surveys)
        return first | {
            "model": self.network.as_studied(self.options.balanced).model,
            "state": "normal",
            "compared": second[0] if second else None,
            "notes": list(self.notes),
            "seconds": self.seconds,
        }

    def _survey_json(self, survey: Survey) -> dict[str, Any]:
        rows = {index: found.to_json() for index, found in survey.outcomes.items()}
        rows |= {index: failure.to_json() for index, failure in survey.failures.items()}
        return {
            "load_factor": survey.load_factor,
            "faults": [{"id": name, **rows[case]} for name, case in self.faults() if case in rows],
            "not_screened": [name for name, case in self.faults() if case not in rows],
            "bottlenecks": [found.to_json() for found in survey.bottlenecks],
            "contracts": [dict(vars(value)) for value in survey.contracts],
        }
