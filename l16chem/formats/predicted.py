"""Tell the fields that an annotation wrote from the user's own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

OWN_ENDING = "_input"  # of a user's field that had one of our names
_MARKS = (
    *("l16_sd", "l16_low", "l16_high", "l16_method"),
    *("l16_in_domain", "l16_warnings", "l16_error"),
)


def predicted_fields(names: Sequence[Any]) -> dict[str, tuple[str, ...]]:
    """Each predicted quantity among these fields, with all the fields that belong to it.

    A property is known by its domain flag, or in a file of release 1.0, which had none, by having
    an sd and either standing after log L16's fields or having displaced a field of the user's.
    """
    marks = [place for place, name in enumerate(names) if name in _MARKS]
    found: dict[str, tuple[str, ...]] = {"log_l16": ("log_l16", *_MARKS)} if marks else {}
    present = set(names)
    for place, name in enumerate(names):
        follows = bool(marks) and (place > marks[0] or f"{name}{OWN_ENDING}" in present)
        if f"{name}_in_domain" in present or (follows and f"{name}_sd" in present):
            found[name] = (name, f"{name}_sd", f"{name}_in_domain")
    return found
