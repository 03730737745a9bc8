"""Storms for tests, and second opinions on their results that use none of the study's code."""

from dataclasses import replace
from functools import partial, reduce
from itertools import combinations_with_replacement, pairwise, permutations

import networkx as nx
import numpy as np

from core.outage.present import Present
from core.storms.options import StormOptions
from core.storms.problem import Begun, Damage, StormProblem
from core.storms.study import solve
from core.storms.units import present_on
from core.switching.order.precedence import steps_of
from core.switching.order.replay import after
from core.switching.order.tagging import standing
from tests.support.reference import joined_ends, reference_flow
from tests.support.sequences import random_sequence

NO_SWITCHING_TIME = {"remote_minutes": 0, "manual_minutes": 0}


def storm(network, *damage, options=None, present=None, monitor=None, **more):
    """Each damage is a `Damage`, or a branch and its hours."""
    damage = tuple(d if isinstance(d, Damage) else Damage(d[1], branch=d[0]) for d in damage)
    problem = StormProblem(present or Present.normal(network), damage, **more)
    chosen = StormOptions.for_network(network, **{"effort": 0.1} | (options or {}))
    return solve(problem, chosen, monitor)


def random_damage(network, count, seed, on_buses=0.3):
    rng, places = np.random.default_rng(seed), {}
    while len(places) < count:
        table, key = (
            (network.buses, "bus") if rng.random() < on_buses else (network.branches, "branch")
        )
        name = str(rng.choice(table.id))
        places[key, name] = Damage(int(rng.integers(1, 17)) / 4, **{key: name})
    return tuple(places.values())


def least_weighted_minutes(network, damage, crews):
    """Try every sequence and every sharing of it, for a network with a switch on each branch.

    A bus is back as soon as any path of sound lines and buses joins it to a source.
    """
    buses, branches = network.buses, network.branches
    weight, count = buses.customers * buses.priority, len(damage)

    def dark_weight(left):
        places = [damage[at] for at in range(count) if left >> at & 1]
        graph = nx.MultiGraph([("supply", buses.id[bus]) for bus in network.sources.bus])
        for name, start, end in zip(branches.id, branches.from_bus, branches.to_bus, strict=True):
            if name not in [each.branch for each in places]:
                graph.add_edge(buses.id[start], buses.id[end])
        graph.remove_nodes_from([each.bus for each in places])
        live = nx.node_connected_component(graph, "supply")
        return sum(each for name, each in zip(buses.id, weight, strict=True) if name not in live)

    dark, least = [dark_weight(left) for left in range(1 << count)], np.inf
    for sequence in permutations(range(count)):
        for cuts in combinations_with_replacement(range(count + 1), crews - 1):
            ends = []
            for first, last in pairwise((0, *cuts, count)):
                minute = 0
                for at in sequence[first:last]:
                    ends.append((minute := minute + damage[at].repair_minutes, at))
            left, before, total = (1 << count) - 1, 0, 0
            for minute, at in sorted(ends):
                total, before, left = total + dark[left] * (minute - before), minute, left ^ 1 << at
            least = min(least, total)
    return least


def audit(result, seeds=(None, 0)):
    """Replay a balanced result as it is listed, and in random sequences that it allows."""
    for seed in seeds:
        steps = result.order.steps
        _replay(result, steps if seed is None else steps_of(steps, random_sequence(steps, seed)))
    hours = {each.id: each.repair_hours for each in result.problem.damage}
    assert sorted(each.id for each in result.repairs) == sorted(d.id for d in result.problem.damage)
    holds = [(step.confirm, step.target, step.minute) for step in result.order.steps]
    for repair in result.repairs:
        assert repair.end_minute - repair.start_minute >= 60 * hours[repair.id] - 1e-5
        own = {confirm: minute for confirm, name, minute in holds if name == repair.zone}
        assert own.get("permit", -np.inf) <= repair.start_minute + 1e-5
        assert own["clear"] >= repair.end_minute - 1e-5
    for crew in range(1, len(result.crews) + 1):
        for one, following in pairwise(result.work_of(crew)):
            assert one.end_minute <= following.start_minute + 1e-5
    assert all(a.minute <= b.minute for a, b in pairwise(result.order.steps))


