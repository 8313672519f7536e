"""Tables of names or CAS numbers: which column holds them, and the structures that they mean."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..errors import StructureError
from .evidence import plain
from .records import Record, Source, as_text, distinct_names
from .structure_column import Choice, Column, as_columns

FOUND = "found_smiles"  # the column that shows what was found

_CAS_HEADING = re.compile(r"cas(?:rn|id|(?:registry)?(?:no|nr|num|number|nummer)?)")
_NAME_HEADINGS = (
    *("solute", "analyte", "preferredname", "compoundname", "chemicalname", "substancename"),
    *("commonname", "compound", "chemical", "substance", "name", "names", "iupacname"),
)
_CAS = re.compile(r"\d{2,7}-\d\d-\d")
# Not the commas of 1,4-dioxane, N,N-dimethylformamide or "phenol, 2-chloro-".
_DELIMITER = re.compile(r"[\t;]|(?<![\d'′])(?<!\b[A-Za-z]),(?! )|\d-\d\d-\d,|,\d+-\d\d-\d")


def is_names_heading(name: str) -> bool:
    return plain(name) in _NAME_HEADINGS or bool(_CAS_HEADING.fullmatch(plain(name)))


def names_column(names: Sequence[Any], rows: Sequence[Sequence[Any]]) -> Choice:
    """CAS numbers come before names, being less often ambiguous, unless they have more gaps."""
    columns = as_columns(names, rows)
    if len(columns) == 1:
        cells = list(map(as_text, columns[0].filled))
        return Choice(None if cells and all(map(_DELIMITER.search, cells)) else 0)
    numbers = [c for c in columns if _CAS_HEADING.fullmatch(c.key) or _holds_cas(c)]
    named = [c for heading in _NAME_HEADINGS for c in columns if c.key == heading]
    if len(numbers) == 1 and named and _CAS_HEADING.fullmatch(numbers[0].key):
        return Choice(max(numbers[0], named[0], key=lambda c: len(c.filled)).place)
    found = sorted({c.place: c for c in (*numbers, *named[:1])}.items())
    if len(found) == 1:
        return Choice(found[0][0])
    if found:
        return Choice(doubt=f"columns {' and '.join(str(c) for _, c in found)} name compounds")
    return Choice(doubt="no column is headed name or CAS, or holds CAS numbers")


def _holds_cas(column: Column) -> bool:
    return 2 * sum(bool(_CAS.fullmatch(as_text(c))) for c in column.filled) > len(column.filled)


def find(cell: Any) -> tuple[str, tuple[str, ...], str]:
    """The SMILES that a cell names and any warnings, or else why there is none."""
    from ..chem.names import look_up  # only those who give names wait for it

    if as_text(cell).strip() in ("", "<NA>", "NaT"):
        return "", (), "there is no name or CAS number"
    try:
        found = look_up(cell)
    except StructureError as error:
        return "", (), str(error)
    return found.smiles, tuple(found.warnings), ""


def with_structures(source: Source) -> Source:
    """The table with the structure of each name, in a column that it may have from before."""
    keys = distinct_names(source.columns)
    if source.structure_column not in keys:
        return source
    given = keys.index(source.structure_column)
    shown = keys.index(FOUND) if FOUND in keys else len(keys)

    def found(records: Iterator[Record]) -> Iterator[Record]:
        for record in records:
            smiles, warnings, error = (
                ("", (), record.error) if record.error else find(record.fields[given][1])
            )
            fields = [*record.fields[:shown], (FOUND, smiles), *record.fields[shown + 1 :]]
            name = record.name or record.structure
            yield replace(
                record, structure=smiles, name=name, fields=fields, error=error, warnings=warnings
            )

    return replace(
        source,
        records=found(source.records),
        columns=[*source.columns[:shown], FOUND, *source.columns[shown + 1 :]],
        structure_column=FOUND,
        name_column=source.name_column or source.structure_column,
    )
