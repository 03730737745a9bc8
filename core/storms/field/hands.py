"""Going to switches and operating them. With no team, the control room does it."""

from collections.abc import Iterable, Sequence

import numpy as np

from core.network.model import Flags
from core.network.state import State
from core.outage.safeguards import Safeguard
from core.powerflow.flow import with_holds
from core.storms.field.board import Action, Board
from core.storms.field.choices import Choices, Pickup
from core.storms.field.paths import by_hand, dropped, harm, harmless_start, touched, with_changes
from core.storms.field.survey import Offer
from core.storms.field.teams import Events, Process, Team
from core.storms.roads import Roads
from core.switching.order.steps import Stage
from core.switching.sequencer.position import Blocked
from core.switching.timetable.roster import Slot
from core.switching.timetable.timetable import OPERATIONS

#: A pickup is given up if others change its section this often while its crew is on the way.
MOST_ROUNDS = 6


class Hands:
    def __init__(
        self, board: Board, roads: Roads, events: Events, choices: Choices, teams: Sequence[Team],
        work_of: Sequence[int],
    ) -> None:  # fmt: skip
        """`work_of` gives each job's work zone, or -1."""
        self.teams, self._work_of = teams, work_of
        self.board, self.area, self.roads, self.events = board, board.area, roads, events
        self.choices, self._names = choices, board.area.network.devices.id
        #: By zone: someone is on the way to supply it, and a path of several actions is under way.
        self.claimed = np.zeros(self.area.zones.count, int)
        self.in_hand = np.zeros(self.area.zones.count, int)
        self.releases = 0  # how often a claim has ended
        self.is_returning = False  # some repair is done

    def sign(self, team: Team | None, is_manual: bool = True) -> Slot:
        return team.sign(self.board.minute) if team and is_manual else Slot(self.board.minute)

    def travel(self, team: Team, bus: str, minutes: float | None = None) -> Process:
        minutes = self.roads.minutes(team.bus, bus) if minutes is None else minutes
        if team.bus != bus or minutes:
            start, left, team.bus, team.ready_at = self.board.minute, team.bus, bus, -1
            team.note("travel", start, start + minutes, from_bus=left)
            team.travel_minutes += minutes
            yield minutes

    def spend(self, team: Team, minutes: float, name: str) -> Process:
        team.note("switch", self.board.minute, round(self.board.minute + minutes, 7), name)
        yield minutes

    def get_ready(self, team: Team, device: int) -> Process:
        """Get ready to operate a device."""
        if team.ready_at != device:
            yield from self.travel(team, self.roads.of_device(device))
            yield from self.spend(team, self.roads.ready_minutes, self._names[device])
            team.ready_at = device

    def visit(self, team: Team, device: int) -> Process:
        """Get ready to lock or unlock a device."""
        if team.ready_at != device:
            yield from self.travel(team, self.roads.of_device(device))
            yield from self.spend(team, self.roads.visit_minutes, self._names[device])
            team.ready_at = device if self.roads.has_map else -1

    def _operating(self, team: Team | None, device: int) -> Process:
        if team and device >= 0 and not self.area.remote[device]:
            yield from self.get_ready(team, device)
            yield from self.spend(team, self.roads.hand_minutes, self._names[device])
        else:
            yield self.roads.remote_minutes

    def nearest(self, team: Team | None, devices: Iterable[int]) -> int:
        """Remote devices come first."""
        roads, remote = self.roads, self.area.remote

        def distance(row: int) -> tuple[bool, float]:
            is_far = team is not None and not remote[row]
            return is_far, roads.minutes(roads.of_device(row), team.bus) if team and is_far else 0

        return min(devices, key=distance)

    def open(self, team: Team | None, device: int, stage: Stage = "isolate") -> Process:
        """Open a dead device, unless another gets there first. A point of isolation is tagged."""
        board, is_manual = self.board, not self.area.remote[device]
        is_isolating = device in self.area.guarding
        if board.state.closed[device]:
            yield from self._operating(team, device)
            yield from self._until_free(device)
        is_needed = board.guards[device] or not board.live[list(self.area.ends(device))].any()
        if board.state.closed[device] and is_needed:
            board.take(board.switched(device, False), stage, self.sign(team, is_manual))
            if is_isolating and stage == "isolate" and board.guards[device]:
                self.tag(team, device)

    def tag(self, team: Team | None, device: int) -> None:
        if not self.board.tagged[device]:
            guard = Safeguard("tag", self._names[device], bool(self.area.remote[device]))
            self.board.put_on(guard, "isolate", self.sign(team, not guard.remote))

    def close_dead(self, team: Team | None, device: int) -> Process:
        if self._may_close_dead(device):
            yield from self._operating(team, device)
            yield from self._until_free(device)
            if self._may_close_dead(device):
                who = self.sign(team, not self.area.remote[device])
                self.board.take(self.board.switched(device, True), "return", who)

    def _may_close_dead(self, device: int) -> bool:
        """Not if someone has just opened it, to pick up the part of a section on one side."""
        is_claimed = self.claimed[list(self.area.ends(device))].any()
        is_needed = is_claimed and device in self.choices.dividers
        return not is_needed and self.board.survey.may_close_dead(device)

    def _until_free(self, device: int) -> Process:
        ends = list(self.area.ends(device)) if device >= 0 else []
        yield lambda: not self.in_hand[ends].any()

    def is_taken(self, offer: Offer) -> bool:
        return bool(self.claimed[offer.entry] or self.in_hand[offer.entry])

    def sectionalise(self, part: Offer, zones: Flags) -> Process:
        """Open the remote switches around a dark section, so that it need not wait for a crew."""
        self.claimed += zones
        for device in part.cuts:
            yield from self.open(
                None, device, "isolate" if self.board.guards[device] else "prepare"
            )
        self.claimed -= zones

    def carry_out(self, teams: Sequence[Team], pickup: Pickup) -> Process:
        """Open what has to be open, and give the section its supply if that still holds then."""
        offer, survey = pickup.offer, self.board.survey
        zones = survey.zones(offer.entry) if not offer.is_handback else np.zeros_like(survey.live)
        zones[survey.below(offer.tie) if offer.tie >= 0 else offer.entry] = True
        zones = zones if pickup.jointly is None else zones | pickup.jointly
        self.claimed += zones
        version = self.board.version
        yield from self._carry_out(teams, pickup)
        self.claimed -= zones
        self.releases += 1
        if self.board.version == version:
            self.choices.refuse(offer, bool(teams))

    def _carry_out(self, teams: Sequence[Team], first: Pickup) -> Process:
        """The offer is judged anew after each wait, since others go on switching meanwhile."""
        offer, team, remote = first.offer, teams[0] if teams else None, self.area.remote
        pickup: Pickup | None = first
        is_ready = False  # for the one operation that is left
        for _ in range(MOST_ROUNDS):
            if not pickup:
                return
            if not (team or remote[[*pickup.change.opens, *pickup.change.closes]].all()):
                self.choices.refuse(pickup.offer, by_hand=False)
                return
            is_joint, opens = pickup.jointly is not None, {*pickup.change.opens} - {offer.tie}
            if is_joint and self.in_hand[pickup.jointly].any():
                yield lambda: not self.in_hand.any()
            elif is_joint or (is_ready and not opens):
                yield from self._switch(teams, pickup, is_ready)
                return
            elif rows := self._dead_first(team, offer):
                for row in rows:
                    yield from self.close_dead(team, row)
            else:
                yield from self._prepare(teams, pickup.offer, opens)
                is_ready = True
            now = self.board.survey.renewed(offer)
            pickup = self.choices.pickup(now, bool(team)) if now and now.tie == offer.tie else None

    def _prepare(self, teams: Sequence[Team], offer: Offer, opens: set[int]) -> Process:
        """Open the dead switches, and spend the time of the first live operation."""
        team = teams[0] if teams else None
        self.choices.dividers |= opens - {*offer.cuts}
        while opens:
            opens.remove(row := self.nearest(team, opens - self._sought_by_others(team) or opens))
            yield from self.open(team, row, "isolate" if row in offer.cuts else "prepare")
        live = [row for row in (offer.tie, offer.device) if row >= 0] or [-1]
        yield from self._man(teams, [row for row in live if row >= 0 and not self.area.remote[row]])
        yield from self._operating(self._team_at(teams, live[0]), live[0])
        yield from self._until_free(offer.device)

    def _sought_by_others(self, team: Team | None) -> set[int]:
        """Return the points of isolation that other crews are setting out for anyway."""
        others = [each for each in self.teams if each is not team] if team else []
        jobs = (next(iter(t.route), None) if not t.is_busy else t.job for t in others)
        works = (self._work_of[job] for job in jobs if job is not None)
        return {row for at in works if at >= 0 for row in self.area.work_zones[at].boundary}

    def _dead_first(self, team: Team | None, offer: Offer) -> list[int]:
        """Return the disconnectors beyond a section, which cannot be closed once it is live."""
        area, survey = self.area, self.board.survey
        if not offer.is_normal or offer.is_handback:
            return []
        rows = np.flatnonzero(survey.usable & area.network.devices.dead_only)
        rows = rows[survey.within(offer.entry, rows) & (area.remote[rows] | bool(team))]
        return [row for row in rows.tolist() if self._may_close_dead(row)]

    def _man(self, teams: Sequence[Team], devices: list[int]) -> Process:
        """Send a team to each of these devices at once, as far as there are teams."""
        pairs = list(zip(teams, devices, strict=False))
        for team, device in pairs:
            self.events.start(self.get_ready(team, device))
        yield lambda: all(team.ready_at == device for team, device in pairs)

    def _team_at(self, teams: Sequence[Team], device: int) -> Team | None:
        return next(
            (team for team in teams if team.ready_at == device), teams[0] if teams else None
        )

    def _switch(self, teams: Sequence[Team], pickup: Pickup, is_paid: bool) -> Process:
        board, offer, area = self.board, pickup.offer, self.area
        manned = {team.ready_at for team in teams}
        is_manned = all(area.remote[row] or row in manned for row in offer.devices)
        board.sim.may_parallel = area.options.make_before_break and is_manned
        path = board.path_to(
            self.target_of(pickup.change.of(board.state)), offer.is_normal, offer.is_normal
        )
        board.sim.may_parallel = False
        saving = pickup.weight * self.choices.minutes_at_stake(offer)
        if path and not offer.is_handback and harm(board, self.roads, path, len(teams)):
            # What needs an interruption has to be worth it by itself.
            start = harmless_start(board, path) if pickup.jointly is None else []
            path = start or (path if self.is_worth(teams, path, saving) else [])
        if not path or (by_hand(board, path) and not teams):
            self.choices.refuse(offer, bool(teams))
            return
        self.choices.waiting.pop(offer.key, None)
        if board.journal and self.choices.relies_on_warming(pickup):
            board.journal.wait_for_warming(board.loads.cold_minutes)
        stage: Stage = "return" if self.is_returning else "reenergise"
        yield from self.follow(teams, path, stage if offer.is_normal else "restore", is_paid)

    def is_worth(self, teams: Sequence[Team], path: list[Action], saving: float) -> bool:
        """Whether a path saves more than it costs those whom it interrupts."""
        return harm(self.board, self.roads, path, len(teams)) <= saving

    def target_of(self, state: State) -> State:
        """Return a state with its regulators set, but those that another path is holding."""
        network, held = self.area.network, self.board.state.held
        target = with_holds(network, state)
        if not len(held):
            return target
        zones = self.area.zones.of_bus[network.branches.from_bus[network.regulator_branch]]
        return target.changed(
            "held", is_kept := (self.in_hand[zones] > 0) & (held > 0), held[is_kept]
        )

    def follow(
        self, teams: Sequence[Team], path: list[Action], stage: Stage, is_paid: bool = False
    ) -> Process:
        """Take the actions of a path, each judged again at its own minute.

        If it `is_paid`, the time of the first operation has been spent already.
        """
        if not path:
            return
        board, is_return = self.board, stage != "restore"
        zones = touched(board, path)
        self.in_hand += zones
        start, rest = board.at, path
        for _ in range(MOST_ROUNDS):
            try:
                yield from self._take_all(teams, rest, stage, is_paid)
                break
            except Blocked:
                target = with_changes(start.state, end := path[-1][-1].state, board.state)
                worked = [action[0].row for action in path if action[0].is_switching]
                target = target.changed("closed", worked, end.closed[worked])
                self.in_hand -= zones
                target = self.target_of(target)
                self.in_hand += zones
                if not self.is_harmless(target):
                    break
                rest, is_paid = board.path_to(target, is_return, is_return) or [], False
                if by_hand(board, rest) and not teams:
                    break
        self.in_hand -= zones

    def is_harmless(self, target: State) -> bool:
        """Whether others have left the target's new sections apart from all that must stay dead."""
        board, area = self.board, self.area
        live = area.tree(target).supplied
        rows = np.flatnonzero(target.closed & (board.guards > 0))
        return not (live[area.near[rows]] | live[area.far[rows]]).any()

    def _take_all(
        self, teams: Sequence[Team], path: list[Action], stage: Stage, is_paid: bool
    ) -> Process:
        board, expected = self.board, self.board.at
        if path and dropped(board, path).any():
            manual = list(dict.fromkeys(by_hand(board, path)))
            yield from self._man(teams, manual)
            for each, row in zip(teams, manual, strict=False):
                if board.journal and not (path[0][0].is_switching and path[0][0].row == row):
                    board.journal.stand_by(board.at, row, stage, self.sign(each))
        for index, action in enumerate(path):
            first = action[0]
            device = first.row if first.is_switching else -1
            team = self._team_at(teams, device)
            in_parallel = board.at.parallel_deg is not None
            is_manual = device >= 0 and not self.area.remote[device]
            is_paid &= index == 0 and not (is_manual and team and team.ready_at != device)
            if first.action in OPERATIONS and not (is_paid or in_parallel):
                yield from self._operating(team, device)
            if board.at is not expected:
                action, expected = board.again(action, stage != "restore"), first
                if action and not self.is_harmless(action[-1].state):
                    raise Blocked()
            later = [each for rest in path[index + 1 :] for each in rest]
            is_fresh = board.at is expected
            board.take(action, stage, self.sign(team, is_manual), later)
            expected = board.at if is_fresh else expected
