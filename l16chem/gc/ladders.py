"""Measured times from a user's table: a ladder of n-alkanes, or other anchors."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..errors import L16Error, Notice
from ..formats.headings import Quantity
from ..formats.records import Reading, as_text
from ..formats.units import TIME
from ..formats.user_tables import TableLike, UserRow, UserTable, read_table

RETENTION_TIME = Quantity(
    "retention_time",
    "the retention time",
    r"(obs(erved)?|measured|apex|peak|component|average|mean)?(rt|tr|(r|ret|retention)?time)"
    r"|retention",
    loose="min|minutes",
    units=TIME,
    limits=(0, math.inf),
)
RETENTION_INDEX = Quantity(
    "retention_index",
    "the retention index",
    r"(obs(erved)?|exp(erimental)?|measured|component)?(l?ri|ki|(linear)?retentionindex|kovats(index)?)"
    r"(obs(erved)?|exp(erimental)?|measured)?",
    loose="index",
)
CARBONS = Quantity(
    "carbons",
    "the carbon number",
    r"(n|no|num(ber)?)?(of)?(carbons?|c)(atoms|number|num|no|n|count)?|n?alkanes?|chainlength",
)
# MS-DIAL calls the carbon number so. Beside a name it may only count the rows.
_NUMBER = Quantity("number", "the carbon number, where a row has no name", "num|n")
_UNITS = ("", "hen", "do", "tri", "tetra", "penta", "hexa", "hepta", "octa", "nona")
_TENS = ("dec", "cos", "triacont", "tetracont", "pentacont", "hexacont")
_FIRST = ("meth", "eth", "prop", "but", "pent", "hex", "hept", "oct", "non", "dec", "undec")
_BY_NUMBER = re.compile(r"(?:n[- ]?)?C[- ]?(0?[1-9]|[1-9]\d)(?:H(\d+))?")
_NO_NAME = re.compile(r"(?:peak|std|standard|compound|(?:n-)?alkane)?[\W\d_]*", re.IGNORECASE)


class Timed(NamedTuple):
    solute: str | L16Error  # a SMILES, an n-alkane as C12, or one of the names that were given
    minutes: float


def alkane_carbons(name: str) -> int | None:
    """Of C12, n-C12, C12H26, dodecane or n-Dodecane (C12); None for any other name."""
    found = set()
    for part in filter(None, map(str.strip, re.split(r"[(),]", name))):
        if short := _BY_NUMBER.fullmatch(part):
            is_alkane = not short[2] or int(short[2]) == 2 * int(short[1]) + 2
            found.add(int(short[1]) if is_alkane else None)
        else:
            found.add(_alkane_names().get(re.sub(r"^n[- ]", "", part.casefold())))
    return found.pop() if len(found) == 1 else None


def read_times(
    table: TableLike, known: Collection[str] = (), reading: Reading | None = None
) -> tuple[list[Timed], Sequence[Notice]]:
    """The rows that have a time, and notes on the reading. `known` names stand for themselves."""
    found = read_table(table, [RETENTION_TIME, CARBONS, _NUMBER, RETENTION_INDEX], reading)
    refuse_predictions(found)
    timed = [
        Timed(_solute(row, known), minutes)
        for row in found.rows  # a list of solutes may have times for only some
        if (minutes := row.number(RETENTION_TIME)) is not None
    ]
    if not timed:
        template = "{title} has no times in a column such as retention_time (min); it has {columns}"
        columns = ", ".join(found.columns)[:200]
        raise L16Error(Notice("no_values", template, title=found.title, columns=columns))
    return timed, found.notes


def refuse_predictions(table: UserTable) -> None:
    if {"retention_index_sd", "in_domain"} <= set(table.columns):
        template = "{title} holds l16chem's own predictions, which are not measurements"
        raise L16Error(Notice("no_values", template, title=table.title))


def as_ladder(timed: Sequence[Timed]) -> dict[int, float]:
    """The minutes of the n-alkanes among these, by rising carbon number. Repeats are averaged."""
    times: dict[int, list[float]] = {}
    for solute, minutes in timed:
        if isinstance(solute, str) and (carbons := alkane_carbons(solute)):
            times.setdefault(carbons, []).append(minutes)
    if len(times) < 2:
        template = "a ladder needs the times of two or more n-alkanes, such as C10 or decane"
        raise L16Error(Notice("bad_ladder", template))
    for before, after in pairwise(sorted(times)):
        if min(times[after]) <= max(times[before]):
            template = "in the ladder, C{after} does not come after C{before}"
            raise L16Error(Notice("bad_ladder", template, before=before, after=after))
    return {carbons: float(np.mean(times[carbons])) for carbons in sorted(times)}


def index_on_ladder(minutes: float, ladder: dict[int, float]) -> float:
    """The linear index of van den Dool and Kratz."""
    times = list(ladder.values())
    if not times[0] <= minutes <= times[-1]:
        template = "{minutes:g} min lies outside the ladder, which spans {first:g} to {last:g} min"
        data = {"minutes": minutes, "first": times[0], "last": times[-1]}
        raise L16Error(Notice("outside_ladder", template, **data))
    return float(100 * np.interp(minutes, times, list(ladder)))


def _solute(row: UserRow, known: Collection[str]) -> str | L16Error:
    cells = [row.name, *(as_text(cell) for _, cell in row.record.fields)]
    named = {carbons for cell in cells if (carbons := alkane_carbons(cell))}
    counted = _counted_carbons(row, CARBONS) or _counted_carbons(row, RETENTION_INDEX)
    if len(named | counted) > 1 and named:
        template = "its cells name different alkanes, with {carbons} carbons"
        numbers = " and ".join(map(str, sorted(named | counted)))
        raise row.error(Notice("bad_ladder", template, carbons=numbers))
    if not row.given:
        # Beside the name of another compound, a carbon number does not mean an alkane.
        is_nameless = _NO_NAME.fullmatch(row.name)
        if carbons_found := named if is_nameless or alkane_carbons(row.name) else set():
            return f"C{carbons_found.pop()}"
        if is_nameless and (counted := counted or _counted_carbons(row, _NUMBER)):
            return f"C{counted.pop()}"
        if row.name in known:
            return row.name
    try:
        smiles = row.structure().smiles
    except L16Error as error:
        return row.error(error.message)
    return f"C{len(smiles)}" if re.fullmatch("C{1,99}", smiles) else smiles


def _counted_carbons(row: UserRow, quantity: Quantity) -> set[int]:
    """From a carbon number, or an index such as 1200; empty if the cell has none."""
    hundreds = "00" * (quantity is RETENTION_INDEX)
    found = re.fullmatch(rf"([1-9]\d?){hundreds}(?:[.,]0+)?", row.text(quantity))
    return {int(found[1])} if found else set()


@cache
def _alkane_names() -> dict[str, int]:
    stems = [unit + ten for ten in _TENS for unit in _UNITS]
    names = {f"{stem}ane": carbons for carbons, stem in enumerate(stems, 10)}
    names |= {f"{stem}ane": carbons for carbons, stem in enumerate(_FIRST, 1)}
    return names | {"eicosane": 20, "icosane": 20, "heneicosane": 21, "henicosane": 21}
