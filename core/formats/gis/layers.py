"""A layer's features as GDAL reads them, before anything is known of their meaning."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from core.formats import limits
from core.formats.decode import code_page, read_text
from core.formats.layer_files import Stored, damaged, gdal
from core.formats.report import ImportReport
from core.formats.tables.csv_folder import split_text
from core.formats.tables.layout import filled_rows, refuse_overflow
from core.network.schema import Cell, cell_text
from core.text import tr

#: By the number of a geometry's dimensions.
POINTS, LINES, AREAS = SHAPES = ("points", "lines", "areas")
TABLE = "table"
#: An outline keeps so many of an attribute's values, and more of a table's.
MOST_VALUES = 1000
#: What GDAL writes in a shapefile that it takes for Latin-1, whatever its code page is.
_NO_CODE_PAGE = (0, 0x57)


@dataclass(frozen=True)
class Outline:
    """What the questions about a layer are made from. It is small enough to keep."""

    name: str
    shape: str
    count: int
    crs: str
    #: West, south, east and north, in the layer's own coordinates.
    bounds: tuple[float, ...]
    #: For each attribute that holds data: its values, the commonest first. Blank is one of them.
    values: dict[str, tuple[str, ...]]
    #: The attributes whose cells are text, though they may spell numbers.
    typed: frozenset[str]
    #: Whether two lines run between the same two places, as circuits on the same poles do.
    has_twins: bool
    #: All of its attributes, with or without data.
    attributes: tuple[str, ...]


@dataclass(eq=False)
class Layer:
    name: str
    file: str
    columns: dict[str, list[Cell]]
    #: Each feature's number in the file.
    numbers: np.ndarray
    shape: str = TABLE
    #: Shapely geometries, with None for one that is missing or empty.
    shapes: Any = None
    crs: str = ""
    #: The attributes that hold data and are neither used nor known to be irrelevant.
    unread: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def origin(self) -> str:
        return self.file if Path(self.file).stem == self.name else f"{self.file}, {self.name}"

    def place(self, row: int) -> str:
        return tr("{file}, row {row}", file=self.origin, row=self.numbers[row])

    def take(self, rows: np.ndarray) -> "Layer":
        listed = rows.tolist()
        columns = {name: [cells[row] for row in listed] for name, cells in self.columns.items()}
        shapes = None if self.shapes is None else self.shapes[rows]
        return replace(self, columns=columns, numbers=self.numbers[rows], shapes=shapes)

    def texts(self, attribute: str) -> list[str]:
        cells = self.columns[attribute]
        return list(map({cell: cell_text(cell) for cell in set(cells)}.__getitem__, cells))

    @cached_property
    def held(self) -> dict[str, int]:
        """For each attribute, the number of features in which it holds data."""
        return {name: len(cells) - cells.count(None) for name, cells in self.columns.items()}

    def outline(self) -> Outline:
        filled = {name: cells for name, cells in self.columns.items() if self.held[name]}
        most = MOST_VALUES * (20 if self.shape == TABLE else 1)
        common = {name: Counter(cells).most_common(most) for name, cells in filled.items()}
        values = {name: tuple(cell_text(c) for c, _ in each) for name, each in common.items()}
        typed = (name for name, each in common.items() if any(type(c) is str for c, _ in each))
        bounds = () if self.shape == TABLE else tuple(shapely.total_bounds(self.shapes).tolist())
        twins = self.shape == LINES and self._has_twins()
        about = self.name, self.shape, len(self), self.crs, bounds
        return Outline(*about, values, frozenset(typed), twins, tuple(sorted(self.columns)))

    def _has_twins(self) -> bool:
        """A feature that is merely repeated, with all its attributes, has no twin."""
        keys = np.c_[shapely.bounds(self.shapes), shapely.length(self.shapes)]
        rows = np.flatnonzero(keys[:, 4] > 0)
        _, group, sizes = np.unique(keys[rows, :4], axis=0, return_inverse=True, return_counts=True)
        seen: dict[bytes, list[Cell]] = {}
        for row in rows[sizes[group] > 1].tolist():
            cells = [each[row] for each in self.columns.values()]
            if seen.setdefault(shapely.normalize(self.shapes[row]).wkb, cells) != cells:
                return True
        return False


def read_layer(stored: Stored, report: ImportReport) -> Layer:
    """Its `shape` is that of its geometry with the most dimensions."""
    name, page = stored.file.name, _code_page(stored, report)
    with gdal(name) as pyogrio:
        meta, ids, wkb, arrays = pyogrio.raw.read(
            stored.place,
            layer=stored.inner,
            encoding="ISO-8859-1" if page else None,
            force_2d=True,
            return_fids=True,
            datetime_as_string=True,
            max_features=limits.MOST_ROWS + 1,
        )
    limits.check_shape(name, len(ids), len(arrays))
    _check_whole(stored)
    names = _cells(meta["fields"], page)
    columns = {str(key): _cells(array, page) for key, array in zip(names, arrays, strict=True)}
    layer = Layer(stored.name, name, columns, ids if stored.inner else ids + 1)
    if wkb is None:
        return layer
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(wkb, on_invalid="ignore")
    places, owners = shapely.get_coordinates(shapes, return_index=True)
    shapes[owners[~(abs(places) < 1e12).all(axis=1)]] = None
    shapes[shapely.is_empty(shapes)] = None
    layer.shapes, layer.crs = shapes, (meta["crs"] or "") if stored.crs is None else stored.crs
    if (dimensions := shapely.get_dimensions(shapes).max(initial=-1)) >= 0:
        layer.shape = SHAPES[dimensions]
    return layer


def read_table(file: Path, report: ImportReport) -> Layer:
    """A CSV file of conductors. Its header is the first row with three cells or more."""
    _, split = split_text(file.name, read_text(file, report), len)
    rows = filled_rows(file.name, split) or [(1, [])]
    first = next((at for at, (_, cells) in enumerate(rows) if len(cells) > 2), 0)
    (_, headers), *body = rows[first:]
    refuse_overflow(file.name, len(headers), body)
    columns: dict[str, list[Cell]] = {
        cell_text(header): [(cells[at] or None) if at < len(cells) else None for _, cells in body]
        for at, header in enumerate(headers)
    }
    return Layer(file.stem, file.name, columns, np.array([number for number, _ in body], int))


def _cells(array: np.ndarray, page: str) -> list[Cell]:
    if array.dtype == np.float32:  # So that 13.8 does not become 13.800000190734863.
        array = array.astype(str).astype(float)
    if array.dtype.kind == "f" or (array.dtype.kind in "iu" and (abs(array) < 2**53).all()):
        return [None if math.isnan(cell) else cell for cell in array.astype(float).tolist()]
    texts = ("" if cell is None else str(cell) for cell in array.tolist())
    if page:
        texts = (t if t.isascii() else t.encode("latin-1").decode(page, "replace") for t in texts)
    return [text.strip() or None for text in texts]


def _table_file(stored: Stored) -> Path | None:
    if stored.file.suffix.lower() not in (".shp", ".dbf"):
        return None
    return _beside(stored.file, ".dbf")


def _beside(file: Path, suffix: str) -> Path | None:
    wanted = file.stem.lower() + suffix
    return next((each for each in file.parent.iterdir() if each.name.lower() == wanted), None)


def _check_whole(stored: Stored) -> None:
    """GDAL reads a shapefile that was cut short as if its last features had no geometry."""
    if stored.file.suffix.lower() == ".shp":
        with stored.file.open("rb") as stream:
            if 2 * int.from_bytes(stream.read(28)[24:]) > stored.file.stat().st_size:
                raise damaged(stored.file.name)


def _code_page(stored: Stored, report: ImportReport) -> str:
    """Return the code page of a shapefile's text, or nothing where GDAL can tell it."""
    if not (table := _table_file(stored)):
        return ""
    content = limits.read_bytes(table)
    rows, start, width = (int.from_bytes(content[a:b], "little") for a, b in _DBASE_SIZES)
    if start + rows * width > len(content):
        raise damaged(table.name)
    names = (content[at : at + 11].partition(b"\0")[0] for at in range(32, start - 31, 32))
    text = b" ".join([*names, content[start:]])
    if text.isascii():
        return ""
    # A cell that is full may end in the middle of a letter.
    if 20 * text.decode(errors="replace").count("\ufffd") < len(re.findall(_UTF8_PAIR, text)):
        return "utf-8"
    label = _beside(table, ".cpg")
    is_named = b"UTF" not in label.read_bytes().upper() if label else False
    if is_named or content[29] not in _NO_CODE_PAGE:
        return ""
    return code_page(table.name, text, report)


#: Where a dBASE header has the number of rows, the start of the first, and their width.
_DBASE_SIZES = ((4, 8), (8, 10), (10, 12))
_UTF8_PAIR = rb"[\xc2-\xf4][\x80-\xbf]"
