"""Which feeders of a large file to read."""

from collections.abc import Iterable, Mapping

import networkx as nx

from core.errors import InputError
from core.formats.circuit.elements import Circuit, Line
from core.formats.report import ImportReport, note
from core.text import mark, tr

ALL = "all"


def chosen_feeders(
    file: str, substations: Mapping[str, str], report: ImportReport, must_choose: bool = False
) -> set[str]:
    """Return the feeders that the user chooses, by their own names or by their substations'.

    `substations` gives each feeder's substation.
    """
    if len(substations) < 2 and "feeders" not in report.answers:
        return set(substations)
    choices = {} if must_choose else {ALL: tr("All of them")}
    choices |= {s: tr("{id} (substation)", id=s) for s in sorted(set(substations.values())) if s}
    choices |= {name: name for name in sorted(substations)}
    text = tr(
        "{file}: which feeders or substations should be read, with their neighbours?", file=file
    )
    answer = (report.ask if must_choose else report.choose)("feeders", text, choices, is_open=True)
    if answer == ALL:
        return set(substations)
    found: set[str] = set()
    for name in [answer] if answer in choices else map(str.strip, answer.split(",")):
        if name not in choices:
            cause = tr("no feeder or substation is called '{id}'.", id=name[:60])
            raise InputError(f"{file}: {cause}")
        found |= {feeder for feeder, own in substations.items() if name in (feeder, own)}
    return found


def note_left_out(report: ImportReport, feeders: Iterable[str]) -> None:
    text = mark("Feeders that are neither chosen nor next to a chosen one: {names}.")
    note(report.left_out, text, sorted(feeders))


def keep_around(circuit: Circuit, buses: Mapping[str, set[str]], chosen: set[str]) -> set[str]:
    """Keep all that shares a supply with the chosen feeders, or with one across their ties.

    `buses` are those of each feeder. The result names the feeders of which nothing is left.
    """
    if len(chosen) == len(buses):
        return set()
    graph, ties = nx.Graph(), []
    graph.add_nodes_from(circuit.buses)
    for branch in circuit.branches:
        if branch.carries if isinstance(branch, Line) else branch.closed:
            nx.add_path(graph, branch.buses)
        else:
            ties.append(branch)
    parts = list(nx.connected_components(graph))
    part_of = {bus: at for at, part in enumerate(parts) for bus in part}
    supplied = {part_of[source.bus] for source in circuit.sources}
    near = nx.Graph()
    near.add_nodes_from(range(len(parts)))
    for tie in ties:
        nx.add_path(near, [part_of[bus] for bus in tie.buses])
    # The far end of a tie in a chosen feeder belongs to its neighbour.
    queue = list({part_of[bus] for feeder in chosen for bus in buses[feeder]})
    kept = set(queue)
    for part in queue:
        queue += [other for other in near[part] if other not in kept | supplied]
        kept.update(near[part])
    circuit.buses = {bus: row for bus, row in circuit.buses.items() if part_of[bus] in kept}
    circuit.branches = [b for b in circuit.branches if all(e in circuit.buses for e in b.buses)]
    for name in ("sources", "loads", "capacitors", "generators", "earths"):
        setattr(circuit, name, [e for e in getattr(circuit, name) if e.bus in circuit.buses])
    return {feeder for feeder, own in buses.items() if own.isdisjoint(circuit.buses)}
