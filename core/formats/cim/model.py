"""The objects of CIM RDF/XML files, read as a stream. Entities are refused."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from core.errors import InputError, must_be
from core.formats import archive, limits
from core.formats.circuit.fields import Fields
from core.text import tr

RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
#: Classes that describe people, and that are never kept.
PERSONAL = ("Customer", "Person", "Organisation", "ServiceLocation", "UsagePoint", "Meter", "User")


class Item(Fields):
    """Its values are by attribute, without the class: `name` for `IdentifiedObject.name`."""

    __slots__ = ("file", "id", "kind", "model", "users", "values")

    def __init__(self, model: "Model", key: str) -> None:
        self.model, self.id, self.kind, self.file = model, key, "", ""
        self.values: dict[str, str] = {}
        #: What refers to it, and by which attribute.
        self.users: list[tuple[str, Item]] = []

    @property
    def name(self) -> str:
        return self.values.get("name") or self.id

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file}, {self.kind} '{self.name[:60]}': {cause}")

    def missing(self, key: str) -> InputError:
        return self.error(tr("{name} is missing.", name=key))

    def number(self, name: str, default: float | None = None) -> float:
        if not (text := self.values.get(name)):
            if default is None:
                raise self.missing(name)
            return default
        return self._parsed(name, text)

    def flag(self, key: str, default: bool = False) -> bool:
        text = self.values.get(key) or str(default)
        if text.lower() not in ("true", "1", "false", "0"):
            raise self.error(must_be(key, tr("one of {choices}", choices="true, false"), text))
        return text.lower() in ("true", "1")

    def choice(self, key: str, default: str = "") -> str:
        return self.values.get(key, default).rpartition(".")[2]

    def maybe(self, *keys: str) -> "Item | None":
        found = (self.model.items.get(self.values.get(key, "")) for key in keys)
        return next((item for item in found if item and item.kind), None)

    def one(self, *keys: str) -> "Item":
        if not (found := self.maybe(*keys)):
            raise self.missing(keys[0])
        return found

    def many(self, key: str, *kinds: str) -> list["Item"]:
        """What refers to it by that attribute, in the order of its numbers."""
        found = (item for name, item in self.users if name == key and item.kind.endswith(kinds))
        return sorted(
            dict.fromkeys(found),
            key=lambda item: item.number("endNumber", item.number("sequenceNumber", 0)),
        )

    def datasheet(self, key: str) -> "Item | None":
        """Up to CIM16, an `Asset` stands between."""
        assets = self.many("PowerSystemResources", "Asset")
        sheets = (asset.maybe("AssetInfo") for asset in assets)
        return self.maybe(key, "AssetDatasheet") or next(filter(None, sheets), None)


class Model:
    """An object may be described in several files; the later description adds to the earlier."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        self.items: dict[str, Item] = {}
        self._kinds: dict[str, list[Item]] = defaultdict(list)
        for name, stream in _streams(path):
            self._read(name, stream)

    def of(self, *kinds: str) -> list[Item]:
        return [item for kind in kinds for item in self._kinds.get(kind, ())]

    def _item(self, reference: str) -> Item:
        key = reference.rpartition("#")[2].removeprefix("urn:uuid:").lstrip("_")
        return self.items.get(key) or self.items.setdefault(key, Item(self, key))

    def _read(self, file: str, stream: IO[bytes]) -> None:
        depth, root = 0, None
        try:
            for event, element in iterparse(stream, ("start", "end"), forbid_dtd=True):
                depth += 1 if event == "start" else -1
                root = element if root is None else root
                if root.tag != f"{RDF}RDF":
                    raise InputError(tr("{file} is not a CIM file in RDF/XML.", file=file))
                if depth > limits.MOST_NESTING:
                    raise limits.too_deep(file)
                if event == "end" and depth == 1:
                    self._add(file, element)
                    root.clear()
        except ParseError as error:
            place = tr("{file}, line {line}", file=file, line=error.position[0])
            raise InputError(f"{place}: " + tr("the XML is damaged or cut short.")) from None
        except DefusedXmlException:
            raise InputError(tr("{file}: a DTD or an entity is not accepted.", file=file)) from None
        except (LookupError, ValueError):
            raise InputError(tr("{file}: its encoding is not supported.", file=file)) from None

    def _add(self, file: str, element: Element) -> None:
        kind = element.tag.rpartition("}")[2]
        reference = element.get(f"{RDF}ID") or element.get(f"{RDF}about")
        if not reference or kind.startswith(PERSONAL):
            return
        item = self._item(reference)
        # A file that only adds to an object may name it by a parent class.
        if not item.kind and kind not in ("Description", "Equipment", "ConductingEquipment"):
            item.kind, item.file = kind, file
            self._kinds[kind].append(item)
        for child in element:
            key = child.tag.rpartition(".")[2]
            target = child.get(f"{RDF}resource")
            if target is None or ("." in target.partition("#")[2] and "://" in target):
                if key not in ("mRID", "description") and not key.endswith("Address"):
                    item.values[key] = target or (child.text or "").strip()
            else:
                other = self._item(target)
                item.values[key] = other.id
                other.users.append((key, item))
        limits.check_cells(file, 10 * len(self.items))


def _streams(path: Path) -> Iterator[tuple[str, IO[bytes]]]:
    if path.suffix.lower() != ".zip":
        limits.check_file(path)
        with path.open("rb") as stream:
            yield path.name, stream
        return
    with archive.opened(path) as zipped:
        parts = [p for p in archive.members(zipped) if p.filename.lower().endswith(".xml")]
        archive.check_sound(path.name, zipped, parts)
        # The equipment comes first, since the other profiles add to it.
        for part in sorted(parts, key=lambda part: "EQ" not in part.filename):
            with zipped.open(part) as member:
                yield f"{path.name}, {part.filename}", member
