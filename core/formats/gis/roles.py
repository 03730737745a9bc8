"""What a layer can be, which attributes each such role has, and what people call them.

Words are written as `fold` leaves them. One that ends in `?` is only a hint: the user is asked.
One that ends in `+` counts only with a unit after it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from core.formats.gis.layers import AREAS, LINES, POINTS, TABLE
from core.formats.tables.vocabulary import CHOICES, COLUMNS, FLAGS, UNITS, by_word, fold
from core.network.addresses import ADDRESSES
from core.network.schema import PHASE_SETS, SCHEMA
from core.reports.geojson import ON_FEATURES
from core.text import mark

NONE, BLANK, ABSENT, KVA = "none", "blank", "absent", "kVA"
LENGTH_KM = {"m": 1e-3, "km": 1.0, "ft": 0.3048e-3, "mile": 1.609344}
#: The factor to ohms per km. An attribute in plain ohms is for the whole line.
PER_KM = {"ohm/km": 1.0, "ohm/m": 1e3, "ohm/mile": 1 / 1.609344, "ohm/kft": 1 / 0.3048}
_SPELLINGS = {
    "ohm": "ohms",
    "ohm/km": "ohmperkm ohmskm ohmsperkm ohmporkm perkm km",
    "ohm/m": "ohmperm",
    "ohm/mile": "ohmpermile ohmmi ohmsmile",
    "ohm/kft": "ohmperkft",
    "m": "metres meters metros",
    "ft": "feet",
    "mile": "mi miles",
    "A": "amp amps",
    "V": "volts",
    "%": "pct percent",
}


@dataclass(frozen=True)
class Field:
    """A text, a number in one of `units`, or a word for one of `meanings`."""

    name: str
    label: str
    words: str = ""
    #: The factor from each unit to the one that is used, which is the first.
    units: Mapping[str, float] = field(default_factory=dict)
    #: The label of each thing that a value can mean.
    meanings: Mapping[str, str] = field(default_factory=dict)
    #: By meaning, the values that leave no doubt.
    values: Mapping[str, str] = field(default_factory=dict)
    is_signed: bool = False

    @cached_property
    def names(self) -> dict[str, tuple[int, str]]:
        """By an attribute's name: its rank, and its unit if it names one. Rank 2 is a hint."""
        spelt = by_word({unit: _SPELLINGS.get(unit, "") for unit in self.units})
        found: dict[str, tuple[int, str]] = {}
        for word in self.words.split():
            if not word.endswith("+"):
                found[word.rstrip("?")] = 1 + word.endswith("?"), spelt.get(word.rstrip("?"), "")
            found |= {word.rstrip("?+") + text: (1, unit) for text, unit in spelt.items() if text}
        own = spelt.get(fold(self.name.partition("_")[2]), next(iter(self.units), ""))
        # A shapefile keeps ten characters of a name.
        return found | dict.fromkeys((fold(self.name), fold(self.name[:10])), (0, own))

    def named(self, attribute: str) -> tuple[int | None, str]:
        """Return what `names` has for an attribute, whose name a shapefile may have cut short."""
        word = fold(attribute)
        if word in self.names or len(attribute) != 10 or len(word) < 7:
            return self.names.get(word, (None, ""))
        whole = [each for name, each in self.names.items() if name.startswith(word)]
        # What was cut off may have been its unit, or a part that makes it another quantity.
        return min((max(rank, 1 + bool(unit)) for rank, unit in whole), default=None), ""


@dataclass(frozen=True)
class Role:
    label: str
    words: str
    shapes: tuple[str, ...]
    fields: tuple[Field, ...]
    #: The table whose other columns an attribute may fill, under the column's own name.
    table: str = ""
    columns: str = ""

    def fields_for(self, attributes: list[str]) -> list[Field]:
        names, fields = set(map(fold, attributes)), list(self.fields)
        for column in SCHEMA.get(self.table, ()):
            if column.name in set(self.columns.split()) - {each.name for each in self.fields}:
                own = Field(column.name, column.name, is_signed=column.low < 0)
                if column.kind == "number":
                    own = replace(own, units={"": 1.0})
                elif column.choices:
                    meanings = {choice: choice for choice in column.choices}
                    own = replace(own, meanings=meanings, values=CHOICES.get(column.name, FLAGS))
                fields += [own] * (not names.isdisjoint(own.names))
        return fields


