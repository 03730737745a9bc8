"""The balanced equivalent of a circuit that OpenDSS has described."""

import math
from collections import defaultdict
from statistics import fmean

from core.errors import InputError
from core.formats.draft import SQRT3, Draft, Link, limit
from core.formats.opendss.banks import merge_banks
from core.formats.opendss.switchgear import Data, add_switchgear, label
from core.formats.report import note
from core.text import mark, tr

STIFF_DROP_PU = 0.002
#: Each kind of generator, with the property that gives its most kW.
GENERATORS = {"generator": "kw", "pvsystem": "pmpp", "storage": "kwrated"}


def build_equivalent(draft: Draft, circuit: Data) -> None:
    _Equivalent(draft, circuit).build()


def _buses(element: Data) -> list[str]:
    return [bus.partition(".")[0] for bus in element["buses"]]


def _line_kv(winding: Data, element: Data, at: int) -> float:
    """A winding's rated voltage, as the line-to-line voltage of the system that it is on."""
    nodes = [node for node in element["buses"][at].split(".")[1:] if node in ("1", "2", "3")]
    between_phases = element["phases"] > 1 or len(nodes) > 1
    return float(winding["kv"] * (1 if between_phases else SQRT3))


class _Equivalent:
    def __init__(self, draft: Draft, circuit: Data) -> None:
        self.draft, self.report, self.circuit = draft, draft.report, circuit
        self.of: dict[str, list[Data]] = defaultdict(list)
        self.off = []
        for element in circuit["elements"]:
            if element["enabled"] or element["kind"] == "line":
                self.of[element["kind"]].append(element)
            else:
                self.off.append(label(element))
        self.made: dict[Link, Data] = {}

    def build(self) -> None:
        self.add_buses()
        for element in self.of["vsource"]:
            self.add_source(element)
        for element in (*self.of["line"], *self.of["reactor"], *self.of["capacitor"]):
            if len(set(_buses(element))) == 2:
                self.add_series(element)
            elif element["kind"] != "line":
                bus = _buses(element)[0]
                self.draft.add_to(
                    bus, "shunt_kvar", element["own"][1] / 3 * self.draft.kv(bus) ** 2 * 1000
                )
        for element in self.of["transformer"]:
            self.add_transformer(element)
        add_switchgear(self.made, self.of, self.report)
        self.draft.links = merge_banks(self.draft.links, self.made, self.report)
        self.add_injections()
        note(self.report.left_out, mark("Elements out of service: {names}."), self.off)

    def add_buses(self) -> None:
        """A bus with no voltage base takes it from its neighbours and the transformers."""
        kv = {bus: data["base_kv_ln"] * SQRT3 for bus, data in self.circuit["buses"].items()}
        steps = defaultdict(list)
        for element in (e for group in self.of.values() for e in group if "buses" in e):
            first, *others = buses = _buses(element)
            kv |= {bus: 0.0 for bus in buses if bus not in kv}
            rated = [_line_kv(w, element, at) for at, w in enumerate(element.get("windings", ()))]
            for at, other in enumerate(others, 1):
                gain = rated[at] / rated[0] if rated else 1.0
                steps[first].append((other, gain))
                steps[other].append((first, 1 / gain))
            if element["kind"] == "vsource" and not kv[first]:
                kv[first] = _line_kv({"kv": element["given"]["basekv"]}, element, 0)
        queue = [bus for bus in kv if kv[bus]]
        for bus in queue:
            for other, gain in steps[bus]:
                if not kv[other]:
                    kv[other] = kv[bus] * gain
                    queue.append(other)
        for bus, level in kv.items():
            self.draft.add_bus(bus, float(f"{level or kv[queue[0]]:.9g}"))

    def add_source(self, element: Data) -> None:
        """A stiff source holds its bus's solved voltage; a weak one is behind its impedance."""
        draft, bus, given = self.draft, _buses(element)[0], element["given"]
        kv, solved = draft.kv(bus), self.circuit["buses"][bus]["kv_ln"]
        v_pu = given["pu"] * _line_kv({"kv": given["basekv"]}, element, 0) / kv
        if solved and abs(fmean(solved) * SQRT3 / kv - v_pu) < STIFF_DROP_PU:
            v_pu = fmean(solved) * SQRT3 / kv
        else:
            inner, z_ohm = (
                draft.add_bus(label(element), kv, internal="yes"),
                3 / complex(*element["own"]),
            )
            draft.links.append(Link(inner, inner, bus, _passive(z_ohm)))
            self.report.assumed.append(
                tr("The branch {name} is the source's impedance; its loss is counted.", name=inner)
            )
            bus = inner
        draft.sources[bus] = {"bus": bus, "v_pu": v_pu, "angle_deg": given["angle"]}

    def add_series(self, element: Data) -> None:
        """The phases that are there carry the power of three, which scales ohms and amps."""
        own, across = complex(*element["own"]) / 3, complex(*element["across"]) / 3
        is_line = element["kind"] == "line"
        start, end = _buses(element)
        link = Link(
            element["name"] if is_line else label(element), start, end, _passive(-1 / across)
        )
        if is_line:
            link.y_us = 2e6j * round((own + across).imag, 12)
            link.max_a = element["given"]["normamps"] * min(element["phases"], 3) / 3 or math.inf
        self.add(link, element)

    def add(self, link: Link, element: Data) -> None:
        link.closed = element["enabled"] and not any(element["open"])
        self.draft.links.append(link)
        self.made[link] = element

    def add_transformer(self, element: Data) -> None:
        buses, windings, given = _buses(element), element["windings"], element["given"]
        r = [winding["r"] for winding in windings]
        if len(buses) == 2:
            arms = {1: complex(r[0] + r[1], given["xhl"])}
        elif len(buses) == 3:
            x = [
                (given["xhl"] + given["xht"] + given["xlt"]) / 2 - given[k]
                for k in ("xlt", "xht", "xhl")
            ]
            arms = {at: complex(r[at], x[at]) for at in range(3)}
            if buses[1] == buses[2]:  # A centre tap: each half carries half of the load.
                arms = {1: arms[0] + (arms[1] + arms[2]) / 4}
        else:
            raise InputError(
                tr("{file}: {name} has more than three windings, which is not supported.",
                   file=self.draft.origin, name=label(element))
            )  # fmt: skip
        high, kv = buses[0], self.draft.kv(buses[0])
        tapped = [
            _line_kv(winding, element, at) * winding["tap"] / self.draft.kv(buses[at])
            for at, winding in enumerate(windings)
        ]
        star = (
            self.draft.add_bus(f"{label(element)} star", kv, internal="yes") if 0 in arms else high
        )
        for at, z_percent in arms.items():
            start, end = (high, star) if at == 0 else (star, buses[at])
            base_ohm = (tapped[at] * kv) ** 2 * 1000 / windings[0]["kva"]
            name = label(element) + (f" {at + 1}" if len(arms) > 1 else "")
            link = Link(name, start, end, z_percent / 100 * base_ohm, ratio=tapped[0] / tapped[at])
            rating_kva = given["normhkva"] * windings[at]["kva"] / windings[0]["kva"]
            link.max_a = rating_kva / (SQRT3 * kv) or math.inf
            if start == high:
                link.y_us = complex(given["%noloadloss"], -given["%imag"]) * 1e4 / base_ohm
            if element["phases"] == 3 and windings[0]["delta"] != windings[at]["delta"]:
                steps_down = windings[0]["kv"] >= windings[at]["kv"]
                link.shift_deg = 30.0 if steps_down == element["lags"] else -30.0
            if start != end:
                self.add(link, element)

    def add_injections(self) -> None:
        draft = self.draft
        for load in self.of["load"]:
            if any(load["open"]):
                self.off.append(label(load))
                continue
            given, bus = load["given"], _buses(load)[0]
            factor = 1.0 if load["is_fixed"] else self.circuit["load_mult"]
            draft.add_load(bus, complex(given["kw"], given["kvar"]) * factor)
            draft.add_to(bus, "customers", given["numcust"])
        for unit in (unit for kind in GENERATORS for unit in self.of[kind]):
            output = -complex(unit["kw"], unit["kvar"])
            given = unit["given"]
            record = draft.add_generator(label(unit), _buses(unit)[0], output, given["kva"])
            limit(record, "kw", 0.0, given[GENERATORS[unit["kind"]]])
            if unit["kind"] == "generator":
                limit(record, "kvar", given["minkvar"], given["maxkvar"])
            else:
                limit(record, "kvar", -given["kvarmaxabs"], given["kvarmax"])
        self.report.assumed.append(
            tr(
                "Loads draw their rated power at any voltage. Taps, capacitors and generators "
                "stay as OpenDSS solved them."
            )
        )


def _passive(z_ohm: complex) -> complex:
    """Rounding can leave a resistance just below zero."""
    return complex(max(z_ohm.real, 0.0), z_ohm.imag)
