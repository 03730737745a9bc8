"""A way to give back the memory that an import has used."""

import pickle

from core.network.schema import Tables


def compact(tables: Tables) -> None:
    """Make every cell anew, side by side in memory.

    A reader makes millions of small objects, and the cells that outlive them lie scattered among
    them. Python gives a block of memory back only once all of it is free, so those cells would keep
    hundreds of megabytes in use on a real feeder. They must all go before any is made again.
    """
    packed = {}
    for name, table in tables.items():
        packed[name] = {key: pickle.dumps(cells) for key, cells in table.columns.items()}
        table.columns = {}
    for name, table in tables.items():
        table.columns = {key: pickle.loads(data) for key, data in packed[name].items()}
