"""What every result can do, whichever study made it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from os import PathLike
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from core.api.destinations import EXPORTS, check_destinations
from core.api.display import Card, as_frames
from core.api.keyword import Keyword, wrong_type
from core.api.keywords import EXPORT_TABLES, LANGUAGE, OVERWRITE
from core.api.picture import diagram_of
from core.api.results.tidy import Layout, tidy
from core.errors import InputError, must_be
from core.files import written_together
from core.formats.save import save_network
from core.network.diagram import Diagram, Place
from core.network.model import Network
from core.network.public import PlainTable
from core.operations.present import has_present_state
from core.reports.issued_order import form_of
from core.reports.present import normal_state_text
from core.reports.sheet import Heading, Sheet
from core.reports.spreadsheet import sheets_bytes
from core.switching.form.template import Template
from core.text import Language, current_currency, speaking, tr, use_currency
from core.utility.streaming import json_pieces

if TYPE_CHECKING:
    from pandas import DataFrame

#: A network with no more buses than this is drawn whole, wherever the fault is.
WHOLE_BUSES = 200
Block = str | Sheet
Kind = TypeVar("Kind")


@dataclass(eq=False)
class Called:
    """What a result remembers of the call that made it."""

    export: Keyword = EXPORT_TABLES
    given: SimpleNamespace = field(default_factory=SimpleNamespace)
    inputs: Sequence[str] = ()
    network: Network | None = None  # A whole utility has none.
    named_form: Template | None = None
    says_normal_state: bool = False
    remarks: Sequence[str] = ()  # on the import
    currency: str = field(default_factory=current_currency)
    written: list[str] = field(default_factory=list)

    @property
    def is_drill(self) -> bool:
        return bool(self.network and self.network.is_drill)

    def form(self, to_print: bool) -> Template:
        assert self.network
        return self.named_form or form_of(self.network, to_print)

    @contextmanager
    def speaking(self) -> Iterator[None]:
        """Use the call's language, and its network's currency."""
        with speaking(language_named(vars(self.given).get("language"))):
            use_currency(self.currency)
            yield


def language_named(tag: object) -> Language | None:
    return None if tag is None else _language(LANGUAGE.taken(tag))


@cache
def _language(tag: str) -> Language:
    """The catalogues come with the window's package. Reading them loads no Qt."""
    languages = import_module("reconfig_desktop.model.language")
    if not (code := languages.best_match([tag])):
        wanted = tr("one of {choices}", choices=", ".join(languages.LANGUAGES))
        raise InputError(must_be("language", wanted, tag))
    return languages.load_language(code)


def adopted(kind: type[Kind], found: object, **more: Any) -> Kind:
    """Return `found` as an instance of its subclass `kind`, with all that it has worked out."""
    made = object.__new__(kind)
    vars(made).update(vars(found), **more)
    return made


