"""Plans per phase, against OpenDSS on the file that they were made from."""

import os

import pytest

import core
from benchmarks.opendss_replay import Circuit, replay
from tests.phases.circuits import draw, least_unserved_kva, line, load, opened, regulators, script

SEEDS = int(os.environ.get("PHASE_SEEDS", "6"))


def twin(path, network):
    return Circuit(path, dict(zip(network.buses.id, network.buses.kv, strict=True)), 1e-7)


def restored(path, **faults):
    """The cheapest plan, once every plan has been carried out in OpenDSS."""
    network = opened(path)
    result, circuit = core.restore(network, **faults).to_json(), twin(path, network)
    assert result["model"] == "per_phase"
    for plan in result["plans"]:
        assert replay(circuit, result, plan) == []
    return result["plans"][0]


def done(plan, part="steps"):
    wanted = ("open", "close", "hold_tap", "release_tap")
    return [(step["action"], step["target"]) for step in plan[part] if step["action"] in wanted]


def ring(between="", tie="123", more=""):
    """From s to a1 and a2 one way, and to b the other. `between` joins a1 to a1r."""
    feeder = line("la", "s", "a0") + line("l0", "a0", "a1") + (between or line("l1", "a1", "a1r"))
    feeder += line("l2", "a1r", "a2") + line("lb", "s", "b", more=more)
    return feeder + line("tie", "a2", "b", tie) + "Open Line.tie 1\nOpen Line.tie 2\n"


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_best_plan_is_that_of_enumeration_in_opendss(tmp_path, seed):
    drawn = draw(seed)
    network = opened(path := script(tmp_path, drawn.text))
    circuit = twin(path, network)
    for fault in ("la1", "la2", "la3", "lax", "lb1", "lb2"):
        result = core.restore(network, fault_branch=[fault]).to_json()
        least_kva = least_unserved_kva(drawn, circuit, {fault})
        assert result["plans"][0]["unserved_kva"] == pytest.approx(least_kva, abs=0.01), fault
        for plan in result["plans"]:
            broken = replay(circuit, result, plan)
            assert [b for step, b in broken if not (step["caution"] or step["marginal"])] == []


def test_a_tie_that_overloads_one_phase_stays_open(tmp_path):
    path = script(tmp_path, ring(more="normamps=60") + load("a2", "1", 600))
    assert restored(path, fault_bus=["a0"])["restored_kva"] == 0
    result = core.restore(opened(path), fault_bus=["a0"], balanced=True).to_json()
    assert result["model"] == "balanced" and result["plans"][0]["unserved_kva"] == 0


BANK = "transformer.r1 + transformer.r2 + transformer.r3"


@pytest.mark.parametrize(
    ("control", "kw", "is_held"),
    [
        ("", 900, True),
        ("cogen=yes", 900, True),
        ("reversible=yes revvreg=122 revthreshold=50 revdelay=5", 900, False),
        ("reversible=yes revvreg=122 revthreshold=50 revdelay=5", 90, True),
    ],
)
def test_a_regulator_that_is_fed_backwards_is_held_unless_it_turns_round(
    tmp_path, control, kw, is_held
):
    loads = load("a1", "123", kw) + load("a2", "123", 900)
    plan = restored(
        script(tmp_path, ring(regulators("r", "a1", "a1r", control)) + loads), fault_bus=["a0"]
    )
    assert plan["unserved_kva"] == 0
    assert done(plan)[-1 - is_held :] == [("hold_tap", BANK)] * is_held + [("close", "tie")]
    assert (("release_tap", BANK) in done(plan, "return_steps")) == is_held


def test_a_tie_of_one_phase_serves_that_phase_but_never_part_of_a_load(tmp_path):
    loads = load("a2", "1", 100) + load("a2", "2", 50) + load("a1", "123", 300)
    plan = restored(script(tmp_path, ring(tie="1") + loads), fault_bus=["a0"])
    assert plan["restored_kva"] == pytest.approx(100 / 0.95)
    assert done(plan)[-1] == ("close", "tie")


def test_ties_of_different_phases_feed_one_section_together(tmp_path):
    second = line("other", "a1", "b", "2") + "Open Line.other 1\nOpen Line.other 2\n"
    loads = load("a2", "1", 100) + load("a2", "2", 50)
    plan = restored(script(tmp_path, ring(tie="1") + second + loads), fault_bus=["a0"])
    assert plan["unserved_kva"] == 0
    assert {("close", "tie"), ("close", "other")} <= set(done(plan))


