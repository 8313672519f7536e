"""Find the one structure that a name or a CAS number stands for, however it is written."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping
from functools import partial

from ...base.threads import quiet_rdkit
from ...errors import L16Error, Notice, StructureError
from ..structure import StructureLike
from .cas import written_cas
from .compounds import compound_tables, tables_folder
from .cross_check import reconcile
from .found import Found
from .nomenclature import key
from .own_list import from_own_list
from .respelling import find_as_written, outcome
from .user_table import Names, NameTable

MAX_NAME = 500  # characters
_BLANK = re.compile(r"|nan|nat|<na>|none|null|n/a|n\.a\.|#n/a|[-–—?]+|0+-0+-0|nocas.*", re.I)


def find_structure(text: object, names: Mapping[str, StructureLike] | None = None) -> str:
    """The SMILES for a name or a CAS number, looked up offline. It needs the `names` extra.

    `names` maps your own names to structures, and comes first. A name that is unknown, ambiguous
    or doubtful is a `StructureError`, which lists the candidates. A SMILES is never read.
    """
    found = look_up(text, NameTable(names) if names else True)
    for warning in found.warnings:
        warnings.warn(warning, stacklevel=2)
    return found.smiles


def look_up(value: object, names: Names = True) -> Found:
    """As `find_structure`, for any cell of a table, with the warnings returned."""
    if not isinstance(names, NameTable):
        tables_folder()  # without the extra every name fails alike, those of our own list too
    text = _cell(value)
    if not text:
        raise StructureError(Notice("missing", "there is no name or CAS number"))
    if len(text) > MAX_NAME:
        template = "the name has {count:,} characters; the limit is {limit}"
        raise StructureError(Notice("too_large", template, count=len(text), limit=MAX_NAME))
    with quiet_rdkit:
        return find_as_written(text, names)


def look_up_row(name: object, cas: object, names: Names = True) -> Found:
    """The structure of a row that has a cell for a name and one for a CAS number."""
    name, cas = _cell(name), _cell(cas)
    if not name or not cas or name == cas:
        return look_up(name or cas, names)
    find = partial(look_up, names=names)
    is_users = isinstance(names, NameTable) and cas in names and name not in names
    with quiet_rdkit:
        return reconcile(name, outcome(find, name), cas, outcome(find, cas), trust_number=is_users)


def is_known(value: object) -> bool:
    """Whether it is a listed name or a CAS number, even an ambiguous one. Nothing is parsed."""
    text = _cell(value)
    try:
        return bool(
            written_cas(key(text)) or from_own_list(text) or compound_tables().listing(text)
        )
    except L16Error as error:
        return isinstance(error, StructureError)


def _cell(value: object) -> str:
    text = " ".join(str(value).replace("\0", " ").split())
    return "" if _BLANK.fullmatch(text) else text
