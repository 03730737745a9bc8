"""The answers about a set of layers, kept for the next file with the same layers and attributes."""

import hashlib
import json
import re
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings

if TYPE_CHECKING:
    from core.formats.gis.form import Form


def remember(form: "Form | None") -> None:
    if form and form.answers:
        QSettings().setValue(_key(form), json.dumps([_names(form), dict(form.answers)]))


def recall(form: "Form") -> dict[str, str]:
    """Return the answers that were last given for such layers, under these layers' names."""
    try:
        names, answers = json.loads(str(QSettings().value(_key(form))))
        renamed = dict(zip(names, _names(form), strict=True))
        return {_with_name(key, renamed): str(value) for key, value in answers.items()}
    except (TypeError, ValueError, AttributeError):
        return {}


def _with_name(key: str, renamed: dict[str, str]) -> str:
    for old in sorted(renamed, key=len, reverse=True):
        if key == f"layer.{old}":
            return f"layer.{renamed[old]}"
        if key.startswith(f"{old}."):
            return renamed[old] + key.removeprefix(old)
    return key


def _names(form: "Form") -> list[str]:
    return sorted(layer.name for layer in form.outlines)


def _key(form: "Form") -> str:
    """A year or a date in a layer's name may change. A voltage in it, as in `MT_13800`, may not."""
    layers = sorted(
        (
            re.sub(r"(?<!\d)20\d\d([-_]?[01]\d([-_]?[0-3]\d)?)?(?!\d)", "", each.name),
            each.attributes,
        )
        for each in form.outlines
    )
    return f"layers/{hashlib.sha256(json.dumps(layers).encode()).hexdigest()[:24]}"
