"""Rounds of a fit on the linear model and a real power flow, until the two agree."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.measurements.areas import Areas
from core.measurements.distrust import Verdict, judge
from core.measurements.fit import Family
from core.measurements.gauges import Q_KVAR, Gauges
from core.measurements.loading import Group, Loading, scaled
from core.measurements.own_readings import MOST_SCALE, OwnReadings
from core.measurements.trials import Trial, Trials
from core.network.model import Complexes, Flags, Floats, Ints
from core.text import tr

#: Profiles at less than this share of the tables say nothing about where the load is.
IDLE_SHARE = 0.02
#: However low the profiles are, this many times the tables' load is within reason.
MOST_OF_TABLES = 2.0
#: The response to an area's load is taken over a step of this size, or half that load.
NUDGE_KW = 5.0
#: After a step of this share of a family's load, responses and suspicions are worked out anew.
LARGE_STEP = 0.15
#: The flow has settled once it is this near to what the linear model foresaw.
SETTLED = 5e-4
#: After this many rounds, a measurement that was given up stays so.
OPEN_ROUNDS = 4
MOST_ROUNDS, MOST_HALVINGS = 16, 2


@dataclass(frozen=True, eq=False)
class Found:
    """Arrays are by area or by gauge."""

    factors: Floats
    decided: Flags
    trial: Trial
    sign: Floats
    size: Floats  # see `Family.size`
    causes: dict[int, str]


class AllocationSearch:
    """The search for the factors on the loads that meet a snapshot's measurements.

    `kept` are the groups of an earlier snapshot, whose factors hold where nothing is decided.
    """

    def __init__(
        self, trials: Trials, gauges: Gauges, areas: Areas, own: OwnReadings, kept: Sequence[Group]
    ) -> None:
        self.trials, self.gauges, self.areas, self.own = trials, gauges, areas, own
        self.loading: Loading = trials.loading
        loading, count = self.loading, len(areas.edge)
        self.area: Ints = np.searchsorted(areas.edge, gauges.edge)
        self._kept_kva = loading.with_groups(kept)
        now_kw, table_kw = loading.by_bus(loading.kva).real, loading.network.buses.p_kw
        free = (areas.of_bus >= 0) & ~loading.metered & (now_kw >= 0)
        free[[row for table, row in own.points if table == "buses"]] = False
        now, table = (
            np.bincount(areas.of_bus[free], np.maximum(kw, 0)[free], count)
            for kw in (now_kw, table_kw)
        )
        reads = np.bincount(self.area, abs(gauges.value) * (gauges.quantity != Q_KVAR), count) > 0
        #: By area: its factors multiply the tables.
        self.idle: Flags = (now < IDLE_SHARE * table) & reads
        self._most_scale = np.maximum(
            MOST_SCALE, MOST_OF_TABLES * table / np.where(now, now, np.inf)
        )
        self._most_scale[self.idle] = MOST_SCALE
        is_idle = np.r_[self.idle, False][areas.of_bus]
        #: By bus: its load is scaled.
        self.free: Flags = free & (np.where(is_idle, table_kw, now_kw) > 0)
        is_uneven = (gauges.phase >= 0).any() or len(set(gauges.quantity.tolist())) == 3
        self.phases = 3 if trials.network.per_phase and is_uneven else 1
        self._loads = loads = np.flatnonzero(self.free[loading.bus])
        self._of_load, self._phase = (
            areas.of_bus[loading.bus[loads]],
            loading.phase[loads] % self.phases,
        )
        self._base_kva = np.where(is_idle[loading.bus], loading.table_kva, loading.kva)[loads]
        self._load_kva = self._sums(self._base_kva)
        kept_kva, kw = self._sums(self._kept_kva[loads]), self._load_kva.real
        scale = np.divide(kept_kva.real, kw, out=np.ones(kw.shape), where=kw > 0)
        reactive = (kept_kva.imag - scale * self._load_kva.imag) / np.where(kw > 0, kw, np.inf)
        self._resting = np.stack((scale, reactive), axis=2)
        self._members = [np.flatnonzero(areas.family == k) for k in np.unique(areas.family)]
        self._rows = [np.flatnonzero(np.isin(self.area, each)) for each in self._members]

    def _sums(self, kva: Complexes) -> Complexes:
        found = np.zeros((len(self.areas.edge), self.phases), np.complex128)
        np.add.at(found, (self._of_load, self._phase), kva)
        return found

    def _drawn(self, factors: Floats, decided: Flags, v_pu: Floats) -> tuple[Complexes, Complexes]:
        """What each load draws, and what each generator gives."""
        kva, output_kva = self.own.over(self._kept_kva, v_pu)
        new = scaled(self._base_kva, *factors[self._of_load, self._phase].T)
        kva[self._loads] = np.where(decided[self._of_load], new, kva[self._loads])
        return kva, output_kva

    def _solve(self, factors: Floats, decided: Flags, v_pu: Floats) -> Trial | None:
        return self.trials.solve(*self._drawn(factors, decided, v_pu))

    def run(self, v_pu: Floats) -> Found | None:
        """None if no flow converges even with light loads in the measured areas."""
        count, ones = len(self.areas.edge), np.ones(len(self.gauges))
        for share in (1, 0.4, 0.1, 0.02):
            factors, decided = share * self._resting, np.full(count, share < 1)
            if trial := self._solve(factors, decided, v_pu):
                break
        else:
            return None
        now, best, least = Found(factors, decided, trial, ones, ones, {}), None, np.inf
        diverging: dict[int, str] = {}
        is_far, halvings, families = True, 0, self._families(now)
        for turn in range(MOST_ROUNDS + (MOST_HALVINGS + 1) * count):
            anew = is_far and turn < OPEN_ROUNDS
            known = diverging if anew else now.causes | diverging
            wanted, foreseen = self._judged(families, now, known)
            for step in 0.5 ** np.arange(8):
                factors = now.factors + step * (wanted.factors - now.factors)
                decided = wanted.decided | (now.decided & (step < 1))
                if trial := self._solve(factors, decided, now.trial.v_pu):
                    break
            halvings += step < 1
            if halvings > MOST_HALVINGS or not trial:
                if not (culprits := self._culprits(now, wanted)):
                    return best
                diverging |= dict.fromkeys(culprits, tr("No power flow converges with this value."))
                is_far, halvings = True, 0
                continue
            is_far = step < 1 or self._is_far(now.factors, factors)
            now = replace(wanted, factors=factors, decided=decided, trial=trial)
            error = self.gauges.values(self.gauges.cells(trial)) - now.sign * self.gauges.value
            used = ~np.isin(np.arange(len(ones)), list(now.causes))
            worst = abs(error / now.size - foreseen)[used].max(initial=0)
            if step == 1 and (worst < least or not best or best.causes.keys() != now.causes.keys()):
                best, least = now, worst
            if step == 1 and worst < SETTLED and not (anew and is_far and now.causes):
                break
            if turn >= MOST_ROUNDS + (MOST_HALVINGS + 1) * len(diverging) and best:
                break  # A tap or a capacitor switches back and forth around the measured value.
            families = self._families(now, None if is_far else families)
        return best

    def _is_far(self, one: Floats, other: Floats) -> bool:
        kw = self._load_kva.real[:, :, None]
        moved, drawn = ((abs(x) * kw).sum(axis=(1, 2)) for x in (one - other, other))
        family = self.areas.family
        return bool((np.bincount(family, moved) > LARGE_STEP * np.bincount(family, drawn)).any())

    def _judged(
        self, families: list[Family], now: Found, known: dict[int, str]
    ) -> tuple[Found, Floats]:
        """Return what the linear model asks for, and the errors that it foresees."""
        factors, decided = now.factors.copy(), now.decided.copy()
        causes: dict[int, str] = {}
        sign, size, foreseen = np.empty((3, len(self.gauges)))
        for family, members, rows in zip(families, self._members, self._rows, strict=True):
            own = {at: known[row] for at, row in enumerate(rows.tolist()) if row in known}
            verdict: Verdict = judge(family, own)
            factors[members], decided[members] = verdict.fit.factors, verdict.fit.decided
            sign[rows], size[rows], foreseen[rows] = verdict.sign, family.size, verdict.fit.error
            causes |= {int(rows[at]): cause for at, cause in verdict.causes.items()}
        return Found(factors, decided, now.trial, sign, size, causes), foreseen

    def _culprits(self, now: Found, wanted: Found) -> list[int]:
        """The gauges of the area whose new load the network cannot carry."""
        used = ~np.isin(np.arange(len(self.gauges)), list(wanted.causes))
        rise = (wanted.factors - now.factors)[:, :, 0].max(axis=1) * self._load_kva.any(axis=1)
        suspects = sorted(set(self.area[used].tolist()), key=lambda area: -rise[area])
        for area in (*suspects, *suspects[:1]):
            factors = wanted.factors.copy()
            factors[area] = self._resting[area]
            if self._solve(factors, wanted.decided, now.trial.v_pu):
                break
        return np.flatnonzero(used & (self.area == area)).tolist() if suspects else []

    def _families(self, now: Found, old: list[Family] | None = None) -> list[Family]:
        """The linear models that are exact at `now`, with the responses of `old` if given."""
        cells, found = self.gauges.cells(now.trial), []
        for family, members, rows in zip(
            old or self._responses(now), self._members, self._rows, strict=True
        ):
            fixed = cells[rows] - family.response @ now.factors[members].ravel()
            found.append(replace(family, fixed=fixed))
        return found

    def _responses(self, now: Found) -> list[Family]:
        """One flow nudges one area of every family, since families hardly affect each other."""
        areas, gauges, slot = self.areas, self.gauges, np.zeros(len(self.areas.edge), np.int64)
        for members in self._members:
            slot[members] = np.arange(len(members))
        kva, output_kva = self._drawn(now.factors, now.decided, now.trial.v_pu)
        cells = gauges.cells(self.trials.solve(kva, output_kva) or now.trial)
        kw = self._load_kva.real
        step = np.where(kw > 0, np.minimum(0.5, NUDGE_KW / np.where(kw > 0, kw, 1)), np.inf)
        change = np.zeros((len(gauges), 6, slot.max(initial=0) + 1, self.phases, 2), np.complex128)
        for at, phase, kind in np.ndindex(change.shape[2:]):
            chosen = (slot[self._of_load] == at) & (self._phase == phase)
            chosen &= np.isfinite(step[self._of_load, phase])
            less = (
                scaled(self._base_kva[chosen], *np.eye(2)[kind])
                * step[self._of_load[chosen], phase]
            )
            nudged = kva.copy()
            nudged[self._loads[chosen]] -= less
            if chosen.any() and (trial := self.trials.solve(nudged, output_kva, nudged=True)):
                change[:, :, at, phase, kind] = cells - gauges.cells(trial)
        found = []
        for members, rows in zip(self._members, self._rows, strict=True):
            parent = np.where(
                np.isin(areas.parent[members], members), slot[areas.parent[members]], -1
            )
            above, upper = np.eye(len(members), dtype=bool), parent
            while (upper >= 0).any():
                above[np.flatnonzero(upper >= 0), upper[upper >= 0]] = True
                upper = np.where(upper >= 0, parent[upper], -1)
            area, on_loop = slot[self.area[rows]], areas.on_loop[members]
            passes = (above.T | on_loop[:, None])[area, None, :, None, None]
            response = change[rows, :, : len(members)] * passes / step[members, :, None]
            found.append(
                Family(
                    gauges.take(rows), area, parent, above, on_loop, areas.either_way[members],
                    self._load_kva[members], self._resting[members], self.idle[members],
                    self._most_scale[members], cells[rows], response.reshape(len(rows), 6, -1),
                )
            )  # fmt: skip
        return found
