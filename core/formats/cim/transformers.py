"""CIM's transformers, by their ends or by their tanks, and their tap changers."""

import math
from itertools import combinations

import numpy as np

from core.formats.cim.grid import Grid, conductors, phases
from core.formats.cim.model import Item
from core.formats.circuit.elements import Transformer, Winding, delta, turned, wye
from core.formats.circuit.tables import RELAY_V
from core.formats.draft import SQRT3, Record
from core.formats.report import note
from core.network.cells import Pair
from core.text import mark, tr

MOST_WINDINGS = 6


def add_transformers(grid: Grid) -> None:
    reader = _Reader(grid)
    for item in grid.equipment("PowerTransformer"):
        bank, tanks = grid.circuit.unique("unit", item.name), item.many("PowerTransformer", "Tank")
        grid.used.update(tanks)
        units = [reader.tank(tank) for tank in tanks] or [reader.whole(item, bank)]
        for unit in units:
            unit.bank, unit.closed = bank, grid.is_on(item)
        grid.circuit.branches += units
    note(grid.report.assumed, mark("Tap changers that stay where they are: {names}."), reader.fixed)


class _Reader:
    def __init__(self, grid: Grid) -> None:
        self.grid, model = grid, grid.model
        self.fixed: list[str] = []
        # Early exporters write a ratio for the step, and call no winding earthed.
        steps = [each.number("step", 1) for each in model.of("RatioTapChanger")]
        self.steps_are_ratios = all(abs(s - 1) < 0.3 for s in steps) and any(s % 1 for s in steps)
        ends = model.of("PowerTransformerEnd", "TransformerTankEnd")
        self.all_earthed = not any(end.flag("grounded") for end in ends) and any(
            load.flag("grounded") for load in model.of("EnergyConsumer")
        )
        if ends and self.all_earthed:
            grid.report.assumed.append(tr("Loads are earthed, so every wye winding is too."))

    def whole(self, item: Item, name: str) -> Transformer:
        ends = item.many("PowerTransformer", "PowerTransformerEnd")
        unit = self._unit(item, name, ends, ends)
        per_ohm = self._pct_per_ohm(ends)
        star = [end.pair("r", "x") * pct for end, pct in zip(ends, per_ohm, strict=True)]
        for one, other in combinations(range(len(ends)), 2):
            unit.x_pct[one, other] = unit.x_pct[other, one] = (star[one] + star[other]).imag
        for at, end in enumerate(ends):
            for mesh in end.many("FromTransformerEnd", "TransformerMeshImpedance"):
                if (far := mesh.one("ToTransformerEnd")) in ends:
                    other, z_pct = ends.index(far), mesh.pair("r", "x") * per_ohm[at]
                    unit.x_pct[at, other] = unit.x_pct[other, at] = z_pct.imag
                    for side in (at, other) if not any(e.number("r", 0) for e in ends) else ():
                        unit.windings[side].r_pct = z_pct.real / 2
            cores = end.many("TransformerEnd", "TransformerCoreAdmittance")
            y_pct = (
                (end.maybe("CoreAdmittance") or [*cores, end][0]).pair("g", "b") * 1e4 / per_ohm[at]
            )
            unit.no_load_pct += y_pct.real
            unit.magnetising_pct += abs(y_pct.imag)
        return _with_reactance(item, unit)

    def tank(self, item: Item) -> Transformer:
        if not (sheet := item.datasheet("TransformerTankInfo")):
            raise item.missing("TransformerTankInfo")
        ends = item.many("TransformerTank", "TransformerTankEnd")
        ratings = sheet.many("TransformerTankInfo", "TransformerEndInfo")
        unit = self._unit(
            item, self.grid.circuit.unique("tank", f"{item.name} tank"), ends, ratings
        )
        per_ohm, kva = self._pct_per_ohm(ratings), unit.windings[0].kva
        for at, rating in enumerate(ratings):
            for test in rating.many("EnergisedEnd", "ShortCircuitTest"):
                if (far := test.one("GroundedEnds")) in ratings:
                    other, z_pct = ratings.index(far), test.number("leakageImpedance") * per_ohm[at]
                    r_pct = unit.windings[at].r_pct + unit.windings[other].r_pct
                    x_pct = math.sqrt(z_pct**2 - r_pct**2) if z_pct > 1.001 * r_pct else z_pct
                    unit.x_pct[at, other] = unit.x_pct[other, at] = x_pct
            for test in rating.many("EnergisedEnd", "NoLoadTest"):
                unit.no_load_pct = 100 * test.number("loss", 0) / kva  # It is always in kW.
                excited_pct = max(test.number("excitingCurrent", 0), unit.no_load_pct)
                unit.magnetising_pct = math.sqrt(excited_pct**2 - unit.no_load_pct**2)
        return _with_reactance(item, unit)

    def _pct_per_ohm(self, ratings: list[Item]) -> list[float]:
        kva = ratings[0].positive("ratedS") * self.grid.kw
        return [kva / 10 / (each.positive("ratedU") * self.grid.kv) ** 2 for each in ratings]

    def _unit(self, item: Item, name: str, ends: list[Item], ratings: list[Item]) -> Transformer:
        if not 2 <= len(ends) == len(ratings) <= MOST_WINDINGS:
            raise item.error(tr("it needs two or more windings, each with its rating."))
        grid, unit = self.grid, Transformer(name, [], np.zeros((len(ends), len(ends))))
        per_ohm, clock = self._pct_per_ohm(ratings), ratings[0].number("phaseAngleClock", 0)
        for at, (end, rating) in enumerate(zip(ends, ratings, strict=True)):
            bus = grid.bus(end.one("Terminal"), item, at)
            pairs, kv = self._pairs(unit.winding_id(at), bus, end, rating)
            if at and len(pairs) != len(unit.windings[0].pairs):
                raise item.error(tr("its windings have unlike numbers of phases."))
            if at and len(pairs) == 3:
                lag = rating.number("phaseAngleClock", 0) - clock
                pairs = turned(pairs, unit.windings[0].pairs, lag)
            kva, r_pct = rating.positive("ratedS") * grid.kw, rating.number("r", 0) * per_ohm[at]
            unit.windings.append(winding := Winding(bus, pairs, kv, kva, r_pct))
            if base := end.maybe("BaseVoltage"):
                grid.circuit.bus(bus).setdefault("kv", base.number("nominalVoltage", 0) * grid.kv)
            changers = end.many("TransformerEnd", "RatioTapChanger")
            if changer := end.maybe("RatioTapChanger") or next(iter(changers), None):
                winding.tap = self._tap(changer)
                if control := self._control(changer, winding, rating):
                    unit.controls[at] = control
                else:
                    self.fixed.append(changer.name)
        return unit

    def _pairs(self, name: str, bus: str, end: Item, rating: Item) -> tuple[list[Pair], float]:
        """And the rated voltage across each."""
        code = end.choice("orderedPhases") or end.choice("phases") or "ABC"
        nodes, kv = phases(code) or (1, 2, 3), rating.positive("ratedU") * self.grid.kv
        kind = rating.choice("connectionKind", "Y")
        if kind.startswith("Z"):
            raise end.error(tr("zigzag windings are not supported."))
        if len(nodes) == 1:
            is_reversed = conductors(code)[0] == 0 or rating.number("phaseAngleClock", 0) == 6
            return [(0, nodes[0]) if is_reversed else (nodes[0], 0)], kv
        if kind == "D" or len(nodes) == 2:
            return delta(nodes if len(nodes) == 2 else (1, 2, 3)), kv
        is_earthed = self.all_earthed or end.flag("grounded", kind in ("Yn", "A") or "N" in code)
        earth_ohm = end.pair("rground", "xground") if is_earthed else None
        return wye((1, 2, 3), self.grid.circuit.neutral(name, bus, earth_ohm)), kv / SQRT3

    def _tap(self, changer: Item) -> float:
        neutral = changer.number("neutralStep", 0)
        step = changer.number("step", changer.number("normalStep", neutral))
        for state in changer.many("TapChanger", "SvTapStep"):
            step = state.number("position", step)
        if self.steps_are_ratios:
            return step
        return 1 + (step - neutral) * changer.number("stepVoltageIncrement", 0) / 100

    def _control(self, changer: Item, winding: Winding, rating: Item) -> Record:
        """None unless it holds the voltage of its own winding."""
        control, step_pu = (
            changer.maybe("TapChangerControl"),
            changer.number("stepVoltageIncrement", 0) / 100,
        )
        if not (control and step_pu > 0 and control.choice("mode", "voltage") == "voltage"):
            return {}
        is_on = control.flag("enabled", True) and changer.flag("controlEnabled", True)
        watched, own = control.maybe("Terminal"), changer.maybe("TransformerEnd")
        nodes = {
            terminal.maybe("ConnectivityNode", "TopologicalNode")
            for terminal in (watched, own and own.maybe("Terminal"))
            if terminal
        }
        if not (is_on and control.number("targetValue", 0) > 0 and len(nodes) < 2):
            return {}
        sheet, neutral = (
            changer.datasheet("TapChangerInfo") or changer,
            changer.number("neutralStep", 0),
        )
        ratio = sheet.number("ptRatio", 0)
        volts = 1 if ratio else RELAY_V / rating.positive("ratedU")
        record: Record = {"pt_ratio": ratio} if ratio else {}
        record |= {
            "set_v": control.number("targetValue") * volts,
            "band_v": control.number("targetDeadband", 0) * volts or 2 * step_pu * RELAY_V,
            "step_pu": step_pu,
            "min_tap": 1 + (changer.number("lowStep") - neutral) * step_pu,
            "max_tap": 1 + (changer.number("highStep") - neutral) * step_pu,
            "delay_s": changer.number("initialDelay", 15),
        }
        if control.flag("lineDropCompensation"):
            record |= {"r_v": control.number("lineDropR", 0), "x_v": control.number("lineDropX", 0)}
            record["ct_a"] = sheet.number("ctRating", 0) or None
        sensed = phases(control.choice("monitoredPhase"))[:1]
        cores = (at for at, pair in enumerate(winding.pairs, 1) if set(sensed) & set(pair))
        return record | {"phase": str(next(cores, 1))}


def _with_reactance(item: Item, unit: Transformer) -> Transformer:
    if not (unit.x_pct + np.eye(len(unit.x_pct))).all():
        raise item.error(tr("the impedance between its windings is missing."))
    return unit
