"""A variant's network, against the same change made by hand in OpenDSS and in pandapower."""

import numpy as np
import pytest

import core
from core.edits.edit import Edit
from core.network.failures import branch_failures
from core.network.lengths import lengths_km
from core.reliability_indices.options import ReliabilityOptions
from core.reliability_indices.rates import rates_of, with_fit
from core.variants.build import MisfitError, build, is_made
from core.variants.changes import NewTie, Reconductor, RemoteSwitch, TableEdits
from core.variants.conductors import catalogue_of
from core.variants.prices import PriceOptions
from tests.phases.circuits import line, load, opened, script
from tests.support.networks import network_from_text
from tests.support.opendss import assert_same_flow, solved
from tests.variants.networks import village

BIG = "New Linecode.big nphases=3 units=km r1=.19 x1=.35 r0=.4 x0=1.5 c1=9 c0=5 normamps=450\n"
LOADS = load("b", "1", 500) + load("b", "3", 150) + load("c", "123", 300) + load("d", "2", 120)


def circuit(first="c3", lateral="linecode=c1"):
    return (
        BIG
        + line("sa", "s", "a", km=3).replace("c3", first)
        + line("ab", "a", "b")
        + line("sc", "s", "c").replace("c3", "big")
        + line("ad", "a", "d", "2").replace("linecode=c1", lateral)
        + LOADS
    )


def test_reconductoring_per_phase_gives_the_flow_of_opendss(tmp_path):
    network = opened(script(tmp_path, circuit()))
    built = build(network, [Reconductor("sc", from_bus="s", to_bus="d")])
    one_phase = "phases=1 rmatrix=[.26] xmatrix=[.7333333] cmatrix=[7.666667]"
    by_hand = solved(script(tmp_path, circuit("big", one_phase), "hand.dss"))
    assert_same_flow(built.network, by_hand)
    assert built.works[0].branches == ("sa", "ad")
    assert built.works[0].length_km == pytest.approx(5)
    assert built.network.branches.max_a[built.network.branches.index["sa"]] == 450


@pytest.mark.parametrize(
    ("bus", "cut", "tie"),
    [
        ("b", "ab", "bus1=c bus2=b linecode=big"),
        ("d", "ad", "bus1=c.2 bus2=d.2 phases=1 rmatrix=[.26] xmatrix=[.7333333] cmatrix=[9]"),
    ],
)
def test_a_closed_tie_gives_the_flow_of_opendss(tmp_path, bus, cut, tie):
    network = opened(script(tmp_path, circuit()))
    built = build(network, [NewTie("c", bus, "sc", 1.5, id="t")])
    assert built.network.open_branches(built.network.devices.closed) == ["t"]
    text = circuit() + f"New Line.t {tie} length=1.5 units=km\nDisable Line.{cut}\n"
    assert_same_flow(built.network, solved(script(tmp_path, text, "hand.dss")), 2e-5, open=[cut])


def test_a_tie_joins_like_phases_where_a_line_has_rolled_them(tmp_path):
    text = circuit().replace("bus2=c.1.2.3", "bus2=c.2.3.1")
    built = build(opened(script(tmp_path, text)), [NewTie("c", "b", "sc", 1.5, id="t")])
    assert not built.network.wiring.crossed.any()
    text += "New Line.t bus1=c.2.3.1 bus2=b linecode=big length=1.5 units=km\nDisable Line.ab\n"
    assert_same_flow(built.network, solved(script(tmp_path, text, "hand.dss")), open=["ab"])


def test_a_line_with_a_neutral_wire_keeps_its_couplings(tmp_path):
    def four_wires(r_ohm, x_ohm):
        r = f"[{r_ohm}|.06 {r_ohm}|.06 .06 {r_ohm}|.06 .06 .06 .9]"
        x = f"[{x_ohm}|.4 {x_ohm}|.4 .4 {x_ohm}|.4 .4 .4 .9]"
        return (
            f"{BIG}New Line.sc bus1=s bus2=c linecode=big length=1 units=km\n"
            f"New Line.w bus1=s.1.2.3.0 bus2=b.1.2.3.4 phases=4 rmatrix={r} xmatrix={x} "
            "cmatrix=[0|0 0|0 0 0|0 0 0 0] length=3 units=km\n"
            "New Reactor.earth bus1=b.4 phases=1 r=15 x=0\n"
            "New Load.b bus1=b.2.4 phases=1 kv=7.2 kw=400\n"
        )

    built = build(opened(script(tmp_path, four_wires(0.9, 0.9))), [Reconductor("sc", ("w",))])
    assert_same_flow(built.network, solved(script(tmp_path, four_wires(0.25, 0.75), "hand.dss")))


