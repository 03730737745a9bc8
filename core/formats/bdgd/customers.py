"""A BDGD's meters as loads, generators and counts of customers."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from core.formats.account import Amounts
from core.formats.bdgd.layer import Layer
from core.formats.bdgd.meters import Meter
from core.formats.bdgd.year import Year
from core.formats.circuit.elements import Circuit, Generator, Load
from core.formats.draft import Draft
from core.formats.report import note
from core.network.model import Floats
from core.network.profiles import mix_text, shown
from core.text import mark, tr

#: The power factor that ANEEL's calculation of losses gives every load.
POWER_FACTOR = 0.92
MOST_PROFILES = 1200
#: A generator's present output cannot be 0, or its profile would have nothing to multiply.
LEAST_OUTPUT = 1e-3


class Customers:
    def __init__(self, draft: Draft, circuit: Circuit, year: Year) -> None:
        self.draft, self.report, self.circuit, self.year = draft, draft.report, circuit, year
        #: By layer: the customers that are connected.
        self.counts: Counter[str] = Counter()
        #: By profile: its factor at the hour that the tables hold, and its greatest.
        self._at_peak: dict[str, float] = {}
        self._most: dict[str, float] = {}
        self._profile_of: dict[Meter, str] = {}

    def add_all(self, meters: list[Meter], layers: Mapping[str, Layer]) -> None:
        self._add_profiles([meter for meter in meters if meter.kwh.any()])
        alike = defaultdict(list)
        for meter in meters:
            alike[meter.generates, meter.bus, meter.nodes, meter.pairs].append(meter)
        for (generates, *_), own in alike.items():
            (self._add_generator if generates else self._add_load)(own)
        idle = (unit.id for unit in self.circuit.generators if not unit.kva)
        text = mark("Generators that exported nothing give nothing, but are locked out: {names}.")
        note(self.report.assumed, text, idle)
        self._add_continuity([meter for meter in meters if meter.is_customer], layers)

    def most_kw(self, meter: Meter) -> float:
        """Return the most that a meter draws or gives in the year, by its profile."""
        name = self._profile_of.get(meter)
        return float(meter.kwh.sum()) / len(self.year) * self._most[name] if name else 0.0

    def _add_profiles(self, meters: list[Meter]) -> None:
        """The tables hold the hour of the most net load."""
        if not meters:
            return
        for detail in (2, 1, 0):
            self._profile_of = {meter: meter.profile(detail) for meter in meters}
            if len(set(self._profile_of.values())) <= MOST_PROFILES:
                break
        groups = defaultdict(list)
        for meter, name in self._profile_of.items():
            groups[name].append(meter)
        kw = {
            name: self.year.kw(own[0].curve, np.sum([meter.kwh for meter in own], axis=0))
            for name, own in groups.items()
        }
        net_kw = sum(kw[name] * (-1 if own[0].generates else 1) for name, own in groups.items())
        peak = int(np.argmax(net_kw))
        profiles = self.draft.profiles = self.year.profiles(kw, self.draft.origin)
        self._at_peak = dict(zip(profiles.names, profiles.factors[peak].tolist(), strict=True))
        self._most = dict(zip(profiles.names, profiles.factors.max(axis=0).tolist(), strict=True))
        self.report.assumed.append(
            tr(
                "Load follows the typical curves, scaled to each month's energy, at a power factor "
                "of 0.92. The tables hold the peak, {time}, and no load is below its yearly mean. "
                "Holidays and unbilled energy do not count.",
                time=shown(profiles.time_text(peak)),
            )
        )
        if any(meter.generates for meter in meters):
            text = tr("Small generators are solar, and give only the energy that they exported.")
            self.report.assumed.append(text)

    def _mean_kw(self, meters: list[Meter], least: float) -> tuple[dict[str, float], float]:
        """Return the yearly mean that follows each profile, and the kW that the tables hold."""
        follows: dict[str, float] = defaultdict(float)
        for meter in (meter for meter in meters if meter in self._profile_of):
            follows[self._profile_of[meter]] += float(meter.kwh.sum()) / len(self.year)
        return follows, sum(kw * max(self._at_peak[name], least) for name, kw in follows.items())

    def _add_load(self, meters: list[Meter]) -> None:
        first, (follows, p_kw) = meters[0], self._mean_kw(meters, 1)
        kva = p_kw * complex(1, math.tan(math.acos(POWER_FACTOR)))
        if p_kw:
            self.circuit.loads.append(Load(_name(first), first.bus, first.pairs, kva, {}, follows))

    def _add_generator(self, meters: list[Meter]) -> None:
        """Its size is the most of what is installed, was measured, or follows from its curve."""
        first, (follows, p_kw) = meters[0], self._mean_kw(meters, LEAST_OUTPUT)
        rows = [meter.row for meter in meters]
        installed_kw = sum(row.number("POT_INST", 0) for row in rows)
        months = (f"DEM_{month:02d}" for month in range(1, 13) if first.is_large)
        measured_kw = (sum(row.number(month, 0) for row in rows) for month in months)
        max_kva = max(installed_kw, sum(map(self.most_kw, meters)), *measured_kw)
        unit = Generator(f"GD {_name(first)}", first.bus, first.pairs, p_kw, max_kva)
        unit.more["profile"] = mix_text(follows, p_kw)
        for row in rows:
            row.describes(unit.more)
        self.circuit.generators.append(unit)

    def _add_continuity(self, meters: list[Meter], layers: Mapping[str, Layer]) -> None:
        """A bus has its customers' mean DIC and FIC, and the DEC and FEC of its set.

        A customer who changed during the year has a deactivated row too, with the earlier months.
        """
        yearly = {
            name: np.c_[_yearly(layers[name], "DIC"), _yearly(layers[name], "FIC")]
            for name in ("UCMT", "UCBT")
        }
        # An empty cell reads as 0, so a file in which nobody was ever interrupted has no record.
        has_record = any(each.any() for each in yearly.values())
        earlier: dict[str, Floats] = {}
        for each in (meter for meter in meters if meter.row.is_deactivated):
            code = each.row.text("COD_ID")
            earlier[code] = earlier.get(code, 0) + yearly[each.layer][each.row.at] * bool(code)
            reason = mark("They are deactivated: no customer is counted, but their energy is.")
            self.report.account.drop(each.row.layer.kind.name, reason, 1, Amounts(customers=1))
        by_set, by_bus = defaultdict(list), defaultdict(list)
        for each in (meter for meter in meters if not meter.row.is_deactivated):
            own = yearly[each.layer][each.row.at] + earlier.pop(each.row.text("COD_ID"), 0)
            by_set[each.row.text("CONJ")].append(own)
            by_bus[each.bus].append((own, each))
            self.counts[each.layer] += 1
        of_set = {name: np.mean(rows, axis=0) for name, rows in by_set.items()}
        for bus, pairs in by_bus.items():
            dic_h, fic = np.mean([own for own, _ in pairs], axis=0)
            dec_h, fec = of_set[pairs[0][1].row.text("CONJ")]
            indices = {"dic_h": dic_h, "fic": fic, "dec_h": dec_h, "fec": fec}
            indices["dic_dec"] = dic_h / dec_h if dec_h > 0 else math.nan
            if has_record:
                self.circuit.bus(bus).update({k: round(float(v), 4) for k, v in indices.items()})
            self.circuit.add_customers(bus, len(pairs))
        self._add_contracts({each.bus for each in meters if each.is_large})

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


def _yearly(layer: Layer, name: str) -> Floats:
    """Return each row's DIC or FIC in the year. A negative value is a code for none."""
    return np.asarray(layer.series(name).clip(0).sum(axis=1))


def _name(meter: Meter) -> str:
    return f"{meter.bus} {''.join('abc'[node - 1] for node in meter.nodes)}"
