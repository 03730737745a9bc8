"""The result of `reinforce`."""

from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.compare import works_scene
from core.api.results.present import NOTES
from core.api.results.result import Block, Result
from core.api.results.tidy import Layout, Rows
from core.reinforcement.result import Proposal, ReinforcementResult
from core.reports import reinforcement as reports
from core.reports.sheet import Sheet
from core.reports.spreadsheet import sheets_bytes

#: A terminal shows the faults that each proposal helps most; JSON and exports have them all.
MOST_FAULTS = 3
_PROPOSAL = "name price price_assumed gain_kva price_per_kva dark_kva length_km works not_planned"
_CHANGE = "kind from_bus to_bus conductor length_km branches"
_FAULT = "fault_bus fault_branch share before_kva after_kva new_path by_luck limit_kind limit_id"


class ReinforceResult(Result, ReinforcementResult):
    """The works that remove most dark load for their price.

    Attributes
    ----------
    proposals, best
        Alternatives, the best first. Each has `name`, `price`, `gain_kva`, and `changes`, which
        `Network.with_changes` builds.
    programme
        Works that are built one after the other, each on top of those before it.
    dark_kva
        The load that the mean fault leaves dark today.

    `as_variants()` gives the proposals and the programme for `compare`.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "", "dark_kva no_path_kva weighted_by candidates checked proven model state seconds"
        ),
        "proposals": Rows("proposals", _PROPOSAL, "proposal"),
        "changes": Rows("proposals.changes", _CHANGE),
        "faults": Rows("proposals.faults", _FAULT),
        "programme": Rows("programme", _PROPOSAL, "stage"),
        "programme_changes": Rows("programme.changes", _CHANGE),
        "programme_faults": Rows("programme.faults", _FAULT),
        "hold_ups": Rows("hold_ups", "branch dark_kva"),
        **NOTES,
    }

    @property
    def best(self) -> Proposal | None:
        """The first of the `proposals`, if there is any."""
        return self.proposals[0] if self.proposals else None

    def _blocks(self) -> list[Block]:
        return [*reports.tables(self, MOST_FAULTS), "\n".join([reports.summary(self), *self.notes])]

    def _card(self) -> Card:
        figures = {"dark_kva": self.dark_kva, "proposals": len(self.proposals)}
        if self.best:
            figures |= {"best.gain_kva": self.best.gain_kva, "best.price": self.best.price}
        return Card(figures, [reports.proposals_sheet(self)], [reports.summary(self), *self.notes])

    def _sheets(self) -> list[Sheet]:
        return reports.sheets(self)

    def _content(self, keyword: str, path: str) -> bytes:
        if keyword == "export_variants":
            return sheets_bytes(path, [reports.as_variants_sheet(self)])
        return super()._content(keyword, path)

    def _scene(self) -> dict[str, Any]:
        if not (best := self.best):
            return {}
        return works_scene(self.network, best.changes, best.works) | {"caption": best.name}
