"""Steps for RDKit and pandas pipelines."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from rdkit import Chem

from ..base.parallel import map_chunks
from ..base.tables import PathLike
from ..chem.structure import StructureLike
from ..errors import L16Error
from ..formats.layout import structure_column
from ..predict.measured import TableLike
from ..predict.options import ModelLike, make_options, method_inputs
from .fields import kept_names
from .many import predict_many
from .request import Request, make_request
from .rows import predict_rows

if TYPE_CHECKING:
    import pandas as pd


def mol_log_l16(mol: Chem.Mol) -> float:
    """log L16 by `auto`, or NaN where there is none: a plain descriptor for lists of them."""
    return float(predict_rows([mol], Request())[0][0])


mol_log_l16.version = "1.0.0"  # type: ignore[attr-defined]  # RDKit's calculators ask for it


def register_descriptor(name: str = "LogL16") -> None:
    """Add `mol_log_l16` to `rdkit.Chem.Descriptors`, where RDKit's calculators look."""
    from rdkit.Chem import Descriptors

    if getattr(Descriptors, name, mol_log_l16) is not mol_log_l16:
        raise L16Error(f"RDKit already has something named {name}")
    setattr(Descriptors, name, mol_log_l16)
    if name not in dict(Descriptors.descList):
        Descriptors.descList.append((name, mol_log_l16))


def annotate_mols(
    mols: Iterable[Chem.Mol | None],
    method: str = "auto",
    properties: Iterable[str] = (),
    jobs: int = 1,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    dhvap: float | None = None,
    volume: float | None = None,
    anchor: tuple[StructureLike, float] | None = None,
    retention_index: float | None = None,
    scheduler: str | None = None,
) -> Iterator[Chem.Mol]:
    """Lazily yield a copy of each molecule with our fields as properties.

    A supplier's None becomes an empty molecule with `l16_error`. Keywords are those of
    `predict_smiles` and `predict_many`.
    """
    inputs = method_inputs(dhvap, volume, anchor, retention_index)
    request = make_request(
        make_options(method, strict, model, measured, patterns, inputs), properties
    )
    waiting: deque[Chem.Mol] = deque()

    def read() -> Iterator[Any]:
        for mol in mols:
            waiting.append(Chem.Mol(mol) if isinstance(mol, Chem.Mol) else Chem.Mol())
            yield waiting[-1] if isinstance(mol, Chem.Mol) else None

    rows = map_chunks(
        partial(predict_rows, request=request), read(), jobs, scheduler, first_chunk=1
    )
    return (_with_fields(waiting.popleft(), zip(request.columns, row)) for row in rows)


def _with_fields(mol: Chem.Mol, fields: Iterable[tuple[str, Any]]) -> Chem.Mol:
    for name, value in fields:
        if isinstance(value, float) and not math.isnan(value):
            mol.SetDoubleProp(name, value)
        else:
            mol.SetProp(name, "" if isinstance(value, float) else str(value))
    return mol


def annotate_frame(
    frame: pd.DataFrame,
    column: Hashable | None = None,
    *,
    method: str = "auto",
    properties: Iterable[str] = (),
    jobs: int = 1,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """A copy of the frame with our columns added, or replaced where it has them already.

    `column` holds SMILES, InChI or Mols, and is found by its name if not given. Keywords are
    those of `predict_many`.
    """
    import pandas as pd

    labels = list(frame.columns)
    if column is None:
        place = structure_column(labels, next(frame.itertuples(index=False, name=None), ()))
    else:
        place = labels.index(column) if column in labels else None
    if place is None:
        wanted = "of structures" if column is None else repr(column)
        raise L16Error(f"the frame has no column {wanted}; pass column= one of {labels}")
    added = predict_many(
        frame.iloc[:, place],
        method,
        properties,
        jobs,
        strict=strict,
        model=model,
        measured=measured,
        patterns=patterns,
        scheduler=scheduler,
    )
    names = kept_names(labels, list(added.columns))
    kept = frame.iloc[:, [i for i, name in enumerate(names) if name is not None]]
    kept = kept.set_axis([name for name in names if name is not None], axis=1)
    result = pd.concat([kept.reset_index(drop=True), added.reset_index(drop=True)], axis=1)
    result.index, result.attrs = frame.index, dict(frame.attrs)
    return result
