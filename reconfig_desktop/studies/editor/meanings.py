"""What each column holds, for the tooltips of the headers."""

from core.network.schema import LOAD_CLASSES, PHASE_KVAR, PHASE_KW
from core.text import mark, tr


def _alike(columns: str, text: str) -> dict[str, str]:
    return dict.fromkeys(columns.split(), text)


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
    "r_ohm": mark("Resistance, in ohms. Per phase, rows of conductors or windings take its place."),
    "x_ohm": mark("Reactance, in ohms. Per phase, rows of conductors or windings take its place."),
    "max_a": mark("Current rating, in amperes."),
    "conductor_type": mark("The id of a conductor type. With the length it fills the empty cells."),
    "length_km": mark("Length, in km."),
    "r_ohm_per_km": mark("Resistance of one km, in ohms."),
    "x_ohm_per_km": mark("Reactance of one km, in ohms."),
    "b_us_per_km": mark("Charging susceptance of one km, in microsiemens."),
    "state": mark("The normal state."),
    "switch": mark("The kind of switch, unless the branch has rows in the table of switches."),
    "switch_at": mark("The end of the branch that has the switch."),
    "remote": mark("Whether the switch is operated from the control room."),
    "branch": mark("The id of the branch that the device is on."),
    "end": mark("The end of that branch. Of several at one end, the first is nearest the bus."),
    "kind": mark("Breakers, reclosers and fuses trip. A disconnector moves only with no load."),
    "locked": mark("Whether no plan may move it. A locked device does not trip either."),
    "pickup_a": mark("The current at which it begins to trip, in amperes."),
    "earth_pickup_a": mark("The same for an earth fault, if it has a setting of its own."),
    "breaking_ka": mark("The greatest fault current that it can break, in kA."),
    "profile": mark("The profile that multiplies it, or a sum such as '0.6*homes + 0.4*shops'."),
    "q_profile": mark("The profile of the reactive load, if it has its own."),
    "emergency_a": mark("What it may carry for the emergency hours, in amperes."),
    "end_temp_c": mark("Its temperature at the end of a fault, for the least fault currents."),
    **_alike("from_tap to_tap", mark("The tap on this side. Fault currents take it as neutral.")),
    **_alike("sc_mva sc_max_mva", mark("The three-phase fault level of the grid above, in MVA.")),
    **_alike("rx rx_max", mark("The R/X ratio of the grid above.")),
    "energy_kwh": mark("What a battery holds and may give, in kWh."),
    "sc_factor": mark("An inverter's fault current, as a multiple of its rated current."),
    "xd_pu": mark("A rotating machine's subtransient reactance, per unit of its rating."),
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
    **dict.fromkeys(PHASE_KW, mark("Active load from this phase to neutral, in kW.")),
    **dict.fromkeys(PHASE_KVAR, mark("Reactive load from this phase to neutral, in kvar.")),
    "phases": mark("The phases that it carries."),
    **_alike("r0_ohm x0_ohm", mark("Zero-sequence ohms. Empty means as the positive sequence.")),
    **_alike("sources.nodes from_nodes to_nodes", mark("Conductors, such as 'a b c n'.")),
    "nodes": mark("Pairs of conductors: 'a-g b-g c-g' is a grounded wye, 'a-b b-c c-a' a delta."),
    "phase_factor": mark("Multiplies the voltage of each phase."),
    "phase_deg": mark("The angle of each phase, in degrees."),
    **_alike(
        "inner_r_ohm inner_x_ohm inner_r0_ohm inner_x0_ohm",
        mark("The source's own impedance, in the positive or the zero sequence, in ohms."),
    ),
    **_alike(
        "phase_lines.branch phase_windings.branch", mark("The branch that this row describes.")
    ),
    **_alike(
        "phase_lines.r_ohm phase_lines.x_ohm phase_lines.b_us",
        mark("A lower triangle for the whole length, such as '1 | 0.4 1'."),
    ),
    **_alike("open_from open_to", mark("The conductors that are open at this end.")),
    "transformer": mark("Windings with the same name here share a core."),
    **_alike("phase_windings.kv phase_loads.kv", mark("Rated voltage across each pair, in kV.")),
    "kva": mark("Rating, in kVA."),
    "r_pct": mark("The winding's resistance, in percent."),
    "x_pct": mark("The reactance to each earlier winding of the transformer, in percent."),
    "tap": mark("The present tap. 1 is neutral."),
    **_alike("no_load_pct magnetising_pct", mark("What it draws with no load, in percent.")),
    **_alike(
        "ground_ppm neutral_ppm", mark("A leak to ground, in parts per million of the rating.")
    ),
    "in_losses": mark("Whether its loss counts as the network's, as an earthing resistor's does."),
    **_alike(
        "phase_loads.p_kw phase_loads.q_kvar",
        mark("At rated voltage. A bus's rows are scaled to the load in the table of buses."),
    ),
    "model": mark("What stays constant as the voltage moves."),
    **_alike("p_exponent q_exponent", mark("The exponent of the voltage, if it is exponential.")),
    **_alike("v_min_pu v_max_pu v_low_pu", mark("Beyond this voltage it tends to an impedance.")),
    **_alike(
        "phase_shunts.b_us phase_shunts.g_us",
        mark("Across each pair with all steps in service, in microsiemens."),
    ),
    **_alike("steps steps_on", mark("How many equal steps it has, and how many are in service.")),
    "control": mark("What its control senses."),
    **_alike("watch watch_bus watch_nodes", mark("Where its control senses, if not at itself.")),
    "phase": mark("Which of its conductors the control senses."),
    **_alike("on_setting off_setting", mark("Where it switches, in V, A, kvar or power factor.")),
    **_alike("min_v max_v", mark("Beyond this voltage it switches, whatever else it senses.")),
    **_alike(
        "on_delay_s off_delay_s delay_s reverse_delay_s",
        mark("In seconds. Of several controls, the quickest acts first."),
    ),
    "winding": mark("The id of the winding whose voltage it holds."),
    "tap_winding": mark("The id of the winding whose tap moves, if that is another."),
    **_alike(
        "set_v band_v reverse_set_v reverse_band_v",
        mark("The voltage to hold and the width of its band, in the relay's volts."),
    ),
    "pt_ratio": mark("The winding's volts for each volt at the relay."),
    "ct_a": mark("The current at which the compensator drops its full volts."),
    **_alike(
        "r_v x_v z_v reverse_r_v reverse_x_v", mark("Line-drop compensation, in the relay's volts.")
    ),
    **_alike("step_pu min_tap max_tap", mark("One step of the tap, and the ends of its range.")),
    "most_steps": mark("The most steps that it takes at once."),
    "limit_v": mark("The highest voltage at its own terminal, in the relay's volts."),
    "reverse": mark("What it does when fed backwards. With hold, an order puts it to neutral."),
    "reverse_kw": mark("The backward power beyond which it reverses, in kW."),
}
_OWN = mark("Your own column: no study uses it, and it is kept when you save.")


def meaning_of(table: str, column: str) -> str:
    return tr(_MEANINGS.get(f"{table}.{column}") or _MEANINGS.get(column, _OWN))
