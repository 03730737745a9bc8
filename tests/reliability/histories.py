"""Histories with known rates, from a simulation of single events that shares no code with the fit.

Failures come at random times, each repair takes a random time, and a graph says who is off.
"""

from dataclasses import replace

import networkx as nx
import numpy as np

from core.reliability_indices.fit.fitting import fit_to_record
from core.reliability_indices.options import IndicesOptions
from core.reliability_indices.problem import Problem
from core.reliability_indices.study import survey_all
from core.reliability_indices.waits import WaitPlanner
from core.screening.runner import Runner
from tests.support.networks import network_from_text

SWITCHING_H = 1.0


def town(seed, feeders=4, sections=4, laterals=2):
    """Feeders like those of the Roy Billinton Test System, of random lengths and customers.

    Each trunk section has a switch at both ends, each lateral a fuse and a transformer, and each
    feeder a tie to a source of its own. The loads are small, so that no limit binds.
    """
    rng = np.random.default_rng(seed)
    buses, sources = ["id,kv,p_kw,q_kvar,customers,feeder", "s,11,0,0,0,"], ["bus", "s"]
    branches = ["id,from_bus,to_bus,r_ohm,x_ohm,switch,length_km"]
    switches = ["id,branch,end,kind,state,remote"]
    for f in range(feeders):
        above = "s"
        for s in range(sections):
            bus = f"b{f}.{s}"
            buses.append(f"{bus},11,0,0,0,F{f}")
            branches.append(f"m{bus},{above},{bus},0.05,0.05,none,{rng.uniform(0.5, 1.5):.2f}")
            switches.append(f"u{bus},m{bus},from,{'load_break' if s else 'breaker'},closed,no")
            switches.append(f"d{bus},m{bus},to,load_break,closed,no")
            for side in range(laterals):
                end, above = f"{bus}.{side}", bus
                buses += [f"{end},11,0,0,0,", f"c{end},0.4,10,0,{rng.integers(5, 200)},"]
                branches.append(f"l{end},{bus},{end},0.05,0.05,none,{rng.uniform(0.1, 3):.2f}")
                branches.append(f"t{end},{end},c{end},0.001,0.005,none,")
                switches.append(f"f{end},l{end},from,fuse,closed,no")
        buses.append(f"n{f},11,0,0,0,")
        sources.append(f"n{f}")
        branches.append(f"tie{f},{above},n{f},0.05,0.05,none,")
        switches.append(f"o{f},tie{f},from,load_break,open,no")
    tables = {"buses": buses, "branches": branches, "switches": switches, "sources": sources}
    return network_from_text(**{name: "\n".join(rows) for name, rows in tables.items()})


def effect_of(network, node):
    """Flag the buses that a failure interrupts, and those of them that wait for its repair."""
    count, branches, devices = len(network.buses), network.branches, network.devices
    graph = nx.empty_graph(count)
    for row in range(len(branches)):
        for end, bus in ((1, branches.from_bus[row]), (2, branches.to_bus[row])):
            own = [d for d in devices.on(row) if devices.real[d] and devices.end[d] in (0, end)]
            graph.add_edge(
                count + row,
                int(bus),
                switch=bool(own),
                trips=any(devices.protective[d] for d in own),
                closed=all(devices.closed[d] for d in own),
            )

    def joined(starts, allows, without=()):
        view = nx.subgraph_view(
            graph,
            filter_node=lambda n: n not in without,
            filter_edge=lambda a, b: allows(graph[a][b]),
        )
        return {n for s in starts if s in view for n in nx.node_connected_component(view, s)}

    sources = network.sources.bus.tolist()
    tripped = joined([node], lambda edge: edge["closed"] and not edge["trips"])
    isolated = joined([node], lambda edge: not edge["switch"])
    on = joined(sources, lambda edge: edge["closed"], tripped)
    back = joined(sources, lambda edge: True, isolated)
    return [~np.isin(np.arange(count), list(each)) for each in (on, back)]


class Simulator:
    """`per_year` and `repair_h` are the true values for each bus, then each branch."""

    def __init__(self, network, per_year, repair_h, supply=(0.0, 1.0), low_voltage=(0.0, 1.0)):
        self.network, count = network, len(network.buses)
        self.causes = [
            (per_year[node], repair_h[node], *effect_of(network, node))
            for node in np.flatnonzero(per_year).tolist()
        ]
        self.causes.append((*supply, np.ones(count, bool), np.ones(count, bool)))
        for bus in np.flatnonzero(network.buses.kv < 1):
            self.causes.append((*low_voltage, *[np.arange(count) == bus] * 2))

    def history(self, years, seed, by_feeder=None):
        """Return the network with a record. With `by_feeder`, a name for each bus, it has means."""
        rng, buses = np.random.default_rng(seed), self.network.buses
        record = np.zeros((2, len(buses)))
        for per_year, mean_h, off, waits in self.causes:
            for _ in range(rng.poisson(per_year * years)):
                repair_h = rng.gamma(3, mean_h / 3)
                hours = np.where(waits, repair_h, min(SWITCHING_H, repair_h)) * off
                record += np.array([hours >= 0.05, hours * (hours >= 0.05)]) / years
        groups = np.array([""] * len(buses) if by_feeder is None else by_feeder)
        for own in (groups == name for name in set(groups) - {""}):
            record[:, own] = np.average(record[:, own], 1, buses.customers[own])[:, None]
        columns = {"fic": record[0], "dic_h": record[1], "record_group": tuple(groups.tolist())}
        columns["record_years"] = np.full(len(buses), float(years))
        return replace(self.network, buses=replace(buses, **columns))


def town_simulator(network, line=(0.15, 2.5), **other):
    """Lines fail at `line`, for each km and with those hours. Transformers are typical."""
    km = np.array([float(cell or 0) for cell in network.extras["branches"]["length_km"]])
    is_transformer, buses = network.buses.kv[network.branches.to_bus] < 1, len(network.buses)
    per_year = np.r_[np.zeros(buses), np.where(is_transformer, 0.015, line[0] * km)]
    repair_h = np.r_[np.zeros(buses), np.where(is_transformer, 10, line[1])]
    return Simulator(network, per_year, repair_h, **other)


def fitter(network, **options):
    """Plan the faults once, and return a function that fits to any record of this network."""
    chosen = IndicesOptions(fit=True, workers=1, switching_minutes=60 * SWITCHING_H, **options)
    with Runner(WaitPlanner, network, chosen, None, None) as runner:
        problem = Problem(network, chosen, runner.planner)
        found = survey_all(runner, problem)
    return lambda recorded: fit_to_record(problem, found, recorded)


def kind_of(fit, kind, feeder=None):
    return next(each for each in fit.kinds if (each.kind, each.feeder) == (kind, feeder))
