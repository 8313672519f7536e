"""What every reader gives and every writer takes."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..errors import Notice

if TYPE_CHECKING:
    from ..chem.names import Names

MAX_LINE = 1_000_000  # characters
MAX_RECORD = 10_000_000  # characters of an SDF record

NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)

Fields = Sequence[tuple[str, Any]]


@dataclass(frozen=True, slots=True)
class Record:
    """One molecule of a file. `structure` is a SMILES or an InChI, or a mol block if `is_block`."""

    place: str
    structure: str
    name: str = ""
    fields: Fields = ()
    error: str = ""  # why the record cannot be trusted, if the reader already knows
    is_block: bool = False
    # From an SDF or MSP file, the original text of each field, with one character per byte.
    raw_fields: Sequence[str] = ()
    is_ragged: bool = False  # it had more cells than columns
    warnings: Sequence[str] = ()  # about how its structure was found
    # From an MSP library, the original text before its fields, and from `Num Peaks` on.
    raw_ends: tuple[str, str] | None = None
    is_looked_up: bool = False  # it is a spectrum whose structure was found by its name


@dataclass
class Source:
    """An open file. `columns` is empty where each record brings its own, as in an SDF."""

    format: str
    records: Iterator[Record]
    columns: Sequence[str] = ()
    structure_column: str | None = None
    name_column: str | None = None
    notes: list[Notice] = field(default_factory=list)  # the guesses made in reading it
    left_out: set[str] = field(default_factory=set)  # what it holds beyond its records
    parquet: Any = None  # the Parquet file that it is, whose columns can be copied as they are
    cas_column: str | None = None  # beside a column of names
    is_verbatim: bool = False  # a CSV or TSV, whose cells were already open to a spreadsheet


@dataclass(frozen=True)
class Reading:
    """A user's overrides of the guesses."""

    format: str | None = None
    column: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: bool | None = None
    skip_rows: int | None = None
    sheet: str | None = None
    names: Names = False  # the column holds names or CAS numbers, to be looked up


def overlong(what: str, limit: int) -> Notice:
    template = f"{what} {{limit:,}} characters, so it is cut short in the output"
    return Notice("overlong", template, limit=limit)


def as_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def distinct_names(names: Iterable[str]) -> list[str]:
    """Number the repeats of a name, as id, id_2, id_3."""
    taken: dict[str, None] = {}
    last: dict[str, int] = {}
    for name in names:
        candidate = name
        while candidate in taken:
            last[name] = last.get(name, 1) + 1
            candidate = f"{name}_{last[name]}"
        taken[candidate] = None
    return list(taken)
