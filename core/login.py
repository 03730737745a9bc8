"""Who is at the computer."""

import getpass


def login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # The account has no name.
        return "?"
