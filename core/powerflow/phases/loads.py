"""Loads and generators between their nodes, and which phases each needs."""

import numpy as np

from core.jit import Records
from core.network.model import Complexes, Flags, Floats, Ints, Network
from core.network.schema import LOAD_MODELS, PHASE_KVAR, PHASE_KW
from core.network.wiring import GROUND
from core.powerflow.phases.ports import SQRT3
from core.powerflow.phases.records import LOAD

_EXPONENTIAL = LOAD_MODELS.index("exponential")


class Loads:
    """Every load and generator as records between two nodes.

    A bus's `p_kw` and `q_kvar` say how much it draws. Its rows in `phase_loads` only say on which
    phases, and how. `needs` gives for each record, as bits, all the phases of the load that it is a
    part of.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.wiring = network, network.wiring
        made = self._from_rows(), self._from_buses(), self._generators()
        self.record: Records = np.concatenate([record for record, _ in made])
        self.needs: Ints = np.concatenate([needs for _, needs in made])
        load, owners = self.record, len(network.buses) + len(network.generators)
        self.total_kva = np.zeros(owners, np.complex128)
        np.add.at(self.total_kva, load["owner"], load["kva"])
        size = abs(load["kva"]) + 1e-15
        load["weight"] = size / np.bincount(load["owner"], size, owners)[load["owner"]]
        self._put_in_delta()
        load["needs_b"] = self.wiring.is_phase(load["b"])
        load["anchors"] = self.wiring.grounded[load["a"]] != self.wiring.grounded[load["b"]]

    def _put_in_delta(self) -> None:
        """Turn wye loads on an ungrounded system into deltas, where that draws the same.

        A wye of constant power would leave its star point undefined there. A delta draws the same
        as long as no single phase returns through ground.
        """
        load, section = self.record, self.wiring.earthing[self.record["a"]]
        floats = ~self.wiring.grounded[load["a"]] & (load["b"] == GROUND)
        turns = floats & ~np.isin(
            section, section[floats & ((self.needs != 7) | (load["edge"] == 2))]
        )
        load["b"][turns] = (load["a"] - load["a"] % 3 + (load["a"] + 1) % 3)[turns]
        load["volts"][turns] *= SQRT3

    def _blank(self, a: Ints, b: Ints | int, owner: Ints) -> Records:
        record = np.zeros(len(a), LOAD)
        record["a"], record["b"], record["owner"], record["high"] = a, b, owner, np.inf
        record["volts"] = 1000 * self.network.buses.kv[self.wiring.bus_of[np.maximum(a, b)]]
        record["volts"] /= np.where(
            self.wiring.is_phase(a) & self.wiring.is_phase(record["b"]), 1, SQRT3
        )
        return record

    def _pairs(self, table: str) -> tuple[Ints, Ints, Ints]:
        pairs = self.wiring.across[table]
        row, a, b = pairs.rows, pairs.values[:, 0], pairs.values[:, 1]
        turned = ~self.wiring.is_phase(a) & (b != GROUND)
        return row, np.where(turned, b, a), np.where(turned, a, b)

    def _needs(self, record: Records, whole: Ints) -> Ints:
        needs = np.zeros(whole.max(initial=0) + 1, np.int64)
        for end in (record["a"], record["b"]):
            np.bitwise_or.at(needs, whole, self.wiring.is_phase(end) << (end % 3))
        return needs[whole]

    def _from_rows(self) -> tuple[Records, Ints]:
        loads, (row, a, b) = self.network.phase_loads, self._pairs("phase_loads")
        record = self._blank(a, b, loads.bus[row])
        record["kva"] = (loads.p_kw + 1j * loads.q_kvar)[row] / np.bincount(row)[row]
        record["volts"], model = 1000 * loads.kv[row], loads.model[row]
        record["edge"] = np.where(model == _EXPONENTIAL, 0, model)
        for name in ("p_exponent", "q_exponent"):
            record[name] = np.where(model == _EXPONENTIAL, getattr(loads, name)[row], model)
        for name, column in (("low", "v_min_pu"), ("high", "v_max_pu"), ("floor", "v_low_pu")):
            record[name] = getattr(loads, column)[row]
        return record, self._needs(record, row)

    def _from_buses(self) -> tuple[Records, Ints]:
        """Return the loads of the buses that have no rows in `phase_loads`.

        Each phase that is given is a load of its own. What is left is one load on the other phases.
        """
        buses, present = self.network.buses, self.wiring.present
        p_kw, p_given = _by_phase(buses.p_kw, [getattr(buses, c) for c in PHASE_KW], present)
        q_kvar, q_given = _by_phase(buses.q_kvar, [getattr(buses, c) for c in PHASE_KVAR], present)
        follows = p_given & ~q_given & (buses.p_kw != 0)
        q_kvar[follows] = (p_kw * buses.q_kvar[:, None])[follows] / buses.p_kw[follows, None]
        kva = p_kw + 1j * q_kvar
        used = present | (kva != 0)
        used[self.network.phase_loads.bus] = False
        bus, phase = np.nonzero(used)
        record = self._blank(3 * bus + phase, self.wiring.reference[3 * bus + phase], bus)
        record["kva"] = kva[used]
        return record, self._needs(record, 3 * bus + phase * (p_given | q_given)[bus])

    def _generators(self) -> tuple[Records, Ints]:
        generators, (unit, a, b) = self.network.generators, self._pairs("generators")
        spread = self.wiring.present[generators.bus]
        spread[unit] = False
        others, phase = np.nonzero(spread)
        nodes = 3 * generators.bus[others] + phase
        unit = np.r_[unit, others]
        record = self._blank(
            np.r_[a, nodes], np.r_[b, self.wiring.reference[nodes]], len(self.network.buses) + unit
        )
        return record, self._needs(record, unit)


def _by_phase(total: Floats, columns: list[Floats], present: Flags) -> tuple[Floats, Flags]:
    """Return each phase's part of a total, and mark the buses at which any part was given."""
    given = np.array(columns).T
    blank, known = np.isnan(given), np.nan_to_num(given)
    takes = np.where((blank & present).any(axis=1, keepdims=True), blank & present, present)
    left = (total - known.sum(axis=1)) / takes.sum(axis=1)
    return known + takes * left[:, None], np.asarray(~blank.all(axis=1))


def split_demand(total_kva: Complexes, demand_kva: Complexes) -> tuple[Floats, Complexes]:
    """Return the factor on each owner's loads that comes nearest to a demand, and the remainder.

    An *owner* is the bus or the generator that a load belongs to.
    """
    size = total_kva.real**2 + total_kva.imag**2
    factor = np.divide(
        (demand_kva * total_kva.conj()).real, size, np.ones(len(size)), where=size > 1e-18
    )
    return factor, demand_kva - factor * total_kva
