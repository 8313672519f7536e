"""Annotated records as the rows of a table."""

from __future__ import annotations

import pickle
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from ..formats.records import Record, Source, distinct_names
from .fields import kept_names
from .figures import NO_FIGURE, Figure
from .rows import Result

TableRow = tuple[Sequence[Any], Result, Figure]  # the user's cells, ours, and for a report more


@dataclass(frozen=True, slots=True)
class Annotated:
    """A record, its result, and its structure in the form that the output needs."""

    record: Record
    result: Result
    converted: str = ""
    figure: Figure = NO_FIGURE


def as_table(
    kind: str, source: Source, items: Iterable[Annotated], ours: Sequence[str], stack: ExitStack
) -> tuple[list[str], Iterator[TableRow]]:
    """The names of the user's columns, and the rows."""
    if not source.columns:
        return _gather_fields(items, ours, stack)
    kept = kept_names(source.columns, ours)
    places = [place for place, name in enumerate(kept) if name is not None]
    structure_first = kind in ("smi", "html")
    if structure_first:
        keys = distinct_names(source.columns)
        places.sort(
            key=lambda i: (keys[i] != source.structure_column, keys[i] != source.name_column)
        )

    def rows() -> Iterator[TableRow]:
        for item in items:
            fields = item.record.fields
            cells = [fields[place][1] for place in places]
            if structure_first and item.converted:  # a mol block does not fit on a line
                cells[0] = item.converted
            yield cells, item.result, item.figure

    return [kept[place] for place in places], rows()


def _gather_fields(
    items: Iterable[Annotated], ours: Sequence[str], stack: ExitStack
) -> tuple[list[str], Iterator[TableRow]]:
    """Any SDF or MSP record may bring a new field, so rows wait on disk for the whole header."""
    spool = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    header, count = dict.fromkeys(("smiles", "name")), 0
    for item in items:
        kept = kept_names([name for name, _ in item.record.fields], ours)
        fields = [
            (name, value) for name, (_, value) in zip(kept, item.record.fields) if name is not None
        ]
        # The record's own `smiles` or `name` field would repeat the first two columns.
        smiles = item.converted or ("" if item.record.is_block else item.record.structure)
        fields = [("smiles", smiles), ("name", item.record.name), *fields]
        spelt = str if item.record.is_block else str.lower  # MSP has NAME, Name or name
        fields[2:] = [(key, x) for key, x in fields[2:] if (spelt(key), x) not in fields[:2]]
        cells = dict(
            zip(distinct_names(name for name, _ in fields), (value for _, value in fields))
        )
        header.update(dict.fromkeys(cells))
        pickle.dump((cells, item.result, item.figure), spool)
        count += 1
    spool.seek(0)
    waited = (pickle.load(spool) for _ in range(count))
    rows = (([cells.get(name) for name in header], r, figure) for cells, r, figure in waited)
    return list(header), rows
