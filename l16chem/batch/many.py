"""A frame of results for many structures."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

from ..base.tables import PathLike
from ..formats.containers import one_column
from ..formats.name_lists import FOUND
from ..measurements.measured import TableLike
from ..partition.requested import PhasesLike
from ..predict.options import ModelLike, make_options
from ..properties.conversions import UnitsLike
from ..properties.selection import PropertiesLike
from .request import make_request
from .rows import as_frame
from .spread import NamesLike, found_smiles, look_up_rows, read_names, spread_rows

if TYPE_CHECKING:
    import pandas as pd


def predict_many(
    structures: Iterable[Any],
    method: str = "auto",
    properties: PropertiesLike = (),
    jobs: int = 1,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    scheduler: str | None = None,
    phases: PhasesLike = (),
    temperature: float | None = None,
    names: NamesLike = False,
    ph: float | None = None,
    units: UnitsLike = None,
    handbook: bool = False,
    derivatize: str | None = None,
    kinds: bool = False,
) -> pd.DataFrame:
    """One row per SMILES, InChI, mol block or Mol, in order; a pandas Series keeps its index.

    A structure that fails has NaN and the reason in `l16_error`. `jobs` is the number of
    processes, -1 for one per core; `scheduler` is the address of a Dask cluster.

    properties  names such as "log_kow", "log_vp@60" (at 60 °C) or "all"
    phases      each adds a log K at `temperature` (°C): "toluene" from air, "water/toluene", or a
                saved system
    names       True if the items are names or CAS numbers, or your own table of names;
                `found_smiles` shows what they were taken for
    ph          of the water, for every value that involves it
    units       such as "mg/L, mmHg": each adds the properties that it fits, converted
    handbook    use measured values from the handbooks of the `names` extra
    derivatize  "tms" scores each structure's derivative for GC
    kinds       add `l16_warning_kinds` and `l16_error_kind`, for programs to go by
    """
    options = make_options(method, strict, model, measured, patterns, handbook=handbook)
    request = make_request(options, properties, phases, temperature, ph, units, derivatize, kinds)
    items, index = one_column(structures)
    if table := read_names(names):
        items = look_up_rows(((item, None) for item in items), table)
    with closing(spread_rows(items, request, jobs, scheduler)) as rows:
        frame = as_frame(rows, request.columns, index)
    return frame.assign(**{FOUND: found_smiles(items)}) if table else frame
