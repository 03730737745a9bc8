import csv
import json
import os
import re
import subprocess
import sys

import pytest
from pypdf import PdfReader

from core.switching.order.steps import Step
from core.switching.writing.wording import Line, instruction
from reconfig_desktop.cli.main import main
from tests.switching.cases import two_feeders

RESTORE = ["restore", "baran-wu-33", "--fault-branch", "7"]


def output(capsys, *words):
    assert main(words) == 0
    return capsys.readouterr().out


def test_only_the_flag_translates_and_it_loads_no_qt():
    script = (
        "import sys; from reconfig_desktop.cli.main import main\n"
        "for more in ([], ['--language', 'pt_BR'], []): main(['flow', 'baran-wu-33', *more])\n"
        "assert not any(name.startswith('PySide6') for name in sys.modules)"
    )
    brazil = dict.fromkeys(("LANG", "LANGUAGE", "LC_ALL"), "pt_BR.UTF-8") | {"PYTHONUTF8": "1"}
    text = subprocess.check_output(
        [sys.executable, "-c", script], env=os.environ | brazil, encoding="utf-8"
    )
    losses = re.findall(r"^(?:Loss|Perdas de) \d\S+", text, re.M)
    assert [line[:-2] for line in losses] == ["Loss 202.6", "Perdas de 202,6", "Loss 202.6"]


def test_json_differs_only_in_its_sentences(capsys):
    def bare(value):
        if isinstance(value, dict):
            return {k: bare(v) for k, v in value.items() if k not in ("seconds", "history")}
        if isinstance(value, list):
            return list(map(bare, value))
        return None if isinstance(value, str) and " " in value else value

    english = json.loads(output(capsys, *RESTORE, "--json"))
    portuguese = json.loads(output(capsys, *RESTORE, "--json", "--language", "pt_BR"))
    assert bare(portuguese) == bare(english)
    assert portuguese["plans"][0]["steps"] != english["plans"][0]["steps"]


def test_the_printed_order(qapp, capsys, tmp_path):
    path = tmp_path / "ordem.pdf"
    plan = json.loads(output(capsys, "--language=pt-BR", *RESTORE, "--json", "--export", str(path)))
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
    verbs = {"open": "Abrir", "close": "Fechar"}
    steps = plan["plans"][0]["steps"] + plan["plans"][0]["return_steps"]
    wanted = [(verbs[step["action"]], step["target"]) for step in steps if step["action"] in verbs]
    assert re.findall(r"(Abrir|Fechar) a chave (\d+)", text) == wanted
    assert re.search(r"Emitida em \d\d/\d\d/\d{4} ", text)
    assert re.search(r"\d\.\d{3} kW", text) and re.search(r"0,9\d\d pu", text)
    assert "Passo Instrução" in text
    assert not re.search(r"\b(the|and|of|bus|Bus|Open|Close|Step|Page)\b|0\.9\d", text)


def test_a_csv_order_is_as_a_brazilian_spreadsheet_reads_it(capsys, tmp_path):
    path = tmp_path / "ordem.csv"
    output(capsys, *RESTORE, "--export", str(path), "--language", "pt_BR")
    first = next(csv.DictReader(path.read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert first["Ação"] in ("open", "tag")
    assert re.fullmatch(r"[01],\d+", first["Mínima (pu)"])


@pytest.mark.parametrize(("action", "verb"), [("open", "Abrir"), ("close", "Fechar")])
@pytest.mark.parametrize(
    ("kind", "noun"),
    [("load_break", "a chave"), ("breaker", "o disjuntor"), ("disconnector", "a seccionadora")],
)
def test_each_switching_instruction(portuguese, action, verb, kind, noun):
    network = two_feeders(branches={"a2": {"switch": kind}})
    line = Line(1, (Step(action, "a2", "isolate", device="a2"),), 1)
    assert instruction(network, line) == f"{verb} {noun} a2"


def test_errors(capsys):
    assert main(["flow", "baran-wu-33", "--open", "X", "--language", "pt"]) == 2
    assert "não tem o ramo 'X'" in capsys.readouterr().err
    assert main(["flow", "baran-wu-33", "--language", "tlh"]) == 2
    assert "pt_BR" in capsys.readouterr().err
