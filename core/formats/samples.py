"""The networks that ship with the application, each described by its `about.toml`.

A folder of tables in sample_systems is one, if that file gives its `title`, `credit`, `licence`,
`caveats`, and `fault_buses` or `fault_branches`.
"""

import tomllib
from dataclasses import dataclass
from importlib import resources
from importlib.resources.abc import Traversable

from core.network.faults import Faults
from core.text import tr

ABOUT = "about.toml"


@dataclass(frozen=True)
class Sample:
    """A network that ships with the application. `faults` is a case that shows it well."""

    name: str
    title: str
    credit: str
    licence: str
    caveats: tuple[str, ...]
    faults: Faults
    folder: Traversable


def list_samples() -> list[Sample]:
    """Return every sample, in the order of their names."""
    folders = sorted(resources.files("sample_systems").iterdir(), key=lambda folder: folder.name)
    return [_describe(folder) for folder in folders if (folder / ABOUT).is_file()]


def find_sample(name: str) -> Sample | None:
    return next((sample for sample in list_samples() if sample.name == name.lower()), None)


def _describe(folder: Traversable) -> Sample:
    about = tomllib.loads((folder / ABOUT).read_text("utf-8"))
    return Sample(
        folder.name,
        tr(about["title"]),
        tr(about["credit"]),
        tr(about["licence"]),
        tuple(map(tr, about["caveats"])),
        Faults(tuple(about.get("fault_buses", ())), tuple(about.get("fault_branches", ()))),
        folder,
    )
