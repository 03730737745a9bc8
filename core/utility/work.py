"""What a worker does with one group: read it, study it, and give back its record."""

import gc
import json
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import InputError, ReconfigError
from core.formats.bdgd.owners import owners
from core.formats.bdgd.read import read_feeders
from core.formats.bdgd.store import Store
from core.formats.compact import compact
from core.formats.history import with_records
from core.formats.load import collector_paused, import_network, summarise
from core.formats.report import ImportReport
from core.monitor import Monitor
from core.network.build import build_network
from core.network.feeders import feeders_in
from core.network.model import Flags, Network
from core.powerflow.remembered import Remembered
from core.text import joined, tr, with_recipes
from core.utility import reliability, screening
from core.utility.groups import Group
from core.utility.kept import Digests, packed
from core.utility.request import Request

_Cached: Any = type(lru_cache(len))
_TABLES_OF = {"screen": screening.tables_of, "reliability": reliability.tables_of}


class GroupWorker:
    """`chosen` are the request's options for each group, worked out once since "now" moves."""

    def __init__(self, request: Request, chosen: Mapping[str, Any], monitor: Monitor) -> None:
        self.request, self._chosen, self.monitor = request, chosen, monitor
        self._digests = Digests()

    def study(self, group: Group, cores: int) -> bytes | str:
        """Return the group's record, or why there is none, as the JSON of a text."""
        try:
            return packed(self._tables(group, cores))
        except ReconfigError as error:
            cause = str(error)
        except Exception as error:  # A defect that one model brings out must not end the night.
            cause = tr("Unexpected error: {cause}", cause=repr(error)[:300])
        finally:
            forget_networks()
        return json.dumps(with_recipes(cause))

    def tables_of(
        self, group: Group, network: Network, options: Any, owner: np.ndarray, is_own: Flags
    ) -> dict[str, Any]:
        """Study the group's own elements. The tables include a `summary`, with its `notes`."""
        return _TABLES_OF[self.request.study](network, options, self.monitor, owner, is_own)

    def _tables(self, group: Group, cores: int) -> dict[str, Any]:
        if self._digests.of(group.model.files) != group.digest:
            text = tr("Its files have changed, or its worker does not see them at the same path.")
            raise InputError(text)
        began_s = time.perf_counter()
        network, report, owner = self._read(group)
        if self.request.history:
            network = with_records(network, self.request.history)
        chosen: dict[str, Any] = {**self._chosen, "workers": cores, "time_limit": None}
        if "lock" in chosen:
            chosen["lock"] = tuple(name for name in chosen["lock"] if _knows(network, name))
        options: Any = self.request.options_class.for_network(network, **chosen)
        is_own = np.isin(owner, np.array(group.owners, object))
        tables = self.tables_of(group, network, options, owner, is_own)
        if self.monitor.cancelled:
            raise InputError(tr("It was stopped."))
        doubts = joined([report.tally(), *report.brief()[:1]]) if report.needs_attention else ""
        tables["summary"] |= {
            "model": network.as_studied(options.balanced).model,
            "currency": network.settings.get("currency", ""),
            "feeders": group.feeders or feeders_in(network).name,
            "buses": int(is_own[: len(network.buses)].sum()),
            "buses_read": len(network.buses),
            "load_factors": options.load_factors,
            "lock": options.lock,
            "doubts": doubts,
            "seconds": time.perf_counter() - began_s,
        }
        return tables

    def _read(self, group: Group) -> tuple[Network, ImportReport, np.ndarray]:
        """With the owner of each bus, then of each branch."""
        path, answers, profiles = group.model.path, self.request.answers, self.request.profiles
        if group.store is None:
            imported = import_network(path, answers, profiles)
            count = len(imported.network.buses) + len(imported.network.branches)
            return imported.network, imported.report, np.full(count, "", object)
        report = ImportReport(answers=answers)
        with collector_paused():
            tables, layers = read_feeders(path, report, group.read, Store(group.store))
            compact(tables)
            if profiles is not None:
                from core.formats.meters.read import with_profiles

                tables = with_profiles(tables, Path(profiles), report)
            summarise(network := build_network(group.name, tables), report)
            return network, report, owners(layers, network)


def forget_networks() -> None:
    """An entry in one of the engine's caches holds its network, with all that was made of it."""
    modules = [module for name, module in sys.modules.copy().items() if name.startswith("core.")]
    for value in [value for module in modules for value in vars(module).copy().values()]:
        if isinstance(value, Remembered):
            value.clear()
        elif isinstance(value, _Cached) and value.cache_parameters()["maxsize"] is not None:
            value.cache_clear()
    gc.collect()


def _knows(network: Network, name: str) -> bool:
    with suppress(InputError):
        network.device_rows([name], "")
        return True
    return False
