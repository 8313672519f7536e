"""Structures out of lists, arrays and frames."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from rdkit import Chem

from ..errors import L16Error


def one_column(structures: Any) -> tuple[Iterable[Any], Any]:
    """The structures and their index, from anything that holds one column of them."""
    import pandas as pd

    if isinstance(structures, str | Chem.Mol):
        return [structures], None
    if isinstance(structures, Mapping):
        return structures.values(), list(structures)
    if isinstance(structures, bytes) or not isinstance(structures, Iterable):
        raise L16Error(f"expected a sequence of structures, not {type(structures).__name__}")
    index = structures.index if isinstance(structures, pd.Series | pd.DataFrame) else None
    if hasattr(structures, "ndim"):
        array = np.asarray(structures, dtype=object)
        if array.ndim != 1 and array.shape[1:] != (1,):
            raise L16Error(f"expected one column of structures, not a table of shape {array.shape}")
        return array.ravel().tolist(), index
    return (x[0] if isinstance(x, list | tuple) and len(x) == 1 else x for x in structures), None
