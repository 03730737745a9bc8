"""GIS layers as tables."""

import glob
import re
from contextlib import closing
from pathlib import Path

from core.errors import InputError
from core.formats.draft import Draft
from core.formats.gis.errors import LayersError
from core.formats.layer_files import LayerFiles, gdal
from core.formats.report import ImportReport, note
from core.formats.tables.accounting import LABELS
from core.formats.tables.vocabulary import fold
from core.network.schema import Tables, cell_number
from core.text import listing, mark, number, tr

try:
    from core.formats.gis import own
    from core.formats.gis.answers import FormError, with_file
    from core.formats.gis.branches import Branches
    from core.formats.gis.buses import add_buses
    from core.formats.gis.doubts import say_doubts
    from core.formats.gis.features import LINE_OF, read_features
    from core.formats.gis.form import Form
    from core.formats.gis.joining import draw_lines
    from core.formats.gis.layers import Layer, read_layer, read_table
    from core.formats.gis.points import Points
    from core.formats.gis.projection import Map, is_outside
    from core.formats.gis.roles import BACKGROUND, BOOKKEEPING, ROLES, words_of
    from core.formats.gis.sides import Sides
    from core.formats.gis.splitting import split
except ModuleNotFoundError as error:  # They are not installed where GDAL has no wheel.
    raise InputError(tr("GIS layers need {name}: pip install {name}", name=error.name)) from None

#: Those of another question than the form's.
_OTHER_ANSWERS, _OPEN_KEYS = ("encoding", "switches", "crs"), ("conductor.", LINE_OF)


def read_gis(path: Path, report: ImportReport) -> Tables:
    report.answers = with_file(report.answers)
    with closing(LayerFiles(path, report)) as files:
        if _is_bdgd(files):
            from core.formats.bdgd.read import read_bdgd

            return read_bdgd(path, report)
        if tables := own.from_map(path.name, files.own_map, report):
            return tables
        layers = split([read_layer(stored, report) for stored in files.layers])
        wanted = set(ROLES["conductors"].words.split())
        tables_beside = (file for file in files.tables if words_of(file.stem) & wanted)
        beside = [read_table(file, report) for file in tables_beside]
    layers = [layer for layer in layers if layer.name != own.STYLES]
    if tables := own.from_layers(layers, report):
        return tables
    names = {layer.name for layer in layers}
    layers = [layer for layer in layers + [b for b in beside if b.name not in names] if len(layer)]
    if not layers:
        raise InputError(tr("{file} has no features.", file=path.name))
    if not any(layer.shape in ROLES["lines"].shapes for layer in layers):
        raise InputError(tr("{file} has no lines, only points or areas.", file=path.name))
    own.prepare_map(layers, files.own_map, report)
    return _from_drawing(path.name, layers, report)


def _is_bdgd(files: LayerFiles) -> bool:
    layers = {stored.name.upper(): stored for stored in files.layers}
    if not ("SSDMT" in layers and "CTMT" in layers):
        return False
    with gdal(layers["SSDMT"].file.name) as pyogrio:
        about = pyogrio.read_info(layers["SSDMT"].place, layer=layers["SSDMT"].inner)
    return "PAC_1" in map(str.upper, about["fields"])


def _from_drawing(name: str, layers: list[Layer], report: ImportReport) -> Tables:
    form = Form([layer.outline() for layer in layers], report.answers)
    if form.pending:
        raise FormError(name, form)
    report.form = form
    try:
        _fill(draft := Draft(name, report), layers, form)
    except InputError as error:
        with_form = LayersError(str(error))
        with_form.form = form
        raise with_form from None
    layers.clear()  # The tables take the room of the features.
    return draft.tables()


def _fill(draft: Draft, layers: list[Layer], form: Form) -> None:
    report = draft.report
    for layer in layers:
        _enter(layer, form, report)
        layer.crs = form.value(f"{layer.name}.crs") or layer.crs
    outside = (
        each.name
        for each in form.outlines
        if each.name in form.roles
        and is_outside(form.value(f"{each.name}.crs") or each.crs, each.bounds)
    )
    text = mark(
        "These layers lie far outside the area of their coordinate system, so their lengths and "
        "gaps may be wrong. Check the system and its unit: {names}."
    )
    note(report.assumed, text, outside)
    layers = [layer for layer in layers if layer.name in form.roles]
    on_map, features = Map(layers), read_features(layers, form, report)
    drawing = draw_lines(features, cell_number(form.value("join_m")), report)
    points = Points(drawing, features, report)
    points.place_all([part.strip() for part in form.value("sources").split(",") if part.strip()])
    sides = Sides(points, form.value("loops") == "joined")
    say_doubts(sides, report)
    drawing.finish()
    Branches(draft, sides, add_buses(draft, sides, on_map), form).add_all()
    # The values of an earlier export may be gone, so their answers are not listed.
    idle = (key for key in report.answers if key not in form.entries and key.count(".") < 2)
    idle = (key for key in idle if key not in _OTHER_ANSWERS and not key.startswith(_OPEN_KEYS))
    note(report.left_out, mark("Answers that fit no question: {names}."), idle)


def _enter(layer: Layer, form: Form, report: ImportReport) -> None:
    """Enter a layer in the account, and say how it was read."""
    account = report.account
    account.kind(layer.name).enter_table(len(layer), layer.held)

    def excuse(reason: str, name: str) -> None:
        account.declare_irrelevant({reason: re.sub(r"\s", "?", glob.escape(name))})

    if layer.name not in form.roles:
        if words_of(layer.name) & set(BACKGROUND.split()):
            excuse(mark("By its name, it is a background of the map."), layer.name)
        return
    for name in layer.columns:
        if name in form.notes(layer.name):
            excuse(mark("By the answers, it is only for people to read."), f"{layer.name}.{name}")
        elif BOOKKEEPING.fullmatch(fold(name)):
            excuse(mark("The GIS keeps it for itself."), f"{layer.name}.{name}")
        elif LABELS.fullmatch(fold(name)):
            excuse(mark("By its name, it is for people to read."), f"{layer.name}.{name}")
    pairs = (
        " ".join(
            filter(
                None, (name, "=", each.attribute or each.constant, each.unit and f"[{each.unit}]")
            )
        )
        for name, each in form.readings[layer.name].items()
    )
    text = tr(
        "{file}: {role} ({count}), with {names}.",
        file=layer.origin,
        role=tr(ROLES[form.roles[layer.name]].label),
        count=number(len(layer)),
        names=listing(pairs, 30),
    )
    report.read.append(text)
