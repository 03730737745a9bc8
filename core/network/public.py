"""What a `Network` offers to Python's users. The work is done in `core.api`."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any, Self

from core.network.diagram import Diagram, Place

if TYPE_CHECKING:
    from pandas import DataFrame

#: A table for the user: a list of cells for each column.
PlainTable = dict[str, list[Any]]


class PublicMethods:
    def tables(self) -> dict[str, PlainTable]:
        """Return a copy of its tables by name. Each is a dictionary of columns.

        `pandas.DataFrame` accepts each one, and `core.network_from_tables` all of them. The
        tables `as_read`, `imported` and `present_state` are for that function: leave them alone.
        """
        return _api("changing").tables_of(self)

    def frames(self) -> "dict[str, DataFrame]":
        """Return `tables()` as data frames. This needs pandas."""
        return _api("display").as_frames(self.tables())

    def with_tables(self, tables: Mapping[str, Any] | None = None, /, **named: Any) -> Self:
        """Return a checked network with these tables in place of its own, as in `buses=frame`.

        It keeps the other tables, the import's report, the present state and the tags.
        """
        return _api("changing").with_tables(self, {} if tables is None else tables, named)

    def with_changes(self, *changes: Any) -> Self:
        """Return it with these works built, such as a `core.NewTie`. It keeps what it came with."""
        return _api("changing").with_changes(self, changes)

    def diagram(
        self,
        *,
        colour: str = "feeder",
        around: Place = (),
        schematic: bool | None = None,
        low_voltage: bool = False,
    ) -> Diagram:
        """Return a picture of it in its normal state, which a notebook shows and `save` writes.

        `colour` is "feeder", "voltage", "loading" or "phase". `around` names buses to zoom in on.
        It is drawn on the map if it has coordinates, unless `schematic`. In a large network, what
        lies below each distribution transformer is left out, unless `low_voltage`.
        """
        return _api("picture").network_diagram(self, colour, around, schematic, low_voltage)

    def __repr__(self) -> str:
        return _api("networks").card_of(self).as_line()

    def _repr_html_(self) -> str:
        return _api("networks").card_of(self, in_full=True).as_html()


def _api(name: str) -> Any:
    """Load a module of the Python interface, which lies above the network."""
    return import_module(f"core.api.{name}")
