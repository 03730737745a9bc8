"""Set up the project's own environment from the lock files, then run the window or the tests.

    python scripts/run.py [ARGUMENTS]      runs `reconfig ARGUMENTS`
    python scripts/run.py test [OPTIONS]   runs the tests, with no display

It needs nothing but Python.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST, NEWEST = (3, 11), (3, 13)


def set_up(lock: Path) -> None:
    """Install the locked packages and the project, unless that is done already."""
    digest = hashlib.sha256(lock.read_bytes() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"{lock.name}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Setting up {ENVIRONMENT}. This takes a few minutes, once.", file=sys.stderr)
    try:
        if not PYTHON.exists() or _pip("--version", quiet=True):
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Cannot create the environment ({error}). On Debian, install python3-venv.")
    install = ("install", "--quiet", "--no-deps")
    if _pip(*install, "--requirement", str(lock)) or _pip(*install, "--editable", str(ROOT)):
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_text(digest)


def _pip(*arguments: str, quiet: bool = False) -> int:
    command = [str(PYTHON), "-m", "pip", "--disable-pip-version-check", *arguments]
    output = subprocess.DEVNULL if quiet else sys.stderr  # Standard output may be wanted for JSON.
    return subprocess.call(command, stdout=output, stderr=output)


def main(arguments: list[str]) -> int:
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        sys.exit("Reconfig needs Python {}.{} to {}.{}.".format(*OLDEST, *NEWEST))
    if arguments[:1] == ["test"]:
        set_up(ROOT / "requirements" / "dev.lock")
        command = [
            str(PYTHON),
            "-m",
            "pytest",
            *(arguments[1:] or ["-n", "2", "--dist", "worksteal"]),
        ]
        return subprocess.call(
            command, cwd=ROOT, env={**os.environ, "QT_QPA_PLATFORM": "offscreen"}
        )
    set_up(ROOT / "requirements" / "app.lock")
    return subprocess.call([str(PYTHON), "-m", "reconfig_desktop", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
