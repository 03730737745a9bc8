"""Which reader a file or folder is for."""

from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

from core.errors import InputError
from core.formats import archive, layer_files
from core.formats.bdgd.geodatabase import CATALOGUE
from core.formats.cim.files import SUFFIXES as CIM_SUFFIXES
from core.formats.cim.files import holds_cim
from core.formats.cyme.text import is_cyme
from core.formats.tables import csv_folder
from core.formats.tables.vocabulary import table_named
from core.text import tr

#: A module, loaded on first use, and its `function(path, report) -> Tables`.
Reader = tuple[str, str]
BDGD, CIM = ("bdgd.read", "read_bdgd"), ("cim.read", "read_cim")
GIS = ("gis.read", "read_gis")
WORKBOOK, PANDAPOWER = ("tables.workbook", "read_workbook"), ("pandapower.read", "read_pandapower")
BY_ENDING = {
    ".reconfig": ("study_file", "read_study_tables"),
    ".xlsx": WORKBOOK,
    ".xlsm": WORKBOOK,
    ".m": ("matpower.read", "read_matpower"),
    ".json": PANDAPOWER,
    ".dss": ("opendss.read", "read_opendss"),
    ".xml": CIM,
    ".rdf": CIM,
    **dict.fromkeys(layer_files.SUFFIXES, GIS),
}
#: A folder with all of these is in SimBench's format.
SIMBENCH_FILES = ("Node.csv", "ExternalNet.csv")
OPEN_SUFFIXES = (*csv_folder.SUFFIXES, *BY_ENDING, ".zip", ".gdbtable")


def reader_for(path: Path) -> tuple[Reader, Path, str]:
    """With what it is to read, and the network's name."""
    suffix, folder = path.suffix.lower(), (path if path.is_dir() else path.parent).resolve()
    if (path.is_dir() or suffix.startswith(".gdb")) and (folder / CATALOGUE).is_file():
        return BDGD, folder, folder.stem
    in_simbench = path.is_dir() or path.name in SIMBENCH_FILES
    if in_simbench and all((folder / name).is_file() for name in SIMBENCH_FILES):
        return ("pandapower.read", "read_simbench"), folder, folder.name
    if path.is_dir() or suffix in csv_folder.SUFFIXES:
        if any(map(is_cyme, folder.iterdir() if path.is_dir() else [path])):
            return ("cyme.read", "read_cyme"), path, folder.name
        if path.is_dir() and not _has_tables(path) and holds_cim(path):
            return CIM, path, folder.name
        if path.is_dir() and _has_layers(path):
            return GIS, path, folder.name
        if not path.is_dir() and csv_folder.is_alone(path):
            return ("tables.csv_folder", "read_one_sheet"), path, path.stem
        return ("tables.csv_folder", "read_folder"), path, folder.name
    if suffix == ".zip":
        return _inside(path), path, path.stem.removesuffix(".gdb")
    if suffix == ".shp":
        return GIS, path, folder.name
    if suffix == ".json" and layer_files.is_layer_file(path):
        return GIS, path, path.stem
    if BY_ENDING.get(suffix) == WORKBOOK and _is_pandapower_book(path):
        return PANDAPOWER, path, path.stem
    if suffix not in BY_ENDING:
        raise InputError(
            tr(
                "{path}: this kind of file cannot be opened. Use CSV files, an .xlsx workbook, a "
                ".reconfig study, GIS layers (.gpkg, .shp or .geojson), or the files of BDGD, "
                "CIM, CYME, MATPOWER, OpenDSS or pandapower.",
                path=path,
            )
        )
    return BY_ENDING[suffix], path, path.stem


def _is_pandapower_book(path: Path) -> bool:
    """By the names of its sheets. What is wrong with a damaged one is for its reader to say."""
    with suppress(InputError, KeyError, ElementTree.ParseError), archive.opened(path) as zipped:
        archive.check_unpacked_size(path.name, zipped.infolist())
        sheets = ElementTree.fromstring(zipped.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        names = {sheet.get("name") for sheet in sheets}
        return "bus" in names and not names.isdisjoint(("ext_grid", "dtypes"))
    return False


def _has_tables(folder: Path) -> bool:
    files = (path for path in folder.iterdir() if path.suffix.lower() in csv_folder.SUFFIXES)
    return any(table_named(path.stem) for path in files)


def _has_layers(folder: Path) -> bool:
    """A map that lies beside a network's own tables is not the network."""
    files = list(folder.iterdir())
    tables = {table_named(f.stem) for f in files if f.suffix.lower() in csv_folder.SUFFIXES}
    is_saved = (folder / csv_folder.PENDING).exists() or "buses" in tables
    return not is_saved and any(map(layer_files.is_layer_file, files))


def _inside(path: Path) -> Reader:
    with archive.opened(path) as zipped:
        names = [part.filename.lower() for part in archive.members(zipped)]
    if any(name.endswith(CATALOGUE) for name in names):
        return BDGD
    if any(name.endswith(layer_files.SUFFIXES) for name in names):
        return GIS
    if any(name.endswith(CIM_SUFFIXES) for name in names):
        return CIM
    raise InputError(
        tr("{file} holds no geodatabase, GIS layers or CIM files. Unpack it first.", file=path.name)
    )
