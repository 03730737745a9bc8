"""The results of `reliability` and `automate`."""

from typing import Any, ClassVar

from core.api.display import Card
from core.api.results.present import NOTES
from core.api.results.result import Block, Result
from core.api.results.tidy import INDICES, Layout, Rows
from core.network.model import Network
from core.reliability_indices import result
from core.reliability_indices.automation.result import AutomationResult, Solution
from core.reports import reliability as reports
from core.reports.sheet import Sheet, first_rows
from core.text import joined, tr

MOST_ROWS = 20


class WithIndices(Result):
    """The indices are None if the study was stopped before it had any."""

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "",
            f"{INDICES} load_factor transfer_interruptions shed_kwh assumed fitted covered model "
            "state seconds",
        ),
        "buses": Rows("buses", " ".join(["id", *result.BUS_KEYS])),
        "feeders": Rows("feeders", f"id name customers {INDICES}"),
        "causes": Rows("causes", f"kind id {INDICES}"),
        "levels": Rows("levels", f"name share {INDICES}"),
        "savings": Rows("savings", "kind id saidi_h ens_kwh"),
        "feeder_records": Rows(
            "feeder_records",
            "name customers years saifi saidi_h computed_saifi computed_saidi_h fitted_saifi "
            "fitted_saidi_h",
        ),
        **NOTES,
    }

    def _indices(self) -> result.Indices | None:
        raise NotImplementedError

    @property
    def saifi(self) -> float | None:
        """The interruptions a year of the mean customer (FEC)."""
        return getattr(self._indices(), "saifi", None)

    @property
    def saidi_h(self) -> float | None:
        """The hours a year that the mean customer is without supply (DEC)."""
        return getattr(self._indices(), "saidi_h", None)

    @property
    def caidi_h(self) -> float | None:
        """The hours that the mean interruption lasts."""
        return getattr(self._indices(), "caidi_h", None)

    @property
    def ens_kwh(self) -> float | None:
        """The energy not supplied in a year."""
        return getattr(self._indices(), "ens_kwh", None)

    @property
    def maifi(self) -> float | None:
        """The short interruptions a year of the mean customer, which the others leave out."""
        return getattr(self._indices(), "maifi", None)

    def _figures(self) -> dict[str, object]:
        names = ("saifi", "saidi_h", "ens_kwh")
        marks = [name for name in ("fitted", "assumed") if getattr(self, name, False)]
        return {name: getattr(self, name) for name in (*names, *marks)}


class ReliabilityResult(WithIndices, result.ReliabilityResult):
    """`saifi`, `saidi_h`, `caidi_h` and `ens_kwh`. Its tables give them by feeder and by bus."""

    def _indices(self) -> result.Indices | None:
        return self.years[0].indices if self.covered else None

    def _lines(self) -> list[str]:
        return [*(reports.summary(self, year) for year in self.years), *self.notes]

    def _blocks(self) -> list[Block]:
        sheets = reports.terminal_tables(self)
        return [*(first_rows(s, MOST_ROWS) for s in sheets), joined(self._lines(), "\n")]

    def _card(self) -> Card:
        return Card(self._figures(), [reports.feeders_sheet(self, self.years[0])], self._lines())

    def _sheets(self) -> list[Sheet]:
        return reports.sheets(self)

    def _network_to_save(self) -> Network:
        return self.fitted_network()

    def _scene(self) -> dict[str, Any]:
        label, hours = tr("Hours without supply a year"), self.years[0].by_bus[:, 1]
        return {"heat": {"label": label, "buses": hours, "decimals": 2}}


class AutomateResult(Result, AutomationResult):
    """The manual devices to make remote.

    Attributes
    ----------
    solutions
        Sets of devices, the best first. Each has `devices`, and `indices` with `saidi_h`.
    base
        The indices as the network is.
    """

    LAYOUT: ClassVar[Layout] = {
        "summary": Rows(
            "",
            " ".join(f"base_{name}" for name in INDICES.split())
            + " exhaustive assumed fitted model state seconds",
        ),
        "solutions": Rows("solutions", f"{INDICES} payback_years", "solution"),
        "devices": Rows("solutions.devices", "device"),
        "curve": Rows("curve", f"units devices {INDICES} payback_years"),
        "places": Rows("places", f"branch at_bus {INDICES}"),
        **NOTES,
    }

    @property
    def best(self) -> Solution | None:
        """The first of the `solutions`, if there is any."""
        return self.solutions[0] if self.solutions else None

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        return data | {"curve": [row | {"units": len(row["devices"])} for row in data["curve"]]}

    def _lines(self) -> list[str]:
        return [reports.automation_summary(self), *self.notes]

    def _blocks(self) -> list[Block]:
        tables = (sheet for sheet in reports.automation_tables(self) if sheet.rows)
        return [*tables, joined(self._lines(), "\n")]

    def _card(self) -> Card:
        figures = {"base.saidi_h": self.base.saidi_h}
        figures |= {"best.indices.saidi_h": self.best.indices.saidi_h} if self.best else {}
        return Card(figures, reports.automation_tables(self)[:1], self._lines())

    def _sheets(self) -> list[Sheet]:
        return reports.automation_sheets(self)

    def _scene(self) -> dict[str, Any]:
        network = self.network
        rows = [network.devices.index[name] for name in (self.best.devices if self.best else ())]
        caption = tr("The devices on the marked branches, at the ringed buses, become remote.")
        return {
            "highlighted_buses": network.device_buses[rows],
            "highlighted": network.devices.branch[rows],
            "caption": caption if rows else "",
        }