def _replay(result, steps):
    """No damage is live before its permit is cancelled, and no limit is passed without a flag.

    The load is taken to be warm. In the listed sequence, the customer-minutes are counted too.
    """
    network, options, problem = result.network, result.options, result.problem
    buses, branches, units, sources = (
        network.buses,
        network.branches,
        network.generators,
        network.sources,
    )
    closed, on, forming = (
        each.copy() for each in (result.start.closed, result.start.source_on, result.start.forming)
    )
    output_kva, zone = (
        result.start.output_kva.copy(),
        {each.id: each.zone for each in result.repairs},
    )
    damaged, normal = list(problem.damage), reference_flow(network)

    shed = result.start.shed.copy()

    def solved():
        roots = dict(zip(sources.bus[on].tolist(), sources.v_pu[on], strict=True))
        roots |= dict.fromkeys(units.bus[forming].tolist(), 1.0)
        net_kva = network.load_kva - network.block_kva * shed
        np.subtract.at(net_kva, units.bus, output_kva * ~forming)
        flow = reference_flow(network, closed, net_kva, roots)
        output_kva[np.isnan(flow.v_pu[units.bus])] = 0
        return flow

    def beyond(flow):
        low, high = np.fmin(options.v_min, normal.v_pu), np.fmax(options.v_max, normal.v_pu)
        volts = np.nan_to_num(
            np.fmax(low - flow.v_pu, (flow.v_pu - high) * (options.cold_load == 1))
        )
        return np.r_[volts, flow.i_a / np.fmax(network.rated_a, normal.i_a) - 1].clip(0)

    flow, minute, lost = solved(), problem.now_minute, 0.0
    excused = beyond(flow)
    for step, following in pairwise([*steps, None]):
        lost += (
            result.customers
            @ (np.isnan(flow.v_pu) > np.isnan(normal.v_pu))
            * (step.minute - minute)
        )
        minute = step.minute
        if step.action in ("open", "close"):
            closed[network.devices.index[step.device]] = step.action == "close"
        elif step.action in ("energise", "de_energise"):
            on[sources.bus == buses.index[step.target]] = step.action == "energise"
        elif step.action in ("shed", "reconnect"):
            shed[buses.index[step.target]] = step.action == "shed"
        elif step.action == "dispatch":
            unit = units.index[step.target]
            output_kva[unit], forming[unit] = complex(step.p_kw, step.q_kvar), step.grid_forming
        else:
            damaged = [d for d in damaged if (step.confirm, step.target) != ("clear", zone[d.id])]
            continue
        if step.automatic and following and following.automatic:
            continue
        flow = solved()
        at_from, at_to = joined_ends(network, closed)
        live = ~np.isnan(flow.v_pu)
        fed = at_from & live[branches.from_bus] | at_to & live[branches.to_bus]
        for each in damaged:
            assert not (
                live[buses.index[each.bus]] if each.bus else fed[branches.index[each.branch]]
            )
        assert flow.radial or options.make_before_break
        excused = np.fmax(excused, beyond(flow)) if step.caution else excused
        assert (beyond(flow) <= excused + 1e-3).all(), step
    assert (closed == problem.present.home.closed).all() and on.all()
    assert not (forming.any() or shed.any())
    if steps is result.order.steps:
        assert np.isclose(lost, result.customer_minutes)


def later(result, minute):
    """Return the problem that is left of a result once all is done that is due by that minute."""
    problem, network = result.problem, result.network
    done = [step for step in result.order.steps if step.minute <= minute]
    state = reduce(partial(after, network), done, result.start)
    guards = standing(problem.present.safeguards, done)
    present = replace(present_on(problem.present, network), state=state, safeguards=guards)
    left, moment = [each for each in result.repairs if each.end_minute > minute], result.at(minute)
    names = [crew.name for crew in result.crews]
    return replace(
        problem,
        present=present,
        damage=tuple(each for each in problem.damage if each.id in {r.id for r in left}),
        crews=tuple(
            replace(c, start=at.bus) for c, at in zip(result.crews, moment.crews, strict=True)
        ),
        now_minute=minute,
        begun=tuple(
            Begun(each.id, names[each.crew - 1], each.start_minute, each.end_minute)
            for each in left
            if each.start_minute <= minute
        ),
        earlier={
            name: tuple(each.id for each in left if each.crew == number)
            for number, name in enumerate(names, 1)
        },
    )
