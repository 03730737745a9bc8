"""What people call the tables, columns, units and choices, in English, Portuguese and Spanish.

Words are written as `fold` leaves them. A word that ends in `?` yields to one that does not.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import permutations

from core.network.schema import PHASE_KVAR, PHASE_KW, PHASE_SETS, PHASE_TABLES, PROFILES, SCHEMA

TABLES = {
    "buses": "bus busses nodes node busdata barras barra barramentos nos nodos nudos",
    "branches": "branch lines line branchdata ramos linhas trechos ramas lineas tramos",
    "switches": "switch devices switchgear chaves dispositivos interruptores",
    "conductor_types": "",
    "sources": "source substations fontes fonte subestacoes fuentes fuente subestaciones",
    "generators": "generator gens dg geradores generadores",
    "demand_response": "dr contracts respostadademanda respostaademanda respuestadelademanda "
    "respuestaalademanda contratos",
    "levels": "level loadlevels niveis patamares niveles",
    "settings": "setting options configuracoes opcoes ajustes configuracion opciones",
    **dict.fromkeys(PHASE_TABLES, ""),
    PROFILES: "profile loadprofiles loadshapes perfis curvas curvasdecarga perfiles",
}

_ID = "codigo code identificador identifier number? no? n? num? numero? name? nome? nombre?"
_BUS = "bus busid busno busnumber node nodeid barra idbarra barramento nodo nudo busname?"
_CLASSES = {"residential": "residencial", "commercial": "comercial", "industrial": ""}
_P = "p pd pload activepower realpower activeload potenciaativa potenciaactiva"
_Q = "q qd qload reactivepower reactiveload potenciareativa potenciareactiva"
_RATING = "max smax s sn maxs rating capacity maxpower capacidade capacidad potencianominal"
_AMPS = (
    "max imax maxi maxcurrent rating ampacity currentlimit limit ratedcurrent "
    "correntemaxima corrientemaxima ampacidade ampacidad capacidade capacidad limite"
)
_STATE = "status normalstate estado estadonormal situacao closed? open? normallyopen?"
_REMOTE = "remotecontrol remotecontrolled remoto telecomando telecomandada telemando"
_FAILURES = {
    "failures_per_year": "failuresayear falhasporano fallasporano",
    "repair_hours": "horasdereparo horasdereparacion",
}
COLUMNS = {
    "buses": {
        "id": f"{_BUS} {_ID}",
        "kv": "v u vn un vnom vbase base nominal voltage nominalvoltage basevoltage tensao "
        "tensaonominal tension tensionnominal voltaje",
        "p_kw": f"{_P} pl load? demand? carga? demanda? cargaativa cargaactiva",
        "q_kvar": f"{_Q} ql load? demand? carga? demanda? cargareativa cargareactiva",
        "x": "xcoord coordx coordenadax easting este leste",
        "y": "ycoord coordy coordenaday northing norte",
        "customers": "customer customercount numberofcustomers consumers clientes consumidores "
        "usuarios",
        "priority": "prioridade prioridad",
        "shunt_kvar": "shunt capacitor capacitors qc capacitores condensador",
        **_CLASSES,
        **{name: f"p{name[2]}" for name in PHASE_KW},
        **{name: f"q{name[2]}" for name in PHASE_KVAR},
        **_FAILURES,
    },
    "branches": {
        "id": f"branch branchid branchno line lineid ramo linha trecho rama linea tramo {_ID}",
        "from_bus": "from fromnode busfrom fbus bus1 node1 sendingbus sendingend start de desde "
        "origem origen barrade debarra barraorigem barradeorigem barraorigen barrainicial "
        "noorigem noinicial nodoorigen nododeorigen nodoinicial",
        "to_bus": "to tonode busto tbus bus2 node2 receivingbus receivingend end para ate hasta "
        "hacia a? destino barrapara parabarra barradestino barradedestino barrafinal nodestino "
        "nofinal nododestino nododedestino nodofinal",
        "r_ohm": "r r1 resistance resistencia",
        "x_ohm": "x x1 reactance reatancia reactancia",
        "max_a": _AMPS,
        "state": _STATE,
        "switch": "switchtype device chave tipodechave tipochave interruptor tipodeinterruptor",
        "switch_at": "switchend switchside ladodachave ladodelinterruptor",
        "remote": _REMOTE,
        "b_us": "b susceptance charging susceptancia",
        "g_us": "g conductance condutancia conductancia",
        "ratio": "tapratio turnsratio relacao relacion",
        "shift_deg": "shift phaseshift defasagem desfase",
        "phases": "phasing fases faseamento",
        "r0_ohm": "r0",
        "x0_ohm": "x0",
        "line_kind": "linetype construction installation type? kind? tipodelinha tipoderede "
        "tipodetrecho instalacao tipodeinstalacao construcao tipodelinea tipodered instalacion "
        "tipodeinstalacion tipo?",
        "fault_indicator": "indicator fpi fci indicadordefalta sinalizadordefalta sinalizador "
        "indicadordefalla indicador",
        **_FAILURES,
    },
    "switches": {
        "id": f"switch switchid device deviceid chave dispositivo interruptor {_ID}",
        "branch": "branchid line lineid ramo linha trecho rama linea tramo",
        "end": "side at terminal lado extremo extremidade",
        "kind": "type switchtype devicetype tipo tipodechave tipodeinterruptor",
        "state": _STATE,
        "remote": _REMOTE,
        "locked": "lock bloqueado bloqueada",
        "max_a": _AMPS,
        "pickup_a": "pickup pickupcurrent partida arranque",
    },
    "sources": {
        "bus": f"{_BUS} id?",
        "v_pu": "v u vm voltage tensao tension voltaje",
        "max_kva": _RATING,
        "angle_deg": "angle va angulo",
    },
    "generators": {
        "id": f"generator gerador generador {_ID}",
        "bus": _BUS,
        "max_kva": _RATING,
        "min_pf": "pfmin minpowerfactor minimumpowerfactor fpmin fpminimo",
        "dispatchable": "despachavel despachable",
        "p_kw": f"{_P} pg",
        "q_kvar": f"{_Q} qg",
        "grid_forming": "formadorderede formadordered",
        "min_kw": "pmin minp",
        "max_kw": "pmax maxp",
        "min_kvar": "qmin minq",
        "max_kvar": "qmax maxq",
    },
    "demand_response": {
        "bus": f"{_BUS} id?",
        "p_kw": f"{_P} block bloco bloque load? carga?",
    },
    "levels": {
        "name": "level nome nombre nivel patamar id?",
        "hours": "duration horas duracao duracion",
        "price_per_kwh": "price priceper cost preco precopor precio preciopor",
        "factor": "loadfactor fator fatordecarga factordecarga",
        **_CLASSES,
    },
    "settings": {"name": "setting option key nome nombre parametro", "value": "valor"},
}

PER_KM, PER_UNIT = "ohm/km", "pu"
IMPEDANCES = ("r_ohm", "x_ohm", "r0_ohm", "x0_ohm")
_OHMS = {"ohm": 1.0, "mohm": 1e-3, PER_KM: 1.0, PER_UNIT: 1.0}
_SIEMENS = {"µS": 1.0, "mS": 1e3, "S": 1e6}
_WATTS = {"kW": 1.0, "MW": 1e3, "W": 1e-3}
_VARS = {"kvar": 1.0, "Mvar": 1e3, "var": 1e-3}
_AMPERES = {"A": 1.0, "kA": 1e3}
_METRES = {"": 1.0, "m": 1.0}
_DEGREES = {"": 1.0, "deg": 1.0, "rad": math.degrees(1)}
_SHARE = {"": 1.0, "pu": 1.0, "%": 0.01}
#: This gives, for each column, the factor from each unit to the column's own, which is the first. A
#: column that lists the empty unit needs none in its header.
UNITS: dict[str, dict[str, float]] = {
    "kv": {"kV": 1.0, "V": 1e-3},
    **dict.fromkeys(("p_kw", "min_kw", "max_kw", *PHASE_KW), _WATTS),
    **dict.fromkeys(("q_kvar", "min_kvar", "max_kvar", *PHASE_KVAR), _VARS),
    "shunt_kvar": {"kvar": 1.0, "Mvar": 1e3},
    "max_kva": {"kVA": 1.0, "MVA": 1e3},
    **dict.fromkeys(("max_a", "emergency_a", "nameplate_a"), _AMPERES),
    **dict.fromkeys(("pickup_a", "earth_pickup_a"), _AMPERES),
    "breaking_ka": {"kA": 1.0, "A": 1e-3},
    **{name: {"MVA": 1.0} for name in ("sc_mva", "sc_max_mva")},
    "energy_kwh": {"kWh": 1.0, "MWh": 1e3},
    "price_per_kwh": {"kWh": 1.0, "MWh": 1e-3},
    "hours": {"": 1.0, "h": 1.0},
    **dict.fromkeys(IMPEDANCES, _OHMS),
    **dict.fromkeys(("b_us", "g_us"), _SIEMENS),
    **dict.fromkeys(("x", "y"), _METRES),
    **dict.fromkeys(("shift_deg", "angle_deg"), _DEGREES),
    **dict.fromkeys(("v_pu", "ratio", "min_pf", "factor", *_CLASSES), _SHARE),
}
SPELLINGS = {
    "ohm": "ohms ohmios",
    PER_KM: "ohmperkm ohmskm ohmsperkm ohmporkm",
    "A": "amp amps amperes",
    "V": "volts",
    "deg": "degrees graus grados",
    "%": "pct",
}
#: The header of one of these columns may be only a unit.
BARE_UNITS = {
    "buses": ("kv", "p_kw", "q_kvar"),
    "sources": ("max_kva",),
    "generators": ("max_kva",),
}
_YES = "yes y true 1 sim si s verdadeiro verdadero"
_NO = "no n false 0 nao falso"
FLAGS = {"yes": _YES, "no": _NO}
_LOAD_BREAK = "lbs loadbreakswitch chavesobcarga sobcarga seccionadorbajocarga"
_BREAKER = "cb circuitbreaker disjuntor disyuntor"
_RECLOSER = "recloser religador reconectador"
_DISCONNECTOR = "ds isolator disconnect seccionadora seccionador chavefaca"
_ENDS = {"from": "de desde origem origen", "to": "para hasta destino"}
CHOICES = {
    "state": {
        "closed": "close nc nf normallyclosed fechado fechada cerrado cerrada",
        "open": "opened normallyopen aberto aberta abierto abierta",
    },
    "switch": {
        "load_break": f"{_LOAD_BREAK} {_YES}",
        "breaker": f"{_BREAKER} {_RECLOSER}",
        "disconnector": _DISCONNECTOR,
        "none": f"noswitch nenhum nenhuma ninguno ninguna {_NO}",
    },
    "kind": {
        "load_break": _LOAD_BREAK,
        "breaker": _BREAKER,
        "recloser": _RECLOSER,
        "disconnector": _DISCONNECTOR,
        "fuse": "cutout fusivel chavefusivel fusible",
    },
    "switch_at": {"both": "ambos ambas", **_ENDS},
    "end": _ENDS,
    "remote": {"yes": f"{_YES} remote remoto", "no": f"{_NO} manual local"},
    "line_kind": {
        "unknown": "desconhecido desconhecida desconocido desconocida",
        "overhead": "oh ohl ol overheadline aerial aereo aerea redeaerea linhaaerea lineaaerea",
        "cable": "ug cs underground undergroundcable submarine subterraneo subterranea "
        "redesubterranea cabosubterraneo cablesubterraneo submarino submarina soterrado soterrada",
    },
    "fault_indicator": {
        "none": f"nenhum nenhuma ninguno ninguna {_NO}",
        "local": f"visual manual {_YES}",
        "remote": "scada remoto remota telemedido telesupervisionado",
    },
    "phases": {
        name: " ".join("".join(order) + n for order in permutations(name) for n in ("", "n"))
        for name in PHASE_SETS
    },
    "phase": {"1": "a", "2": "b", "3": "c", "highest": "max", "lowest": "min", "mean": "avg"},
    **{name: {} for name in ("model", "control", "reverse")},
}


@dataclass(frozen=True)
class Meaning:
    """The column and the unit that a header stands for.

    `unit` is `None` if the column needs one and the header has none. Of several headers for one
    column, that of the lowest `rank` is taken.
    """

    column: str
    unit: str | None
    rank: int


def fold(text: str) -> str:
    """Return a text's letters, digits and per cent signs alone, without case or accents."""
    text = unicodedata.normalize("NFKD", text[:100]).casefold()
    return re.sub(r"[^a-z0-9%]", "", text.replace("ω", "ohm").replace("μ", "u"))


