"""Steps for RDKit pipelines."""

from __future__ import annotations

import math
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rdkit import Chem

from .. import __version__
from ..base.tables import PathLike
from ..chem.structure import StructureLike
from ..errors import L16Error, Notice
from ..measurements.measured import TableLike
from ..partition.requested import PhasesLike
from ..predict.items import predict_items
from ..predict.methods import Options
from ..predict.options import ModelLike, make_options, method_inputs
from ..properties.conversions import UnitsLike
from ..properties.selection import PropertiesLike
from .fields import kept_names
from .request import make_request
from .rows import NamedStructure, Result
from .spread import spread_rows

_DEFAULT = Options()
_REGISTERING = threading.Lock()


def mol_log_l16(mol: Chem.Mol) -> float:
    """log L16 by `auto`, or NaN where there is none: a plain descriptor for lists of them."""
    (result,) = predict_items([mol], _DEFAULT)
    return math.nan if isinstance(result, L16Error) else result.log_l16


mol_log_l16.version = __version__  # type: ignore[attr-defined]  # RDKit's calculators ask for it


def register_descriptor(name: str = "LogL16") -> None:
    """Add `mol_log_l16` to `rdkit.Chem.Descriptors`, where RDKit's calculators look."""
    from rdkit.Chem import Descriptors

    with _REGISTERING:
        if getattr(Descriptors, name, mol_log_l16) is not mol_log_l16:
            raise L16Error(
                Notice("name_taken", "RDKit already has something named {name}", name=name)
            )
        setattr(Descriptors, name, mol_log_l16)
        if name not in dict(Descriptors.descList):
            Descriptors.descList.append((name, mol_log_l16))


def annotate_mols(
    mols: Iterable[Chem.Mol | None],
    method: str = "auto",
    properties: PropertiesLike = (),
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
    phases: PhasesLike = (),
    temperature: float | None = None,
    ph: float | None = None,
    units: UnitsLike = None,
    handbook: bool = False,
    derivatize: str | None = None,
    kinds: bool = False,
) -> Iterator[Chem.Mol]:
    """Lazily yield a copy of each molecule with our fields as properties.

    A supplier's None becomes an empty molecule with `l16_error`. Keywords are those of
    `predict_smiles` and `predict_many`.
    """
    inputs = method_inputs(dhvap, volume, anchor, retention_index)
    options = make_options(method, strict, model, measured, patterns, inputs, handbook=handbook)
    request = make_request(options, properties, phases, temperature, ph, units, derivatize, kinds)
    waiting: deque[Chem.Mol] = deque()

    def read() -> Iterator[Any]:
        for mol in mols:
            waiting.append(Chem.Mol(mol) if isinstance(mol, Chem.Mol) else Chem.Mol())
            yield NamedStructure(waiting[-1], _title(mol)) if isinstance(mol, Chem.Mol) else None

    rows = spread_rows(read(), request, jobs, scheduler, first_chunk=1)
    return (_with_fields(waiting.popleft(), request.columns, row) for row in rows)


def _title(mol: Chem.Mol) -> str:
    try:
        return str(mol.GetProp("_Name")) if mol.HasProp("_Name") else ""
    except UnicodeDecodeError:  # an SDF in an old code page
        return ""


def _with_fields(mol: Chem.Mol, names: Sequence[str], row: Result) -> Chem.Mol:
    before = list(mol.GetPropNames())
    for old, new in zip(before, kept_names(before, names)):
        if new != old:
            if new is not None:
                mol.SetProp(new, mol.GetProp(old))
            mol.ClearProp(old)
    for name, value in zip(names, row.cells):
        if isinstance(value, float) and not math.isnan(value):
            mol.SetDoubleProp(name, value)
        else:
            mol.SetProp(name, "" if isinstance(value, float) else str(value))
    return mol
