"""What stands in the field: faults, tags and earths, and the alarms that follow from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.network.faults import Faults
from core.network.infeeds import touching
from core.network.model import Flags, Network
from core.network.state import State
from core.network.topology import sections, trace
from core.operations.field import (
    around,
    as_faults,
    live_nodes,
    permit_nodes,
)
from core.operations.incident import Incident
from core.outage.present import NO_STEPS, EarlierSteps
from core.outage.safeguards import Safeguard, tagged_ids
from core.switching.order.steps import Step
from core.text import listing, mark, tr


@dataclass(frozen=True, eq=False)
class Standing:
    """The part of a `Situation` that needs no plan."""

    network: Network
    state: State  # in the field: protection has acted
    incident: Incident
    others: tuple[Incident, ...]
    base: State  # these five are as the `ControlRoom` has them
    before: State
    lock: tuple[str, ...]
    failed: tuple[str, ...]
    unexplained: tuple[str, ...]
    as_built: bool = False
    earlier_steps: EarlierSteps = NO_STEPS

    @cached_property
    def faults(self) -> Faults:
        """What was seen to trip counts until a step is done, or it is recorded as closed."""
        own = self.incident
        faults = own.among(place for place in own.reports if place.is_in(self.network))
        if not (faults and own.before_trips and own.event == "fault"):
            return faults
        tripped = self.network.devices.ids(self.mask(own.tripped) & ~self.state.closed)
        return replace(faults, tripped=tuple(tripped))

    @cached_property
    def suspect(self) -> Flags:
        """By node: where this incident's fault can be, if it has yet to be found."""
        found = np.zeros(len(self._live), bool)
        found[self.faults.nodes(self.network) if self.faults.unconfirmed else []] = True
        return found

    def doubted(self, names: Iterable[str]) -> list[str]:
        """Return those of these devices that bound the dead section of the incident's faults."""
        section = around(self.network, self.state, self.faults.nodes(self.network))
        return self.network.devices.ids(self.mask(list(names)) & touching(self.network, section))

    def energises_suspect(self, state: State) -> bool:
        dead = self.suspect & ~self._live
        return bool(dead.any() and live_nodes(self.network, state)[dead].any())

    @cached_property
    def crews_at(self) -> tuple[str, ...]:
        """The buses of the lines that any incident's crews are patrolling."""
        findings = (each.finding for each in (self.incident, *self.others) if each.finding)
        branches, found = self.network.branches, []
        for patrol in (patrol for finding in findings for patrol in finding.patrols):
            rows = [branches.index[name] for name in patrol.branches if name in branches.index]
            found += self.network.buses.ids(np.r_[branches.from_bus[rows], branches.to_bus[rows]])
            found += [name for name in patrol.buses if name in self.network.buses.index]
        return tuple(dict.fromkeys(found))

    @cached_property
    def every_fault(self) -> Faults:
        return self._known_faults([self.incident, *self.others])

    @property
    def safeguards(self) -> tuple[Safeguard, ...]:
        """Those of every incident."""
        return tuple(guard for each in (self.incident, *self.others) for guard in each.safeguards)

    @cached_property
    def under_tags(self) -> Flags:
        return self.mask(tagged_ids(self.safeguards))

    @cached_property
    def others_tags(self) -> Flags:
        return self.mask([name for other in self.others for name in tagged_ids(other.safeguards)])

    @cached_property
    def earthed(self) -> Flags:
        """By node."""
        nodes = permit_nodes(self.network, self.state, self.safeguards)
        return around(self.network, self.state, nodes)

    @cached_property
    def dead_for_no_known_reason(self) -> Flags:
        """By node: the dead sections with a bus beside a switch that is recorded as open."""
        network, label = self.network, sections(self.network, self.state.closed)
        rows = network.devices.branch[self.mask(self.unexplained)]
        ends = np.r_[network.branches.from_bus[rows], network.branches.to_bus[rows]]
        return np.isin(label, label[ends]) & ~self._live

    @cached_property
    def cut_off(self) -> Flags:
        """By node: those that have no supply, and would have but for this incident."""
        return live_nodes(self.network, self.incident.home) & ~self._live

    @cached_property
    def conflict(self) -> str:
        """What is wrong with the record, so that no order can be safe."""
        network, own = self.network, (self.incident, *self.others)
        gone = [guard.id for guard in self.safeguards if not guard.is_in(network)]
        gone += [place.id for each in own for place in each.reports if not place.is_in(network)]
        if gone:
            return tr(
                "The network no longer has {ids}, where a fault, tag or permit stands. Put it back "
                "in the editor: until then no order can be made.",
                ids=listing(dict.fromkeys(gone)),
            )
        if (self.earthed & self._live).any() or (self.under_tags & self.state.closed).any():
            return tr(
                "As edited, the network closes a tagged switch or feeds an earthed zone. Undo that "
                "edit, or record the new switch as open: until then no order can be made."
            )
        faults = self._known_faults(
            [i for i in own if i.begun and not i.planned and i.event == "fault"]
        )
        if self._live[faults.nodes(network)].any():
            return tr(
                "A fault is fed, through a loop or after an edit, and what has tripped is not "
                "known. Record the switches that are open: until then no order can be made."
            )
        return ""

    @cached_property
    def danger(self) -> str:
        """The alarm for a place that nothing has cleared, for as long as it is live."""
        real = (i for i in (self.incident, *self.others) if i.begun and i.event == "no_trip")
        places = [place for each in real for place in each.reports if place.is_in(self.network)]
        live = (p.name for p in places if self._live[as_faults([p]).nodes(self.network)].any())
        if names := listing(live, 4):
            return tr("The danger on {place} is still live. Make it dead now.", place=names)
        return ""

    @cached_property
    def parallel(self) -> str:
        """The alarm for a loop that was closed outside any order."""
        network, devices = self.network, self.network.devices
        if not (recorded := self.state.closed & self.base.closed & ~devices.closed).any():
            return ""
        tree, joins_sources, on_loops = trace(network, self.state.closed), False, []
        for branch in tree.loop_branches.tolist():
            if found := [row for b in tree.loop(branch) for row in devices.on(b) if recorded[row]]:
                ends = [network.branches.from_bus[branch], network.branches.to_bus[branch]]
                joins_sources |= len(set(tree.root[ends].tolist())) > 1
                on_loops += found
        text = mark("Closing {ids} has made a loop. Open a switch on it, or record which is open.")
        if joins_sources:
            text = mark(
                "Closing {ids} has paralleled two sources. Open a switch between them, or record "
                "which is open."
            )
        return tr(text, ids=listing(devices.ids(dict.fromkeys(on_loops)))) if on_loops else ""

    def mask(self, ids: Sequence[str]) -> Flags:
        """By device. Unknown ids are left out."""
        found = np.zeros(len(self.network.devices), bool)
        found[self.network.known_devices(ids)] = True
        return found

    def worked_among(self, steps: Sequence[Step], among: Flags) -> list[str]:
        index = self.network.devices.index
        operated = (step.device or "" for step in steps if step.action in ("open", "close"))
        return [name for name in dict.fromkeys(operated) if among[index[name]]]

    @cached_property
    def _live(self) -> Flags:
        return live_nodes(self.network, self.state)

    def _known_faults(self, incidents: Sequence[Incident]) -> Faults:
        places = dict.fromkeys(place for each in incidents for place in each.reports)
        return as_faults(place for place in places if place.is_in(self.network))