def test_a_balanced_variant_gives_the_flow_of_pandapower():
    import pandapower as pp

    network = village()
    changes = [NewTie("b2", "c2", "thick", id="t"), Reconductor("thick", from_bus="s", to_bus="b2")]
    ours = core.flow(build(network, changes).network, open=["ab", "c"]).to_json()
    net = pp.create_empty_network()
    at = {name: pp.create_bus(net, 10) for name in network.buses.id}
    pp.create_ext_grid(net, at["s"])
    for name, kva in zip(network.buses.id, network.load_kva, strict=True):
        pp.create_load(net, at[name], kva.real / 1000, kva.imag / 1000)
    thick = "s a1 1.5, s b1 1, b1 b2 1, b2 c2 1"
    for lines, r, x in ((thick, 0.2, 0.3), ("a1 a2 1, s c1 1.5, s d1 1, d1 d2 1", 0.9, 0.4)):
        for start, end, km in map(str.split, lines.split(",")):
            pp.create_line_from_parameters(net, at[start], at[end], float(km), r, x, 0, 1)
    pp.runpp(net, numba=False)
    assert [bus["v_pu"] for bus in ours["buses"]] == pytest.approx(net.res_bus.vm_pu, abs=1e-8)
    assert ours["loss_kw"] == pytest.approx(1000 * net.res_line.pl_mw.sum())
    assert ours["model"] == "balanced"


def test_a_tie_is_refused_across_voltages_phase_shifts_and_phases(tmp_path):
    def unit(bus, conns):
        return f"New Transformer.{bus} buses=[s {bus}] conns=[{conns}] kvs=[12.47 4.16]\n"

    text = circuit() + line("ae", "a", "e", "1") + unit("m", "wye wye") + unit("n", "delta wye")
    network = opened(script(tmp_path, text))
    for ends, cause in ("am", "12.47 kV"), ("mn", "30° out"), ("de", "no phase in common"):
        with pytest.raises(MisfitError, match=cause):
            build(network, [NewTie(*ends, length_km=1)])


@pytest.mark.parametrize(
    ("places", "length", "km"),
    [
        (("0,0", "3000,0", "0,4000"), "3.1", 5),
        (("0,0", "3,0", "0,4"), "3", 5),  # The one length shows that the map is in km.
        (("-52.0101,-60.0001", "-51.9561,-60.0001", "-52.0101,-59.9641"), "", 5),
        (("0,0", "3,0", "0,4"), "", None),
    ],
)
def test_a_tie_takes_its_length_from_a_map_to_scale(places, length, km):
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar,x,y\ns,10,0,0,{}\na,10,1,0,{}\nb,10,1,0,{}".format(*places),
        branches=f"id,from_bus,to_bus,r_ohm,x_ohm,length_km\na,s,a,1,1,{length}\nb,s,b,1,1,",
        sources="bus\ns",
    )
    if km is None:
        with pytest.raises(MisfitError, match="Give its length"):
            build(network, [NewTie("a", "b")])
        return
    built = build(network, [NewTie("a", "b")])
    assert built.works[0].length_km == pytest.approx(km, abs=0.01)
    assert (lengths_km(built.network) is None) == (not length)


