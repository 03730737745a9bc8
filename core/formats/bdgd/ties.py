"""Where a BDGD's connection points lie, and which feeders its open switches join."""

from collections import Counter, defaultdict

import numpy as np
from scipy.spatial import KDTree

from core.formats.bdgd.geodatabase import Geodatabase, Layer, Place, Row
from core.formats.geography import METRES_PER_DEGREE

SEGMENT = "COD_ID! PAC_1! PAC_2! CTMT! FAS_CON! TIP_CND! COMP! UNI_TR_MT"
SWITCH = "COD_ID! PAC_1! PAC_2! CTMT! FAS_CON! P_N_OPE! TIP_UNID CAP_ELO COR_NOM TLCD"
#: An open switch with a loose end is this near to the feeder that it may join.
NEAR_M = 2.0


def points(row: Row) -> list[str]:
    return [row.needed("PAC_1"), row.needed("PAC_2")]


def is_open(switch: Row) -> bool:
    return switch.text("P_N_OPE").upper() == "A"


def places(*layers: Layer) -> dict[str, Place]:
    """A segment may be drawn either way, so each is turned to agree with its neighbours."""
    rows = [(points(row), ends) for layer in layers for row in layer if (ends := row.ends)]
    votes = Counter((point, end) for pair, ends in rows for point in pair for end in set(ends))
    doubts = [
        votes[one, end] + votes[other, start] - votes[one, start] - votes[other, end]
        for (one, other), (start, end) in rows
    ]
    usual = np.sign(doubts).sum()
    found: dict[str, Place] = {}
    for ((one, other), ends), doubt in zip(rows, doubts, strict=True):
        start, end = ends[::-1] if (doubt or usual) > 0 else ends
        found.setdefault(one, start)
        found.setdefault(other, end)
    return found


def loose_ties(segments: Layer, switches: Layer) -> dict[str, tuple[str, str]]:
    """By open switch: its loose point, and the one point on the same pole that it must lead to.

    Utilities export each feeder as a tree, so a tie often names only one of its sides. The other
    is a segment's dead end, or else a point of another feeder.
    """
    uses = Counter(
        point for layer in (segments, switches) for row in layer for point in points(row)
    )
    drawn = [(row, end) for row in segments for end in row.ends or ()]
    if not drawn:
        return {}
    tree, known, found = KDTree([end for _, end in drawn]), places(switches, segments), {}
    for switch in switches:
        loose, held = sorted(points(switch), key=uses.__getitem__)
        if not (is_open(switch) and uses[loose] == 1 < uses[held] and (ends := switch.ends)):
            continue
        near = [drawn[at] for at in tree.query_ball_point(ends[0], NEAR_M / METRES_PER_DEGREE)]
        own = {row.text("CTMT") for row, _ in near if held in points(row)} or {switch.text("CTMT")}
        apart = [(p, row, end) for row, end in near if held not in points(row) for p in points(row)]
        # A switch on a line that goes on, as that of a capacitor is, faces no dead end.
        dead_ends = {p for p, _, _ in apart if uses[p] == 1 and uses[held] == 2}
        foreign = {p for p, row, end in apart if row.text("CTMT") not in own and known[p] == end}
        if len(others := dead_ends or foreign) == 1:
            found[switch.id] = loose, others.pop()
    return found


def with_neighbours(base: Geodatabase, chosen: set[str]) -> set[str]:
    """The feeders that any switch joins to a chosen one, from the area that those cover."""
    own = [
        base.read(*each, {"CTMT": chosen}, True)
        for each in (("SSDMT!", SEGMENT), ("UNSEMT!", SWITCH))
    ]
    spots = np.array([end for layer in own for row in layer for end in row.ends or ()])
    margin = 100 * NEAR_M / METRES_PER_DEGREE
    box = (*(spots.min(axis=0) - margin), *(spots.max(axis=0) + margin)) if len(spots) else None
    segments = base.read("SSDMT!", "PAC_1! PAC_2! CTMT!", shapes=True, box=box)
    switches = base.read("UNSEMT!", SWITCH, shapes=True, box=box)
    feeders_at = defaultdict(set)
    for row in (*segments, *switches):
        for point in points(row):
            feeders_at[point].add(row.text("CTMT"))
    groups = [
        *feeders_at.values(),
        *(feeders_at[a] | feeders_at[b] for a, b in map(points, switches)),
    ]
    # The area cuts lines short, so which point a tie leads to is settled later, in whole feeders.
    drawn = [(row.text("CTMT"), end) for row in segments for end in row.ends or ()]
    tree = KDTree(np.reshape([end for _, end in drawn], (-1, 2)))
    for switch in switches:
        if is_open(switch) and (ends := switch.ends):
            near = tree.query_ball_point(ends[0], NEAR_M / METRES_PER_DEGREE)
            groups.append({switch.text("CTMT"), *(drawn[at][0] for at in near)})
    return chosen.union(*(group for group in groups if group & chosen))
