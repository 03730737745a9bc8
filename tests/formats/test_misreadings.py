"""Files that could be read as another network than the one that they describe."""

import pytest

from core.errors import InputError
from core.formats.banks import merge_banks
from core.formats.draft import Device, Draft, Link
from core.formats.load import import_network, load_network
from core.formats.report import ImportReport, QuestionError
from core.formats.tables.csv_folder import read_profiles
from tests.formats.support import refusal, write_folder
from tests.formats.utility_files import cim_text


def readings(folder, cells):
    rows = (f"{at // 12}:{at % 12 * 5:02d};{cell}\n" for at, cell in enumerate(cells))
    (path := folder / "meter.csv").write_text("time;sun\n" + "".join(rows))
    return read_profiles(path, ImportReport()).factors[:, 0].tolist()


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["0"] * 250 + ["0,5", "1,250", "1.250"], [0] * 250 + [0.5, 1.25, 1250]),
        (["0,5", "0.25", "1.234,5"], [0.5, 0.25, 1234.5]),
        (["0.5", "1,250", "1,234.5", "50%"], [0.5, 1250, 1234.5, 0.5]),
    ],
)
def test_a_reading_keeps_its_decimal_mark(tmp_path, cells, values):
    assert readings(tmp_path, cells) == values


def test_a_reading_that_nothing_settles_is_asked_about(tmp_path):
    with pytest.raises(QuestionError, match="row 3: sun '1,250' can be read in two ways"):
        readings(tmp_path, ["950", "1,250"])


def test_a_mistyped_reading_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 3: sun must be a number, not '0\.2\.5'"):
        readings(tmp_path, ["0,5", "0.2.5"])


@pytest.mark.parametrize(("header", "cell"), [("", ""), (",kV", ",20")])
def test_per_unit_impedances_on_one_sheet(tmp_path, header, cell):
    text = f"from,to,R (pu),X (pu),P (kW){header}\n1,2,0.01,0.02,5{cell}\n2,3,0.03,0.04,5{cell}\n"
    (path := tmp_path / "paper.csv").write_text(text)
    answers = {"source": "1", "kv": "20", "base_mva": "10"}
    branches = import_network(path, answers).network.branches
    assert (branches.r_ohm.tolist(), branches.x_ohm.tolist()) == ([0.4, 1.2], [0.8, 1.6])


def test_a_length_in_metres_with_a_thousands_mark(tmp_path):
    text = "id;from;to;R (ohm/km);X (ohm/km);length_m\na;1;2;0,5;0,4;1.200\nb;2;3;0,5;0,4;800\n"
    network = load_network(write_folder(tmp_path, branches=text))
    assert network.branches.r_ohm.tolist() == [0.6, 0.4]
    assert network.extras["branches"]["length_m"] == ("1200", "800")


def test_rows_side_by_side_are_as_weak_as_the_weakest(tmp_path):
    branches = (
        "id,from_bus,to_bus,r_ohm,x_ohm,phases,max_a,emergency_a,failures_per_year\n"
        "a,1,2,1,1,a,400,500,0.25\nb,1,2,1,1,b,100,,0.5\n"
    )
    switches = "id,branch,end,kind,breaking_ka\nsa,a,from,breaker,20\nsb,b,from,breaker,6\n"
    network = load_network(write_folder(tmp_path, branches=branches, switches=switches))
    assert network.emergency_a.tolist() == [100]
    assert network.devices.breaking_ka.tolist() == [6]
    assert network.branches.failures_per_year.tolist() == [0.75]


def test_imported_units_side_by_side_are_as_weak_as_the_weakest():
    draft = Draft("file", ImportReport())
    for phase, max_a, emergency_a, pole in (
        ("a", 400, 500, {"breaking_ka": 20, "remote": "yes"}),
        ("b", 100, 120, {"breaking_ka": 6, "remote": "no"}),
    ):
        link = Link(phase, "1", "2", max_a=max_a, devices=[Device(phase, "", "from", "breaker")])
        link.more, link.devices[0].more = {"phases": phase, "emergency_a": emergency_a}, pole
        draft.links.append(link)
    merge_banks(draft, set())
    (bank,) = draft.links
    device = bank.devices[0].record(bank.id)
    assert (bank.more["emergency_a"], device["breaking_ka"], device["remote"]) == (120, 6, "no")


def test_an_unreadable_cim_state_is_not_taken_for_closed(tmp_path):
    (path := tmp_path / "net.xml").write_text(cim_text().replace(">true<", ">open<"))
    assert "'tie': normalOpen must be one of true, false, not 'open'" in refusal(path)


def test_poles_at_unlike_ends_are_not_taken_for_a_switch():
    draft = Draft("file", ImportReport())
    for phase, end in (("a", "from"), ("b", "to")):
        pole = Device(phase, "", end, "disconnector")
        draft.links.append(Link(phase, "1", "2", devices=[pole], more={"phases": phase}))
    merge_banks(draft, set())
    assert [(bank.switch, bank.devices) for bank in draft.links] == [("none", [])]
