"""Read a model's file, of either format."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from ...base.arrays import Floats
from ...base.tables import SMARTS, PathLike, Table, read_tsv
from ...chem.patterns import compile_cell
from ...errors import L16Error
from .columns import DESCRIPTORS, OWN, PROPERTIES, TEMPERING
from .families import FAMILIES
from .format1 import terms as format1
from .model import ERROR_TERMS, FORMAT, Fragment, Model, checksum
from .tallies import EXTENTS

SHIPPED = SMARTS / "extended" / "contributions.tsv"


@cache
def shipped_model(with_properties: bool = False) -> Model:
    """Without its properties, it is quicker to load and to apply."""
    return _load(SHIPPED, PROPERTIES if with_properties else ())


def load_model(path: PathLike) -> Model:
    """Read a model that `l16chem fit` wrote."""
    return _load(path, PROPERTIES)


def _load(path: PathLike, wanted: tuple[str, ...]) -> Model:
    table = read_tsv(path, (*Fragment._fields, "compounds"), FORMAT)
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
    if checksum(fragments, keys) != table.settings.get("checksum"):
        raise L16Error(
            f"{table.path}: fitted rows were added, lost or respelled; "
            "edit only their values, and put new SMARTS under the family `own`"
        )
    terms = ERROR_TERMS[table.format]
    try:
        # By id, since a spreadsheet may spoil a label such as atoms².
        variance = numbers[[extras[f"variance{place}"] for place in range(1, len(terms) + 1)]]
        tempering = numbers[[extras[name] for name in TEMPERING if properties], len(descriptors) :]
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
        _tempering=tempering,
    )


def _numbers(table: Table, names: list[str]) -> Floats:
    if missing := [name for name in names if name not in table.header]:
        raise L16Error(f"{table.path} lacks the column {', '.join(missing)}")
    return np.array([table.numbers(name) for name in names]).T


def _sort_rows(table: Table, entries: list[Fragment]) -> tuple[list[int], dict[str, int]]:
    """The places of the fragments, and by id those of the error bar's rows."""
    families = {OWN, *(format1.FAMILY_NAMES if table.format == 1 else FAMILIES)}
    places, extras = [], {}
    for place, entry in enumerate(entries):
        if entry.family in families:
            places.append(place)
        elif entry.family in ("variance", "correlation", "tempering"):
            extras[entry.id] = place
        else:
            raise table.row(place).error(
                f"there is no family {entry.family!r}; your own rows go under `own`"
            )
    return places, extras