def by_word(words: dict[str, str]) -> dict[str, str]:
    """Return the name that each word stands for, given `{name: "its synonyms"}`."""
    return {word: name for name, more in words.items() for word in (fold(name), *more.split())}


def table_named(name: str) -> str | None:
    return by_word(TABLES).get(fold(name))


def meaning(table: str, header: str) -> Meaning | None:
    """Return what a header stands for. It is first tried unfolded, since `b_us` folds to `bus`."""
    meanings = _meanings(table)
    return meanings.get(header.strip().lower()) or meanings.get(fold(header))


def unit_spellings(column: str) -> dict[str, str]:
    return by_word({unit: SPELLINGS.get(unit, "") for unit in UNITS.get(column, {"": 1.0})})


@cache
def _meanings(table: str) -> dict[str, Meaning]:
    found: dict[str, Meaning] = {}
    names = {column.name for column in SCHEMA[table]}
    for column in SCHEMA[table]:
        name = column.name
        units = unit_spellings(name if column.kind == "number" else "")
        own = next(iter(units.values()))
        words = [fold(name), *COLUMNS.get(table, {}).get(name, "").split()]
        for word in [*words, ""] if name in BARE_UNITS.get(table, ()) else words:
            rank, word = 2 if word.endswith("?") else 1, word.rstrip("?")
            for spelling, unit in {"": None, **units}.items():
                found.setdefault(word + spelling, Meaning(name, unit, rank))
        found[name] = Meaning(name, own, 0)
        if fold(name) not in names:
            found[fold(name)] = found[name]
    found.pop("", None)
    return found
