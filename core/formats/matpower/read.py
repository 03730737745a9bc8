"""A MATPOWER case as network tables."""

import math
from collections import Counter
from pathlib import Path

import numpy as np

from core.errors import InputError
from core.formats.decode import read_text
from core.formats.draft import SQRT3, Draft, Link, limit
from core.formats.matpower.script import Value, evaluate
from core.formats.report import ImportReport, note
from core.formats.voltage_control import hold_voltages
from core.network import guesses
from core.network.schema import Tables, cell_text
from core.text import as_typed, mark, tr

PV, REFERENCE, ISOLATED = 2, 3, 4
ASSUMED_KV = 10.0
LARGEST = 1e12
USED = ("version", "baseMVA", "bus", "gen", "branch", "bus_name")
Rows = list[list[float]]


def read_matpower(path: Path, report: ImportReport) -> Tables:
    lines: list[int] = []
    variables = evaluate(path.name, read_text(path, report), lines)
    note(report.left_out, mark("Lines that do not touch the network: {names}."), map(str, lines))
    case = _Case(Draft(path.name, report), variables)
    report.read.append(tr("A MATPOWER case. Branches are numbered in the file's order."))
    try:
        case.read()
    except ArithmeticError:
        raise case.error(tr("its impedances, ratios or voltages are out of range.")) from None
    fields = (name.split(".")[1] for name in variables if name.startswith("mpc."))
    note(
        report.left_out, mark("Fields of the case: {names}."), (f for f in fields if f not in USED)
    )
    return case.draft.tables()


