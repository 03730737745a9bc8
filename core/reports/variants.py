"""The tables of a comparison of variants."""

from collections.abc import Iterable, Sequence

from core.reports.reliability import labelled
from core.reports.sheet import Heading, Sheet, Value
from core.text import joined, mark, number, tr
from core.variants.changes import Change, NewTie, Reconductor, RemoteSwitch, Variant
from core.variants.result import Alternative, Comparison

#: By field of `Figures`: its heading and its decimals.
FIGURES = {
    "mean_dark_kva": (mark("Dark load, average fault (kVA)"), 1),
    "mean_off_kva": (mark("Off until the repair, average fault (kVA)"), 1),
    "total_dark_kva": (mark("Dark load, all faults (kVA)"), 0),
    "worst_dark_kva": (mark("Dark load, worst fault (kVA)"), 0),
    "blocked_faults": (mark("Faults with dark load that has a path"), 0),
    "unplanned_faults": (mark("Faults with no plan"), 0),
    "saidi_h": (mark("SAIDI (h)"), 3),
    "saifi": (mark("SAIFI"), 3),
    "ens_kwh": (mark("ENS (kWh)"), 0),
    "loss_kw": (mark("Losses (kW)"), 1),
    "judged_min_pu": (mark("Lowest voltage (pu)"), 4),
}
_INDICES = ("saidi_h", "saifi", "ens_kwh")
#: The columns of the table that `--variants` reads, with the decimals of those that hold numbers.
_TYPED = dict.fromkeys(("variant", "change", "from_bus", "to_bus", "id", "at_bus", "conductor"))
_TYPED |= {"length_km": 4, "switch": None, "remote": None, "price": 2}


def figure_headings(result: Comparison) -> dict[str, Heading]:
    """Return those of the figures that some network has, by their field."""
    found, every = {}, (result.base, *result.variants)
    for key, (title, decimals) in FIGURES.items():
        values = [getattr(each.figures, key) for each in every]
        if any(values) if key == "unplanned_faults" else any(v is not None for v in values):
            label = labelled(tr(title), result) if key in _INDICES else tr(title)
            found[key] = Heading(label, decimals)
    return found


def price_text(price: float | None, is_assumed: bool) -> str:
    if price is None:
        return ""
    text = joined([tr("$"), number(price)], "\N{NO-BREAK SPACE}")
    return tr("{price} (assumed)", price=text) if is_assumed else text


def side_by_side(result: Comparison) -> Sheet:
    """A column for each network. A variant's figure has its difference from the base beside it."""
    base, rows = result.base.figures, []
    for key, heading in figure_headings(result).items():
        cells = [heading.label, heading.show(getattr(base, key))]
        for each in result.variants:
            change = _signed(heading, getattr(each.figures.less(base), key))
            shown = heading.show(getattr(each.figures, key))
            cells.append(f"{shown} ({change})" if change else shown)
        rows.append(cells)
    prices = (
        tr("Does not fit") if each.misfit else price_text(each.price, each.price_assumed)
        for each in result.variants
    )
    rows.append([tr("Price"), "", *prices])
    names = (Heading(each.name, 0) for each in (result.base, *result.variants))
    return Sheet(tr("Side by side"), [Heading(""), *names], rows)


def overview(result: Comparison) -> Sheet:
    """A row for each network, with the few figures that fit a narrow panel."""
    known = figure_headings(result)
    short = {
        "mean_dark_kva": Heading(tr("Dark (kVA)"), 1),
        "saidi_h": Heading(tr("SAIDI (h)"), 3),
        "loss_kw": Heading(tr("Losses (kW)"), 1),
    }
    keys = [key for key in short if key in known]
    rows = [
        (
            each.name,
            *(getattr(each.figures, key) for key in keys),
            tr("Does not fit") if each.misfit else _starred(each),
        )
        for each in (result.base, *result.variants)
    ]
    headings = [Heading(tr("Variant")), *map(short.__getitem__, keys), Heading(tr("Price ($)"), 0)]
    return Sheet(tr("Side by side"), headings, rows)


def _starred(each: Alternative) -> Value:
    if not each.works or each.price is None:
        return None
    return number(each.price) + "*" if each.price_assumed else each.price


def beside_base(result: Comparison, own: Alternative) -> Sheet:
    """Every figure of one variant, beside that of the network as it is."""
    base, changes = result.base.figures, own.figures.less(result.base.figures)
    rows = [
        (
            heading.label,
            *(heading.show(getattr(figures, key)) for figures in (base, own.figures)),
            _signed(heading, getattr(changes, key)),
        )
        for key, heading in figure_headings(result).items()
    ]
    titles = result.base.name, tr("Variant"), tr("Difference")
    return Sheet(own.name, [Heading(""), *(Heading(title, 0) for title in titles)], rows)


