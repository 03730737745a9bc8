"""The results of `reconfigure` and `place_dg`."""

from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from core.api.display import Card
from core.api.picture import limits_of
from core.api.results.present import NOTES
from core.api.results.result import Block, Result
from core.api.results.tidy import VIOLATION, Layout, Rows, listed
from core.generation.result import GenerationResult
from core.network.model import Network
from core.network.state import State
from core.operations.present import has_present_state, present_of
from core.reconfiguration.result import ReconfigurationResult, Solution
from core.reports import generation, reconfiguration
from core.reports.order import no_steps, steps_sheet
from core.reports.order_document import OrderDocument
from core.reports.painters import painter
from core.reports.present import state_left_out_text
from core.reports.sheet import Sheet, first_rows
from core.text import tr

#: A terminal shows this many rows of a table that grows with the network; an export has them all.
MOST_ROWS = 60
_TOPOLOGY = "cost loss_kw v_min_pu feasible operations to_open to_close"
_PLACEMENT = "cost saving v_min_pu feasible operations"
_OPEN = listed("branch", "solutions.open_branches") | listed("device", "solutions.open_devices")


def _switched(network: Network, solution: Solution) -> dict[str, Any]:
    state = replace(State.normal(network), closed=solution.closed)
    return {"state": state, "changed": solution.closed != network.devices.closed}


def _figures_of(solution: dict[str, Any] | None) -> dict[str, Any]:
    return {name: value for name, value in (solution or {}).items() if not isinstance(value, list)}


class ReconfigureResult(Result, ReconfigurationResult):
    """The open points with the least cost of losses.

    Attributes
    ----------
    solutions, best
        Each has `open_branches`, `to_open`, `to_close`, `loss_kw`, `cost`, `v_min_pu` and
        `feasible`. The best comes first.
    normal
        The same for the network as it is, if that is radial.
    chosen
        The one that `topology=` named, whose switching order `export` writes.
    """

    chosen: Solution
    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "",
            "normal_cost normal_loss_kw normal_v_min_pu normal_feasible lower_bound gap levels "
            "model state seconds",
        ),
        "solutions": Rows("solutions", f"{_TOPOLOGY} devices_to_open devices_to_close", "solution"),
        **_OPEN,
        "violations": Rows("solutions.violations", f"level {VIOLATION}"),
        "tradeoff": Rows("tradeoff", _TOPOLOGY),
        **NOTES,
    }

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        tradeoff = [{name: row[name] for name in _TOPOLOGY.split()} for row in data["tradeoff"]]
        return data | {"normal": _figures_of(data["normal"]), "tradeoff": tradeoff}

    @cached_property
    def _document(self) -> OrderDocument:
        assert self.called.network
        return reconfiguration.order_document(present_of(self.called.network), self, self.chosen)

    def _content(self, keyword: str, path: str) -> bytes:
        if keyword == "export_tables":
            return super()._content(keyword, path)
        document = replace(self._document, form=self.called.form(to_print=True))
        return painter("export").order_bytes(path, document)

    def _sheets(self) -> list[Sheet]:
        return reconfiguration.sheets(self, self.chosen)

    def _blocks(self) -> list[Block]:
        blocks: list[Block] = [first_rows(sheet, MOST_ROWS) for sheet in self._sheets()]
        blocks.append(reconfiguration.summary(self, self.chosen))
        if self.called.network and self.called.given.export is not None:
            wording = self.called.form(to_print=False).wording
            steps = steps_sheet(self.called.network, self._document.order, wording)
            blocks.append(first_rows(steps, MOST_ROWS) if steps.rows else no_steps())
            blocks += [tr("Warning: {text}", text=text) for text in self._document.warnings]
        return blocks

    def _card(self) -> Card:
        names = ("loss_kw", "v_min_pu", "operations", "feasible")
        figures = {f"best.{name}": getattr(self.best, name) for name in names}
        notes = [reconfiguration.summary(self, self.best)]
        return Card(figures, [reconfiguration.solutions_sheet(self)], notes)

    def _scene(self) -> dict[str, Any]:
        network, caption = self.problem.network, reconfiguration.headline(self, self.chosen)
        scene = limits_of(self.options) | _switched(network, self.chosen)
        return scene | {"network": network, "caption": caption}


class PlaceDgResult(Result, GenerationResult):
    """The sites and outputs of new generators.

    Attributes
    ----------
    solutions, best
        Each has `cost`, `feasible` and `units`, and each unit has `bus` and `size_kva`.
    normal
        The same for the network as it is.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "", "normal_cost normal_v_min_pu normal_feasible complete model state seconds"
        ),
        "solutions": Rows("solutions", _PLACEMENT, "solution"),
        "units": Rows("solutions.units", "bus generator size_kva", "unit"),
        "dispatch": Rows("solutions.units.dispatch", "level p_kw q_kvar"),
        "levels": Rows("solutions.levels", "level loss_kw v_min_pu"),
        **_OPEN,
        "violations": Rows("solutions.violations", f"level {VIOLATION}"),
        "scenarios": Rows("scenarios", f"scenario {_PLACEMENT}"),
        "by_units": Rows("by_units", f"units {_PLACEMENT}"),
    }

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        for name in ("scenarios", "by_units"):
            data[name] = [_figures_of(row.pop("solution")) | row for row in data[name]]
        return data | {"normal": _figures_of(data["normal"])}

    def _sheets(self) -> list[Sheet]:
        return generation.export_sheets(self, self.best)

    def _network_to_save(self) -> Network:
        assert self.called.network
        return replace(
            self.network_with(self.best), import_report=self.called.network.import_report
        )

    def _blocks(self) -> list[Block]:
        network = self.called.network
        is_left_out = self.called.given.save_network and network and has_present_state(network)
        lines = [generation.summary(self, self.best), state_left_out_text() if is_left_out else ""]
        return [*generation.sheets(self, self.best), *lines]

    def _card(self) -> Card:
        best = self.best
        figures = {"best.cost": best.cost, "best.units": len(best.units)}
        figures["best.feasible"] = best.feasible
        return Card(figures, [generation.dispatch_sheet(best)], [generation.summary(self, best)])

    def _scene(self) -> dict[str, Any]:
        network, best = self.problem.network, self.best
        return limits_of(self.problem.options) | {
            "network": network,
            **_switched(network, best.topology),
            "flow": best.flow(int(self.problem.planning.levels.factor.argmax())),
            "new_units": [network.buses.index[unit.bus] for unit in best.new_units],
            "caption": generation.headline(self, best),
        }
