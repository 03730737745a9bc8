"""What the words of a meter export say: its units, which way the power flows, and which time."""

import re
import unicodedata
from dataclasses import dataclass

from core.formats.tables.vocabulary import fold

_KILO = {"": 1e-3, "k": 1.0, "m": 1e3, "g": 1e6}
#: This gives the size of each unit in kW, kWh, kvar or kvarh.
UNITS = {p + u: size for p, size in _KILO.items() for u in ("w", "wh", "var", "varh")}
#: This stands for a unit of something that is neither power nor energy, such as volts.
OTHER = "other"
UNIT = re.compile(r"(?i)(?<![^\W_])[(\[]?((?:[kmg] ?)?(?:w|var)(?: ?h)?)[)\]]?(?![^\W_])")
_OTHER_UNIT = re.compile(r"(?i)[(\[](k?v|k?a|[km]?vah?|hz|°?c|m3|r?\$|€)[)\]]|\b[km]vah?\b")


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_IMPORT = _set(
    "import imported imports delivered del consumption consumed forward fwd importada importacao"
    " consumo consumida fornecida direta offtake afname verbruik bezug soutirage prelievo"
)
_EXPORT = _set(
    "export exported exports received rec generation generated production reverse rev injected"
    " exportada exportacao injetada injecao geracao gerada recebida reversa injection injectie"
    " produced returned teruglevering einspeisung immissione"
)
_REGISTER = _set("register cumulative accumulated index totaliser totalizer acumulado acumulada")
_OTHER = _set("voltage volts amps amperes tensao corrente frequency temperature cost custo pf")
#: These words may stand beside a meter's id in a header.
PLAIN = _IMPORT | _EXPORT | _REGISTER | _set(
    "active reactive power energy demand load net interval mean average avg reading in p q"
    " ativa reativa potencia energia demanda carga leitura media em"
)  # fmt: skip
_END = _set("end ending ends ended to until stop he fim final termino ate fin ende bis tot")
_START = _set("start starting begin beginning from inicio inicial de von van")
_TIME = _set("time timestamp date datetime epoch start end data hora horario instante")
_HOUR = _set("hour hr he hora")
_ZONE = _set("timezone tz zone offset fuso")
_UNIT = _set("unit units uom unidade eenheid einheit unite unidad")
_CHANNEL = _set("channel direction flow quantity canal sentido grandeza")
_VALUE = _set("value reading valor leitura usage consumption consumo load demand demanda")
_METER = re.compile(
    r"(meter|medidor|contador|profile|perfil|bus|barra|uc|unidadeconsumidora|instalacao|mpan|mprn"
    r"|nmi|cups|pod|prm|esiid|account|servicepoint|meteringpoint|(meter)?serial"
    r"|customer|cpe|ean(code)?|zahlpunkt)(id|no|number|nummer|name)?|id|name|nome"
)


@dataclass(frozen=True)
class Channel:
    """What a series of readings measures. An empty `unit` was not named."""

    unit: str = ""
    is_export: bool = False
    is_register: bool = False

    @property
    def is_energy(self) -> bool:
        return self.unit in UNITS and self.unit.endswith("h")

    @property
    def is_reactive(self) -> bool:
        return "var" in self.unit


def words(text: str) -> list[str]:
    """Return a text's words, without case or accents. `EndTime` is two words."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    return [fold(word) for word in re.findall(r"[^\W_]+", spaced)]


def channel(text: str) -> Channel:
    """Return what a header without its meter's id, or the cells that describe a row, measure."""
    text = unicodedata.normalize("NFKC", text)
    own, units = set(words(text)), UNIT.findall(text)
    unit = fold(units[-1]) if units else OTHER * bool(own & _OTHER or _OTHER_UNIT.search(text))
    # These are IEC 62056's marks for exported energy.
    is_coded = bool(re.search(r"(?i)\b(a-|2\.8\.0|2\.29\.0)(?!\w)|(?<!\w)-a\b", text))
    is_export = is_coded or bool(own & _EXPORT and not own & _IMPORT)
    return Channel(unit, is_export, bool(own & _REGISTER))


def describes_channel(header: str, cells: list[str]) -> bool:
    """Return whether a column of text says what each row measures."""
    return bool(set(words(header)) & (_UNIT | _CHANNEL)) or any(
        UNIT.search(cell) or set(words(cell)) & (_IMPORT | _EXPORT) or channel(cell).is_export
        for cell in set(cells)
    )


def names_unit(header: str) -> bool:
    return bool(set(words(header)) & _UNIT) and not names_meter(header)


def names_meter(header: str) -> bool:
    return bool(_METER.fullmatch(fold(header)))


def names_only_meter(header: str) -> bool:
    """Return whether a header can only mean a meter's id.

    A profile might be called `bus` or `meter`, but not `meter id`.
    """
    return names_meter(header) and fold(header).endswith(("id", "no", "number", "serial"))


def names_value(header: str) -> bool:
    return bool(set(words(header)) & _VALUE)


def names_quantity(header: str) -> bool:
    """Return whether a header says what is measured, as `Usage (kWh)` does, or is only a unit."""
    own = set(words(UNIT.sub(" ", header)))
    return not own or bool(own & (PLAIN | _VALUE | {"electricity"}))


def names_time(header: str) -> bool:
    return bool(set(words(header)) & _TIME)


def names_hour(header: str) -> bool:
    return bool(set(words(header)) & _HOUR)


def names_zone(header: str) -> bool:
    return bool(set(words(header)) & _ZONE)


def names_end(header: str) -> bool:
    own = set(words(header))
    return bool(own & _END) and not own & (_START - {"de"})


def names_start(header: str) -> bool:
    return bool(set(words(header)) & _START) and not names_end(header)
