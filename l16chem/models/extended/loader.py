"""Read and check a model's file, of any format."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.tables import SMARTS, PathLike, Row, Table, parse_tsv, read_lines
from ...chem.patterns import compile_cell
from ...errors import L16Error
from .bends import BENDS
from .columns import FITTED_DESCRIPTORS, PROPERTIES
from .composition import EXTENTS
from .families import FAMILIES
from .format1 import terms as format1
from .format2.adjustment import ADJUSTMENT
from .model import ERROR_TERMS, FORMAT, OWN, Fragment, Fragments, Model, checksum, count_columns

SHIPPED = SMARTS / "extended" / "contributions.tsv"
_REQUIRED = (*Fragment._fields, "compounds")
_CONSTANTS = ("variance", "correlation", "adjustment", "bend", "covariance")  # families of rows


class _Fitted(NamedTuple):
    """The fitted fragments' rows, by column."""

    texts: Sequence[Sequence[str]]  # the fields of a Fragment
    keys: Sequence[str]
    numbers: Floats


@cache
def shipped_model() -> Model:
    return load_model(SHIPPED)


def load_model(path: PathLike) -> Model:
    """Read a model that `l16chem fit` wrote."""
    path = Path(path)
    lines = read_lines(path)
    start = next((i for i, line in enumerate(lines, 1) if line.strip() and line[0] != "#"), 0)
    head = parse_tsv(path, lines[:start], _REQUIRED, FORMAT)
    descriptors = tuple(name for name in FITTED_DESCRIPTORS if name in head.header)
    if not descriptors or not all(head.settings.get(key, "").isdigit() for key in EXTENTS):
        raise L16Error(f"{path} is not a model: it lacks descriptor columns or settings")
    properties = tuple(name for name in head.header if name in PROPERTIES and head.format > 1)
    counts = ["compounds", *count_columns(head.format, properties)]
    if missing := [name for name in counts if name not in head.header]:
        raise L16Error(f"{path} lacks the column {', '.join(missing)}")
    names = [*descriptors, *properties, *counts]
    fitted, others = _read_plain(head, lines, start, names) or _read_any(head, lines, names)
    for row in others:
        if row["family"] not in (OWN, *_CONSTANTS):
            raise row.error(f"there is no family {row['family']!r}; your own rows go under `own`")
    # Fitted rows are found by their key or exact spelling, so an edited one would never be.
    _, families, smarts, _ = fitted.texts
    if checksum(zip(families, smarts, fitted.keys)) != head.settings.get("checksum"):
        raise L16Error(
            f"{path}: fitted rows were added, lost or respelled; "
            "edit only their values, and put new SMARTS under the family `own`"
        )
    own = [row for row in others if row["family"] == OWN]
    numbers = np.vstack([fitted.numbers, *([row.number(n, 0) for n in names] for row in own)])
    values, integers = np.hsplit(numbers, [len(names) - len(counts)])
    by_name = dict(zip(counts, integers.astype(np.int64).T))
    texts = ([*x, *(row[name] for row in own)] for name, x in zip(Fragment._fields, fitted.texts))
    model = Model(
        descriptors,
        Fragments(*texts),
        by_name["compounds"],
        values.copy(),
        variance=np.empty(0),
        correlation={},
        limits={key: int(head.settings[key]) for key in EXTENTS},
        own=[(i, compile_cell(row, "smarts")) for i, row in enumerate(own, len(fitted.keys))],
        format=head.format,
        properties=properties,
    )
    if head.format > 1:
        keys = np.array([int(key[1:], 16) for key in fitted.keys] + [-1] * len(own), dtype=np.int64)
        support = integers[:, [name.startswith("n_") for name in counts]].astype(np.int64)
        most, halogens = by_name["most"], by_name.get("halogens")
        model = replace(model, keys=keys, support=support, most=most, halogens=halogens)
    return replace(model, **_read_constants(model, path, others))


def _read_plain(
    head: Table, lines: Sequence[str], start: int, names: Sequence[str]
) -> tuple[_Fitted, list[Row]] | None:
    """What `_read_any` gives, in a third of the time, if the fitted rows are laid out as saved."""
    width, header = len(Fragment._fields), list(head.header)
    if head.format != FORMAT or header[:width] != [*Fragment._fields] or header[-1] != "key":
        return None
    stop = len(lines)
    while stop > start and "".join(lines[stop - 1].split("\t", 2)[1:2]) not in FAMILIES:
        stop -= 1
    if stop == start:
        return None
    rest = [*lines[:start], *[""] * (stop - start), *lines[stop:]]
    numeric = header[width:-1]
    layout = [("texts", object, (width,)), ("numbers", float, (len(numeric),)), ("key", object)]
    try:
        table = np.loadtxt(lines[start:stop], layout, comments=None, delimiter="\t", ndmin=1)
        numbers = table["numbers"][:, [numeric.index(name) for name in names]]
    except ValueError:
        return None
    texts = table["texts"].T.tolist()
    if not FAMILIES.keys() >= set(texts[1]) or not np.isfinite(numbers).all():
        return None
    others = parse_tsv(head.path, rest, _REQUIRED, FORMAT).rows
    return _Fitted(texts, table["key"].tolist(), numbers), others


def _read_any(head: Table, lines: Sequence[str], names: Sequence[str]) -> tuple[_Fitted, list[Row]]:
    """The fitted fragments, and the other rows."""
    table = parse_tsv(head.path, lines, _REQUIRED, FORMAT)
    families = set(format1.FAMILY_NAMES if table.format == 1 else FAMILIES)
    is_fitted = np.array([family in families for family in table.column("family")], dtype=bool)
    fitted = replace(table, lines=[line for line, keep in zip(table.lines, is_fitted) if keep])
    keys = fitted.column("key") if table.format > 1 else []
    return _Fitted(
        list(map(fitted.column, Fragment._fields)),
        keys or [""] * len(fitted.lines),
        np.array(list(map(fitted.numbers, names))).T,
    ), list(map(table.row, (~is_fitted).nonzero()[0].tolist()))


def _read_constants(model: Model, path: Path, rows: Sequence[Row]) -> dict[str, Any]:
    """The model's fields that come from rows other than fragments."""
    # By id, since a spreadsheet may spoil a label such as atoms².
    by_id = {row["id"]: row for row in rows if row["family"] != OWN}

    def read(ids: Sequence[str], columns: Sequence[str] = model.columns) -> Floats:
        if missing := [id for id in ids if id not in by_id]:
            raise L16Error(f"{path} lacks the row {missing[0]}")
        numbers = [[by_id[id].number(name, 0) for name in columns] for id in ids]
        return np.reshape(numbers, (len(ids), len(columns)))

    terms = range(1, len(ERROR_TERMS[model.format]) + 1)
    found: dict[str, Any]
    if model.format == FORMAT:
        matrices = np.array([read([f"covariance{i}_{n}" for n in model.columns]) for i in terms])
        ids = [bend.id for bend in BENDS]
        bends = read(ids, model.properties) if model.properties else None
        found = {"variance": matrices, "adjustment": bends}
        variances = matrices.diagonal(axis1=1, axis2=2)
    else:
        variances, names = read([f"variance{place}" for place in terms]), model.descriptors
        matrix = read([f"correlation{name}" for name in names], names).tolist()
        found = {
            "variance": variances,
            "correlation": {
                (a, b): r for a, row in zip(names, matrix) for b, r in zip(names, row) if a < b
            },
            "adjustment": read(ADJUSTMENT, model.properties) if model.properties else None,
        }
    if (variances < 0).any():
        raise L16Error(f"{path} has a negative variance")
    return found
