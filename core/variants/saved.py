"""Variants and their comparison as data for a study file, and back."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.codec import Record, decode, encode, encode_sparse, refusing
from core.edits.edit import Edit, NewIds
from core.errors import InputError
from core.network.model import Network
from core.screening.options import ScreeningOptions
from core.screening.saved import digest
from core.text import tr
from core.variants.changes import Change, NewTie, Reconductor, RemoteSwitch, TableEdits, Variant
from core.variants.geometry import geometry_of
from core.variants.options import CompareOptions
from core.variants.result import Alternative, Comparison

#: The key of this study in a study file.
STUDY = "variants"
_KINDS: dict[str, Any] = {kind.kind: kind for kind in (NewTie, Reconductor, RemoteSwitch)}


def change_record(change: Change) -> dict[str, Any]:
    if isinstance(change, TableEdits):
        edits = [edit.to_json() for edit in change.edits]
        return {"kind": change.kind, "edits": edits, "price": change.price}
    return {"kind": change.kind} | encode_sparse(change)


def change_from(record: Record) -> Change:
    """Call it inside `refusing`."""
    if record["kind"] == TableEdits.kind:
        edits = tuple(map(Edit.from_json, record["edits"]))
        return TableEdits(edits, decode(float | None, record.get("price")))
    change: Change = decode(_KINDS[record["kind"]], record)
    return change


def variant_record(variant: Variant) -> dict[str, Any]:
    return {"name": str(variant.name), "changes": list(map(change_record, variant.changes))}


def variant_from(record: Record) -> Variant:
    """Call it inside `refusing`."""
    return Variant(decode(str, record["name"]), tuple(map(change_from, record["changes"])))


def variants_in(state: Record) -> tuple[Variant, ...]:
    """Return the variants of this study's state in a study file."""
    with refusing(tr("The saved variants cannot be read.")):
        return tuple(map(variant_from, state.get("variants", ())))


def saved_variants(network: Network) -> tuple[Variant, ...]:
    """Return the variants of the study file that a network was read from."""
    return variants_in(network.studies.get(STUDY, {}))


def with_new_ids(state: Record, ids: NewIds) -> dict[str, Any]:
    """Return this study's state for tables in which some rows have other ids."""
    try:
        variants = [renamed(variant, ids) for variant in variants_in(state)]
    except InputError:  # The window says so, when it opens the file.
        return dict(state)
    return {**state, "variants": list(map(variant_record, variants))}


def renamed(variant: Variant, ids: NewIds) -> Variant:
    """Return the same variant for tables in which some rows have other ids."""

    def new(name: str, *tables: str) -> str:
        return next((ids[table][name] for table in tables if name in ids.get(table, ())), name)

    def follow(change: Change) -> Change:
        if isinstance(change, TableEdits):
            return replace(change, edits=tuple(edit.with_ids(ids) for edit in change.edits))
        if isinstance(change, RemoteSwitch):
            device = new(change.id, "switches", "branches")
            return replace(change, id=device, at_bus=new(change.at_bus, "buses"))
        moved = replace(
            change,
            from_bus=new(change.from_bus, "buses"),
            to_bus=new(change.to_bus, "buses"),
            conductor=new(change.conductor, "conductor_types"),
        )
        if isinstance(moved, Reconductor):
            return replace(moved, branches=tuple(new(name, "branches") for name in moved.branches))
        return moved

    return replace(variant, changes=tuple(map(follow, variant.changes)))


def to_record(result: Comparison) -> dict[str, Any]:
    def record(each: Alternative) -> dict[str, Any]:
        changes = None if each.changes is None else list(map(change_record, each.changes))
        return dict(encode(each, without=("changes",)), changes=changes)

    return dict(
        encode(result, without=("network", "options", "base", "variants", "planned")),
        inputs=inputs_digest(result.network, result.options),
        base=record(result.base),
        variants=list(map(record, result.variants)),
    )


def from_record(network: Network, options: CompareOptions, record: Record) -> Comparison:
    """Raise `InputError` if the record is damaged, or was made from other inputs."""

    def alternative(saved: Mapping[str, Any]) -> Alternative:
        changes = None if saved["changes"] is None else tuple(map(change_from, saved["changes"]))
        return decode(Alternative, saved, changes=changes)

    with refusing(tr("The saved comparison does not fit this network. Compare again.")):
        if record["inputs"] != inputs_digest(network, options):
            raise ValueError
        return Comparison(
            network,
            options,
            alternative(record["base"]),
            tuple(map(alternative, record["variants"])),
            decode(str, record["no_indices"]),
            decode(bool, record["assumed"]),
            decode(bool, record["fitted"]),
            decode(float, record["seconds"]),
        )


def inputs_digest(network: Network, options: ScreeningOptions) -> str:
    """Lengths and places decide ties and prices, and screening's digest leaves them out."""
    geometry = geometry_of(network)
    apart_km = abs(geometry.place_km - geometry.place_km[0])
    lengths = geometry.km.round(4).tobytes() + apart_km.round(2).astype(str).tobytes()
    return digest(network, options) + hashlib.sha256(lengths).hexdigest()[:16]
