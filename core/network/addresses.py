"""Where a crew finds a switch or a bus, from the user's own columns or from coordinates."""

import re
import unicodedata
from functools import lru_cache

import numpy as np

from core.network.lengths import degrees, looks_geographic
from core.network.model import Floats, Network
from core.network.schema import cell_text
from core.text import as_typed, tr

#: These are headers without accents, spaces or signs. If a table has several, the first one listed
#: here is used.
ADDRESSES = (
    *("address", "streetaddress", "endereco", "direccion", "street", "logradouro", "rua"),
    *("location", "localizacao", "local", "ubicacion"),
)
SUBSTATIONS = ("substation", "subestacao", "subestacion")
#: These headers name an area that the public knows.
AREAS = (
    *("neighbourhood", "neighborhood", "bairro", "district", "distrito", "locality", "localidade"),
    *("village", "town", "city", "cidade", "municipality", "municipio"),
)
#: Smaller coordinates that are not degrees belong to a drawing, and are of no use to a crew.
LEAST_GRID_COORDINATE = 10_000


def is_about_place(table: str, header: str) -> bool:
    """Return whether an order, or a storm's public list, prints this column of the user's."""
    if _plain_header(header) in SUBSTATIONS:
        return table in ("buses", "sources")
    if _plain_header(header) in AREAS:
        return table in ("buses", "branches")
    return _plain_header(header) in ADDRESSES and table in ("switches", "branches", "buses")


def own_text(network: Network, table: str, row: int, names: tuple[str, ...] = ADDRESSES) -> str:
    """Return a row's first text in the user's columns of these `names`, or an empty text."""
    columns = {
        _plain_header(header): cells for header, cells in network.extras.get(table, {}).items()
    }
    texts = (cell_text(columns[name][row]) for name in names if name in columns)
    return " ".join(next(filter(None, texts), "").split())


def device_address(network: Network, device: int) -> str:
    devices = network.devices
    own = own_text(network, "switches", devices.row[device]) if devices.row[device] >= 0 else ""
    return own or branch_address(network, devices.branch[device], network.device_bus(device))


def branch_address(network: Network, branch: int, bus: int | None = None) -> str:
    """Return a branch's own address, or else that of `bus`, which is its from bus by default.

    The other end may be far away, so its address is never used instead.
    """
    bus = int(network.branches.from_bus[branch]) if bus is None else bus
    return own_text(network, "branches", branch) or bus_address(network, bus)


def bus_address(network: Network, bus: int) -> str:
    if own := own_text(network, "buses", bus):
        return own
    places, are_degrees = _coordinates(network)
    if places is None or not (np.isfinite(places[bus]).all() and places[bus].any()):
        return ""
    x, y = places[bus].tolist()
    if are_degrees:  # Decimals take a point in every language, as navigators expect.
        return tr("Lat. {north}, long. {east}", north=f"{y:.5f}", east=f"{x:.5f}")
    return tr("x {x}, y {y}", x=as_typed(round(x)), y=as_typed(round(y)))


@lru_cache(maxsize=2)
def _coordinates(network: Network) -> tuple[Floats | None, bool]:
    xy = np.c_[network.buses.x, network.buses.y]
    if (places := degrees(network)) is not None:
        return places, True
    if looks_geographic(*xy.T):
        return xy, True
    is_far = (abs(xy) >= LEAST_GRID_COORDINATE).any(axis=1)  # A drawing begins near its origin.
    return xy if 2 * is_far.sum() > np.isfinite(xy).all(axis=1).sum() else None, False


@lru_cache(maxsize=256)
def _plain_header(header: str) -> str:
    return re.sub(r"[^a-z]", "", unicodedata.normalize("NFKD", header).lower())
