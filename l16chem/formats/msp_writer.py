"""Write a record of an MSP library, with our fields before its peaks."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from .cells import parse_number
from .evidence import is_missing, plain
from .msp import NAME_FIELDS, field_values
from .name_lists import FOUND
from .predicted import OWN_ENDING
from .records import Fields, Record, as_text

FILLED = "l16_predicted_index"  # marks a library's own index field as ours, and repeats its value

_INDEX_FIELDS = ("retentionindex", "ri", "kovats", "kovatsindex", "kovatsri")
# Each dialect is known by how it spells the name.
_INDEX_BY_NAME = {"NAME": "RETENTIONINDEX", "COMPOUND_NAME": "RETENTION_INDEX"}
_NIST_INDEX = "Retention_index"
_NEWLINE = re.compile(r"\r\n|\r|\n")


def format_msp_record(
    record: Record,
    smiles: str,
    kept: Sequence[str | None],
    ours: Fields,
    index: tuple[float, str] | None = None,
) -> bytes:
    """`kept` has the name to write each of its fields under, or None to drop it.

    `smiles` is the structure of a record from another format. `index` is a predicted retention
    index and the name of its property, to fill the library's own field if that is empty.
    """
    if record.raw_ends is None:
        return format_msp_record(*_as_spectrum(record, smiles, kept), ours, index)
    before, after = record.raw_ends
    found = _NEWLINE.search("".join([*record.raw_fields[:1], after]))
    newline = found[0] if found else "\n"
    raws, added = _with_index(record, index)
    if record.is_looked_up:
        added.insert(0, (FOUND, record.structure))
    renewed = (FILLED, *(FOUND,) * record.is_looked_up)
    text = before + "".join(
        raw if name == old else raw.replace(old, name, 1)
        for raw, name, (old, _) in zip(raws, kept, record.fields)
        if name is not None and old.lower() not in renewed
    )
    if text and not text.endswith(("\n", "\r")):
        text += newline
    marks = [field for field in added if field[0] == FILLED]
    lines = _lines([*(field for field in added if field not in marks), *ours, *marks], newline)
    return text.encode("latin-1") + lines.encode("utf-8", "replace") + after.encode("latin-1")


def _with_index(
    record: Record, index: tuple[float, str] | None
) -> tuple[list[str], list[tuple[str, str]]]:
    """The record's own fields as text, and those to add for its index."""
    raws, known = list(record.raw_fields), field_values(record.fields)
    own = next((known[name] for name in _INDEX_FIELDS if not _is_empty(known.get(name, ""))), "")
    mark = known.get(plain(FILLED), "")
    # Whoever has since typed a measured index over ours keeps it, and the mark goes.
    is_ours = bool(own and mark) and parse_number(own) == parse_number(mark.split()[0])
    if index is None or not math.isfinite(index[0]) or (own and not is_ours):
        return raws, [(FILLED, mark)] * is_ours
    value = f"{index[0]:.0f}"
    added = [(FILLED, f"{value} ({index[1]})")]
    names = [name for name, _ in record.fields]
    places = [place for place, name in enumerate(names) if plain(name) in _INDEX_FIELDS]
    for place in places:
        raws[place] = re.sub(r":[^\r\n]*", f": {value}", raws[place], count=1)
    if not places:
        spelling = next((_INDEX_BY_NAME[n] for n in names if n in _INDEX_BY_NAME), _NIST_INDEX)
        added.insert(0, (spelling, value))
    return raws, added


def _is_empty(index: str) -> bool:
    """MS-DIAL writes -1 for none, and others 0."""
    number = parse_number(index)
    return is_missing(index) if number is None else number <= 0


def _as_spectrum(
    record: Record, smiles: str, kept: Sequence[str | None]
) -> tuple[Record, str, list[str | None]]:
    """A record of another format as one without peaks."""
    structure = smiles or ("" if record.is_block or "\n" in record.structure else record.structure)
    notation = "INCHI" if structure.startswith("InChI=") else "SMILES"
    fields = [("NAME", record.name or structure or record.place), (notation, structure)]
    taken = {plain(name): value for name, value in fields}
    for name, (_, value) in zip(kept, record.fields):
        if name is not None and taken.get(plain(name)) != (text := as_text(value)):
            is_reserved = plain(name) in (*taken, *NAME_FIELDS, "numpeaks")
            fields.append((name + OWN_ENDING * is_reserved, text))
    raws = [_lines([field], "\n").encode("utf-8", "replace").decode("latin-1") for field in fields]
    spectrum = Record(
        record.place, structure, fields=fields, raw_fields=raws, raw_ends=("", "Num Peaks: 0\n\n")
    )
    return spectrum, structure, [name for name, _ in fields]


def _lines(fields: Fields, newline: str) -> str:
    """No name or value may end its line early, and so forge a field or a peak."""

    def safe(name: str) -> str:
        return re.sub(r"^(?![A-Za-z_])", "_", " ".join(name.replace(":", "_").split()))

    return "".join(
        f"{safe(name)}: {' '.join(as_text(value).split())}{newline}" for name, value in fields
    )
