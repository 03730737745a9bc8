"""The variants of the open study, and what each of them makes of the network."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.network.model import Network
from core.text import tr
from core.variants.build import Built, MisfitError, build
from core.variants.changes import Change, Variant
from core.variants.prices import PriceOptions

MOST_REMEMBERED = 40


class Shelf(QObject):
    """`inputs` gives the network and the prices as they are now."""

    #: The variants changed.
    changed = Signal()
    #: They changed, or another one is in hand.
    turned = Signal()

    def __init__(self, inputs: Callable[[], tuple[Network, PriceOptions]]) -> None:
        super().__init__()
        self.variants: tuple[Variant, ...] = ()
        self.at, self._inputs = -1, inputs
        self._built: dict[tuple[Change, ...], Built | MisfitError] = {}
        self._built_from: tuple[Network, PriceOptions] | None = None

    @property
    def network(self) -> Network:
        return self._inputs()[0]

    @property
    def current(self) -> Variant | None:
        return self.variants[self.at] if self.variants else None

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.current.changes if self.current else ()

    def built(self, changes: tuple[Change, ...]) -> Built | MisfitError:
        network, prices = inputs = self._inputs()
        if inputs != self._built_from or len(self._built) > MOST_REMEMBERED:
            self._built, self._built_from = {}, inputs
        if changes not in self._built:
            try:
                self._built[changes] = build(network, changes, prices)
            except MisfitError as error:
                self._built[changes] = error
        return self._built[changes]

    def fitting(self, changes: tuple[Change, ...]) -> tuple[Built, dict[int, str]]:
        """Return the network with the changes that fit, and by place why the others do not."""
        places, causes = list(range(len(changes))), {}
        while isinstance(found := self.built(tuple(changes[at] for at in places)), MisfitError):
            causes[places.pop(found.index)] = found.cause
        return found, causes

    def set(self, variants: Iterable[Variant], at: int = 0) -> None:
        before, self.variants = self.variants, tuple(variants)
        self.at = min(max(at, 0), len(self.variants) - 1)
        if self.variants != before:
            self.changed.emit()
        self.turned.emit()

    def turn_to(self, at: int) -> None:
        if 0 <= at != self.at:
            self.set(self.variants, at)

    def turn_to_name(self, name: str) -> None:
        self.turn_to(next((at for at, each in enumerate(self.variants) if each.name == name), -1))

    def add(self, *variants: Variant) -> None:
        """One whose name is taken gets a number."""
        listed = list(self.variants)
        for variant in variants:
            taken, name, count = {each.name for each in listed}, variant.name, 1
            while name in taken:
                name = f"{variant.name} ({(count := count + 1)})"
            listed.append(replace(variant, name=str.__str__(name)))
        self.set(listed, len(listed) - 1)

    def add_new(self, changes: tuple[Change, ...] = ()) -> None:
        taken = {each.name for each in self.variants}
        names = (tr("Variant {number}", number=n + 1) for n in range(len(taken) + 1))
        self.add(Variant(next(name for name in names if name not in taken), changes))

    def rename(self, name: str) -> None:
        if not (name := " ".join(name.split())) or not self.current or name == self.current.name:
            return
        if any(each.name == name for each in self.variants):
            raise InputError(tr("Two variants are called '{name}'.", name=name))
        self._put(replace(self.current, name=name))

    def delete(self) -> None:
        self.set((each for at, each in enumerate(self.variants) if at != self.at), self.at)

    def set_changes(self, changes: Iterable[Change]) -> None:
        """With no variant yet, they make the first."""
        if self.current:
            self._put(replace(self.current, changes=tuple(changes)))
        else:
            self.add_new(tuple(changes))

    def _put(self, variant: Variant) -> None:
        self.set((*self.variants[: self.at], variant, *self.variants[self.at + 1 :]), self.at)