def test_a_network_without_types_offers_the_conductors_of_its_lines():
    network = network_from_text(
        buses="id,kv,p_kw,q_kvar\ns,10,0,0\na,10,1,0\nb,10,1,0\nc,10,1,0",
        branches="""
            id,from_bus,to_bus,r_ohm,x_ohm,max_a,length_m,failures_per_year
            a,s,a,0.4,0.6,400,2000,0.2
            b,a,b,0.9,0.4,100,1000,0.3
            c,s,c,0.451,0.2,100,500,0.2
        """,
        sources="bus\ns",
    )
    assert [each.id for each in catalogue_of(network).at(10)] == ["100A-R0.901", "400A-R0.2"]
    changes = [Reconductor("400A-R0.2", ("b", "c")), NewTie("b", "c", "100A-R0.901", 2)]
    branches = (changed := build(network, changes).network).branches
    assert branches.r_ohm == pytest.approx([0.4, 0.2, 0.1, 1.802])
    assert branches.max_a.tolist() == [400, 400, 400, 100]
    assert branches.failures_per_year == pytest.approx([0.2, 0.3, 0.2, 0.4])
    assert lengths_km(changed).tolist() == [2, 1, 0.5, 2]


def test_lines_go_on_failing_when_their_new_type_has_no_rate():
    changes = [Reconductor("thick", ("b",)), NewTie("b2", "c2", "thick", 3)]
    changed = build(village(), changes).network
    rates = dict(
        zip(changed.branches.id, branch_failures(changed, lengths_km(changed))[0], strict=True)
    )
    assert (rates["b"], rates["tie-b2-c2"]) == pytest.approx((0.1, 0.3))


def test_a_tie_beside_fitted_lines_fails_at_their_fitted_rate():
    network = village()
    rates = np.c_[np.r_[np.zeros(9), 0.5 * lengths_km(network)], np.full(18, 7.0)]
    fitted = with_fit(network, rates, np.zeros((9, 2)))
    found = rates_of(build(fitted, [NewTie("b2", "c2", "thin", 3)]).network, ReliabilityOptions())
    assert (found.per_year[-1], found.repair_hours[-1]) == pytest.approx((1.5, 7))


def test_a_price_is_assumed_until_the_planner_has_given_all_of_it():
    def priced(change, **prices):
        built = build(village(), [change], PriceOptions(**prices))
        return built.price, built.price_assumed

    tie = NewTie("b2", "c2", "thick", 2, remote=False)
    assert priced(tie) == (105_000, True)
    assert priced(tie, switch_price=700) == (100_700, False)
    assert priced(NewTie("b2", "c2", "thin", 2), line_price=9, switch_price=1, device_price=4) == (
        23,
        False,
    )
    assert priced(NewTie("b2", "c2", price=12)) == (12, False)
    assert priced(Reconductor("thick", from_bus="a2", to_bus="s")) == (50_000, False)
    assert priced(RemoteSwitch("a"), device_price=30) == (30, False)
    assert priced(RemoteSwitch("d"), device_price=30) == (5_030, True)


@pytest.mark.parametrize("listed", [False, True])
def test_new_switches_leave_the_other_devices_as_they_were(listed):
    more = {"switches": "id,branch,end,kind,remote\nS,a,from,load_break,no"} if listed else {}
    network = village(**more)
    changes = [RemoteSwitch("a"), RemoteSwitch("d"), NewTie("c2", "d2", switch="recloser", id="t")]
    old, new = network.devices, (changed := build(network, changes).network).devices
    assert new.ids(new.real) == [*old.ids(old.real | (np.array(old.id) == "d")), "t"]
    assert set(new.ids(new.remote)) - set(old.ids(old.remote)) == {"S" if listed else "a", "d", "t"}
    assert new.ids(~new.closed) == ["ab", "t"]
    assert changed.buses.id[changed.device_bus(new.index["d"])] == "d1"
    assert is_made(changed, changes)
    assert not is_made(network, changes)


def test_table_edits_are_made_in_turn_with_the_other_changes():
    bus = Edit.add("buses", {"id": "e", "kv": 10.0, "p_kw": 5.0, "q_kvar": 0.0})
    changes = [TableEdits((bus,), 10), NewTie("d2", "e", length_km=1)]
    built = build(village(), changes)
    assert (built.network.buses.id[-1], built.network.branches.id[-1]) == ("e", "tie-d2-e")
    assert is_made(built.network, changes)
    with pytest.raises(MisfitError, match="has no bus 'e'") as error:
        build(village(), changes[::-1])
    assert error.value.index == 0
