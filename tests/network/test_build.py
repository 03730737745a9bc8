import pytest

from core.errors import InputError
from core.options import StudyOptions
from tests.support.networks import network_from_text

GOOD = {
    "buses": "id,kv,p_kw,q_kvar\na,10,0,0\nb,10,100,50",
    "branches": "id,from_bus,to_bus,r_ohm,x_ohm\nx,a,b,1,1",
    "sources": "bus\na",
}


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("buses", "id,kv,p_kw\na,10,0\nb,10,1", "buses: the column 'q_kvar' is missing"),
        ("buses", GOOD["buses"] + "\nb,10,1,1", "buses, row 3: id 'b' is repeated"),
        ("buses", GOOD["buses"] + "\nc,10,much,1", "row 3: p_kw must be a number, not 'much'"),
        ("buses", GOOD["buses"] + "\nc,10,nan,1", "row 3: p_kw must be a number"),
        ("buses", GOOD["buses"] + "\nc,0,1,1", "row 3: kv must be at least"),
        ("branches", GOOD["branches"] + "\ny,b,q,1,1", "row 2: to_bus 'q' is an unknown bus"),
        ("branches", GOOD["branches"] + "\ny,b,b,1,1", "row 2: the branch starts and ends"),
        ("sources", "bus", "there is no source"),
        ("demand_response", "bus,p_kw,dic_dec\nb,101,1", "row 1: the block is larger"),
    ],
)
def test_bad_tables_name_the_place_and_the_cause(table, text, message):
    with pytest.raises(InputError, match=message):
        network_from_text(**{**GOOD, table: text})


def test_load_classes_scale_their_share_of_a_bus():
    network = network_from_text(
        **GOOD | {"buses": "id,kv,p_kw,q_kvar,industrial\na,10,0,0,\nb,10,100,50,0.25"},
        levels="name,hours,price_per_kwh,factor,industrial\nnight,8,1,0.5,3",
    )
    assert network.level_loads_kva()[0, 1] == pytest.approx(75 + 37.5j)


def test_a_choice_overrides_a_setting_which_overrides_the_default():
    network = network_from_text(**GOOD, settings="name,value\nv_min,0.9\nv_max,1.1")
    options = StudyOptions.for_network(network, v_max=1.02)
    assert (options.v_min, options.v_max, options.load_factor) == (0.9, 1.02, 1)


def test_a_bad_setting_names_its_row():
    network = network_from_text(**GOOD, settings="name,value\nv_min,0.9\nv_max,high")
    with pytest.raises(InputError, match=r"settings, row 2: .*--v-max.* not 'high'"):
        StudyOptions.for_network(network)
