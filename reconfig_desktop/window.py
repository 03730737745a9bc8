"""`python -m reconfig_desktop.window [FILE]` does what `reconfig-window` does."""

import sys

from reconfig_desktop.cli.main import window

if __name__ == "__main__":
    sys.exit(window())
