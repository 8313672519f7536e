"""The fields that we add to a table or file, and what becomes of the user's own beside them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ..formats import predicted
from ..formats.name_lists import FOUND
from ..formats.predicted import OWN_ENDING, predicted_fields
from ..properties.catalogue import PROPERTIES
from ..properties.conversions import UNITS, Conversion
from .request import PROPERTIES_OF_1_0

_TEXTS = {
    *("l16_method", "l16_warnings", "l16_error", FOUND),
    *(predicted.DERIVATIVE, predicted.MEASURED, predicted.WARNING_KINDS, predicted.ERROR_KIND),
}
_CONVERTED = {Conversion(name, unit).column for unit in UNITS.values() for name in unit.properties}
_AT_TEMPERATURE = re.compile(r"_at_(minus_)?\d+(_\d+)?c$")


def column_type(name: str) -> type:
    if name.endswith("_in_domain"):
        return bool
    is_source = name.endswith(predicted.SOURCE_ENDING) and not name.startswith("log_k_")
    return str if is_source or name in _TEXTS else float


def kept_names(names: Sequence[Any], ours: Sequence[str]) -> Sequence[Any]:
    """What becomes of a user's columns beside ours: None for one of an earlier annotation.

    A measurement of their own under one of our names stays, as `log_kow_input` does.
    """
    # Only names are cached, as labels such as 1 and True are equal keys.
    changes = _changes(tuple(name for name in names if isinstance(name, str)), tuple(ours))
    return [changes.get(name, name) for name in names] if changes else names


@lru_cache(maxsize=64)  # the records of an SDF mostly have the same fields
def _changes(names: tuple[str, ...], ours: tuple[str, ...]) -> dict[str, str | None]:
    changes: dict[str, str | None] = {}
    # Nothing is dropped on less evidence than this.
    if "l16_method" in names or {"l16_sd", "l16_error"} <= set(names):
        for quantity, fields in predicted_fields(names).items():
            is_flagged = f"{quantity}_in_domain" in names and _could_be_ours(quantity)
            if is_flagged or quantity in ("log_l16", *PROPERTIES_OF_1_0):
                changes |= dict.fromkeys(fields)
    for name in names:
        if name in ours and name not in changes:
            new = name + OWN_ENDING
            while new in names:
                new += OWN_ENDING
            changes[name] = new
    return changes


def _could_be_ours(quantity: str) -> bool:
    plain = _AT_TEMPERATURE.sub("", quantity)
    return plain.startswith("log_k_") or plain in PROPERTIES or plain in _CONVERTED
