"""Numbers from the named texts of one record of a file."""

import math

from core.errors import InputError, must_be
from core.network.table_reader import LARGEST_NUMBER
from core.text import tr


class Fields:
    """A record with named fields. A subclass says where it is, and what a name stands for."""

    __slots__ = ()

    def error(self, cause: str) -> InputError:
        raise NotImplementedError

    def number(self, name: str, default: float | None = None) -> float:
        raise NotImplementedError

    def positive(self, name: str) -> float:
        if (value := self.number(name)) <= 0:
            raise self.error(tr("{name} must be above 0.", name=name.split()[0]))
        return value

    def pair(self, real: str, imaginary: str) -> complex:
        return complex(self.number(real, 0), self.number(imaginary, 0))

    def _parsed(self, name: str, text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not abs(value) < LARGEST_NUMBER:
            raise self.error(must_be(name, tr("a number"), text))
        return value
