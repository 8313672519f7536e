"""Result rows for a stream of structures, the same in this process as on workers."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from rdkit import Chem

from ..base.parallel import CHUNK, map_chunks
from ..chem.structure import standardize
from ..errors import L16Error
from ..formats.name_lists import find_row
from ..formats.records import as_text
from .request import Request
from .rows import NamedStructure, Result, predict_rows

if TYPE_CHECKING:
    from ..chem.names import Names
    from ..formats.user_tables import TableLike

NamesLike: TypeAlias = "Names | Mapping[str, Any] | TableLike"

_WHOLE = Chem.PropertyPickleOptions.AllProps | Chem.PropertyPickleOptions.CoordsAsDouble


def read_names(names: NamesLike) -> Names:
    if names is False:
        return False
    from ..formats.name_tables import as_names  # only those who give names wait for it

    return as_names(names)


def look_up_rows(cells: Iterable[tuple[Any, Any]], names: Names) -> list[NamedStructure]:
    """The structure for each name and CAS number. This is not for workers: OPSIN starts once."""
    rows = []
    for name, cas in cells:
        found = find_row(name, cas, names)
        rows.append(
            NamedStructure(found)
            if isinstance(found, L16Error)
            else NamedStructure(found.smiles, as_text(name), found.warnings)
        )
    return rows


def found_smiles(rows: Iterable[NamedStructure]) -> Any:
    """As an array, which makes a column of text even if it is empty."""
    found = [row.structure if isinstance(row.structure, str) else "" for row in rows]
    return np.array(found, dtype=object if found else str)


def spread_rows(
    items: Iterable[Any],
    request: Request,
    jobs: int,
    scheduler: str | None,
    first_chunk: int = CHUNK,
) -> Generator[Result, None, None]:
    work = partial(predict_rows, request=request)
    return map_chunks(work, items, jobs, scheduler, first_chunk=first_chunk, pack=_packed)


def _packed(item: Any) -> Any:
    if isinstance(item, NamedStructure):
        return item._replace(structure=_packed(item.structure))
    if isinstance(item, str):
        return str.__str__(item)  # a worker may not know the caller's subclass
    if item is None or isinstance(item, L16Error):
        return item
    if isinstance(item, Chem.Mol):
        return _WholeMol(item)
    try:  # anything else need not pickle, so it is refused here
        return standardize(item)
    except L16Error as error:
        return error.with_traceback(None)


class _WholeMol:
    """A pickled Mol loses its properties, and with them its aliases and repeating units."""

    def __init__(self, mol: Chem.Mol) -> None:
        self.binary = mol.ToBinary(_WHOLE)

    def __reduce__(self) -> tuple[Any, ...]:
        return Chem.Mol, (self.binary,)
