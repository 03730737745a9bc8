"""The layers of a file geodatabase, zipped or not, through GDAL. Only named columns are read."""

import math
import struct
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import InputError, is_unknown
from core.formats import archive, limits
from core.network.model import Floats
from core.network.schema import cell_text
from core.network.table_reader import LARGEST_NUMBER
from core.text import tr

CATALOGUE = "a00000001.gdbtable"
Place = tuple[float, float]
Box = tuple[float, float, float, float]
#: By WKB type: where its first point begins.
_FIRST_POINT = {1: 5, 2: 9, 4: 14, 5: 18}


@dataclass(frozen=True)
class Layer:
    name: str
    columns: Mapping[str, np.ndarray]
    shapes: Any = None

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, at) for at in range(len(self)))

    def series(self, prefix: str, count: int) -> Floats:
        """By row: the columns `PREFIX_01` and so on. An empty cell is 0."""
        found = np.zeros((len(self), count))
        for at, name in enumerate(numbered(prefix, count).split()):
            cells = self.columns.get(name, found[:, at])
            is_text = cells.dtype == object
            found[:, at] = [row.number(name, 0) for row in self] if is_text else cells
        for at in np.flatnonzero((abs(found) >= LARGEST_NUMBER).any(axis=1))[:1].tolist():
            raise Row(self, at).error(tr("{name} is out of range.", name=prefix))
        return np.nan_to_num(found)


@dataclass(frozen=True)
class Row:
    layer: Layer
    at: int

    @property
    def id(self) -> str:
        return self.text("COD_ID") or self.text("PAC") or str(self.at + 1)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.layer.name} '{self.id[:60]}': {cause}")

    def text(self, name: str) -> str:
        cell = self.layer.columns[name][self.at] if name in self.layer.columns else None
        cell = cell.item() if isinstance(cell, np.generic) else cell
        return "" if cell != cell else cell_text(cell)

    def needed(self, name: str) -> str:
        if not (text := self.text(name)):
            raise self.error(tr("{name} is missing.", name=name))
        return text

    def number(self, name: str, default: float | None = None) -> float:
        if default is not None and not self.text(name):
            return default
        with suppress(ValueError):
            if abs(value := float(self.needed(name).replace(",", "."))) < LARGEST_NUMBER:
                return value
        raise self.error(tr("{name} is out of range.", name=name))

    def coded(self, name: str, table: Mapping[str, float]) -> float:
        if (code := self.text(name)) not in table:
            raise self.error(is_unknown(name, code))
        return table[code]

    @property
    def ends(self) -> tuple[Place, Place] | None:
        """The first and the last point of its shape."""
        shape = None if self.layer.shapes is None else self.layer.shapes[self.at]
        start = _FIRST_POINT.get(shape[1], math.inf) if shape else math.inf
        if not shape or len(shape) < start + 16:
            return None
        first, last = (struct.unpack_from("<2d", shape, int(at)) for at in (start, -16))
        return (first, last) if math.isfinite(sum(first + last)) else None


def numbered(prefix: str, count: int = 12) -> str:
    return " ".join(f"{prefix}_{at:02d}" for at in range(1, count + 1))


class Geodatabase:
    def __init__(self, path: Path) -> None:
        self.name, self._place = path.name, str(path.resolve())
        if not path.is_dir():
            with archive.opened(path) as zipped:
                parts = archive.members(zipped)
                if sum(part.file_size for part in parts) < limits.MOST_UNPACKED_BYTES:
                    archive.check_sound(path.name, zipped, parts)
            inner = next(p.filename for p in parts if p.filename.lower().endswith(CATALOGUE))
            self._place = f"/vsizip/{{{self._place}}}/{inner.rpartition('/')[0]}"
        with self._gdal() as gdal:
            self._layers = {name.upper(): name for name, _ in gdal.list_layers(self._place)}

    @contextmanager
    def _gdal(self) -> Iterator[Any]:
        try:
            import pyogrio.errors
            import pyogrio.raw
        except ImportError:
            raise InputError(tr("Reading a BDGD needs pyogrio: pip install pyogrio")) from None
        errors = pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError
        try:
            with warnings.catch_warnings(action="ignore"):
                yield pyogrio
        except (*errors, ValueError, RuntimeError, MemoryError):
            raise self._damaged() from None

    def _damaged(self) -> InputError:
        return InputError(tr("{file}: the geodatabase is damaged or incomplete.", file=self.name))

    def _named(self, layer: str) -> str | None:
        """Public files keep customers in tables with no shapes."""
        return self._layers.get(f"{layer}_TAB") or self._layers.get(layer)

    def count(self, layer: str) -> int:
        if not (name := self._named(layer)):
            return 0
        with self._gdal() as gdal:
            return int(gdal.read_info(self._place, layer=name)["features"])

    def read(
        self,
        layer: str,
        columns: str,
        where: Mapping[str, Collection[str]] | None = None,
        shapes: bool = False,
        box: Box | None = None,
    ) -> Layer:
        """A `!` marks a layer or a column that must be there. `where` is one column's values."""
        label = f"{self.name}, {(bare := layer.rstrip('!'))}"
        if not (name := self._named(bare)):
            if layer != bare:
                raise InputError(
                    tr("{file}: the layer {name} is missing.", file=self.name, name=bare)
                )
            return Layer(label, {})
        with self._gdal() as gdal:
            about = gdal.read_info(self._place, layer=name)
            present = {field.upper(): field for field in about["fields"]}
            wanted = [*columns.split(), *(f"{key}!" for key in where or ())]
            for column in (c[:-1] for c in wanted if c.endswith("!") and about["features"]):
                if column not in present:
                    raise InputError(f"{label}: " + tr("{name} is missing.", name=column))
            if not about["features"] or not all((where or {}).values()):
                return Layer(label, {})
            fields = {present[c] for column in wanted if (c := column.rstrip("!")) in present}
            meta, _, geometry, cells = gdal.raw.read(
                self._place,
                layer=name,
                columns=sorted(fields),
                read_geometry=shapes,
                force_2d=True,
                where=" AND ".join(_among(*each) for each in where.items()) if where else None,
                bbox=box if about["geometry_type"] else None,
                max_features=limits.MOST_ROWS + 1,
            )
        found = Layer(
            label, dict(zip(map(str.upper, meta["fields"]), cells, strict=True)), geometry
        )
        limits.check_shape(label, len(found))
        if not (where or box) and len(found) != about["features"]:
            raise self._damaged()
        return found


def _among(column: str, values: Collection[str]) -> str:
    quoted = (value.replace("'", "''") for value in sorted(values))
    return f"{column} IN (" + ",".join(f"'{value}'" for value in quoted) + ")"
