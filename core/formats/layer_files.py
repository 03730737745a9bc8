"""The GeoPackages, shapefiles and GeoJSON files at a path, made ready for GDAL.

GDAL picks its driver by a file's content, and some drivers follow the paths and addresses that a
file names. So it is given only what has been seen to be one of the three formats.
"""

import json
import re
import shutil
import sqlite3
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from core.errors import InputError
from core.files import head_of
from core.formats import archive, limits
from core.formats.decode import read_text
from core.formats.report import ImportReport
from core.text import tr

SUFFIXES = (".gpkg", ".shp", ".geojson")
_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_UNPACKED = (*SUFFIXES, *_PARTS, ".json", ".csv")
_SHAPEFILE, _SQLITE = b"\0\0\x27\x0a", b"SQLite format 3\0"
_DBASE_VERSIONS = b"\x03\x04\x30\x31\x83\x8b\xf5"
_CRS_NAME = re.compile(r"(?i)(?:urn:ogc:def:crs:)?(EPSG|ESRI|OGC):(?:[\d.]*:)?(\w+)")


class Stored(NamedTuple):
    """A layer. `place` and `inner` are what GDAL opens, and `file` is what the user knows."""

    name: str
    file: Path
    place: str
    inner: str | None = None
    #: Takes the place of the coordinate system that GDAL finds. It is empty if there is none.
    crs: str | None = None


@contextmanager
def gdal(name: str) -> Iterator[Any]:
    """Yield pyogrio, and turn its errors into one about the file with this name."""
    try:
        import pyogrio.errors
        import pyogrio.raw
    except ImportError:
        text = tr("GIS layers need {name}: pip install {name}", name="pyogrio")
        raise InputError(text) from None
    errors = pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError
    try:
        with warnings.catch_warnings(action="ignore"):
            yield pyogrio
    except (*errors, ValueError, RuntimeError, MemoryError):
        raise damaged(name) from None


def damaged(name: str) -> InputError:
    return InputError(tr("{file} is damaged, or is not what its name says.", file=name))


def is_layer_file(file: Path) -> bool:
    if file.name.startswith((".", "~")) or not file.is_file():
        return False
    if file.suffix.lower() != ".json":
        return file.suffix.lower() in SUFFIXES
    head = head_of(file, 4096).replace(b"\0", b"")
    return bool(re.search(rb'"Feature(Collection)?"', head)) and b"pandapowerNet" not in head


def is_order_map(file: Path) -> bool:
    """Return whether a file is the map of an order, as `--export` writes it."""
    if file.suffix.lower() != ".gpkg":
        return bool(
            re.match(rb'\{"type": "FeatureCollection", "name": ".*?", "order"', head_of(file, 4096))
        )
    with suppress(sqlite3.Error), _database(file) as base:
        return "order" in (row[1] for row in base.execute("PRAGMA table_info(branch)"))
    return False


def _database(file: Path) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(f"{file.absolute().as_uri()}?immutable=1", uri=True))


def files_at(path: Path) -> list[Path]:
    """Return the files that are read for a path. A shapefile brings the others of its folder."""
    if path.is_dir():
        return sorted(f for f in path.iterdir() if is_layer_file(f) or _is_part(f))
    if path.suffix.lower() == ".shp":
        return sorted(filter(_is_part, path.parent.iterdir()))
    return [path]


def _is_part(file: Path) -> bool:
    return file.suffix.lower() in _PARTS and file.is_file() and not file.name.startswith(".")


