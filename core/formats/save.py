"""Write a network as CSV files, a workbook, pandapower JSON, an OpenDSS script or GeoJSON.

Each save is all or nothing.
"""

from pathlib import Path

from core.errors import InputError
from core.files import write_atomic
from core.formats.report import ImportReport
from core.formats.study_file import SUFFIX, StudyFile, write_study
from core.formats.tables.csv_folder import write_folder
from core.formats.tables.profiles import as_cells
from core.network.build import build_network, to_tables
from core.network.model import Network
from core.network.schema import REQUIRED_TABLES, SCHEMA, Table, Tables
from core.reports.geojson import network_geojson
from core.text import tr

#: A name with one of these endings is surely meant as a file, not as a folder.
NOT_WRITTEN = (".csv", ".tsv", ".txt", ".xls", ".xlsm", ".ods", ".m", ".mat", ".zip", ".pdf")


def save_network(network: Network, path: str | Path) -> None:
    """The path's ending picks the format, and any other makes a folder."""
    save_tables(to_tables(network), path, ImportReport(**network.import_report))


def save_tables(tables: Tables, path: str | Path, report: ImportReport | None = None) -> None:
    """As `save_network`. Only .json, .geojson and .dss need the tables to be sound."""
    target = Path(path)
    suffix = "" if target.is_dir() else target.suffix.lower()
    kept = {
        name: _padded(table)
        for name, table in tables.items()
        if len(table) or name in REQUIRED_TABLES
    }
    if suffix == ".xlsx":
        from core.formats.tables.workbook import workbook_bytes

        write_atomic(target, workbook_bytes(_in_cells(kept)))
    elif suffix == SUFFIX:
        write_study(target, StudyFile(target.stem, kept, report=report or ImportReport()))
    elif suffix == ".json":
        from core.formats.pandapower.write import pandapower_bytes

        write_atomic(target, pandapower_bytes(build_network(target.stem, kept)))
    elif suffix == ".dss":
        from core.formats.opendss.write.circuit import opendss_bytes

        write_atomic(target, opendss_bytes(build_network(target.stem, kept)))
    elif suffix == ".geojson":
        write_atomic(target, network_geojson(build_network(target.stem, kept)))
    elif suffix in NOT_WRITTEN or target.is_file() or not str(path):
        raise InputError(
            tr("'{path}' must be a folder, or end in .xlsx, .json, .dss or .geojson.", path=path)
        )
    else:
        write_folder(target, _in_cells(kept))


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
