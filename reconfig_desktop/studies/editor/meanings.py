"""What each column holds, for the tooltips of the headers."""

from core.network.schema import LOAD_CLASSES
from core.text import mark, tr

_SHARE = mark("The share of the load in this class, from 0 to 1.")
_MEANINGS = {
    "id": mark("A name that no other row of this table has."),
    "bus": mark("The id of a bus."),
    "kv": mark("Nominal voltage, line to line, in kV."),
    "buses.p_kw": mark("Active load of all three phases, in kW."),
    "buses.q_kvar": mark("Reactive load of all three phases, in kvar."),
    "x": mark("Position on the map, eastwards."),
    "y": mark("Position on the map, northwards."),
    "customers": mark("The number of customers."),
    "priority": mark("Multiplies the cost of leaving this bus dark."),
    "shunt_kvar": mark("A capacitor's output at 1 pu, in kvar."),
    **{f"buses.{name}": _SHARE for name in LOAD_CLASSES},
    "from_bus": mark("The bus at one end. A transformer's ohms and amps refer to this side."),
    "to_bus": mark("The bus at the other end."),
    "r_ohm": mark("Resistance, in ohms."),
    "x_ohm": mark("Reactance, in ohms."),
    "max_a": mark("Current rating, in amperes."),
    "state": mark("The normal state."),
    "switch": mark("The kind of switch, unless the branch has rows in the table of switches."),
    "switch_at": mark("The end of the branch that has the switch."),
    "remote": mark("Whether the switch is operated from the control room."),
    "branch": mark("The id of the branch that the device is on."),
    "end": mark("The end of that branch. Of several at one end, the first is nearest the bus."),
    "kind": mark("Breakers, reclosers and fuses trip. A disconnector moves only with no load."),
    "locked": mark("Whether no plan may move it. A locked device does not trip either."),
    "pickup_a": mark("The current at which it begins to trip, in amperes."),
    "internal": mark("Whether an import made this bus, so that no order may name it."),
    "min_kw": mark("The least active output while it runs, in kW."),
    "max_kw": mark("The most active output, in kW."),
    "min_kvar": mark("The least reactive output, in kvar."),
    "max_kvar": mark("The most reactive output, in kvar."),
    "b_us": mark("Total charging susceptance, in microsiemens."),
    "g_us": mark("Total shunt conductance, in microsiemens."),
    "ratio": mark("A transformer's off-nominal ratio."),
    "shift_deg": mark("A transformer's phase shift, in degrees."),
    "v_pu": mark("The voltage that the source holds, per unit."),
    "max_kva": mark("Rating, in kVA."),
    "angle_deg": mark("The angle of the source's voltage, in degrees."),
    "min_pf": mark("The lowest power factor at which it may run."),
    "dispatchable": mark("Whether a plan may change its output."),
    "generators.p_kw": mark("Present active output, in kW."),
    "generators.q_kvar": mark("Present reactive output, in kvar."),
    "grid_forming": mark("Whether it can feed an island alone."),
    "demand_response.p_kw": mark("The block of load that may be shed, in kW."),
    "dic_dec": mark("The customer's DIC/DEC ratio, which multiplies the cost of shedding."),
    "levels.name": mark("A name that no other row of this table has."),
    "hours": mark("How long the level lasts, in hours."),
    "price_per_kwh": mark("The price of one kWh of losses."),
    "factor": mark("Multiplies every load."),
    **{f"levels.{name}": mark("Multiplies the load of this class.") for name in LOAD_CLASSES},
    "settings.name": mark("A study parameter, such as v_min."),
    "value": mark("This network's default for that parameter."),
}
_OWN = mark("Your own column: no study uses it, and it is kept when you save.")


def meaning_of(table: str, column: str) -> str:
    return tr(_MEANINGS.get(f"{table}.{column}") or _MEANINGS.get(column, _OWN))
