"""How QGIS draws the layers of our GeoPackages. An open point is never told by colour alone."""

from collections.abc import Collection
from xml.etree.ElementTree import Element, SubElement, tostring

from core.text import tr

_BLUE, _GREY, _RED = "31,95,168,255", "140,140,140,255", "200,30,30,255"
_BLACK, _WHITE, _GREEN = "30,30,30,255", "255,255,255,255", "30,130,76,255"
#: The columns that a rule needs, its filter, its label, and its symbol's properties.
_Rule = tuple[str, str, str, dict[str, str]]


def _line(colour: str, width_mm: float, style: str = "solid") -> dict[str, str]:
    return {"line_color": colour, "line_width": str(width_mm), "line_style": style}


def _marker(shape: str, colour: str, size_mm: float) -> dict[str, str]:
    outline = {"outline_color": _BLACK, "outline_width": "0.3" if size_mm > 2 else "0"}
    return {"name": shape, "color": colour, "size": str(size_mm), **outline}


def _rules(layer: str) -> list[_Rule]:
    opened, dashed = _marker("square", _WHITE, 3.2), _line(_BLACK, 0.5, "dash")
    is_open, is_closed = tr("Normally open"), tr("Normally closed")
    return {
        "branches": [
            ("faulted", '"faulted"', tr("Faulted"), _line(_RED, 1.2)),
            ("state", "\"state\" = 'open'", is_open, dashed),
            ("closed", 'NOT "closed"', tr("open"), dashed),
            ("live", 'NOT "live" AND "closed"', tr("Dead"), _line(_GREY, 0.5)),
            ("id", "ELSE", tr("Lines"), _line(_BLUE, 0.5)),
        ],
        "buses": [
            ("faulted", '"faulted"', tr("Faulted"), _marker("cross_fill", _RED, 3)),
            ("id", "ELSE", tr("Nodes"), _marker("circle", _BLUE, 0.8)),
        ],
        "switches": [
            ("state", "\"state\" = 'open'", is_open, opened),
            ("state", "ELSE", is_closed, _marker("square", _BLACK, 1.8)),
            ("closed", 'NOT "closed"', tr("open"), opened),
            ("closed", "ELSE", tr("closed"), _marker("square", _BLACK, 1.8)),
        ],
        "sources": [("bus", "ELSE", tr("Sources"), _marker("triangle", _BLACK, 5))],
        "generators": [("id", "ELSE", tr("Generators"), _marker("diamond", _GREEN, 2.6))],
    }.get(layer, [])


def style_of(layer: str, columns: Collection[str]) -> str:
    """Return a layer's style as QML, or nothing for a table."""
    if not (own := [rule for rule in _rules(layer) if rule[0] in columns]):
        return ""
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer")
    rules, symbols = SubElement(renderer, "rules", key="all"), SubElement(renderer, "symbols")
    kind, drawer = ("line", "SimpleLine") if layer == "branches" else ("marker", "SimpleMarker")
    for at, (_, condition, label, properties) in enumerate(own):
        SubElement(rules, "rule", key=str(at), symbol=str(at), filter=condition, label=label)
        symbol = SubElement(symbols, "symbol", name=str(at), type=kind, alpha="1")
        level = str(len(own) - at)  # An open switch is drawn over a closed one at the same bus.
        drawn = SubElement(symbol, "layer", {"class": drawer, "enabled": "1", "pass": level})
        options = SubElement(drawn, "Option", type="Map")
        for name, value in properties.items():
            SubElement(options, "Option", name=name, value=value, type="QString")
    return tostring(root, "unicode")
