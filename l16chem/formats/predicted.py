"""The names of the fields that an annotation writes, and how to tell them from the user's own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

OWN_ENDING = "_input"  # of a user's field that had one of our names
TEMPERATURE_ENDING, SOURCE_ENDING = "_temperature_c", "_source"
PH, NEUTRAL_SHARE = "l16_ph", "l16_neutral_share"
# Without `ph=`, log D alone is at a pH, and the names say so.
PH_OF_LOG_D, NEUTRAL_SHARE_OF_LOG_D = "log_d_ph", "log_d_neutral_share"
DERIVATIVE, MEASURED = "l16_derivative", "l16_measured"
WARNING_KINDS, ERROR_KIND = "l16_warning_kinds", "l16_error_kind"
_MARKS = (
    *("l16_sd", "l16_low", "l16_high", "l16_method"),
    *("l16_in_domain", "l16_warnings", "l16_error"),
)
_ON_REQUEST = (PH, NEUTRAL_SHARE, DERIVATIVE, MEASURED, WARNING_KINDS, ERROR_KIND)


def predicted_fields(names: Sequence[Any]) -> dict[str, tuple[str, ...]]:
    """Each predicted quantity among these fields, with all the fields that belong to it.

    A property is known by its domain flag, or in a file of release 1.0, which had none, by having
    an sd and either standing after log L16's fields or having displaced a field of the user's.
    """
    marks = [place for place, name in enumerate(names) if name in _MARKS]
    found: dict[str, tuple[str, ...]] = {}
    if marks:
        found["log_l16"] = ("log_l16", *_MARKS, *_ON_REQUEST)
    present = set(names)
    for place, name in enumerate(names):
        follows = bool(marks) and (place > marks[0] or f"{name}{OWN_ENDING}" in present)
        has_sd = f"{name}_sd" in present
        if f"{name}_in_domain" in present or (follows and has_sd):
            endings = [TEMPERATURE_ENDING] if has_sd else ["_low", "_high"]
            endings += [SOURCE_ENDING] * (
                MEASURED in present and not str(name).startswith("log_k_")
            )
            # A user may well have fields of these names, but ours come after the value.
            more = [f"{name}{ending}" for ending in endings if f"{name}{ending}" in names[place:]]
            found[name] = (name, f"{name}_sd", f"{name}_in_domain", *more)
    if "log_d" in found and NEUTRAL_SHARE_OF_LOG_D in present:
        found["log_d"] += (PH_OF_LOG_D, NEUTRAL_SHARE_OF_LOG_D)
    return found
