"""The error of an import that other answers about its layers may mend."""

from typing import TYPE_CHECKING

from core.errors import InputError

if TYPE_CHECKING:
    from core.formats.gis.form import Form


class LayersError(InputError):
    #: The questions, with the answers so far.
    form: "Form"
