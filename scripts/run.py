"""Set up the project's own environment from the lock files, then run the window or the tests.

    python scripts/run.py [ARGUMENTS]      runs `reconfig ARGUMENTS`
    python scripts/run.py test [OPTIONS]   runs the tests, with no display

It needs nothing but Python.
"""

import hashlib
import os
import platform
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
#: -P: a folder named `core` in the working directory must not be imported.
RECONFIG = [str(PYTHON), "-P", "-m", "reconfig_desktop"]
OLDEST, NEWEST = (3, 11), (3, 13)


def check_system() -> None:
    """Say before installing that the locked packages have no wheels for this computer."""
    is_arm = platform.machine().lower() in ("arm64", "aarch64")
    if sys.platform == "win32":
        fits = sysconfig.get_platform() == "win-amd64"
    elif sys.platform == "darwin":
        fits = is_arm and _numbers(platform.mac_ver()[0]) >= (14,)
    else:
        library, version = platform.libc_ver()
        fits = library == "glibc" and _numbers(version) >= (2, 39 if is_arm else 34)
        fits = fits and (is_arm or platform.machine() == "x86_64")
    if not fits:
        sys.exit(
            f"The locked packages have no wheels for {platform.platform()}. They need Windows with "
            "an x64 Python, macOS 14 on Apple silicon, or Linux with glibc 2.34 (2.39 on Arm). "
            "Older versions may do: see 'Other systems' in docs/install.md."
        )


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in version.split(".") if part.isdigit())


def set_up(lock: Path) -> None:
    """Install the locked packages and the project, and compile it, unless that is done already."""
    digest = hashlib.sha256(lock.read_bytes() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"{lock.name}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    check_system()
    print(f"Setting up {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    try:
        if not PYTHON.exists() or _pip("--version", quiet=True):
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Cannot create the environment ({error}). On Debian, install python3-venv.")
    install = ("install", "--quiet", "--no-deps", "--no-compile")
    if _pip(*install, "--requirement", str(lock)) or _pip(*install, "--editable", str(ROOT)):
        sys.exit("The installation failed; pip's message is above.")
    subprocess.call([*RECONFIG, "--prepare"], stdout=sys.stderr)
    stamp.write_text(digest)


def _pip(*arguments: str, quiet: bool = False) -> int:
    command = [str(PYTHON), "-P", "-m", "pip", "--disable-pip-version-check", *arguments]
    output = subprocess.DEVNULL if quiet else sys.stderr  # Standard output may be wanted for JSON.
    return subprocess.call(command, stdout=output, stderr=output)


def main(arguments: list[str]) -> int:
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        sys.exit("Reconfig needs Python {}.{} to {}.{}.".format(*OLDEST, *NEWEST))
    # pip compiles no module, since few are used. Python must then keep those that it compiles.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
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
    return subprocess.call([*RECONFIG, *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
