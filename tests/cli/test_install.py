"""Launchers, the menu entry, and what Windows does differently."""

import ast
import configparser
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from reconfig_desktop.cli.main import main

ROOT = Path(__file__).parents[2]
RUN = runpy.run_path(str(ROOT / "scripts" / "run.py"))


def calls(*names):
    for package in ("core", "reconfig_desktop"):
        for path in (ROOT / package).rglob("*.py"):
            if any(name in (source := path.read_text("utf-8")) for name in names):
                for node in ast.walk(ast.parse(source)):
                    if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in names:
                        yield node


def test_no_time_format_or_text_file_leans_on_the_locale():
    formats = [ast.unparse(call.args[0]) for call in calls("strftime")]
    assert formats and all(text.isascii() for text in formats)
    texts = list(calls("read_text", "write_text"))
    bare = [ast.unparse(call) for call in texts if "utf-8" not in ast.unparse(call)]
    assert [text for text in bare if "/sys/fs" not in text] == []


@pytest.mark.skipif(sys.platform != "linux", reason="It would change the user's own registry.")
def test_the_menu_entry_comes_and_goes(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", python := "/opt/my tools/bin/python")
    assert main(["--add-to-menu"]) == 0
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(tmp_path / "applications/reconfig.desktop")
    assert shlex.split(entry["Desktop Entry"]["Exec"])[::4] == [python, "%f"]
    kinds = (tmp_path / "mime/packages/reconfig.xml").read_text()
    assert entry["Desktop Entry"]["MimeType"][:-1] in kinds and "*.reconfig" in kinds
    assert main(["--remove-from-menu"]) == 0
    assert not list(tmp_path.rglob("reconfig.*"))


def test_a_folder_with_its_own_core_does_no_harm(tmp_path):
    (tmp_path / "core").mkdir()
    (tmp_path / "core" / "__init__.py").write_text("raise SystemExit(7)")
    command = [sys.executable, *RUN["RECONFIG"][1:], "convert", "civanlar-16", "out"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("system", "machine", "version", "fits"),
    [
        ("linux", "x86_64", "2.36", True),
        ("linux", "x86_64", "2.31", False),
        ("linux", "aarch64", "2.36", False),
        ("darwin", "arm64", "15.1", True),
        ("darwin", "x86_64", "15.1", False),
        ("win32", "AMD64", "win-amd64", True),
        ("win32", "ARM64", "win-arm64", False),
    ],
)
def test_missing_wheels_are_told_before_installing(monkeypatch, system, machine, version, fits):
    with monkeypatch.context() as patch:
        for name, value in {
            "platform.machine": machine,
            "platform.platform": system,
            "platform.libc_ver": ("glibc", version),
            "platform.mac_ver": (version,),
            "sysconfig.get_platform": version,
        }.items():
            patch.setattr(name, lambda value=value: value)
        patch.setattr(sys, "platform", system)
        try:
            said = RUN["check_system"]() or ""
        except SystemExit as stop:
            said = str(stop)
    assert ("no wheels" not in said) == fits