class LayerFiles:
    """Call `close`, or use it in `closing`, to remove the copies that it has made."""

    def __init__(self, path: Path, report: ImportReport) -> None:
        self._scratch, self._report = tempfile.TemporaryDirectory(prefix="reconfig-"), report
        self.layers: list[Stored] = []
        #: The members of a GeoJSON file that our own writer adds, with the file's features.
        self.own_map: dict[str, Any] = {}
        try:
            is_zip = path.suffix.lower() == ".zip" and not path.is_dir()
            folders = self._unpack(path) if is_zip else [path]
            beside = (each if each.is_dir() else each.parent for each in folders)
            #: The CSV files in the same folders.
            self.tables = sorted(f for each in beside for f in each.glob("[!.~]*.[cC][sS][vV]"))
            for folder in folders:
                self._add(files_at(folder))
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._scratch.cleanup()

    def _new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self._scratch.name))

    def _unpack(self, path: Path) -> list[Path]:
        folder = self._new_folder()
        with archive.opened(path) as zipped:
            parts = [p for p in archive.members(zipped) if p.filename.lower().endswith(_UNPACKED)]
            archive.check_unpacked_size(path.name, parts)
            return sorted({Path(zipped.extract(part, folder)).parent for part in parts})

    def _add(self, files: list[Path]) -> None:
        shapefiles: dict[str, dict[str, Path]] = defaultdict(dict)
        for file in files:
            if file.suffix.lower() in _PARTS:
                shapefiles[file.stem.lower()][file.suffix.lower()] = file
            elif file.suffix.lower() == ".gpkg":
                self._add_geopackage(file)
            else:
                self._add_geojson(file)
        for parts in shapefiles.values():
            self._add_shapefile(parts)

    def _enter(self, layer: Stored) -> None:
        """Layers of the same name in two files are told apart by their file, or by a number."""
        taken, name = {each.name for each in self.layers}, layer.name
        if name in taken and layer.inner:
            name = f"{layer.file.stem} {name}"
        while name in taken:
            name = f"{name} {len(taken) + 1}"
        self.layers.append(layer._replace(name=name))

    def _plain(self, parts: dict[str, Path]) -> dict[str, Path]:
        """Copy files whose path pyogrio would take for an address, or whose case differs."""
        names = [str(part.absolute()) for part in parts.values()]
        is_alike = len({part.stem for part in parts.values()}) == 1
        if is_alike and not any(re.search(r"[!;?]|^/vsi", name) for name in names):
            return {suffix: part.absolute() for suffix, part in parts.items()}
        folder = self._new_folder()
        return {s: shutil.copyfile(part, folder / f"layer{s}") for s, part in parts.items()}

    def _add_shapefile(self, parts: dict[str, Path]) -> None:
        """A `.dbf` file alone is a table."""
        suffix = ".dbf" if parts.keys().isdisjoint((".shp", ".shx")) else ".shp"
        if not (file := parts.get(suffix) or parts.get(".shx")):
            return
        for needed in (".shp", ".shx", ".dbf") if suffix == ".shp" else ():
            if needed not in parts:
                text = tr(
                    "{file} cannot be read without {other} beside it.",
                    file=file.name,
                    other=file.stem + needed,
                )
                raise InputError(text)
        table = head_of(parts[".dbf"], 32)
        if len(table) < 32 or table[0] not in _DBASE_VERSIONS or 0 not in table[:14]:
            raise damaged(parts[".dbf"].name)
        if suffix == ".shp" and head_of(file, 4) != _SHAPEFILE:
            raise damaged(file.name)
        self._enter(Stored(file.stem, file, str(self._plain(parts)[suffix])))

    def _add_geopackage(self, file: Path) -> None:
        head = head_of(file, 72) if file.is_file() else b""
        if not head.startswith(_SQLITE) or head[68:70] != b"GP":
            raise damaged(file.name)
        parts = {".gpkg": file, ".gpkg-wal": file.with_name(file.name + "-wal")}
        place = self._plain({s: part for s, part in parts.items() if part.is_file()})[".gpkg"]
        try:
            with _database(place) as base:
                query = "SELECT sql FROM sqlite_master WHERE type = 'table' AND NOT rootpage"
                virtual = [str(sql) for (sql,) in base.execute(query)]
        except sqlite3.Error:
            raise damaged(file.name) from None
        # A virtual table that is no spatial index may stand for another file.
        index = r'(?i)CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree\s*\([\w\s,"]+\)'
        if not all(re.fullmatch(index, sql) for sql in virtual):
            text = tr("{file} has a virtual table, which is not opened.", file=file.name)
            raise InputError(text)
        with gdal(file.name) as pyogrio:
            names = [name for name, _ in pyogrio.list_layers(str(place))]
        for name in names:
            self._enter(Stored(name, file, str(place), name))

    def _add_geojson(self, file: Path) -> None:
        """GDAL gets the features alone, in one file for each value of their property `layer`."""
        text = read_text(file, self._report)
        limits.check_nesting(file.name, text)
        try:
            whole = json.loads(text)
            features = [whole] if whole["type"] == "Feature" else whole["features"]
            limits.check_shape(file.name, len(features))
            if "reconfig" in whole or "order" in whole:
                self.own_map = whole
            groups = defaultdict(list)
            for feature in features:
                cells = dict(feature.get("properties") or {})
                if "id" in feature and "id" not in map(str.lower, cells):
                    cells["id"] = feature["id"]
                name = cells.pop("layer") if isinstance(cells.get("layer"), str) else file.stem
                shape = _bare(feature.get("geometry"))
                groups[name].append({"type": "Feature", "geometry": shape, "properties": cells})
            crs = _named_crs(whole["crs"]) if "crs" in whole else "OGC:CRS84"
        except (ValueError, KeyError, TypeError, AttributeError):
            raise damaged(file.name) from None
        limits.check_shape(file.name, 1, len(groups))
        for name, own in groups.items():
            copy = self._new_folder() / "layer.geojson"
            copy.write_text(
                json.dumps({"type": "FeatureCollection", "features": own}), encoding="utf-8"
            )
            self._enter(Stored(name, file, f"GeoJSON:{copy}", crs=crs))


def _bare(shape: dict[str, Any] | None) -> dict[str, Any] | None:
    """Return a geometry without its other members, since `crs` may be a link."""
    if shape and "geometries" in shape:
        return {"type": shape["type"], "geometries": list(map(_bare, shape["geometries"]))}
    return {"type": shape["type"], "coordinates": shape.get("coordinates")} if shape else None


def _named_crs(member: dict[str, Any] | None) -> str:
    found = _CRS_NAME.fullmatch(str(((member or {}).get("properties") or {}).get("name")))
    return f"{found[1]}:{found[2]}" if found else ""
