"""Properties as output: a table with its warnings, or JSON."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..results.bounded import BoundedProperty
from ..results.property import Property
from .common import echo_json, echo_table, echo_warnings

_MOST_NAMED = 8  # rows that a warning names; of more it gives the number


def as_plain(result: Property) -> dict[str, Any]:
    fields = ("value", "sd", "interval", "unit", "source", "in_domain", "warnings")
    return {name: getattr(result, name) for name in fields}


def echo_properties(
    results: Mapping[str, Property],
    heading: str,
    as_json: bool,
    details: Mapping[str, Mapping[str, object]] | None = None,
) -> None:
    """`details` has further cells for each result, by their headings."""
    details = details or {}
    if as_json:
        echo_json({name: {**as_plain(r), **details.get(name, {})} for name, r in results.items()})
        return
    further = list(dict.fromkeys(key for cells in details.values() for key in cells))
    rows = [
        (name, *_numbers(r), r.in_domain, *map(details.get(name, {}).get, further), r.source)
        for name, r in results.items()
    ]
    echo_table((heading, "value", "sd", "unit", "in_domain", *further, "source"), rows)
    _echo_grouped_warnings(results)


def _numbers(result: Property) -> tuple[object, object, str]:
    """Where the interval is lopsided, it stands beside the unit in place of an sd."""
    if not isinstance(result, BoundedProperty):
        return result.value, result.sd, result.unit
    low, high = map(_rounded, result.interval)
    return _rounded(result.value), None, f"{result.unit} ({low} to {high})"


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def _echo_grouped_warnings(results: Mapping[str, Property]) -> None:
    """Each warning once, after the names that it concerns."""
    concerned: dict[str, list[str]] = {}
    for name, result in results.items():
        for warning in result.warnings:
            concerned.setdefault(warning, []).append(name)
    for warning, names in concerned.items():
        listed = ", ".join(names[:_MOST_NAMED])
        if len(names) > _MOST_NAMED:
            listed += f" and {len(names) - _MOST_NAMED} more"
        is_general = len(names) == len(results)
        echo_warnings([warning if is_general else f"{listed}: {warning}"])
