"""A BDGD's customers, street lights and generators. No name or address is read."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.formats.bdgd.branches import phases_of
from core.formats.bdgd.geodatabase import Geodatabase, Layer, Row, numbered
from core.formats.bdgd.year import FLAT, SUN, Year
from core.formats.circuit.elements import Circuit, Generator, Load, Nodes, delta, wye
from core.formats.draft import Draft
from core.formats.report import note
from core.network.model import Floats
from core.network.profiles import mix_text, shown
from core.text import mark, number, tr

#: The power factor that ANEEL's calculation of losses gives every load.
POWER_FACTOR = 0.92
MOST_PROFILES = 1200
#: A generator's present output cannot be 0, or its profile would have nothing to multiply.
LEAST_OUTPUT = 1e-3
_COMMON = f"PAC! CTMT! FAS_CON UNI_TR_MT {numbered('ENE').replace('01', '01!')}"
_CUSTOMER = f"{_COMMON} TIP_CC CONJ {numbered('DIC')} {numbered('FIC')}"
_GENERATOR = f"{_COMMON} POT_INST CEG_GD"
LAYERS = {"UCMT": _CUSTOMER, "UCBT": _CUSTOMER, "PIP": f"{_COMMON} TIP_CC"}
LAYERS |= {"UGMT": _GENERATOR, "UGBT": _GENERATOR}


@dataclass(frozen=True)
class _Meter:
    layer: str
    row: Row
    bus: str
    nodes: Nodes
    curve: str
    kwh: Floats  # by month

    @property
    def generates(self) -> bool:
        return self.layer.startswith("UG")

    @property
    def is_large(self) -> bool:
        return self.layer.endswith("MT")

    def profile(self, detail: int) -> str:
        """Those that share one also share its seasons."""
        owners = ("", self.row.text("CTMT"), self.bus if self.is_large else self.row.text("CTMT"))
        words = ("GD" if self.generates else "", self.curve, owners[detail])
        return " ".join(filter(None, words)).replace("*", "_").replace("+", "_")


class Customers:
    """`secondaries` gives each transformer's, and `phases` those of each supplied bus."""

    def __init__(
        self,
        draft: Draft,
        circuit: Circuit,
        year: Year,
        secondaries: Mapping[str, str],
        phases: Mapping[str, Nodes],
    ) -> None:
        self.draft, self.report, self.circuit, self.year = draft, draft.report, circuit, year
        self.secondaries, self.phases = secondaries, phases
        self.counts: Counter[str] = Counter()

    def add_all(self, base: Geodatabase, feeders: set[str], is_folded: bool) -> None:
        meters, layers = [], {}
        for name, columns in LAYERS.items():
            layers[name] = base.read(name + "!" * (name == "UCBT"), columns, {"CTMT": feeders})
            meters += self._meters(name, layers[name], is_folded)
        self._add_power([meter for meter in meters if meter.kwh.any()])
        self._add_continuity([meter for meter in meters if meter.layer.startswith("UC")], layers)

    def _meters(self, name: str, layer: Layer, is_folded: bool) -> list[_Meter]:
        found, loose, shapeless = [], [], []
        for row, kwh in zip(layer, layer.series("ENE", 12).clip(0), strict=True):
            bus = row.text("PAC")
            if not name.endswith("MT") and (is_folded or bus not in self.phases):
                bus = self.secondaries.get(row.text("UNI_TR_MT"), bus)
            if bus not in self.circuit.buses:
                loose.append(row.text("PAC"))
                continue
            curve = row.text("TIP_CC")
            if name.startswith("UG"):  # The registry's code tells the source only of large plants.
                curve = SUN if row.text("CEG_GD")[:2] in ("GD", "UF", "") else FLAT
            elif curve not in self.year.days:
                shapeless.append(curve or "?")
                curve = FLAT
            own = tuple(sorted(phases_of(row))) or (1, 2, 3)
            live = self.phases.get(bus, own)
            found.append(_Meter(name, row, bus, own if set(own) <= set(live) else live, curve, kwh))
        self.counts[name] = len(found)
        text = mark("Rows of {layer} whose points are not in the network: {names}.")
        note(self.report.left_out, text, loose, layer=name)
        note(self.report.assumed, mark("Curves missing from CRVCRG are flat: {names}."), shapeless)
        return found

    def _add_power(self, meters: list[_Meter]) -> None:
        """The tables hold the hour of the most net load."""
        if not meters:
            return
        details = (d for d in (2, 1) if len({m.profile(d) for m in meters}) <= MOST_PROFILES)
        detail, groups = next(details, 0), defaultdict(list)
        for meter in meters:
            groups[meter.profile(detail)].append(meter)
        kw = {
            name: self.year.kw(own[0].curve, np.sum([meter.kwh for meter in own], axis=0))
            for name, own in groups.items()
        }
        peak = int(
            np.argmax(sum(kw[n] * (-1 if own[0].generates else 1) for n, own in groups.items()))
        )
        profiles = self.draft.profiles = self.year.profiles(kw, self.draft.origin)
        at_peak = dict(zip(profiles.names, profiles.factors[peak].tolist(), strict=True))
        most = dict(zip(profiles.names, profiles.factors.max(axis=0).tolist(), strict=True))
        means: dict[tuple[str, Nodes, bool, bool], dict[str, float]] = defaultdict(Counter)  # type: ignore[arg-type]
        installed_kw: dict[tuple[str, Nodes], float] = defaultdict(float)
        for name, own in groups.items():
            for meter in own:
                key = meter.bus, meter.nodes, meter.generates, meter.is_large
                means[key][name] += float(meter.kwh.sum()) / len(self.year)
                installed_kw[key[:2]] += meter.row.number("POT_INST", 0)
        for (bus, nodes, generates, is_large), follows in means.items():
            name = f"{bus} {''.join('abc'[node - 1] for node in nodes)}"
            pairs = delta(nodes) if is_large and len(nodes) > 1 else wye(nodes)
            least = LEAST_OUTPUT if generates else 1
            p_kw = sum(size * max(at_peak[key], least) for key, size in follows.items())
            if generates:
                most_kw = sum(size * most[key] for key, size in follows.items())
                unit = Generator(
                    f"GD {name}", bus, pairs, p_kw, max(most_kw, installed_kw[bus, nodes])
                )
                unit.more["profile"] = mix_text(follows, p_kw)
                self.circuit.generators.append(unit)
            else:
                kva = p_kw * complex(1, math.tan(math.acos(POWER_FACTOR)))
                self.circuit.loads.append(Load(name, bus, pairs, kva, follows=follows))
        self._say_energy(meters, shown(profiles.time_text(peak)))

    def _say_energy(self, meters: list[_Meter], peak: str) -> None:
        used, made = (sum(m.kwh.sum() for m in meters if m.generates == g) for g in (False, True))
        mwh = {"used": number(used / 1000), "made": number(made / 1000)}
        self.report.read.append(
            tr("Energy in the year: {used} MWh billed, {made} MWh exported.", **mwh)
        )
        self.report.assumed.append(
            tr(
                "Load follows the typical curves, scaled to each month's energy, at a power factor "
                "of 0.92. The tables hold the peak, {time}, and no load is below its yearly mean. "
                "Holidays and unbilled energy do not count.",
                time=peak,
            )
        )
        if made:
            text = tr("Small generators are solar, and give only the energy that they exported.")
            self.report.assumed.append(text)

    def _add_continuity(self, customers: list[_Meter], layers: Mapping[str, Layer]) -> None:
        """A bus has its customers' mean DIC and FIC, and the DEC and FEC of its set."""
        yearly = {
            name: np.c_[tuple(layers[name].series(key, 12).sum(axis=1) for key in ("DIC", "FIC"))]
            for name in ("UCMT", "UCBT")
        }
        by_set, by_bus = defaultdict(list), defaultdict(list)
        for each in customers:
            by_set[each.row.text("CONJ")].append(yearly[each.layer][each.row.at])
            by_bus[each.bus].append(each)
        of_set = {name: np.mean(rows, axis=0) for name, rows in by_set.items()}
        for bus, own in by_bus.items():
            dic_h, fic = np.mean([yearly[each.layer][each.row.at] for each in own], axis=0)
            dec_h, fec = of_set[own[0].row.text("CONJ")]
            indices = {"dic_h": dic_h, "fic": fic, "dec_h": dec_h, "fec": fec}
            indices["dic_dec"] = dic_h / dec_h if dec_h > 0 else math.nan
            self.circuit.bus(bus).update({key: round(float(v), 4) for key, v in indices.items()})
            self.circuit.add_customers(bus, len(own))
        self._add_contracts({each.bus for each in customers if each.is_large})

    def _add_contracts(self, buses: set[str]) -> None:
        choices = {"0": tr("None")} | {share: f"{share}%" for share in ("10", "25", "50", "100")}
        question = tr("How much of each medium-voltage customer's load may be shed?")
        share = float(self.report.choose("contracts", question, choices)) / 100
        for load in self.circuit.loads if share else ():
            dic_dec = self.circuit.bus(load.bus).get("dic_dec", math.nan)
            if load.bus in buses and dic_dec > 0:
                buses.remove(load.bus)
                record = {"bus": load.bus, "p_kw": share * load.kva.real, "dic_dec": dic_dec}
                self.draft.details["demand_response"].append(record)
