"""The fields that we add to a table or file, and what becomes of the user's own beside them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..properties.catalogue import PROPERTY_NAMES
from .request import COLUMNS


def column_type(name: str) -> type:
    if name == "l16_in_domain":
        return bool
    return str if name in ("l16_method", "l16_warnings", "l16_error") else float


def kept_names(names: Sequence[Any], ours: Sequence[str]) -> list[Any]:
    """What becomes of a user's columns beside ours: None for one of an earlier annotation.

    A measurement of their own under one of our names stays, as `log_kow_input` does.
    """
    earlier = {name for name in COLUMNS if name != "log_l16" or "l16_method" in names}
    if "l16_error" in names:
        after = names[names.index("l16_error") :]
        properties = [name for name in PROPERTY_NAMES if name in after and f"{name}_sd" in after]
        earlier |= {*properties, *(f"{name}_sd" for name in properties)}
    return [None if n in earlier else f"{n}_input" if n in ours else n for n in names]
