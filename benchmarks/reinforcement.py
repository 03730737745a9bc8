"""Proposed ties and reconductoring, beside screening each candidate whole in the same run.

python -m benchmarks.reinforcement NETWORK [--at 19:00] [--compare 2] [--replay TIME]
python -m benchmarks.reinforcement --enumerate 20

NETWORK is a file, a sample, `oberrhein`, or a number of buses for a seeded city. The first
proposals are built and screened whole. With --replay, the order for the fault that the best tie
helps most is carried out in OpenDSS, on today's circuit with that tie written in as one more line;
the network needs hourly profiles for that.
With --enumerate, so many seeds each give a balanced and a per-phase network of seven buses, on
which every tie is screened with every set of thin lines. The exit status is 1 if a figure differs
from screening's, if a replayed step is unsafe, or if enumeration finds a better work.
"""

import argparse
import resource
import tempfile
import warnings
from pathlib import Path

import numpy as np

import core
from benchmarks.city import city_network
from benchmarks.real_checks import Fault, hour_of
from benchmarks.real_circuit import DailyCircuit, dss_name, script_of_export
from benchmarks.screening import timed
from core.formats.save import save_network
from core.network.model import Network
from core.reinforcement.options import ReinforcementOptions
from core.reinforcement.result import Proposal, ReinforcementResult
from core.reinforcement.study import solve
from core.reports.reinforcement import proposals_sheet, summary
from core.restoration.study import warm_up
from core.screening.study import solve as screen
from core.screening.weights import fault_weights
from core.variants.build import build
from core.variants.changes import NewTie
from core.variants.conductors import catalogue_of
from core.variants.ties import tie_nodes


def opened(name: str) -> Network:
    if name != "oberrhein":
        return city_network(int(name), 0) if name.isdigit() else core.load_network(name)
    import pandapower as pp
    from pandapower.networks import mv_oberrhein

    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
        pp.to_json(mv_oberrhein(), str(path := Path(folder) / "oberrhein.json"))
        return core.load_network(path)


def differences(result: ReinforcementResult, proposal: Proposal) -> list[str]:
    """Screen the changed network whole, and return the figures that the proposal has otherwise.

    A fault's cost tells its dark load only where nothing is shed, so other faults are passed over.
    """
    options, found = result.options, []
    network = build(result.network, proposal.changes, options).network
    weights = fault_weights(network)
    whole = screen(network, options)
    outcomes = [whole.surveys[0].outcomes[case] for case in range(len(whole.cases))]
    dark_kva = np.array([np.nan if o.shed_kw else o.cost / options.unserved_rate for o in outcomes])
    for effect in proposal.effects:
        table, first = (
            (network.buses, 0) if effect.on_bus else (network.branches, len(network.buses))
        )
        theirs = dark_kva[whole.case_of[first + table.index[effect.fault]]]
        if abs(effect.after_kva - theirs) > 1e-3:
            found.append(
                f"{effect.fault}: {effect.after_kva:.1f} kVA, but {theirs:.1f} by screening"
            )
    mean_kva = float(dark_kva.mean())
    if weights.basis != "zones":
        counted = weights.by_node > 0
        total = weights.by_node[counted] @ dark_kva[whole.case_of[counted]]
        mean_kva = float(total / fault_weights(result.network).by_node.sum())
    print(
        f"  {proposal.name}: gain {proposal.gain_kva:.1f} kVA with {proposal.not_planned} zones "
        f"not planned again, and {result.dark_kva - mean_kva:.1f} by screening it whole"
    )
    if not proposal.not_planned and abs(proposal.dark_kva - mean_kva) > 1e-3:
        found.append(f"the mean is {proposal.dark_kva:.3f} kVA, but {mean_kva:.3f} by screening")
    return found


def line_command(network: Network, tie: NewTie, km: float) -> str:
    """Return the tie as a planner would type it into an OpenDSS script."""
    conductor = catalogue_of(network).named(tie.conductor)
    pairs = tie_nodes(network, *network.bus_rows((tie.from_bus, tie.to_bus), ""))
    near, far = (".".join(map(str, nodes)) for nodes in zip(*pairs, strict=True))
    z, z0 = conductor.z_ohm, conductor.z0_ohm
    return (
        f"New Line.{dss_name(tie.name)} phases={len(pairs)} bus1={dss_name(tie.from_bus)}.{near} "
        f"bus2={dss_name(tie.to_bus)}.{far} r1={z.real} x1={z.imag} r0={z0.real} x0={z0.imag} "
        f"c1=0 c0=0 length={km} units=km normamps={conductor.max_a}\n"
        f"Open Line.{dss_name(tie.name)} 2\n"
    )