def _id(words: str) -> Field:
    common = "codid codigo code cod identifier identificador kennung facilityid assetid"
    weak = "name nome nombre number numero num"
    return Field("id", mark("Id"), f"{words} {common} {weak}")


def _flag(name: str, label: str, words: str = "") -> Field:
    meanings = {"yes": mark("Yes"), "no": mark("No")}
    return Field(name, label, words, meanings=meanings, values=CHOICES.get(name, FLAGS))


_LINE, _BUS, _SWITCH = COLUMNS["branches"], COLUMNS["buses"], COLUMNS["switches"]
_VOLTS = "kv voltage nominalvoltage nominalvol tensao tension voltaje spannung vnom vn un"
_KV = Field("kv", mark("Voltage between phases"), f"{_VOLTS} tennom? nomvolt? volt?", UNITS["kv"])
_FROM = Field(
    "from_bus",
    mark("Node at its start"),
    "from fromnode fromid busfrom nodefrom bus1 node1 fnode pac1 de noorigem noinicial barrade "
    "nodoorigen nodo1 hvbus start? origem? origen?",
)
_TO = Field(
    "to_bus",
    mark("Node at its end"),
    "to tonode toid busto nodeto bus2 node2 tnode pac2 para nodestino nofinal barrapara "
    "nododestino nodo2 lvbus end? destino?",
)
_AT = Field("bus", mark("Node that it is on"), "busid node nodeid barra nodo pac")
_CIRCUIT = Field(
    "feeder",
    mark("Feeder or circuit"),
    "feederid feedername circuit circuitid circuito alimentador alimentado alim ctmt ckt",
)
_STATE = Field(
    "state",
    mark("Normal state"),
    "normalstate normalstat normstate normalposition normalposi normalpos normalstatus "
    "estadonormal estadonorm posnormal posnorm posicaonormal pnope schaltzustand "
    "normallyopen normallyop isopen isclosed closed open "
    "aberta aberto fechada fechado status? estado? situacao? position? posicao? nanf? nc?",
    meanings={
        "closed": mark("Normally closed"),
        "open": mark("Normally open"),
        ABSENT: mark("Not built, or removed"),
    },
    values={
        "closed": f"{CHOICES['state']['closed']} geschlossen",
        "open": f"{CHOICES['state']['open']} offen",
    },
)
KINDS = {
    "load_break": mark("Load-break switch"),
    "disconnector": mark("Disconnector"),
    "breaker": mark("Breaker"),
    "recloser": mark("Recloser"),
    "fuse": mark("Fuse"),
}
_GERMAN = {
    "load_break": "lasttrenner lasttrennschalter lastschalter",
    "breaker": "leistungsschalter",
    "disconnector": "trenner trennschalter",
    "fuse": "sicherung",
}
_KIND = Field(
    "kind",
    mark("Kind of switch"),
    "switchtype devicetype device tipochave tipodechave type? tipo? typ? tipunid? subtype? class?",
    meanings=KINDS | {ABSENT: mark("No switch of a line")},
    values={kind: f"{words} {_GERMAN.get(kind, '')}" for kind, words in CHOICES["kind"].items()},
)
_REMOTE = _flag("remote", mark("Remote control"), f"{_SWITCH['remote']} scada tlcd telecomand")
_AMPS = (
    "imax maxi maxcurrent ampacity ampacidade ampacidad amps nennstrom rating? cnom? inom? "
    "capacidade? corrientemax? correntemax?"
)
_MAX_A = Field("max_a", mark("Rated current"), _AMPS, UNITS["max_a"])
_OHMS = {**PER_KM, "ohm": 1.0}
_R = Field("r_ohm", mark("Resistance"), f"{_LINE['r_ohm']} rohmper", _OHMS)
_X = Field("x_ohm", mark("Reactance"), "x1 reactance reatancia reactancia xohmper x?", _OHMS)
_WATTS = {**UNITS["p_kw"], KVA: 1.0}
_P = Field(
    "p_kw", mark("Load"), "kw mw p load demand peak carga demanda potencia?", _WATTS, {}, {}, True
)
_REACTIVE = "kvar mvar q load+ demand+ peak+ carga+ demanda+ potencia+"
_Q = Field("q_kvar", mark("Reactive load"), _REACTIVE, UNITS["q_kvar"], is_signed=True)
_CUSTOMERS = Field("customers", mark("Customers"), f"{_BUS['customers']} consumidor", {"": 1.0})
_SIZE = "kva mva rating capacity capacidade sn potencia? potnom? ratedkva"
_KVA = Field("max_kva", mark("Rated power"), _SIZE, UNITS["max_kva"])
_ADDRESS = Field("address", mark("Address"), " ".join(ADDRESSES[:7]))
_TRANSFORMER = Field("transformer", mark("Transformer that it is on"), "trafo transformador")
_OF_A_BUS = "priority residential commercial industrial"

