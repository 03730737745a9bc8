"""The result of `restore`."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from core.api.display import Card
from core.api.keyword import Keyword
from core.api.picture import limits_of
from core.api.results.present import NOTES, PRESENT_TABLES, state_line
from core.api.results.result import Block, Result, adopted
from core.api.results.rota import rota_blocks, rota_bytes, rota_offer
from core.api.results.step import Step, public_steps
from core.api.results.tidy import MOVE, SECTION, STEP, VIOLATION, Layout, Rows, listed
from core.errors import InputError
from core.outage.outage import Outage
from core.reports import restoration as reports
from core.reports.briefing import Briefing
from core.reports.order import crew_sheets, steps_text
from core.reports.order_document import OrderDocument
from core.reports.painters import painter
from core.reports.plan_document import plan_document
from core.reports.sheet import Heading, Sheet
from core.restoration import result
from core.switching.writing.wording import instruction, lines
from core.text import joined, mark, tr

if TYPE_CHECKING:
    from core.rota.result import Rota

#: The terminal names this many buses of each dark section. JSON and exports name them all.
MOST_BUSES = 12


def _limit(name: str) -> str:
    return " ".join(f"{name}_{each}" for each in VIOLATION.split() if each != "unit")


class Plan(result.Plan):
    """One way to restore supply, with the verified steps that lead there.

    Attributes
    ----------
    steps, return_steps
        The switching order, and the way back to normal after the repair.
    cost
        It has `total`, `timed`, `unserved`, `demand_response` and `switching`.
    operations
        How many devices end in another position than before the fault.
    restored_kva, unserved_kva, shed_kw
        The affected load that is back, that which stays dark, and that which is shed.
    unserved_buses, shed_buses, open_branches, open_devices
        Ids, as the plan leaves them.
    dark_sections
        What stays dark. Each has `buses`, `kva` and a `reason`.
    roles
        Why it is on the list, such as "recommended" or "cheapest".
    """

    @property
    def steps(self) -> tuple[Step, ...]:
        """Each has `action`, `target`, `device`, `minute` and `v_min_pu`, among others."""
        return public_steps(self.order.steps)

    @property
    def return_steps(self) -> tuple[Step, ...]:
        """The way back to normal after the repair."""
        return public_steps(self.order.return_steps)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the operator must know before the order is carried out."""
        return self.order.warnings

    @property
    def loss_kw(self) -> float:
        """The losses once the plan is carried out."""
        return self.flow.loss_kw

    @property
    def v_min_pu(self) -> float:
        """The lowest voltage once the plan is carried out."""
        return self.flow.v_min_pu

    def __repr__(self) -> str:
        names = ("restored_kva", "unserved_kva", "operations")
        figures = {"cost.total": self.cost.total} | {name: getattr(self, name) for name in names}
        return Card(figures, kind="Plan", name=", ".join(self.roles)).as_line()


def with_public_plans(found: result.RestorationResult) -> result.RestorationResult:
    return replace(
        found,
        plans=tuple(adopted(Plan, each) for each in found.plans),
        plans_beyond_limits=tuple(adopted(Plan, each) for each in found.plans_beyond_limits),
    )


def chosen_plan(found: result.RestorationResult, number: int | None, rank: str) -> result.Plan:
    if number is None:
        return reports.ranked(found.plans, rank)[0]
    if not 1 <= number <= len(found.every_plan):
        text = mark("--plan must be from 1 to {count}, not {number}.")
        raise InputError(tr(text, count=len(found.every_plan), number=number))
    return found.every_plan[number - 1]


def plan_scene(outage: Outage, plan: result.Plan) -> dict[str, Any]:
    """Return the network as a plan leaves it, around all that the fault and the plan touch."""
    network, isolation = outage.network, outage.isolation
    changed = plan.state.closed != outage.start.closed
    branches = network.devices.any_on_branch(changed) | isolation.out_branches
    around = isolation.affected | isolation.out_buses
    around[np.r_[network.branches.from_bus[branches], network.branches.to_bus[branches]]] = True
    scene = {"network": network, "state": plan.state, "flow": plan.flow, "changed": changed}
    return scene | {"isolation": isolation, "around": around}


