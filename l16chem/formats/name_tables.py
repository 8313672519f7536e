"""A user's own table of names and structures, from a file, a frame or a mapping."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..chem.names import Names, NameTable
from ..errors import L16Error, Notice
from .evidence import is_missing, plain
from .name_lists import is_names_heading
from .user_tables import UserRow, read_table

_CODES = re.compile("id|code|label|title|abbr(eviation)?s?|acronyms?")
_LISTS = re.compile("(synonym|alias(e)?|othername)s?")


def read_name_table(given: Any) -> NameTable:
    """Each name, CAS number, code and synonym of a row stands for that row's structure."""
    if isinstance(given, NameTable):
        return given
    if isinstance(given, Mapping):
        return NameTable(given)
    table = read_table(given, ())
    pairs = [
        (name, row.given)
        for row in table.rows
        if not is_missing(row.given) and not row.record.error
        for name in _names(row, table.columns)
    ]
    if not pairs:
        template = (
            "{title} needs a column of structures and one of names, such as `smiles` and `name`"
        )
        raise L16Error(Notice("no_column", template, title=table.title))
    return NameTable(pairs)


def as_names(given: Any) -> Names:
    """The keyword `names=`: a flag, or a table of the user's own."""
    is_table = isinstance(given, str | os.PathLike | NameTable) or hasattr(given, "__len__")
    return read_name_table(given) if is_table else bool(given)


def _names(row: UserRow, headings: Any) -> Iterator[str]:
    found = [row.name]
    for heading, cell in zip(headings, row.cells):
        if is_names_heading(heading) or _CODES.fullmatch(plain(heading)):
            found.append(cell)
        elif _LISTS.fullmatch(plain(heading)):
            found += re.split(r"[;|\n]", cell)
    return (name.strip() for name in dict.fromkeys(found) if not is_missing(name))