def _signed(heading: Heading, change: float | None) -> str:
    if change is None or not round(change, heading.decimals):
        return ""
    return ("+" if change > 0 else "−") + heading.show(abs(change))


def figures_sheet(result: Comparison, as_differences: bool = False) -> Sheet:
    """A row for each network, with numbers that a spreadsheet can work on."""
    headings, rows = figure_headings(result), list[Sequence[Value]]()
    for each in result.variants if as_differences else (result.base, *result.variants):
        figures = each.figures.less(result.base.figures) if as_differences else each.figures
        values = (getattr(figures, key) for key in headings)
        rows.append((each.name, *values, each.price, _yes(each.price_assumed)))
    prices = Heading(tr("Price ($)"), 0), Heading(tr("Price assumed"))
    title = tr("Differences") if as_differences else tr("Figures")
    return Sheet(title, [Heading(tr("Variant")), *headings.values(), *prices], rows)


def changes_sheet(variants: Iterable[Alternative]) -> Sheet:
    headings = [Heading(tr("Variant")), Heading(tr("Price ($)"), 0), Heading(tr("Price assumed"))]
    rows = [
        (each.name, work.price, _yes(work.price_assumed), work.sentence)
        for each in variants
        for work in each.works
    ]
    return Sheet(tr("Works"), [*headings, Heading(tr("Work##construction"))], rows)


def faults_sheet(variants: Iterable[Alternative], is_named: bool = True) -> Sheet:
    """One row for all the faults in a zone."""
    headings = [
        Heading(tr("Variant")),
        Heading(tr("Fault")),
        Heading(tr("Dark before (kVA)"), 0),
        Heading(tr("Dark after (kVA)"), 0),
        Heading(tr("Difference (kVA)"), 0),
        Heading(tr("Faults alike"), 0),
    ]
    rows = [
        (each.name, f.ids[0], f.before_kva, _or_no_plan(f.after_kva), f.change_kva, len(f.ids))
        for each in variants
        for f in each.faults
    ]
    first = 0 if is_named else 1
    return Sheet(tr("Faults that change"), headings[first:], [row[first:] for row in rows])


def _or_no_plan(kva: float | None) -> Value:
    return tr("No plan") if kva is None else kva


def _yes(flag: bool) -> str:
    return tr("yes") if flag else ""


def variants_sheet(variants: Iterable[Variant]) -> Sheet:
    """The table that `--variants` reads. Edits to the tables have no row in it."""
    rows = [
        [{"variant": variant.name, "change": change.kind, **cells}.get(key) for key in _TYPED]
        for variant in variants
        for change in variant.changes
        if (cells := _typed(change))
    ]
    return Sheet(tr("Variants"), [Heading(*each) for each in _TYPED.items()], rows)


def _typed(change: Change) -> dict[str, Value]:
    cells = {key: value for key, value in vars(change).items() if value != ""}
    if isinstance(change, NewTie):
        return cells | {"remote": "yes" if change.remote else "no"}
    if isinstance(change, Reconductor):
        return cells | {"id": "; ".join(change.branches) or None}
    return cells if isinstance(change, RemoteSwitch) else {}


def notes(
    result: Comparison, why_no_indices: str = "", about: Iterable[Alternative] | None = None
) -> list[str]:
    """Return the notes `about` some variants, or all, and then those on the whole comparison.

    `why_no_indices` takes the place of the result's own reason, which names flags.
    """
    found = []
    for each in result.variants if about is None else about:
        if each.misfit:
            text = tr(
                "'{name}' does not fit this network. {cause}", name=each.name, cause=each.misfit
            )
            found.append(text)
        found += [joined([each.name, note], ": ") for note in each.notes]
    if result.no_indices:
        found.append(
            tr("There is no SAIDI or SAIFI. {cause}", cause=why_no_indices or result.no_indices)
        )
    if any(each.price_assumed for each in result.variants):
        found.append(
            tr("An assumed price (*) rests on a typical figure or on an estimated length.")
        )
    return [*found, *result.base.notes]


def sheets(result: Comparison) -> list[Sheet]:
    """Return every table, for an export."""
    variants = (Variant(each.name, each.changes or ()) for each in result.variants)
    return [
        figures_sheet(result),
        figures_sheet(result, as_differences=True),
        changes_sheet(result.variants),
        faults_sheet(result.variants),
        variants_sheet(variants),
        Sheet(tr("Notes"), [Heading(tr("Notes"))], [(note,) for note in notes(result)]),
    ]