def unsafe_steps(result: ReinforcementResult, proposal: Proposal, at: str) -> list[str]:
    """Replay the cheapest order for the fault that a tie helps most, as `real_feeders` does."""
    (tie,), effect, today = proposal.changes, proposal.effects[0], result.network
    assert isinstance(tie, NewTie)
    fault = {"fault_bus" if effect.on_bus else "fault_branch": [effect.fault]}
    data = core.restore(build(today, [tie]).network, at=at, **fault).to_json()
    plan, hour = data["plans"][0], int(hour_of(at))
    with tempfile.TemporaryDirectory() as name:
        save_network(today, export := Path(name) / "export.dss")
        save_network(today, export.with_name("tables"))
        export.write_text(
            export.read_text() + line_command(today, tie, proposal.works[0].length_km)
        )
        kv = dict(zip(today.buses.id, today.buses.kv.tolist(), strict=True))
        circuit = DailyCircuit(script_of_export(export.parent, at[:10], hour), kv, hour, 4)
        checked = Fault(circuit, data["faulted_buses"][0], data)
        checked.check_order(plan, "the order")
    final = checked.states(plan)[-1][1]
    dark_kva, is_closed = checked.off_kva(final), final[circuit.rows(tie.name)].all()
    print(
        f"In OpenDSS, the order for a fault at {effect.fault} closes {tie.name}: {is_closed}. It "
        f"leaves {dark_kva:.0f} kVA dark, against our {plan['unserved_kva']:.0f}.",
        *checked.remarks,
        sep="\n  ",
    )
    is_off = abs(dark_kva - plan["unserved_kva"]) > 1 + 0.01 * plan["unserved_kva"]
    found = ["OpenDSS leaves other load dark"] * is_off + ["the tie is not used"] * (not is_closed)
    return checked.wrong + found


def misses(seeds: int) -> list[str]:
    """Return the seeded networks on which enumeration finds more for its price."""
    from tests.reinforcement import networks

    found, own_s, their_s = [], 0.0, 0.0
    for seed, per_phase in ((seed, each) for seed in range(seeds) for each in (False, True)):
        buses, lines = networks.seeded(seed, per_phase)
        v_min = 0.975 if seed % 2 else 0.93
        options = ReinforcementOptions(
            workers=1,
            conductor="thick",
            tie_distance=networks.REACH_M,
            v_min=v_min,
            **networks.PRICES,
        )
        network = networks.network_of(buses, lines)
        result, _, cpu_s = timed(lambda: solve(network, options))  # noqa: B023, called at once
        every, _, every_s = timed(lambda: networks.enumerated(buses, lines, v_min=v_min))  # noqa: B023
        ours = max((each.gain_kva / each.price for each in result.proposals), default=0.0)
        own_s, their_s = own_s + cpu_s, their_s + every_s
        if not np.isclose(ours, best := max(every[0][0], 0), 1e-6, 1e-12):
            found.append(f"seed {seed}, {network.model}: {ours:.6f} kVA/$, but {best:.6f}")
    print(
        f"The best proposal equals enumeration on {2 * seeds - len(found)} of {2 * seeds} "
        f"networks. Enumeration takes {their_s / own_s:.1f} times the CPU."
    )
    return found


def measured(given: argparse.Namespace) -> list[str]:
    network = opened(given.network)
    chosen = {name: vars(given)[name] for name in ("at", "workers", "tie_distance", "works")}
    options = ReinforcementOptions.for_network(network, **chosen)
    warm_up("annealing", network.per_phase)
    result, elapsed_s, cpu_s = timed(lambda: solve(network, options))
    own_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(proposals_sheet(result).as_text(), summary(result), sep="\n")
    print(f"{len(network.buses):,} buses: {elapsed_s:.1f} s (CPU {cpu_s:.1f} s), {own_mb} MB")
    compared = result.proposals[: given.compare]
    wrong, _, peer_s = timed(lambda: [t for each in compared for t in differences(result, each)])
    if compared:
        ratio = peer_s / len(compared) * (result.candidates + 1) / cpu_s
        print(f"Screening each candidate whole would take {ratio:,.0f} times the CPU.")
    if given.replay:
        ties = [each for each in result.proposals if [type(c) for c in each.changes] == [NewTie]]
        wrong += (
            unsafe_steps(result, ties[0], given.replay) if ties else ["no tie alone was proposed"]
        )
    return list(wrong)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", nargs="?")
    parser.add_argument("--at")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--works", type=int)
    parser.add_argument("--tie-distance", type=float)
    parser.add_argument("--compare", type=int, default=2, help="how many proposals")
    parser.add_argument("--replay", metavar="TIME", help="on the hour, as 2024-07-01T19:00")
    parser.add_argument("--enumerate", type=int, default=0, metavar="SEEDS")
    given = parser.parse_args()
    if not (given.network or given.enumerate):
        parser.error("Name a network, or give --enumerate.")
    wrong = measured(given) if given.network else []
    wrong += misses(given.enumerate) if given.enumerate else []
    print(*wrong, sep="\n")
    raise SystemExit(bool(wrong))


if __name__ == "__main__":
    main()
