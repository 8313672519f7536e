"""Read a model's file, of either format."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.tables import SMARTS, PathLike, Table, parse_tsv, read_tsv
from ...chem.patterns import compile_cell
from ...errors import L16Error
from .adjustment import ADJUSTMENT
from .columns import DESCRIPTORS, OWN, PROPERTIES
from .families import FAMILIES
from .format1 import terms as format1
from .model import ERROR_TERMS, FORMAT, Fragment, Model, checksum
from .tallies import EXTENTS

SHIPPED = SMARTS / "extended" / "contributions.tsv"
_REQUIRED = (*Fragment._fields, "compounds")


@cache
def shipped_model(with_properties: bool = False) -> Model:
    """Without its properties, it is quicker to load and to apply."""
    return load_model(SHIPPED) if with_properties else _skim_shipped()


def load_model(path: PathLike) -> Model:
    """Read a model that `l16chem fit` wrote."""
    return _from_table(read_tsv(path, _REQUIRED, FORMAT), PROPERTIES)


class _Unsplit(Sequence[Fragment]):
    """Fragments that stay lines of text until an explanation asks for them."""

    def __init__(self, lines: list[str]) -> None:
        self._lines = lines

    def __len__(self) -> int:
        return len(self._lines)

    def __getitem__(self, place: Any) -> Any:
        return Fragment(*self._lines[place].split("\t", 4)[:4])


def _skim_shipped() -> Model:
    """Read only the descriptors' numbers: every cell would take as long as importing RDKit."""
    text = SHIPPED.read_text("utf-8")
    if f"\t{OWN}\t" in text:
        return _from_table(read_tsv(SHIPPED, _REQUIRED, FORMAT), ())
    lines = text.split("\n")
    start = next(i for i, line in enumerate(lines, 1) if not line.startswith("#"))
    stop = text.count("\n", 0, text.rindex("\nvariance1\t")) + 1
    frame = parse_tsv(SHIPPED, lines[:start] + lines[stop:], _REQUIRED, FORMAT)
    columns = [frame.header.index(name) for name in ("key", "most", "compounds", *DESCRIPTORS)]
    fitted = lines[start:stop]
    read_key: dict[int | str, Any] = {columns[0]: lambda key: int(key[1:], 16)}
    numbers = np.loadtxt(
        fitted, comments=None, delimiter="\t", converters=read_key, usecols=columns
    )
    keys, most, compounds = numbers[:, :3].T.astype(np.int64)  # a float holds a key exactly
    return replace(
        _from_table(frame, (), is_whole=False),
        _fragments=_Unsplit(fitted),
        _compounds=compounds,
        _values=numbers[:, 3:],
        _keys=keys,
        _most=most,
        _support=np.zeros((len(fitted), 0), np.int64),
    )


def _from_table(table: Table, wanted: tuple[str, ...], is_whole: bool = True) -> Model:
    descriptors = tuple(name for name in DESCRIPTORS if name in table.header)
    if not descriptors or not all(table.settings.get(key, "").isdigit() for key in EXTENTS):
        raise L16Error(f"{table.path} is not a model: it lacks descriptor columns or settings")
    properties = tuple(name for name in wanted if table.format > 1 and name in table.header)
    entries = list(map(Fragment, *map(table.column, Fragment._fields)))
    numbers = _numbers(table, [*descriptors, *properties])
    places, extras = _sort_rows(table, entries)
    fragments = [entries[place] for place in places]
    keys = table.column("key") if table.format > 1 else []
    keys = keys and [keys[place] for place in places]
    # Fitted rows are found by their key or exact spelling, so an edited one would never be.
    if is_whole and checksum(fragments, keys) != table.settings.get("checksum"):
        raise L16Error(
            f"{table.path}: fitted rows were added, lost or respelled; "
            "edit only their values, and put new SMARTS under the family `own`"
        )
    terms = ERROR_TERMS[table.format]
    try:
        # By id, since a spreadsheet may spoil a label such as atoms².
        variance = numbers[[extras[f"variance{place}"] for place in range(1, len(terms) + 1)]]
        adjustment = numbers[
            [extras[name] for name in ADJUSTMENT if properties], len(descriptors) :
        ]
        correlation = {
            (name, other): r
            for name in descriptors
            for other, r in zip(descriptors, numbers[extras[f"correlation{name}"]].tolist())
            if name < other
        }
    except KeyError as error:
        raise L16Error(f"{table.path} lacks the row {error.args[0]}") from None
    if (variance < 0).any():
        raise L16Error(f"{table.path} has a negative variance")
    own = [i for i, fragment in enumerate(fragments) if fragment.family == OWN]
    model = Model(
        descriptors,
        fragments,
        _numbers(table, ["compounds"])[places, 0].astype(np.int64),
        numbers[places],
        variance,
        correlation,
        {key: int(table.settings[key]) for key in EXTENTS},
        [(i, compile_cell(table.row(places[i]), "smarts")) for i in own],
    )
    if table.format == 1:
        return model
    counts = _numbers(table, ["most", *(f"n_{n}" for n in properties)])[places].astype(np.int64)
    found = [-1 if f.family == OWN else int(key[1:], 16) for f, key in zip(fragments, keys)]
    return replace(
        model,
        _format=table.format,
        _properties=properties,
        _keys=np.array(found, dtype=np.int64),
        _most=counts[:, 0],
        _support=counts[:, 1:],
        _adjustment=adjustment,
    )


def _numbers(table: Table, names: list[str]) -> Floats:
    if missing := [name for name in names if name not in table.header]:
        raise L16Error(f"{table.path} lacks the column {', '.join(missing)}")
    return np.array([table.numbers(name) for name in names]).T


def _sort_rows(table: Table, entries: list[Fragment]) -> tuple[list[int], dict[str, int]]:
    """The places of the fragments, and by id those of the other rows."""
    families = {OWN, *(format1.FAMILY_NAMES if table.format == 1 else FAMILIES)}
    places, extras = [], {}
    for place, entry in enumerate(entries):
        if entry.family in families:
            places.append(place)
        elif entry.family in ("variance", "correlation", "adjustment"):
            extras[entry.id] = place
        else:
            raise table.row(place).error(
                f"there is no family {entry.family!r}; your own rows go under `own`"
            )
    return places, extras
