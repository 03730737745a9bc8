"""Write a network as CSV files, a workbook, pandapower JSON, an OpenDSS script or a map.

Each save is all or nothing.
"""

from dataclasses import replace
from pathlib import Path

from core.errors import InputError
from core.files import write_atomic
from core.formats.held_study import held_study
from core.formats.replacing import is_study, refuse_existing, refuse_input
from core.formats.report import ImportReport
from core.formats.study_file import SUFFIX, StudyFile, is_drill, read_study
from core.formats.tables.csv_folder import write_folder
from core.formats.tables.profiles import as_cells
from core.network.build import build_network, to_tables
from core.network.model import Network
from core.network.schema import REQUIRED_TABLES, SCHEMA, Table, Tables
from core.operations.present import STUDY
from core.operations.shared import is_in_use
from core.reports.geojson import network_geojson
from core.reports.geopackage import network_geopackage
from core.text import tr

#: A name with one of these endings is surely meant as a file, not as a folder.
NOT_WRITTEN = (
    ".csv",
    ".tsv",
    ".txt",
    ".xls",
    ".xlsm",
    ".ods",
    ".m",
    ".mat",
    ".zip",
    ".pdf",
    ".shp",
)


def save_network(network: Network, path: str | Path, overwrite: bool = False) -> None:
    """The path's ending picks the format, and any other makes a folder.

    A study file keeps what the network's own study file held beside it.
    """
    refuse_input(path, network.inputs)
    study = study_of(network)
    if not keeps_present_state(network, path):
        study = replace(study, studies={k: v for k, v in study.studies.items() if k != STUDY})
    save_tables(study.tables, path, overwrite, study)


def study_of(network: Network) -> StudyFile:
    """Return a network's tables, with all that its own study file held beside them."""
    report, tables = ImportReport(**network.import_report), to_tables(network)
    return StudyFile(
        network.name, tables, studies=network.studies, report=report, **network.drawing
    )


def keeps_present_state(network: Network, path: str | Path) -> bool:
    """Only a study file has one. It is told from the normal state, so that must be as it was."""
    is_as_read = network.open_as_read == tuple(network.devices.ids(~network.devices.closed))
    return is_as_read and Path(path).suffix.lower() == SUFFIX and not Path(path).is_dir()


def check_destination(path: str | Path, overwrite: bool) -> None:
    """Raise `InputError` unless a network may be saved there."""
    if is_study(path):
        _refuse_study_in_use(Path(path))
    if not overwrite:
        refuse_existing(path)


def _refuse_study_in_use(path: Path) -> None:
    try:
        studies = read_study(path).studies
        in_use = not is_drill(studies) and is_in_use(studies.get(STUDY, {}))
    except InputError as error:
        text = tr("{path} is not replaced, since it may hold tags. {cause}", path=path, cause=error)
        raise InputError(text) from None
    if in_use:
        text = tr(
            "{path} has an open incident, tags or permits, so it is not replaced. Choose another "
            "name.",
            path=path,
        )
        raise InputError(text)


def save_tables(
    tables: Tables, path: str | Path, overwrite: bool = False, beside: StudyFile | None = None
) -> None:
    """As `save_network`. Only .json, .gpkg, .geojson and .dss need the tables to be sound."""
    target = Path(path)
    suffix = "" if target.is_dir() else target.suffix.lower()
    kept = kept_tables(tables)
    if suffix == SUFFIX:
        with held_study(target) as held:
            check_destination(path, overwrite)
            held.write(replace(beside or StudyFile("", {}), name=target.stem, tables=kept))
        return
    check_destination(path, overwrite)
    if suffix == ".xlsx":
        from core.formats.tables.workbook import workbook_bytes

        write_atomic(target, workbook_bytes(_in_cells(kept)))
    elif suffix == ".json":
        from core.formats.pandapower.write import pandapower_bytes

        write_atomic(target, pandapower_bytes(build_network(target.stem, kept)))
    elif suffix == ".dss":
        from core.formats.opendss.write.circuit import opendss_bytes

        write_atomic(target, opendss_bytes(build_network(target.stem, kept)))
    elif suffix == ".geojson":
        write_atomic(target, network_geojson(build_network(target.stem, kept)))
    elif suffix == ".gpkg":
        write_atomic(target, network_geopackage(build_network(target.stem, kept)))
    elif suffix in NOT_WRITTEN or target.is_file() or not str(path):
        raise InputError(
            tr(
                "'{path}' must be a folder, or end in .xlsx, .json, .dss, .gpkg or .geojson.",
                path=path,
            )
        )
    else:
        write_folder(target, _in_cells(kept))


def kept_tables(tables: Tables) -> Tables:
    """Return those that a file holds, each with a cell in every row of every column."""
    wanted = (name for name, table in tables.items() if len(table) or name in REQUIRED_TABLES)
    return {name: _padded(tables[name]) for name in wanted}


def save_template(path: str | Path) -> None:
    """A blank workbook with every sheet and column."""
    from core.formats.tables.workbook import workbook_bytes

    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(tr("{path}: the name must end in .xlsx.", path=path))
    blank = {name: Table({c.name: [] for c in columns}) for name, columns in SCHEMA.items()}
    write_atomic(path, workbook_bytes(blank, hints=True))


def _in_cells(tables: Tables) -> Tables:
    return {name: as_cells(t.profiles) if t.profiles else t for name, t in tables.items()}


def _padded(table: Table) -> Table:
    return Table({key: table.cells(key) for key in table.columns}, profiles=table.profiles)
