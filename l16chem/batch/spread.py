"""Result rows for a stream of structures, the same in this process as on workers."""

from __future__ import annotations

import pickle
from collections.abc import Generator, Iterable, Sequence
from functools import partial
from typing import Any

from rdkit import Chem

from ..base.parallel import CHUNK, map_chunks
from ..errors import L16Error, StructureError
from .request import COLUMNS, Request
from .rows import Result, predict_rows

WARNINGS, ERROR = COLUMNS.index("l16_warnings"), COLUMNS.index("l16_error")
_WHOLE = Chem.PropertyPickleOptions.AllProps | Chem.PropertyPickleOptions.CoordsAsDouble


def spread_rows(
    items: Iterable[Any],
    request: Request,
    jobs: int,
    scheduler: str | None,
    first_chunk: int = CHUNK,
) -> Generator[Result, None, None]:
    work = partial(predict_rows, request=request)
    return map_chunks(work, items, jobs, scheduler, first_chunk=first_chunk, pack=_packed)


def with_warnings(row: Result, warnings: Sequence[str]) -> Result:
    """The row, with what was doubtful in finding its structure before its own warnings."""
    text = "; ".join(filter(None, (*warnings, row[WARNINGS])))
    return (*row[:WARNINGS], text, *row[WARNINGS + 1 :])


def _packed(item: Any) -> Any:
    if item is None or isinstance(item, str | L16Error):
        return item
    if isinstance(item, Chem.Mol):
        return _WholeMol(item)
    try:
        pickle.dumps(item)
    except (pickle.PicklingError, AttributeError, TypeError):
        kind = type(item).__name__
        return StructureError(f"expected a SMILES, an InChI or an RDKit Mol, not {kind}")
    return item


class _WholeMol:
    """A pickled Mol loses its properties, and with them its aliases and repeating units."""

    def __init__(self, mol: Chem.Mol) -> None:
        self.binary = mol.ToBinary(_WHOLE)

    def __reduce__(self) -> tuple[Any, ...]:
        return Chem.Mol, (self.binary,)
