"""The result of `compare`."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.present import NOTES
from core.api.results.result import Block, Result
from core.api.results.tidy import Layout, Rows
from core.network.model import Network
from core.reports import variants as reports
from core.reports.sheet import Sheet, first_rows
from core.variants.changes import Change, Work
from core.variants.result import Comparison, Figures

#: A terminal shows the faults that gain most; JSON and exports have them all.
MOST_FAULTS = 10


def _figures(prefix: str = "") -> str:
    return " ".join(prefix + item.name for item in fields(Figures))


class CompareResult(Result, Comparison):
    """Variants side by side.

    Attributes
    ----------
    base
        The network as it is. Its `figures` have `mean_dark_kva`, `saidi_h`, `loss_kw` and others.
    variants
        Each has a `name`, a `price` and the same `figures`, or else a `misfit` that says why not.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", f"{_figures('base_')} no_indices assumed fitted model state seconds"),
        "variants": Rows(
            "variants",
            f"price price_assumed {_figures()} {_figures('difference_')} misfit notes",
            "variant",
        ),
        "changes": Rows("variants.changes", "kind sentence price price_assumed length_km branches"),
        "faults": Rows("variants.faults", "ids before_kva after_kva"),
        **NOTES,
    }

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        for row in data["variants"]:
            row["variant"] = row.pop("name")
        return data

    def _blocks(self) -> list[Block]:
        tables = [reports.side_by_side(self), reports.changes_sheet(self.variants)]
        tables += [first_rows(reports.faults_sheet([each]), MOST_FAULTS) for each in self.variants]
        return [*(table for table in tables if table.rows), "\n".join(reports.notes(self))]

    def _card(self) -> Card:
        figures = {"variants": len(self.variants)}
        misfits = [f"{each.name}: {each.misfit}" for each in self.variants if each.misfit]
        notes = [
            n
            for n in reports.notes(self)
            if not any(v.misfit and v.misfit in n for v in self.variants)
        ]
        return Card(figures, [reports.side_by_side(self)], notes, misfits)

    def _sheets(self) -> list[Sheet]:
        return reports.sheets(self)

    def _scene(self) -> dict[str, Any]:
        changes = [change for each in self.variants for change in each.changes or ()]
        return works_scene(self.network, changes, [w for each in self.variants for w in each.works])


def works_scene(
    network: Network, changes: Iterable[Change], works: Iterable[Work]
) -> dict[str, Any]:
    """Mark where works are: the lines that change, and the ends of each new tie."""
    buses, branches = network.buses.index, network.branches.index
    ends = [bus for c in changes if c.kind == "tie" for bus in (c.from_bus, c.to_bus)]
    lines = [name for work in works for name in work.branches]
    return {
        "highlighted_buses": [buses[name] for name in ends if name in buses],
        "highlighted": [branches[name] for name in lines if name in branches],
    }