class Result:
    """What a study returns. `print(result)` shows what the subcommand prints."""

    called = Called()
    #: The tables that `tables` always has.
    LAYOUT: ClassVar[Layout]

    def to_json(self) -> dict[str, Any]:
        """Return the object that `--json` prints."""
        with self.called.speaking():
            return self._json() | ({"drill": True} if self.called.is_drill else {})

    def tables(self) -> dict[str, PlainTable]:
        """Return the result as tables by name. Each is a dictionary of columns.

        `pandas.DataFrame` accepts each one. The table `summary` has one row, of the single figures.
        """
        data = self._for_tables(self.to_json())
        layout = dict(self.LAYOUT)
        if data.get("compared"):
            layout |= {
                f"compared_{name}": rows._replace(path=f"compared_{rows.path}")
                for name, rows in self.LAYOUT.items()
                if rows.path in data["compared"]
            }
        return tidy(data, layout)

    def frames(self) -> "dict[str, DataFrame]":
        """Return `tables()` as data frames. This needs pandas."""
        return as_frames(self.tables())

    def export(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write what `--export` does, in the format that the path's ending names.

        It never replaces a study file or what was read, and a network only with `overwrite`.
        """
        with self.called.speaking():
            if (name := self.called.export.taken(path)) is None:
                raise wrong_type("path", tr("a path"), path)
            given = vars(self.called.given) | dict.fromkeys(self._destinations())
            given |= {"export": name, "overwrite": OVERWRITE.taken(overwrite), "out": None}
            check_destinations(given, self.called.inputs)
            self._write({"export": name})

    def diagram(
        self,
        *,
        colour: str | None = None,
        around: Place | None = None,
        schematic: bool | None = None,
        low_voltage: bool = False,
    ) -> Diagram:
        """Return a picture of the result. The keywords are those of `Network.diagram`."""
        with self.called.speaking():
            scene = self._scene()
            usual = "heat" if "heat" in scene else scene.pop("colour", "feeder")
            near = scene.pop("around", ())
            network = scene.pop("network", self.called.network)
            if network is None:
                raise InputError(tr("A whole utility has no diagram. Study one of its networks."))
            if around is None:
                around = network.buses.ids(near) if len(near) > WHOLE_BUSES else ()
            return diagram_of(network, scene, colour or usual, around, schematic, low_voltage)

    def __str__(self) -> str:
        with self.called.speaking():
            if vars(self.called.given).get("json"):
                return "".join(json_pieces(self.streamed_json()))
            wrote = "\n".join(tr("Wrote {path}.", path=path) for path in self.called.written)
            blocks = [*self._drill_mark(), *self._blocks(), wrote, *self._state_mark()]
            return "\n\n".join(b.as_text() if isinstance(b, Sheet) else b for b in blocks if b)

    def __repr__(self) -> str:
        return self._marked_card().as_line()

    def _repr_html_(self) -> str:
        with self.called.speaking():
            return self._marked_card().as_html()

    def _marked_card(self) -> Card:
        with self.called.speaking():
            card = self._card()
            network = self.called.network
            card.kind, card.name = (
                type(self).__name__,
                card.name or (network.name if network else ""),
            )
            card.alerts = [*self._drill_mark(), *card.alerts]
            card.notes = [*self._state_mark(), *card.notes, *self.called.remarks[:1]]
            return card

    def _drill_mark(self) -> list[str]:
        return [tr("DRILL: NOT FOR SWITCHING")] * self.called.is_drill

    def _state_mark(self) -> list[str]:
        network = self.called.network
        is_set_aside = self.called.says_normal_state and network and has_present_state(network)
        return [normal_state_text()] if is_set_aside else []

    def streamed_json(self) -> dict[str, Any]:
        """As `to_json`, but a list that may be very long is an iterator."""
        lazy = getattr(self, "lazy_json", None)
        return (
            lazy() | ({"drill": True} if self.called.is_drill else {}) if lazy else self.to_json()
        )

    def _destinations(self) -> dict[str, str]:
        names, given = (*EXPORTS, "save_network", "save_fit"), vars(self.called.given)
        return {name: given[name] for name in names if given.get(name) is not None}

    def write_files(self) -> None:
        """Write the files that the call named: all of them, or none."""
        if paths := self._destinations():
            self._write(paths)
            self.called.written = list(paths.values())

    def _write(self, paths: Mapping[str, str]) -> None:
        files = {path: self._content(name, path) for name, path in paths.items() if name in EXPORTS}
        with written_together(files):
            for path in (path for name, path in paths.items() if name not in EXPORTS):
                save_network(self._network_to_save(), path, self.called.given.overwrite)

    # What each kind of result says for itself

    def _json(self) -> dict[str, Any]:
        return super().to_json()  # type: ignore[misc]

    def _for_tables(self, data: dict[str, Any]) -> dict[str, Any]:
        return data

    def _blocks(self) -> Sequence[Block]:
        """Return what the terminal shows. Empty texts are left out."""
        raise NotImplementedError

    def _card(self) -> Card:
        raise NotImplementedError

    def _sheets(self) -> Sequence[Sheet]:
        raise NotImplementedError

    def _content(self, keyword: str, path: str) -> bytes:
        return sheets_bytes(path, self._sheets())

    def _network_to_save(self) -> Network:
        raise NotImplementedError

    def _scene(self) -> dict[str, Any]:
        """Return fields of the canvas's `Scene`, and the usual `colour` and `around`."""
        return {}


def notes_sheet(blocks: Sequence[Block]) -> Sheet:
    """Return the sentences among these blocks as a table."""
    lines = (line for block in blocks if isinstance(block, str) for line in block.splitlines())
    return Sheet(tr("Summary"), [Heading(tr("Notes"))], [(line,) for line in lines if line])