class RestoreResult(Result, result.RestorationResult):
    """The plans for a fault.

    Attributes
    ----------
    recommended
        The `Plan` with the least cost by its own timetable.
    plans
        Every plan within the limits, the cheapest first. Their numbers start at 1.
    plans_beyond_limits
        Up to two that restore more by going a little beyond a limit. They are numbered last.
    chosen
        The plan that is printed, exported and drawn: the recommended one, unless `plan=`, `rank=`
        or `with_plan` chose another.
    faulted_buses, affected_buses, tripped_devices
        Ids of what is taken out, of what loses supply besides, and of what tripped.
    """

    plans: tuple[Plan, ...]
    plans_beyond_limits: tuple[Plan, ...]
    chosen: Plan
    rota: "Rota | None" = None
    known: Briefing
    LAYOUT: ClassVar[Layout] = {
        "summary": Rows("", "recommended_plan lower_bound model state for_switching at seconds"),
        "plans": Rows(
            "plans",
            "recommended beyond_limits roles cost_total cost_timed cost_unserved "
            "cost_demand_response cost_switching operations restored_kva unserved_kva shed_kw "
            "energy_not_supplied_kwh customer_minutes interrupted_customers switched_off_customers "
            "loss_kw v_min_pu holds_until checked_until more_kva more_customers reclose_blocked "
            + _limit("breaks_first"),
            "plan",
        ),
        "steps": Rows("plans.steps", STEP, "number"),
        "return_steps": Rows("plans.return_steps", STEP, "number"),
        **listed("bus", "plans.unserved_buses", "plans.shed_buses"),
        **listed("branch", "plans.open_branches"),
        **listed("device", "plans.open_devices"),
        "dispatch": Rows("plans.dispatch", "generator p_kw q_kvar grid_forming"),
        "dark_sections": Rows(
            "plans.dark_sections",
            f"kva cause reason through {_limit('violation')}",
            "section",
        ),
        "dark_buses": Rows("plans.dark_sections.buses", "bus"),
        "pickup_settings": Rows("plans.dark_sections.settings", "device least_a most_a earth"),
        "existing_violations": Rows("plans.existing_violations", VIOLATION),
        "excess": Rows("plans.excess", f"{VIOLATION} hours"),
        "service_warnings": Rows("plans.service_warnings", f"{VIOLATION} customers"),
        "hours": Rows("plans.hours", "time v_min_pu v_max_pu loading_pct shed_buses"),
        **listed("text", "plans.warnings"),
        **listed("bus", "faulted_buses", "affected_buses", "suspect_buses", "tripped_sources"),
        **listed("branch", "suspect_branches", "tripped_branches"),
        **listed("device", "tripped_devices"),
        "suspect_sections": Rows("suspect_area_sections", f"{SECTION} buses branches", "section"),
        "moves": Rows("next_moves_moves", f"{MOVE} buses branches", "move"),
        "rota_unreached": Rows("rota_unreached", "customers kva cause reason buses"),
        "rota_turns": Rows(
            "rota_turns",
            "start_minute end_minute start end off_customers off_kva operations open_devices "
            "off_buses",
            "turn",
        ),
        "rota_steps": Rows("rota_turns.steps", STEP, "number"),
        "rota_areas": Rows("rota_areas", "customers kva switches transformers buses", "area"),
        "rota_off": Rows("rota_areas.off", "start_minute end_minute start end"),
        **NOTES,
        **PRESENT_TABLES,
    }

    @property
    def recommended(self) -> Plan:
        """The plan with the least cost by its own timetable. `steps` is its switching order."""
        return super().recommended  # type: ignore[return-value]

    @property
    def faulted_buses(self) -> list[str]:
        """The buses that are taken out with the fault."""
        return result.situation_json(self.outage)["faulted_buses"]

    @property
    def affected_buses(self) -> list[str]:
        """The healthy buses that lose their supply."""
        return result.situation_json(self.outage)["affected_buses"]

    @property
    def tripped_devices(self) -> list[str]:
        """The breakers, reclosers and fuses that clear the fault."""
        return result.situation_json(self.outage)["tripped_devices"]

    def with_plan(self, number: int) -> Self:
        """Return this result with another plan chosen, to print, export or draw that one."""
        plan = chosen_plan(self, Keyword("number", "int", "").taken(number), "timed")
        rota = self.rota if plan is self.chosen else None
        return adopted(
            type(self), self, chosen=plan, rota=rota, called=replace(self.called, written=[])
        )

    def _json(self) -> dict[str, Any]:
        return super()._json() | ({"rota": self.rota.to_json()} if self.rota else {})

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        best, count = reports.plan_number(self, self.recommended), len(self.plans)
        plans = [
            row | {"recommended": number == best, "beyond_limits": number > count}
            for number, row in enumerate(data["plans"] + data.pop("plans_beyond_limits"), 1)
        ]
        for name in ("buses", "branches"):  # They have tables of their own.
            data.get("suspect_area", {}).pop(name, None)
        return data | {"plans": plans, "recommended_plan": best}

    def _document(self) -> OrderDocument:
        document = plan_document(self, self.chosen)
        reference = vars(self.called.given).get("order_number", "")
        return replace(document, reference=reference, notes=[*self.known.alarms, *document.notes])

    def _content(self, keyword: str, path: str) -> bytes:
        if keyword == "export_rota" and self.rota:
            return rota_bytes(self.rota, path)
        document = replace(self._document(), form=self.called.form(to_print=True))
        return painter("export").order_bytes(path, document)

    def _title(self) -> str:
        return tr("Switching order of plan {number}", number=reports.plan_number(self, self.chosen))

    def _warnings(self) -> list[str]:
        return [tr("Warning: {text}", text=text) for text in self._document().warnings]

    def _blocks(self) -> list[Block]:
        network, plan, known = self.problem.network, self.chosen, self.known
        wording = self.called.form(to_print=False).wording
        return [
            *known.alarm_lines(),
            *known.snapshot_blocks(),
            state_line(self.problem.present),
            *known.search_blocks(),
            reports.summary(self),
            reports.plans_sheet(self, self.called.given.rank),
            steps_text(network, plan.order, self._title(), wording),
            *(sheet for sheet in plan_document(self, plan, MOST_BUSES).lists if sheet.rows),
            *(
                replace(each, headings=each.headings[:-2], rows=[row[:-2] for row in each.rows])
                for each in crew_sheets(network, plan.order, wording)
            ),
            self.outage.crews.basis if self.outage.crews else "",
            "\n".join(self._warnings()),
            *(rota_blocks(self.rota) if self.rota else [rota_offer(self, plan)]),
        ]

    def _alerts(self) -> list[str]:
        alerts = self.known.alarm_lines()
        if self.problem.present.as_built:
            alerts.append(
                tr("NOT FOR SWITCHING: this order ignores the present state and its tags.")
            )
        if self.chosen.is_beyond_limits:
            alerts.append(tr("BEYOND THE LIMITS: only on a supervisor's decision"))
        return alerts

    def _card(self) -> Card:
        plan, network = self.chosen, self.problem.network
        names = ("restored_kva", "unserved_kva", "operations")
        own = "recommended" if plan is self.recommended else "chosen"
        figures = {"plans": len(self.plans)} | {f"{own}.{n}": getattr(plan, n) for n in names}
        rows = [
            (line.number, instruction(network, line))
            for line in lines(plan.order)
            if line.end <= len(plan.steps)
        ]
        steps = Sheet(self._title(), [Heading(tr("Step"), 0), Heading(tr("Instruction"))], rows)
        notes = [state_line(self.problem.present), *self._warnings(), reports.summary(self)]
        return Card(figures, [steps], notes, self._alerts())

    def _scene(self) -> dict[str, Any]:
        caption = tr(
            "As plan {number} will leave it.", number=reports.plan_number(self, self.chosen)
        )
        faults = self.problem.faults
        return {
            **limits_of(self.options),
            **plan_scene(self.outage, self.chosen),
            "faults": faults,
            **({"work": faults} if self.outage.planned else {}),
            "caption": joined([caption, *self._alerts()]),
        }