class _Case:
    def __init__(self, draft: Draft, variables: dict[str, Value]) -> None:
        self.draft, self.report, self.variables = draft, draft.report, variables
        self.buses = self.matrix("bus", 10)
        self.base_mva = self.matrix("baseMVA", 1)[0][0]
        if self.base_mva <= 0:
            raise self.error(tr("baseMVA must be above 0."))
        self.phases = self.count_phases()
        self.kw_per_mw = 1000.0 * self.phases
        self.ids: dict[float, str] = {}
        self.kinds: dict[str, float] = {}

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.draft.origin}: {cause}")

    def row_error(self, matrix: str, row: int, cause: str) -> InputError:
        place = tr(
            "{file}, mpc.{matrix} row {row}", file=self.draft.origin, matrix=matrix, row=row + 1
        )
        return InputError(f"{place}: {cause}")

    def matrix(self, name: str, width: int, unlimited: tuple[int, ...] = ()) -> Rows:
        """The first `width` columns must be there, and be finite unless they are `unlimited`."""
        value = self.variables.get(f"mpc.{name}", self.variables.get(name))
        if not isinstance(value, np.ndarray) or (not value.size and name in ("bus", "baseMVA")):
            raise self.error(tr("this is not a MATPOWER case: mpc.{name} is missing.", name=name))
        if not value.size:
            return []
        if value.shape[1] < width:
            raise self.error(tr("mpc.{name} needs {count} columns.", name=name, count=width))
        wrong = ~(abs(value[:, :width]) < LARGEST)
        wrong[:, unlimited] = np.isnan(value[:, unlimited])
        if wrong.any():
            row, column = np.argwhere(wrong)[0].tolist()
            cause = tr("column {column} is not a usable number.", column=column + 1)
            raise self.row_error(name, row, cause)
        return list(value.tolist())

    def count_phases(self) -> int:
        """A case is per phase if its base voltages are round figures divided by √3."""

        def is_round(kv: float) -> bool:
            return math.isclose(kv, round(kv, 3), rel_tol=1e-9)

        levels = {row[9] for row in self.buses if row[9] > 0}
        if not levels or not all(is_round(kv * SQRT3) and not is_round(kv) for kv in levels):
            return 1
        choices = {"per_phase": tr("Per phase"), "three_phase": tr("Three-phase, line to line")}
        if self.report.choose("values", tr("What are the case's values?"), choices) != "per_phase":
            return 1
        self.report.assumed.append(
            tr(
                "The case is per phase, as its base voltages are divided by √3. Voltages are now "
                "line to line, and powers and losses three times the file's."
            )
        )
        return 3

    def bus(self, matrix: str, row: int, number: float) -> str:
        if number not in self.ids:
            cause = tr("bus {id} is not in mpc.bus.", id=cell_text(number))
            raise self.row_error(matrix, row, cause)
        return self.ids[number]

    def read(self) -> None:
        self.read_buses()
        self.read_branches()
        self.read_generators()

    def read_buses(self) -> None:
        draft, levels = self.draft, Counter(row[9] for row in self.buses if row[9] > 0)
        usual_kv = levels.most_common(1)[0][0] if levels else ASSUMED_KV
        for at, (number, kind, p, q, g, b, _, _, _, kv, *_) in enumerate(self.buses):
            if number in self.ids:
                raise self.row_error("bus", at, tr("bus {id} is repeated.", id=cell_text(number)))
            kv = (kv or usual_kv) * math.sqrt(self.phases)
            bus = draft.add_bus(cell_text(number), kv, shunt_kvar=b * self.kw_per_mw)
            self.ids[number], self.kinds[bus] = bus, kind
            draft.add_load(bus, complex(p + g, q) * self.kw_per_mw)
        names = self.variables.get("mpc.bus_name")
        if isinstance(names, list) and len(names) == len(self.buses):
            for record, row in zip(draft.buses.values(), names, strict=True):
                record["label"] = row[0].strip() if row and isinstance(row[0], str) else None
        note(
            self.report.assumed,
            mark(
                "Buses with no base voltage are at {kv} kV, which changes amps and ohms but no "
                "loss or per-unit voltage: {names}."
            ),
            (self.ids[row[0]] for row in self.buses if not row[9]),
            kv=as_typed(usual_kv),
        )
        note(
            self.report.assumed,
            mark("A shunt conductance is a constant load, as at 1 pu, on buses {names}."),
            (self.ids[row[0]] for row in self.buses if row[4]),
        )
        loads = (row for row in self.buses if row[1] != REFERENCE and len(row) > 12)
        draft.take_voltage_limits((row[12], row[11]) for row in loads)

    def read_branches(self) -> None:
        for at, row in enumerate(self.matrix("branch", 11, unlimited=(5, 6, 7))):
            start, end = (self.bus("branch", at, number) for number in row[:2])
            r, x, b, rate_mva, _, _, ratio, shift_deg, status = row[2:11]
            kv = self.draft.kv(start)
            base_ohm = kv**2 / (self.base_mva * self.phases)
            usable = ISOLATED not in (self.kinds[start], self.kinds[end])
            link = Link(str(at + 1), start, end, complex(r, x) * base_ohm, 1e6j * b / base_ohm)
            link.max_a = rate_mva * self.kw_per_mw / (SQRT3 * kv) or math.inf
            link.ratio, link.shift_deg = ratio or 1.0, shift_deg
            link.closed, link.switch = usable and status > 0, "load_break" if usable else "none"
            if usable:
                guesses.assume(link.more, guesses.SWITCH)
            if kv != self.draft.kv(end):  # The only rating that the case has.
                link.more["nameplate_a"] = link.max_a
            self.draft.links.append(link)
        self.report.assumed.append(
            tr(
                "MATPOWER has no switches: every branch has a remote load-break switch, and a "
                "branch out of service is an open tie."
            )
        )

    def read_generators(self) -> None:
        draft, held, off = self.draft, [], []
        units = self.matrix("gen", 9, unlimited=(3, 4, 6, 8))
        references = {row[0]: row for row in self.buses if row[1] == REFERENCE}
        # As in MATPOWER, one with no generator in service is a load bus. A case may list none.
        listed = [row for row in units if row[0] in references]
        running = {row[0] for row in listed if row[7] > 0} if listed else set(references)
        for bus, row in ((self.ids[n], row) for n, row in references.items() if n in running):
            draft.sources[bus] = {"bus": bus, "v_pu": row[7], "angle_deg": row[8]}
        text = mark("Reference buses with no generator in service are no sources: {names}.")
        note(self.report.assumed, text, (self.ids[n] for n in references if n not in running))
        for at, row in enumerate(units):
            bus, name = self.bus("gen", at, row[0]), f"G{at + 1}"
            _, p, q, q_max, q_min, v_pu, _, status, p_max = row[:9]
            if status <= 0:
                off.append(name)
            elif bus in draft.sources:
                draft.sources[bus]["v_pu"] = v_pu
            else:
                rating = p_max * self.kw_per_mw if p_max < LARGEST else 0.0
                record = draft.add_generator(name, bus, complex(p, q) * self.kw_per_mw, rating)
                limit(record, "kw", 0.0, rating or math.inf)
                limit(record, "kvar", q_min * self.kw_per_mw, q_max * self.kw_per_mw)
                if self.kinds[bus] == PV:
                    held.append((record, v_pu))
        if not draft.sources:
            raise self.error(tr("there is no source: no bus of type 3 is in service."))
        self.report.assumed.append(tr("Each reference bus is a source with no limit."))
        names = (record["id"] for record in draft.generators)
        note(self.report.assumed, mark("Generators that plans do not dispatch: {names}."), names)
        note(self.report.left_out, mark("Generators out of service: {names}."), off)
        hold_voltages(draft, held)
