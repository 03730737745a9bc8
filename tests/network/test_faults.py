import pytest

from core.errors import InputError
from core.formats.load import load_network
from core.network.faults import Faults, isolate
from tests.support.networks import network_from_text

FEEDER = network_from_text(
    buses="id,kv,p_kw,q_kvar\n" + "\n".join(f"{bus},10,10,0" for bus in "sabcdeft"),
    branches="""
        id,from_bus,to_bus,r_ohm,x_ohm,state,switch,switch_at
        sa,s,a,1,1,,breaker,
        ab,a,b,1,1,,breaker,from
        bc,b,c,1,1,,none,
        cd,c,d,1,1,,,to
        de,d,e,1,1,,,
        ef,e,f,1,1,,disconnector,
        ft,f,t,1,1,open,,
    """,
    sources="bus\ns\nt",
)


@pytest.mark.parametrize(
    ("faults", "lock", "out", "boundary", "tripped", "affected"),
    [
        (Faults(("c",)), (), "b c", "ab cd", "ab", "d e f"),
        (Faults((), ("bc",)), (), "b c", "ab cd", "ab", "d e f"),
        (Faults((), ("ab",)), (), "b c", "ab cd", "ab", "d e f"),
        (Faults((), ("cd",)), (), "b c", "ab cd", "ab", "d e f"),
        (Faults((), ("de",)), (), "", "de", "ab", "e f"),
        (Faults((), ("ft",)), (), "", "ft", "", ""),
        (Faults(("f",)), (), "f", "ef ft", "ab", ""),
        (Faults(("e",)), ("de",), "d e", "cd ef", "ab", "f"),
        (Faults(("d",)), ("ab",), "d", "cd de", "sa", "e f"),
        (Faults(("a",), ("ab",)), (), "a b c", "sa ab cd", "sa ab", "d e f"),
        (Faults(("s",)), (), "s", "sa", "", "a b c d e f"),
        (Faults(("a", "e")), (), "a e", "sa ab de ef", "sa ab", "b c d f"),
    ],
)
def test_what_a_fault_takes_out(faults, lock, out, boundary, tripped, affected):
    found = isolate(FEEDER, faults, movable=FEEDER.movable(lock))
    assert FEEDER.buses.ids(found.out_buses) == out.split()
    assert FEEDER.branches.ids(found.boundary) == boundary.split()
    assert FEEDER.branches.ids(found.tripped) == tripped.split()
    assert FEEDER.buses.ids(found.affected) == affected.split()


def test_the_affected_sections_are_the_papers():
    network = load_network("sections-53")
    found = isolate(network, Faults(("3", "43")))
    assert [int(bus) for bus in network.buses.ids(found.affected)] == [
        4, 5, 6, 7, 8, 13, 26, 27, 28, 31, 37,
    ]  # fmt: skip
    assert network.branches.ids(found.tripped) == ["101-3", "103-30"]


def test_a_fault_on_an_unknown_id_is_named():
    with pytest.raises(InputError, match="has no branch 'zz'"):
        isolate(FEEDER, Faults((), ("zz",)))
