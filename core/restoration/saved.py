"""A plan as a record for a study file. It names elements by id."""

from dataclasses import dataclass, replace
from typing import Any

from core.codec import Record, decode, encode
from core.errors import InputError, NoSafeSequenceError
from core.network.model import Network
from core.restoration.options import CostOptions
from core.restoration.result import ROLES, Plan
from core.restoration.saved_upgrade import order_from_study_file_1
from core.restoration.studied.region import Region
from core.switching.order.saved import (
    order_from_json,
    order_to_json,
    state_from_json,
    state_to_json,
)
from core.text import tr


@dataclass(frozen=True)
class Amendment:
    """The fields of a `Plan` that say which order it replaces."""

    supersedes: str
    warnings_read: tuple[str, ...] | None


def plan_to_json(network: Network, plan: Plan) -> dict[str, Any]:
    amendment = Amendment(plan.supersedes, plan.warnings_read)
    return {
        "state": state_to_json(network, plan.state),
        "order": order_to_json(plan.order),
        "roles": list(plan.roles),
        "unsequenced": [s.buses[0] for s in plan.dark_sections if s.cause == "sequence"],
    } | ({"amended": encode(amendment)} if plan.supersedes else {})


def plan_from_json(region: Region, options: CostOptions, record: Record) -> Plan:
    """Return the plan, verified and costed again, since the file may have been edited."""
    from core.restoration.planner.beyond_limits import marked
    from core.restoration.planner.plans import describe
    from core.restoration.studied.choice import verified

    roles, unsequenced = (decode(list[str], record[key]) for key in ("roles", "unsequenced"))
    outage, is_beyond = region.whole, "beyond_limits" in roles
    state = state_from_json(outage.network, record["state"])
    order = order_from_json(outage.network, record["order"])
    try:
        if "sources_off" not in record["state"]:
            state = replace(state, source_on=outage.isolated.source_on)
            order = order_from_study_file_1(outage, state, order, options)
        region = verified(region, state, order, options, beyond_limits=is_beyond)
    except NoSafeSequenceError as error:
        text = tr("A saved plan no longer holds, so restore again. {cause}", cause=error)
        raise InputError(text) from None
    plan = (marked if is_beyond else describe)(
        region.outage, region.own_state(state), options, order
    )
    plan = replace(region.whole_plan(plan), order=plan.order)
    sections = tuple(
        replace(section, cause="sequence") if section.buses[0] in unsequenced else section
        for section in plan.dark_sections
    )
    if amendment := decode(Amendment | None, record.get("amended")):
        plan = replace(plan, **vars(amendment))
    known_roles = tuple(role for role in roles if role in ROLES)
    return replace(plan, roles=known_roles, dark_sections=sections)