def test_a_tie_never_joins_unlike_phases(tmp_path):
    spurs = line("x", "s", "x", "1") + line("y", "s", "y", "2") + load("x", "1", 50)
    tie = "New Line.tie bus1=x.1 bus2=y.2 linecode=c1 length=1\nOpen Line.tie 1\n"
    assert restored(script(tmp_path, spurs + tie), fault_branch=["x"])["restored_kva"] == 0


def test_three_single_pole_switches_are_one_tie(tmp_path):
    poles = "".join(line(f"t{k}", "a2", "b", k) + f"Open Line.t{k} 1\n" for k in "123")
    text = ring().partition("New Line.tie")[0] + poles + load("a2", "123", 600)
    plan = restored(script(tmp_path, text), fault_bus=["a0"])
    assert plan["unserved_kva"] == 0 and done(plan)[-1] == ("close", "t1 + t2 + t3")


def test_a_switch_with_one_pole_open_is_still_opened_to_isolate(tmp_path):
    text = line("l1", "s", "a") + line("l2", "a", "b") + "Open Line.l2 1 2\n" + load("b", "1", 90)
    assert ("open", "l2") in done(restored(script(tmp_path, text), fault_bus=["b"]))


def test_a_pickup_that_is_too_much_before_the_taps_move_is_made_in_two(tmp_path, monkeypatch):
    monkeypatch.setattr("core.switching.sequencer.actions.MOST_TAP_TRIALS", 0)
    text = line("la", "s", "a0") + line("l0", "a0", "a1") + line("l1", "a1", "a2", km=0.2)
    text += line("lb", "s", "b0", km=1) + regulators("r", "b0", "b1", "ctprim=200 r=7 x=9")
    text += line("tie", "b1", "a2", km=6) + "Open Line.tie 1\nOpen Line.tie 2\n"
    text += load("a1", "123", 1250) + load("a2", "123", 1250)
    plan = restored(script(tmp_path, text.replace("vreg=122", "vreg=119")), fault_bus=["a0"])
    assert plan["unserved_kva"] == 0
    assert done(plan)[-3:] == [("open", "l1"), ("close", "tie"), ("close", "l1")]
    assert any(step["taps"] for step in plan["steps"])


def test_a_folded_search_finds_what_the_whole_one_does(tmp_path, monkeypatch):
    from core.restoration.estimate import estimate

    drawn = draw(3)
    services = "".join(
        f"New Transformer.t{at} phases=1 buses=[{bus}.{k} v{at}.1] kvs=[7.2 .12] kvas=[50 50]\n"
        f"New Load.v{at} bus1=v{at}.1 phases=1 kv=.12 kw=20 vminpu=.7\n"
        for at, (bus, k) in enumerate((b, k) for b in ("a2", "a3", "b2") for k in "123")
    )
    path = script(
        tmp_path, drawn.text + services + "New Generator.g bus1=v4.1 phases=1 kv=.12 kw=9"
    )
    network, faults = opened(path), (["la1"], ["la3"], ["lb1"], ["lb2"])

    def unserved():
        results = (core.restore(network, fault_branch=fault).to_json() for fault in faults)
        return [result["plans"][0]["unserved_kva"] for result in results]

    whole = unserved()
    monkeypatch.setattr(estimate, "MOST_EXACT_PHASE_BUSES", 0)
    assert unserved() == pytest.approx(whole) and min(whole) < max(whole)


def test_the_search_knows_that_a_tie_may_bring_a_healthy_spur_none_of_its_phases(tmp_path):
    from core.restoration.estimate.estimate import make_estimate

    spurs = line("z", "a2", "z", "2") + load("z", "2", 50) + line("x", "s", "x")
    network = opened(script(tmp_path, ring(tie="1") + spurs))
    outage, index = core.restore(network, fault_branch=["x"]).outage, network.devices.index
    moved = outage.isolated.changed("closed", [index["l2"], index["tie"]], [False, True])
    estimate = make_estimate(outage)
    assert "z" in network.buses.ids(estimate.phases.assessed(estimate.reduce(moved)).is_short)
    assert not estimate.phases.assessed(estimate.outage.start).is_short.any()


def test_a_tie_that_brings_a_load_none_of_its_phases_is_left_open_and_named(tmp_path):
    text = line("l0", "s", "a") + line("l1", "a", "b") + line("l2", "s", "c")
    text += line("tie", "c", "b", "1") + load("b", "2", 50) + "Open Line.tie 1\nOpen Line.tie 2\n"
    (plan,) = core.restore(opened(script(tmp_path, text)), fault_bus=["a"]).to_json()["plans"]
    assert ("close", "tie") not in done(plan)
    assert "through tie, it would lack the phases" in plan["dark_sections"][0]["reason"]
