"""A MATPOWER case as network tables."""

import math
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np

from core.errors import InputError, ReconfigError
from core.formats.account import Amounts
from core.formats.comparison import OwnAnswer, compare
from core.formats.decode import read_text
from core.formats.draft import SQRT3, Draft, Link, Record, limit
from core.formats.matpower.columns import EXTENSIONS, Row, enter_fields, rows_of
from core.formats.matpower.script import Value, evaluate
from core.formats.report import ImportReport, note
from core.formats.voltage_control import hold_voltages, normal_flow
from core.network import guesses
from core.network.columns import Floats
from core.network.model import Network
from core.network.schema import Tables, cell_text
from core.text import as_typed, mark, tr

PV, REFERENCE, ISOLATED = 2, 3, 4
ASSUMED_KV = 10.0
LARGEST = 1e12
#: The rows of these tables may begin with the numbers of two buses, but conduct nothing.
_NO_LINKS = ("gen", "dcline", "gencost", "dclinecost", "areas", "storage", "ne_branch")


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
    case.mark_unread()
    return case.draft.tables()


class _Case:
    def __init__(self, draft: Draft, variables: dict[str, Value]) -> None:
        self.draft, self.report, self.variables = draft, draft.report, variables
        self.account = draft.report.account
        enter_fields(self.account, variables)
        self.is_version_1 = str(self.field("version")) == "1" or "mpc.bus" not in variables
        self.buses = self.matrix("bus", 10)
        self.base_mva = float(self.numbers("baseMVA", 1)[0, 0])
        self.branches = self.matrix("branch", 11, unlimited=(5, 6, 7))
        if self.base_mva <= 0:
            raise self.error(tr("baseMVA must be above 0."))
        self.phases = self.count_phases()
        self.kw_per_mw = 1000.0 * self.phases
        self.ids: dict[float, str] = {}
        self.kinds: dict[str, float] = {}
        #: These rows of ours are to say what was not read of the case's rows.
        self.described: list[tuple[Record, str, Row]] = []

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.draft.origin}: {cause}")

    def row_error(self, matrix: str, row: int, cause: str) -> InputError:
        place = tr(
            "{file}, mpc.{matrix} row {row}", file=self.draft.origin, matrix=matrix, row=row + 1
        )
        return InputError(f"{place}: {cause}")

    def field(self, name: str) -> Value:
        self.account.kind(name).is_read = True
        return self.variables.get(f"mpc.{name}", self.variables.get(name))

    def matrix(self, name: str, width: int, unlimited: tuple[int, ...] = ()) -> list[Row]:
        return rows_of(self.account, name, self.numbers(name, width, unlimited), self.is_version_1)

    def numbers(self, name: str, width: int, unlimited: tuple[int, ...] = ()) -> Floats:
        """Return a matrix whose first `width` columns are there, and finite unless `unlimited`."""
        value = self.field(name)
        if not isinstance(value, np.ndarray) or (not value.size and name in ("bus", "baseMVA")):
            raise self.error(tr("this is not a MATPOWER case: mpc.{name} is missing.", name=name))
        if not value.size:
            return np.zeros((0, width))
        if value.shape[1] < width:
            raise self.error(tr("mpc.{name} needs {count} columns.", name=name, count=width))
        wrong = ~(abs(value[:, :width]) < LARGEST)
        wrong[:, unlimited] = np.isnan(value[:, unlimited])
        if wrong.any():
            row, column = np.argwhere(wrong)[0].tolist()
            cause = tr("column {column} is not a usable number.", column=column + 1)
            raise self.row_error(name, row, cause)
        return value

    def count_phases(self) -> int:
        """Return 3 if the case is per phase, and otherwise 1.

        It is taken to be per phase if its base voltages are round figures divided by √3.
        """

        def is_round(kv: float) -> bool:
            return math.isclose(kv, round(kv, 3), rel_tol=1e-9)

        levels = {kv for row in self.buses if (kv := row["BASE_KV"]) > 0}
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
        self.ask_about_links()
        self.read_generators()
        self.read_solution()

    def read_buses(self) -> None:
        draft, levels = self.draft, Counter(kv for row in self.buses if (kv := row["BASE_KV"]) > 0)
        usual_kv = levels.most_common(1)[0][0] if levels else ASSUMED_KV
        for at, row in enumerate(self.buses):
            if (number := row["BUS_I"]) in self.ids:
                raise self.row_error("bus", at, tr("bus {id} is repeated.", id=cell_text(number)))
            kv = (row["BASE_KV"] or usual_kv) * math.sqrt(self.phases)
            bus = draft.add_bus(cell_text(number), kv, shunt_kvar=row["BS"] * self.kw_per_mw)
            self.ids[number], self.kinds[bus] = bus, row["BUS_TYPE"]
            draft.add_load(bus, complex(row["PD"] + row["GS"], row["QD"]) * self.kw_per_mw)
        total_mw = sum(row["PD"] + row["GS"] for row in self.buses)
        self.account.totals["load_kw"] = total_mw * self.kw_per_mw
        names = self.variables.get("mpc.bus_name")
        if isinstance(names, list) and len(names) == len(self.buses):
            for record, cells in zip(draft.buses.values(), self.field("bus_name"), strict=True):
                record["label"] = cells[0].strip() if cells and isinstance(cells[0], str) else None
        note(
            self.report.assumed,
            mark(
                "Buses with no base voltage are at {kv} kV, which changes amps and ohms but no "
                "loss or per-unit voltage: {names}."
            ),
            (self.ids[row["BUS_I"]] for row in self.buses if not row["BASE_KV"]),
            kv=as_typed(usual_kv),
        )
        note(
            self.report.assumed,
            mark("A shunt conductance is a constant load, as at 1 pu, on buses {names}."),
            (self.ids[row["BUS_I"]] for row in self.buses if row["GS"]),
        )
        loads = (row for row in self.buses if row["BUS_TYPE"] != REFERENCE)
        draft.take_voltage_limits((row["VMIN"], row["VMAX"]) for row in loads)

    def read_branches(self) -> None:
        for at, row in enumerate(self.branches):
            start, end = (self.bus("branch", at, row[name]) for name in ("F_BUS", "T_BUS"))
            kv = self.draft.kv(start)
            base_ohm, a_per_mva = kv**2 / (self.base_mva * self.phases), self.kw_per_mw / SQRT3 / kv
            usable = ISOLATED not in (self.kinds[start], self.kinds[end])
            z_ohm = complex(row["BR_R"], row["BR_X"]) * base_ohm
            link = Link(str(at + 1), start, end, z_ohm, 1e6j * row["BR_B"] / base_ohm)
            link.max_a = row["RATE_A"] * a_per_mva or math.inf
            rates_mva = (rate for rate in (row["RATE_B"], row["RATE_C"]) if rate > 0)
            if (emergency_a := min(rates_mva, default=0) * a_per_mva) > link.max_a:
                link.more["emergency_a"] = emergency_a
            link.ratio, link.shift_deg = row["TAP"] or 1.0, row["SHIFT"]
            link.closed = row["BR_STATUS"] > 0 and usable
            link.switch = "load_break" if usable else "none"
            if usable:
                guesses.assume(link.more, guesses.SWITCH)
            if kv != self.draft.kv(end):  # This is the only rating that the case has.
                link.more["nameplate_a"] = link.max_a
            self.draft.links.append(link)
        self.report.assumed.append(
            tr(
                "MATPOWER has no switches: every branch has a remote load-break switch, and a "
                "branch out of service is an open tie."
            )
        )
        self.read_switches()

    def extension(self, name: str) -> list[Row]:
        """Return the rows of a table that PowerModels adds, if the case has it in that form."""
        value, width = self.variables.get(f"mpc.{name}"), len(EXTENSIONS[name])
        is_given = isinstance(value, np.ndarray) and value.shape[1] == width
        return self.matrix(name, width) if is_given else []

    def read_switches(self) -> None:
        """Add PowerModels' switches. One that is out of service cannot be closed."""
        for at, row in enumerate(self.extension("switch")):
            start, end = (self.bus("switch", at, row[name]) for name in ("f_bus", "t_bus"))
            usable = row["status"] > 0 and ISOLATED not in (self.kinds[start], self.kinds[end])
            link = Link(f"switch {at + 1}", start, end, 0j)
            link.max_a = row["thermal_rating"] * self.kw_per_mw / SQRT3 / self.draft.kv(start)
            link.max_a, link.closed = link.max_a or math.inf, row["state"] > 0 and usable
            link.switch = "load_break" if usable else "none"
            guesses.assume(link.more, guesses.BREAKS_LOAD)
            self.draft.links.append(link)

    def ask_about_links(self) -> None:
        """Ask before leaving out a table whose rows begin with two buses, as it may join them."""
        for name, value in self.variables.items():
            field = name.removeprefix("mpc.")
            if field == name or field in _NO_LINKS or self.account.kind(field).is_read:
                continue
            if isinstance(value, np.ndarray) and len(value) and value.shape[1] > 2:
                ends = value[:, :2].tolist()
                if all(a != b and a in self.ids and b in self.ids for a, b in ends):
                    text = tr(
                        "{file}: the table {name} is not read. It may join buses, which would "
                        "then be live where they are shown dead. Go on without it?",
                        file=self.draft.origin,
                        name=name,
                    )
                    self.report.ask("unread_branches", text, {"open": tr("Go on without it")})

    def read_storage(self) -> float:
        """Add the storage, and return its kW.

        A unit out of service could still make its bus live.
        """
        total_kw = 0.0
        for at, row in enumerate(self.extension("storage")):
            bus = self.bus("storage", at, row["storage_bus"])
            kva = -complex(row["ps"], row["qs"]) * self.kw_per_mw * (row["status"] > 0)
            rating = row["thermal_rating"] * self.kw_per_mw
            record = self.draft.add_generator(f"storage {at + 1}", bus, kva, rating)
            self.described.append((record, "storage", row))
            total_kw += kva.real
        return total_kw

    def read_sources(self, units: list[Row]) -> None:
        """Add the sources.

        As in MATPOWER, a reference bus needs a generator in service, or a PV bus replaces it.
        """
        running = {row["GEN_BUS"] for row in units if row["GEN_STATUS"] > 0}
        references = [row for row in self.buses if row["BUS_TYPE"] == REFERENCE]
        found = [row for row in references if row["BUS_I"] in running]
        if not found:
            found = [r for r in self.buses if r["BUS_TYPE"] == PV and r["BUS_I"] in running][:1]
            text = mark(
                "No reference bus has a generator, so the first PV bus is the source: {names}."
            )
            note(self.report.assumed, text, (self.ids[row["BUS_I"]] for row in found))
        if not found:  # MATPOWER would refuse the case, but some list no generator for the grid.
            listed = {row["GEN_BUS"] for row in units}
            found = [] if any(row["BUS_I"] in listed for row in references) else references
        if not found:
            raise self.error(tr("there is no source: no bus of type 3 is in service."))
        for row in found:
            bus = self.ids[row["BUS_I"]]
            self.draft.sources[bus] = {"bus": bus, "v_pu": row["VM"], "angle_deg": row["VA"]}
        text = mark("Reference buses with no generator in service are no sources: {names}.")
        idle = (self.ids[row["BUS_I"]] for row in references if row not in found)
        note(self.report.assumed, text, idle)
        self.report.assumed.append(tr("Each reference bus is a source with no limit."))

    def read_generators(self) -> None:
        draft, held, off, made, total_kw = self.draft, [], [], [], 0.0
        self.read_sources(units := self.matrix("gen", 9, unlimited=(3, 4, 6, 8)))
        for at, row in enumerate(units):
            bus, name = self.bus("gen", at, row["GEN_BUS"]), f"G{at + 1}"
            kva, v_pu = complex(row["PG"], row["QG"]) * self.kw_per_mw, row["VG"]
            least_kw, most_kw, least_kvar, most_kvar = (
                row[column] * self.kw_per_mw for column in ("PMIN", "PMAX", "QMIN", "QMAX")
            )
            if row["GEN_STATUS"] <= 0:
                off.append((name, bus))
                self.account.drop("gen", mark("They are disabled."), 1, Amounts(0, kva.real))
            elif bus in draft.sources:  # Its output is whatever the flow needs.
                draft.sources[bus]["v_pu"] = v_pu
                made.append((draft.sources[bus], row))
                continue
            else:
                rating = most_kw if most_kw < LARGEST * self.kw_per_mw else 0.0
                record = draft.add_generator(name, bus, kva, rating)
                least_kw = least_kw if 0 < least_kw <= rating else 0.0
                limit(record, "kw", least_kw, rating or math.inf)
                limit(record, "kvar", least_kvar, most_kvar)
                made.append((record, row))
                held += [(record, v_pu)] if self.kinds[bus] == PV else []
            total_kw += kva.real
        names = (record["id"] for record in draft.generators)
        note(self.report.assumed, mark("Generators that plans do not dispatch: {names}."), names)
        note(self.report.left_out, mark("Generators out of service: {names}."), dict(off))
        for name, bus in off:
            draft.add_idle_unit(name, bus)
        self.read_dc_lines()
        total_kw += self.read_storage()
        self.account.totals |= {"generation_kw": total_kw} if draft.generators or off else {}
        hold_voltages(draft, held)
        self.described += [(record, "gen", row) for record, row in made]

    def read_dc_lines(self) -> None:
        """Add an idle unit at each end of a DC line, since a converter could make its bus live.

        MATPOWER's own flow leaves these lines out.
        """
        lines = self.variables.get("mpc.dcline")
        if isinstance(lines, np.ndarray) and lines.shape[1] > 2:
            for at, (*ends, status) in enumerate(lines[:, :3].tolist()):
                for bus in (self.bus("dcline", at, number) for number in ends if status > 0):
                    record = self.draft.add_idle_unit(f"DC{at + 1} {bus}", bus)
                    guesses.assume(record, guesses.UNREAD, names="dcline")

    def read_solution(self) -> None:
        """Keep the case's own solution for comparison, if it has one.

        A case that was saved after a run has flows, or voltages that are not a flat start.
        """
        rows = [row for row in self.buses if row["BUS_TYPE"] != ISOLATED]
        flows_mw = [(row["PF"], row["PT"]) for row in self.branches]
        has_flows = any(map(any, flows_mw))
        if has_flows or all(len({row[name] for row in rows}) > 2 for name in ("VM", "VA")):
            v_pu = {self.ids[row["BUS_I"]]: row["VM"] for row in rows}
            loss_kw = sum(map(sum, flows_mw)) * self.kw_per_mw if has_flows else None
            answer = OwnAnswer(tr("the solution that is saved in the case"), v_pu, loss_kw)
            self.report.compare = partial(_compare, answer, self.report)

    def mark_unread(self) -> None:
        unread = self.account.unread()
        if any(name.startswith("branch.") for name in unread):
            pairs = zip(self.draft.links, self.branches, strict=False)
            self.described += [(link.more, "branch", row) for link, row in pairs]
        for record, matrix, row in self.described:
            self.account.describes(record, matrix, row.held())


def _compare(answer: OwnAnswer, report: ImportReport, network: Network) -> None:
    try:
        compare(network, normal_flow(network), answer, report)
    except ReconfigError as error:
        text = mark("The case cannot be compared with its own solution. {cause}")
        report.differences.append(tr(text, cause=error))
