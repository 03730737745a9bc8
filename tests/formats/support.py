import numpy as np
import pytest

from core.errors import InputError
from core.formats.load import import_network
from core.network.build import to_tables
from core.network.schema import SCHEMA

PLAIN = {
    "buses": "id,kv,p_kw,q_kvar\n1,13.8,0,0\n2,13.8,1200.5,300\n3,13.8,70,20.25\n",
    "branches": "id,from_bus,to_bus,r_ohm,x_ohm,max_a,state\n"
    "a,1,2,0.5,1.125,200,closed\nb,2,3,0.25,0.4,,closed\nc,1,3,1,1,,open\n",
    "sources": "bus,v_pu\n1,1.025\n",
}


def write_folder(folder, **changed):
    """The plain network, with some tables replaced by text or bytes, or removed by `None`."""
    folder.mkdir(exist_ok=True)
    for name, content in (PLAIN | changed).items():
        if content is not None:
            data = content.encode() if isinstance(content, str) else content
            (folder / f"{name}.csv").write_bytes(data)
    return folder


def cells(network, extras=True):
    return {
        (name, key): column
        for name, table in to_tables(network).items()
        for key, column in table.columns.items()
        if extras or key in {column.name for column in SCHEMA[name]}
    }


def refusal(source, answers=None):
    with pytest.raises(InputError) as caught:
        import_network(source, answers)
    return str(caught.value)


def told(imported):
    return "\n".join(imported.report.brief())


def by_id(network, values):
    return dict(zip(network.buses.id, np.asarray(values).tolist(), strict=True))