ROLES = {
    "lines": Role(
        mark("Lines"),
        "line lines branch branches linha linhas trecho trechos linea lineas tramo tramos cable "
        "cables cabo cabos conductor conductors ssdmt ssdbt segment segments spans "
        "leitung leitungen kabel rede? red?",
        (LINES, TABLE),
        (
            *(_id("lineid"), _FROM, _TO, _KV, _CIRCUIT),
            Field(
                "conductor_type",
                mark("Conductor"),
                "conductor condutor cabo cable wire stdtype linecode tipcnd condtype type? tipo?",
            ),
            *(_R, _X, _MAX_A),
            Field(
                "length_km",
                mark("Length, in place of the drawn one"),
                "length? len? comp? comprimento? compriment? extensao? longitud? laenge?",
                {"km": 1.0} | LENGTH_KM,
            ),
            Field(
                "phases",
                mark("Phases"),
                "phase phasing phasedesig fase fases faseamento fascon",
                meanings={name: name.upper() for name in PHASE_SETS},
                values=CHOICES["phases"],
            ),
            _STATE,
            Field(
                "switch",
                mark("Switch on the line"),
                "switchtype",
                meanings={NONE: mark("No switch"), **KINDS},
                values=CHOICES["kind"] | {NONE: CHOICES["switch"]["none"]},
            ),
        ),
        "branches",
        f"{ON_FEATURES['branches']} switch_at remote assumed",
    ),
    "switches": Role(
        mark("Switches"),
        "switch switches switchgear chave chaves unsemt seccionador seccionadores seccionadoras "
        "interruptores fuse fuses fusiveis fusibles recloser reclosers religador religadores "
        "breaker breakers disjuntor disjuntores disconnectors schalter devices? "
        "dispositivos?",
        (POINTS, LINES, TABLE),
        (
            *(_id("switchid deviceid"), _STATE, _KIND, _REMOTE, _MAX_A),
            Field("branch", mark("Line that it opens"), _SWITCH["branch"]),
            *(_FROM, _TO, _AT, _CIRCUIT, _KV, _ADDRESS),
        ),
        "switches",
        f"{ON_FEATURES['switches']} locked assumed",
    ),
    "sources": Role(
        mark("Sources"),
        "source sources substation substations fonte fontes subestacao subestacoes fuente fuentes "
        "subestacion subestaciones extgrid infeed infeeds umspannwerk umspannwerke sub? se?",
        (POINTS, AREAS, TABLE),
        (
            *(_id(""), _KV, _AT, _KVA),
            Field("v_pu", mark("Voltage that it holds"), "vmpu", {"pu": 1.0, "%": 0.01}),
            Field("sc_mva", mark("Least fault level"), "", UNITS["sc_mva"]),
        ),
        "sources",
        f"{ON_FEATURES['sources']} assumed",
    ),
    "transformers": Role(
        mark("Transformers"),
        "transformer transformers trafo trafos transformador transformadores untrmt xfmr",
        (POINTS, TABLE),
        (
            *(_id(""), _KVA),
            replace(_KV, label=mark("Primary voltage"), words=f"{_VOLTS} primary hv vnhv kv1"),
            Field(
                "secondary_kv",
                mark("Secondary voltage"),
                "secondary secundario lv vnlv kv2 kvsec seckv tenlinse?",
                UNITS["kv"],
            ),
            Field("z_pct", mark("Impedance"), "vk uk z? impedance? impedancia?", {"%": 1.0}),
            Field("r_pct", mark("Resistance"), "vkr", {"%": 1.0}),
            *(replace(_P, words="kw mw p load demand peak carga demanda"), _Q, _CUSTOMERS),
            *(_FROM, _TO, _AT, _CIRCUIT, _ADDRESS),
        ),
        "buses",
        _OF_A_BUS,
    ),
    "loads": Role(
        mark("Loads"),
        "load loads carga cargas customer customers consumer consumers consumidores clientes ucmt "
        "lasten servicepoint servicepoints meters? medidores?",
        (POINTS, AREAS, TABLE),
        (
            *(_id(""), replace(_P, words=f"{_P.words} kva"), _Q, _CUSTOMERS),
            *(_AT, _TRANSFORMER, _CIRCUIT, _KV, _ADDRESS),
        ),
        "buses",
        _OF_A_BUS,
    ),
    "generators": Role(
        mark("Generators"),
        "generator generators gerador geradores generador generadores geracao sgen dg der pv ugmt",
        (POINTS, AREAS, TABLE),
        (
            *(_id(""), _KVA, Field("p_kw", mark("Present output"), "kw mw p", UNITS["p_kw"])),
            *(_AT, _TRANSFORMER, _CIRCUIT, _KV),
        ),
        "generators",
        f"{ON_FEATURES['generators']} assumed",
    ),
    "capacitors": Role(
        mark("Capacitors"),
        "capacitor capacitors capacitores condensadores uncrmt shunts",
        (POINTS, TABLE),
        (
            _id(""),
            Field("shunt_kvar", mark("Rated power"), "kvar q rating potencia?", UNITS["q_kvar"]),
            *(_AT, _CIRCUIT, _KV),
        ),
    ),
    "regulators": Role(
        mark("Voltage regulators"),
        "regulator regulators regulador reguladores unremt",
        (POINTS,),
        (_id(""), _CIRCUIT, _KV),
    ),
    "buses": Role(
        mark("Nodes"),
        "bus buses node nodes barra barras nos nodos junctions",
        (POINTS, TABLE),
        (
            *(_id("bus busid node nodeid"), _KV, _P, _Q, _CUSTOMERS),
            *(_flag("source", mark("It is a source")), _ADDRESS),
        ),
        "buses",
        ON_FEATURES["buses"],
    ),
    "conductors": Role(
        mark("Conductor data"),
        "conductor conductors conductortypes condutor condutores conductores cabos cables segcon "
        "linecodes wires linetypes stdtypes",
        (TABLE,),
        (
            _id("conductor condutor conductortype cabo type tipo"),
            replace(_R, name="r_ohm_per_km", words=f"r {_R.words}", units=PER_KM),
            replace(_X, name="x_ohm_per_km", words=f"{_X.words} x", units=PER_KM),
            _MAX_A,
        ),
        "conductor_types",
        "b_us_per_km failures_per_km_year repair_hours",
    ),
}
#: The names of layers that are drawn with a network and are no part of it.
BACKGROUND = (
    "pole poles poste postes ponnot road roads street streets ruas logradouros calles parcels "
    "lotes buildings boundary boundaries limites municipios rivers labels annotation"
)
#: Attributes that a GIS keeps for itself, once folded.
BOOKKEEPING = re.compile(
    r"(ogc|orig)?fid\d*|objectid\d*|globalid|gid|shape(le|st|ar).*|rotation|angle|symbol.*|path"
    r"|(created|lastedit|edited|editor|creator).*|[xyz]?coord[xyz]?|lat(itude)?|lon(gitude)?"
)
#: The kind of switch that a layer's name tells.
KIND_OF_LAYER = by_word(
    {
        "fuse": "fuses fusiveis fusibles",
        "recloser": "reclosers religador religadores",
        "breaker": "breakers disjuntor disjuntores",
        "disconnector": "disconnectors",
    }
)


def words_of(name: str) -> set[str]:
    """Return a layer's name and each word in it, folded."""
    return {fold(name), *map(fold, re.split(r"[\W\d_]+|(?<=[a-z])(?=[A-Z])", name))} - {""}
