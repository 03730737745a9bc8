"""The layers of a file geodatabase, zipped or not, through GDAL.

Columns that are known to be irrelevant, such as names and addresses, are never read.
"""

import warnings
import weakref
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Set
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from core.errors import InputError
from core.formats import archive, limits
from core.formats.account import Account, Kind
from core.formats.bdgd import irrelevant
from core.formats.bdgd.layer import Layer, Row, as_texts
from core.formats.layer_files import LayerFiles
from core.formats.report import ImportReport
from core.text import mark, tr

if TYPE_CHECKING:
    from core.formats.bdgd.store import Store

CATALOGUE = "a00000001.gdbtable"
Box = tuple[float, float, float, float]
#: By column: the values that select a row. A row needs only one of its columns to match.
Selection = Mapping[str, Set[str]]
#: A layer of so few rows is read whole. Of a larger one the keys are searched first, in chunks.
FEW_ROWS, CHUNK_ROWS = 50_000, 2_000_000
#: Where the file is not zipped, a chunk is found at once, so a smaller one costs no time.
SMALL_CHUNK_ROWS = 100_000


class Geodatabase:
    """With a `store`, selected rows are found by its indexes. A `glance` checks no checksum."""

    def __init__(
        self, path: Path, account: Account, store: "Store | None" = None, glance: bool = False
    ) -> None:
        self.name, self.account, self._place = path.name, account, str(path.resolve())
        self._store = store
        self._places: dict[str, tuple[str, str | None]] = {}
        if not _is_geodatabase(path):
            self._files = LayerFiles(path, ImportReport())
            weakref.finalize(self, self._files.close)
            self._places = {each.name: (each.place, each.inner) for each in self._files.layers}
        elif not path.is_dir():
            with archive.opened(path) as zipped:
                parts = archive.members(zipped)
                is_small = sum(part.file_size for part in parts) < limits.MOST_UNPACKED_BYTES
                if is_small and not (store or glance):
                    archive.check_sound(path.name, zipped, parts)
            first = next(p.filename for p in parts if p.filename.lower().endswith(CATALOGUE))
            inner = first.rpartition("/")[0]
            zipped_place = f"/vsizip/{{{self._place}}}/{inner}"
            self._place = str(store.unpacked(path, inner)) if store else zipped_place
        if not self._places:
            with self._gdal() as gdal:
                self._places = {n: (self._place, n) for n, _ in gdal.list_layers(self._place)}
        self._layers = {n.upper().replace("_TAB", "_tab"): at for n, at in self._places.items()}
        self._abouts: dict[str, Mapping[str, Any]] = {}
        self._read: list[Layer] = []
        account.declare_irrelevant(irrelevant.REASONS)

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

    def _about(self, name: str) -> Mapping[str, Any]:
        if name not in self._layers:
            return {"features": 0}
        if name not in self._abouts:
            with self._gdal() as gdal:
                self._abouts[name] = gdal.read_info(*self._layers[name])
        return self._abouts[name]

    def named(self, layer: str) -> str:
        """Public files keep customers in tables with no shapes."""
        table = f"{layer}_tab"
        return table if self._about(table)["features"] or layer not in self._layers else layer

    def count(self, layer: str) -> int:
        return int(self._about(self.named(layer))["features"])

    def read(
        self, layer: str, columns: str, where: Selection | None = None, shapes: bool = False
    ) -> Layer:
        """Read a layer into the account, with all columns but those that are irrelevant.

        The named `columns` are read in any case. A `!` marks a layer or column that must be there.
        """
        name = self.named(layer.rstrip("!"))
        fields = [each.upper() for each in self._about(name).get("fields", ())]
        passed = {each for each in fields if irrelevant.is_column(name, each)}
        found = self.peek(layer, columns, where, shapes, more=set(fields) - passed)
        found.kind = self.account.kind(name)
        found.kind.is_read = True
        found.kind.enter_table(0, dict.fromkeys(passed, len(found)))
        self._read.append(found)
        return found

    def peek(
        self,
        layer: str,
        columns: str,
        where: Selection | None = None,
        shapes: bool = False,
        box: Box | None = None,
        more: Collection[str] = (),
    ) -> Layer:
        """Read only these `columns`, and `more`, and leave the account alone."""
        name, found, present = self._columns(layer, columns)
        if not (about := self._about(name))["features"]:
            return found
        wanted = {*columns.replace("!", "").split(), *more, *(where or ())}
        options: dict[str, Any] = {"max_features": limits.MOST_ROWS + 1}
        if box and about["geometry_type"]:
            options["bbox"] = box
        keys = {present[key]: values for key, values in (where or {}).items() if key in present}
        if where and (self._store or about["features"] > FEW_ROWS):
            options = {"fids": self._matching(name, keys)}
            limits.check_shape(found.name, len(options["fids"]))
        with self._gdal() as gdal:
            meta, _, found.shapes, cells = gdal.raw.read(
                *self._layers[name],
                columns=sorted(present[column] for column in wanted & present.keys()),
                read_geometry=shapes,
                force_2d=True,
                **options,
            )
        found.columns = dict(zip(map(str.upper, meta["fields"]), cells, strict=True))
        limits.check_shape(found.name, len(found))
        if options.keys() == {"max_features"} and cells and len(found) != about["features"]:
            raise self._damaged()
        if where:
            found.keep(_matches(len(found), dict(zip(meta["fields"], cells, strict=True)), keys))
        found.others = about["features"] - len(found)
        return found

    def chunks(self, layer: str, columns: str, shapes: bool = False) -> Iterator[Layer]:
        """As `peek`, for a layer of any size: its rows, some at a time."""
        name, found, present = self._columns(layer, columns)
        wanted = [present[each] for each in columns.replace("!", "").split() if each in present]
        for _, geometry, cells in self._scan(name, wanted, SMALL_CHUNK_ROWS, shapes):
            named = {column.upper(): each for column, each in cells.items()}
            yield Layer(found.name, found.kind, named, geometry)

    def _columns(self, layer: str, columns: str) -> tuple[str, Layer, dict[str, str]]:
        """Return the layer's name, a `Layer` to fill, and the file's spelling of each column."""
        name = self.named(bare := layer.rstrip("!"))
        found, about = Layer(f"{self.name}, {bare}", Kind(name)), self._about(name)
        if name not in self._layers and layer != bare:
            raise InputError(tr("{file}: the layer {name} is missing.", file=self.name, name=bare))
        if not about["features"]:
            return name, found, {}
        present = {field.upper(): field for field in about["fields"]}
        for column in (each[:-1] for each in columns.split() if each.endswith("!")):
            if column not in present:
                raise InputError(f"{found.name}: " + tr("{name} is missing.", name=column))
        return name, found, present

    def _scan(
        self, name: str, columns: list[str], rows: int, shapes: bool = False
    ) -> Iterator[tuple[np.ndarray, Any, dict[str, np.ndarray]]]:
        """Yield the ids, the shapes and the cells of so many rows at a time."""
        count = self._about(name)["features"]
        for first in range(0, count, rows):
            with self._gdal() as gdal:
                meta, ids, geometry, cells = gdal.raw.read(
                    *self._layers[name],
                    columns=columns,
                    read_geometry=shapes,
                    force_2d=True,
                    return_fids=True,
                    skip_features=first,
                    max_features=rows,
                )
            if len(ids) != min(rows, count - first):
                raise self._damaged()
            yield ids, geometry, dict(zip(meta["fields"], cells, strict=True))

    def _matching(self, name: str, keys: Selection) -> np.ndarray:
        """Return the ids of the selected rows. GDAL's own filter is slow with many values."""
        found = [np.zeros(0, np.int64)]
        if self._store:
            for key, values in keys.items():
                found.append(self._store.rows(name, key, values, partial(self._keys, name, key)))
        else:
            for ids, _, cells in self._scan(name, list(keys), CHUNK_ROWS):
                found.append(ids[_matches(len(ids), cells, keys)])
        return np.unique(np.concatenate(found))

    def _keys(self, name: str, key: str) -> Iterator[tuple[np.ndarray, list[str]]]:
        for ids, _, cells in self._scan(name, [key], SMALL_CHUNK_ROWS):
            yield ids, as_texts(cells[key])

    def equipment(self, layer: str, key: str, *units: Layer) -> Mapping[str, list[Row]]:
        """Return the rows of a table of equipment, by the id of the unit that each belongs to."""
        found = defaultdict(list)
        rows = self.read(layer, f"{key}!", {key: {unit.id for each in units for unit in each}})
        for row in rows:
            found[row.text(key)].append(row)
        reason = mark("They belong to no unit that was read.")
        self.account.drop(rows.kind.name, reason, rows.others)
        return found

    def close(self) -> None:
        """Complete the account: with the columns that nobody looked up, and the other layers."""
        for layer in self._read:
            layer.close(self.account)
        for name in self._layers.keys() - self.account.kinds.keys():
            if self._about(f"{name}_tab")["features"]:
                self.account.declare_irrelevant({irrelevant.TWIN: name})
            # Each count opens the file again, and the report shows none for an irrelevant layer.
            rows = 1 if name in irrelevant.LAYERS else self._about(name)["features"]
            self.account.kind(name).enter_table(rows, {})
        self.account.mark_elements()


def _is_geodatabase(path: Path) -> bool:
    """Otherwise it is a BDGD that was exported as a GeoPackage or as shapefiles."""
    if path.suffix.lower() != ".zip" or path.is_dir():
        return (path / CATALOGUE).is_file()
    with archive.opened(path) as zipped:
        return any(part.filename.lower().endswith(CATALOGUE) for part in archive.members(zipped))


def _matches(count: int, columns: Mapping[str, np.ndarray], keys: Selection) -> np.ndarray:
    found = np.zeros(count, bool)
    for key, values in keys.items():
        cells = columns[key].tolist()
        distinct = np.array(list(set(cells)), object)  # Far fewer than the rows.
        hits = set(distinct[[text in values for text in as_texts(distinct)]])
        found |= np.fromiter(map(hits.__contains__, cells), bool, count)
    return found
