import json
import re
import sys

import pytest

from core.text import SENSE
from reconfig_desktop.model.language import CONTEXT, catalogue_file, read_catalogue
from reconfig_desktop.shell.translators import own_translator
from scripts import translations

PORTUGUESE = read_catalogue(catalogue_file("pt_BR", ".ts").read_bytes())


def test_every_text_is_translated_and_none_is_left_over():
    assert set(translations.extract()) == set(PORTUGUESE), "Run scripts/translations.py."


@pytest.mark.parametrize(
    "kept",
    [
        r"\{[^}]*\}",
        r"--[a-z-]+",
        r"\.(?:csv|xlsx|json|pdf)\b",
        r"\bk(?:W|VA|var)h?\b",
        r"&|\$",
    ],
    ids=["fields", "flags", "extensions", "units", "mnemonics and currency"],
)
def test_a_translation_keeps(kept):
    changed = [
        source
        for source, text in PORTUGUESE.items()
        if sorted(re.findall(kept, source)) != sorted(re.findall(kept, text))
    ]
    assert not changed


def test_no_translation_shows_a_sense_or_another_currency():
    assert not [text for text in PORTUGUESE.values() if re.search(rf"{SENSE}|R\$", text)]


@pytest.mark.parametrize(
    ("english", "opposite", "wrong"),
    [
        (r"\bopen", r"\bclos", r"\bfech"),
        (r"\bclos", r"\bopen", r"\babr[aei]|\babert"),
        (r"\blive\b|(?<!de-)\benergis", r"\bdead\b|\bde-energis", r"\bdesenergiz"),
        (r"\bdead\b|\bde-energis", r"\blive\b|(?<!de-)\benergis|back-feed", r"\benergiz"),
    ],
    ids=["open", "closed", "live", "dead"],
)
def test_no_translation_says_the_opposite(english, opposite, wrong):
    one_sided = [
        text
        for source, text in PORTUGUESE.items()
        if re.search(english, source, re.I) and not re.search(opposite, source, re.I)
    ]
    assert one_sided
    assert not [text for text in one_sided if re.search(wrong, text, re.I)]


def test_the_compiled_catalogue_matches():
    translator = own_translator("pt_BR")
    assert {source: translator.translate(CONTEXT, source) for source in PORTUGUESE} == PORTUGUESE


def test_the_script_keeps_old_translations_and_takes_new_ones(tmp_path, monkeypatch, capsys):
    def sync(source, pairs):
        (tmp_path / "core" / "a.py").write_text(source)
        (tmp_path / "pairs.json").write_text(json.dumps(pairs))
        return translations.main(), json.loads(capsys.readouterr().out)

    (tmp_path / "core").mkdir()
    monkeypatch.setattr(translations, "ROOT", tmp_path)
    monkeypatch.setattr(translations, "FOLDER", tmp_path)
    monkeypatch.setattr(sys, "argv", ["translations.py", str(tmp_path / "pairs.json")])
    source = 'tr("Bus {id}", id=1); mark("<Tie>"); option(1, unit="$")'
    pairs = {"Bus {id}": "Barra {nome}", "<Tie>": "<Interligação>", "$": "R$"}
    assert sync(source, pairs) == (1, {"Bus {id}": ""})
    assert sync(source.replace("$", ""), {"Bus {id}": "Barra {id}"}) == (0, {})
    written = read_catalogue((tmp_path / "reconfig_pt_BR.ts").read_bytes())
    assert written == {"Bus {id}": "Barra {id}", "<Tie>": "<Interligação>"}
    assert (tmp_path / "reconfig_pt_BR.qm").exists()
