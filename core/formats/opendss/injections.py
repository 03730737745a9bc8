"""OpenDSS's loads and generators."""

from core.formats.circuit.branches import add_neutral_earth
from core.formats.circuit.elements import zip_parts
from core.formats.draft import SQRT3, Draft, Record, limit
from core.formats.opendss.shapes import Shapes
from core.formats.opendss.words import Data, label
from core.formats.report import note
from core.network.cells import Pair, pairs_text
from core.network.profiles import mix_text
from core.text import mark, tr

#: Each kind of generator, with the property that gives its most kW.
GENERATORS = {
    "generator": "kw",
    "pvsystem": "pmpp",
    "storage": "kwrated",
    "isource": "",
    "indmach012": "",
}
_MODELS = {2: "impedance", 5: "current"}
_ZIP, _FIXED_Q = 8, (6, 7)


def _pairs(element: Data) -> list[Pair]:
    nodes, phases = element["nodes"][0], element["phases"]
    if element["given"].get("conn") == "delta":
        pairs = [(nodes[k], nodes[(k + 1) % len(nodes)]) for k in range(phases)]
    else:
        pairs = [(node, nodes[-1] if len(nodes) > phases else 0) for node in nodes[:phases]]
    return [(a, b) for a, b in pairs if a != b]


def add_loads(draft: Draft, circuit: Data, loads: list[Data], shapes: Shapes) -> None:
    off = []
    for load in loads:
        given, bus, pairs = load["given"], load["buses"][0], _pairs(load)
        if any(load["open"]) or not pairs:
            off.append(label(load))
            continue
        factor = circuit["load_mult"] if given["status"].lower() == "variable" else 1.0
        kva = complex(
            given["kw"] * factor, given["kvar"] * (1 if given["model"] in _FIXED_Q else factor)
        )
        kva *= len(pairs) / load["phases"]
        is_wye = given["conn"] != "delta"
        record = {"bus": bus, "nodes": pairs_text(pairs), "v_max_pu": given["vmaxpu"] or None}
        record["kv"] = given["kv"] / (SQRT3 if is_wye and load["phases"] in (2, 3) else 1)
        record |= {"v_min_pu": max(given["vminpu"], given["vlowpu"]), "v_low_pu": given["vlowpu"]}
        parts = _parts(given | ({"model": 2} if circuit["loads_are_admittances"] else {}), kva)
        for part, model in parts:
            name = load["name"] if len(parts) == 1 else f"{load['name']} {model['model']}"
            power = {"id": name, "p_kw": part.real, "q_kvar": part.imag}
            draft.details["phase_loads"].append(power | record | model)
            draft.add_load(bus, part, is_steady=False)
        p, q = shapes.terms(given, kva)
        draft.follow(bus, p, ("", kva.imag) if given["model"] in _FIXED_Q else q)
        draft.add_to(bus, "customers", given["numcust"])
        if is_wye:
            z_ohm = complex(given["rneut"], given["xneut"])
            add_neutral_earth(draft, label(load), bus, load["nodes"][0][-1], z_ohm)
    note(draft.report.left_out, mark("Loads that are switched off: {names}."), off)


def _parts(given: Data, kva: complex) -> list[tuple[complex, Record]]:
    """A load that mixes models is a load of each."""
    model = given["model"]
    if model in (3, 4):
        p, q = (0, 2) if model == 3 else (given["cvrwatts"], given["cvrvars"])
        return [(kva, {"model": "exponential", "p_exponent": p, "q_exponent": q})]
    if model not in (7, _ZIP):
        return [(kva, {"model": _MODELS.get(model, "power")})]
    return zip_parts(kva, given["zipv"] if model == _ZIP else [0, 0, 1, 1, 0, 0])


def add_generators(draft: Draft, of: dict[str, list[Data]], shapes: Shapes) -> None:
    units = [unit for kind in GENERATORS for unit in of[kind] if _pairs(unit)]
    for unit in units:
        given, most = unit["given"], GENERATORS[unit["kind"]]
        output = complex(unit.get("kw", 0), unit.get("kvar", 0))
        if "kw" not in unit and unit["kind"] != "storage":  # OpenDSS found no solution.
            output = complex(given.get(most, 0), given.get("kvar", 0))
        record = draft.add_generator(label(unit), unit["buses"][0], output, given.get("kva", 0))
        record["nodes"] = pairs_text(_pairs(unit))
        name, size = shapes.terms(given, output)[0]
        record["profile"] = mix_text({name: size}, output.real)
        if unit["kind"] == "storage":
            reserve_kwh = given["kwhrated"] * given["%reserve"] / 100
            record["energy_kwh"] = max(given["kwhstored"] - reserve_kwh, 0)
        if most:
            limit(record, "kw", 0.0, given[most])
        if unit["kind"] == "generator":
            limit(record, "kvar", given["minkvar"], given["maxkvar"])
        elif most:
            limit(record, "kvar", -given["kvarmaxabs"], given["kvarmax"])
    if units:
        draft.report.assumed.append(tr("Generators keep the output that OpenDSS solved for them."))
