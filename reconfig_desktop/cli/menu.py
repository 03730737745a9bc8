"""A menu entry and a file association for the present user. Neither needs an administrator."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib import import_module, resources
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from core.errors import ReconfigError
from core.files import unwritable, write_atomic
from core.formats.study_file import SUFFIX
from core.text import tr

#: Not the `reconfig-window` script, whose path to Python is fixed when it is installed.
ARGUMENTS = ("-P", "-m", "reconfig_desktop.window")
MIME = "application/x-reconfig-study"
PROGRAM_ID = "Reconfig.Study"


def add() -> str:
    _change(True)
    return tr("Reconfig is in the menu, and opens {ending} files.", ending=SUFFIX)


def remove() -> str:
    _change(False)
    return tr("Reconfig is no longer in the menu.")


def _change(adding: bool) -> None:
    if sys.platform == "darwin":
        raise ReconfigError(tr("A menu entry can be made on Linux and Windows only."))
    try:
        _on_windows(adding) if sys.platform == "win32" else _on_linux(adding)
    except OSError as error:
        raise unwritable(error.filename or "Reconfig", error) from None


def _on_linux(adding: bool) -> None:
    """By freedesktop.org's Desktop Entry and Shared MIME-info specifications."""
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", sys.executable).replace("\\", "\\\\").replace("%", "%%")
    entry = (
        "[Desktop Entry]\nType=Application\nName=Reconfig\nIcon=reconfig\nTerminal=false\n"
        f"Comment={tr('Ranked restoration plans and their switching orders.')}\n"
        f'Exec="{quoted}" {" ".join(ARGUMENTS)} %f\n'
        f"Categories=Science;Engineering;\nMimeType={MIME};\nStartupWMClass=reconfig\n"
    )
    kind = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">'
        f'<mime-type type="{MIME}"><comment>Reconfig</comment><icon name="reconfig"/>'
        f'<glob pattern="*{SUFFIX}"/></mime-type></mime-info>\n'
    )
    icon, home = resources.files("resources") / "icons" / "app.svg", user_data_path()
    for path, content in (
        (home / "applications/reconfig.desktop", entry.encode()),
        (home / "mime/packages/reconfig.xml", kind.encode()),
        (home / "icons/hicolor/scalable/apps/reconfig.svg", icon.read_bytes()),
    ):
        if adding:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomic(path, content)
        else:
            path.unlink(missing_ok=True)
    for tool, folder in (("mime", "mime"), ("desktop", "applications")):
        if program := shutil.which(f"update-{tool}-database"):
            subprocess.run([program, home / folder], capture_output=True)


def registry_values(python: Path) -> dict[str, str]:
    """Below HKEY_CURRENT_USER\\Software\\Classes, parents first."""
    return {
        SUFFIX: PROGRAM_ID,
        PROGRAM_ID: "Reconfig",
        rf"{PROGRAM_ID}\shell": "open",
        rf"{PROGRAM_ID}\shell\open": "",
        rf"{PROGRAM_ID}\shell\open\command": f'"{python}" {" ".join(ARGUMENTS)} "%1"',
    }


def _on_windows(adding: bool) -> None:
    winreg: Any = import_module("winreg")
    python = Path(sys.executable).with_name("pythonw.exe")
    user, values = winreg.HKEY_CURRENT_USER, registry_values(python)
    link = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/Reconfig.lnk")
    if not adding:
        for key in reversed(values):
            with suppress(FileNotFoundError):
                winreg.DeleteKey(user, rf"Software\Classes\{key}")
        link.unlink(missing_ok=True)
        return
    for key, value in values.items():
        winreg.SetValue(user, rf"Software\Classes\{key}", winreg.REG_SZ, value)
    # The paths travel in the environment, so that nothing in them is taken for code.
    script = (
        "$s = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK); "
        "$s.TargetPath = $env:TARGET; $s.Arguments = $env:ARGUMENTS; $s.Save()"
    )
    given = {"LINK": str(link), "TARGET": str(python), "ARGUMENTS": " ".join(ARGUMENTS)}
    command = ["powershell", "-NoProfile", "-NonInteractive", "-Command", script]
    if (done := subprocess.run(command, capture_output=True, env=os.environ | given)).returncode:
        raise OSError(0, done.stderr.decode("oem", "replace").strip(), str(link))
