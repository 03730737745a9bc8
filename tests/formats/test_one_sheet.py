import pytest
from openpyxl import Workbook

import core
from core.formats.load import import_network, load_network
from core.formats.report import QuestionError
from tests.formats.support import refusal, told

ANSWERS = {"kv": "12.66", "source": "1"}
HEADER = ["Branch", "From bus", "To bus", "R (ohm)", "X (ohm)", "P (kW)", "Q (kvar)"]


@pytest.fixture(scope="module")
def rows():
    """Baran and Wu's table, with its ties at the end and without loads."""
    network = load_network("baran-wu-33")
    buses, branches = network.buses, network.branches
    return [
        [at + 1, int(start) + 1, int(end) + 1, float(branches.r_ohm[at]), float(branches.x_ohm[at])]
        + [float(buses.p_kw[end]), float(buses.q_kvar[end])] * bool(branches.closed[at])
        for at, (start, end) in enumerate(zip(branches.from_bus, branches.to_bus, strict=True))
    ]


def loss_kw(path, **answers):
    imported = import_network(path, ANSWERS | answers)
    assert "open ties: 33, 34, 35, 36, 37" in told(imported)
    return core.flow(imported.network).to_json()["loss_kw"]


@pytest.mark.parametrize(("sign", "mark"), [(",", "."), (";", ","), ("\t", "."), ("   ", ".")])
@pytest.mark.parametrize("has_header", [True, False])
def test_the_published_loss(tmp_path, rows, sign, mark, has_header):
    header = [name.replace(" bus", "") for name in HEADER]
    text = "\n".join(sign.join(map(str, row)) for row in [header] * has_header + rows)
    (path := tmp_path / "paper.txt").write_text(text.replace(".", mark))
    columns = "id,from_bus,to_bus,r_ohm,x_ohm,p_kw,q_kvar"
    assert loss_kw(path, columns=columns) == pytest.approx(202.677, abs=0.01)


def test_a_workbook_with_a_title_and_units(tmp_path, rows):
    book = Workbook()
    names, units = (
        ["No", "From", "To", "R", "X", "P", "Q"],
        [None] * 3 + ["ohm", "ohm", "kW", "kvar"],
    )
    for row in (["Table 1"], names, units, *rows):
        book.active.append(row)
    book.save(path := tmp_path / "paper.xlsx")
    assert loss_kw(path) == pytest.approx(202.677, abs=0.01)


def test_what_is_missing_is_asked(tmp_path):
    (path := tmp_path / "list.csv").write_text(",".join(HEADER) + "\n1,1.0,2.0,0.5,0.4,300,\n")
    for given, wanted in (({}, "source"), ({"source": "1"}, "kv")):
        with pytest.raises(QuestionError) as caught:
            import_network(path, given)
        assert caught.value.question.key == wanted
    assert "no reactive load" in told(import_network(path, ANSWERS))
    assert "'9' is an unknown bus" in refusal(path, {"source": "9"})
    assert "not a voltage" in refusal(path, {"source": "1", "kv": "high"})
