"""A fitted model, and its file: one readable row per fragment, one column per descriptor."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...base.tables import SMARTS, PathLike, format_tsv, read_tsv
from ...chem.patterns import Pattern, compile_cell
from ...errors import L16Error
from .census import ERROR_TERMS, EXTENTS
from .families import FAMILIES
from .graph import Floats, Ints

FITTED = ("E", "S", "A", "B", "L")
OWN = "own"

_HEADER = """
An additive model of Abraham descriptors, made by `l16chem fit`.
A descriptor is the sum over the rows of count × value. The count is that of the distinct sets of
mapped atoms that the SMARTS matches in the standardised, hydrogen-free molecule, under RDKit's
default aromaticity. All rows apply at once. The family `constant` counts once; `saturation`,
`repetition` and `polar-repetition` count by the square root.
A and B stop at 0, and an acyclic alkane has E = S = A = B = 0.
`compounds` is the number of training compounds with the fragment.
The settings below give the most that any of them has; beyond that, a molecule is out of domain.
Rows of the family `variance` weigh the terms of the error bar; `correlation` relates the errors.
You may edit any value, and add rows of any SMARTS under the family `own`.
"""


class Fragment(NamedTuple):
    id: str
    family: str
    smarts: str
    label: str


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """Contributions to some of E, S, A, B and L. Pass it, or its file, as `model=`."""

    descriptors: tuple[str, ...]
    _fragments: Sequence[Fragment]
    _compounds: Ints
    _values: Floats  # fragments × descriptors
    _variance: Floats  # ERROR_TERMS × descriptors
    _correlation: Mapping[tuple[str, str], float]
    _limits: Mapping[str, int]  # for each of EXTENTS, the most in any training compound
    _own: Sequence[tuple[int, Pattern]] = ()

    @cached_property
    def _index(self) -> dict[str, dict[str, int]]:
        index: dict[str, dict[str, int]] = {name: {} for name in (*FAMILIES, OWN)}
        for place, fragment in enumerate(self._fragments):
            index[fragment.family][fragment.smarts] = place
        return index

    def __repr__(self) -> str:
        return f"<Model of {', '.join(self.descriptors)}: {len(self._fragments)} fragments>"

    def save(self, path: PathLike) -> None:
        """Write the model as one tab-separated file."""
        from ...base.atomic import write_text

        rows: list[Sequence[object]] = [
            (f.id, f.family, f.smarts, f.label, n, *(f"{round(v, 4) + 0:g}" for v in values))
            for f, n, values in zip(self._fragments, self._compounds, self._values)
        ]
        for place, (term, weights) in enumerate(zip(ERROR_TERMS, self._variance), 1):
            rows.append(
                (f"variance{place}", "variance", "", term, "", *(f"{w:g}" for w in weights))
            )
        for name in self.descriptors:
            r = (
                self._correlation.get(_pair(name, other), int(name == other))
                for other in self.descriptors
            )
            rows.append((f"correlation{name}", "correlation", "", name, "", *r))
        header = ("id", "family", "smarts", "label", "compounds", *self.descriptors)
        settings = {**self._limits, "checksum": _checksum(self._fragments)}
        write_text(path, format_tsv(_HEADER, header, rows, settings))


@cache
def shipped_model() -> Model:
    return load_model(SMARTS / "extended" / "contributions.tsv")


def load_model(path: PathLike) -> Model:
    """Read a model that `l16chem fit` wrote."""
    table = read_tsv(path, ("id", "family", "smarts", "label", "compounds"))
    descriptors = tuple(name for name in FITTED if name in table.header)
    if not descriptors or not all(table.settings.get(key, "").isdigit() for key in EXTENTS):
        raise L16Error(f"{Path(path)} is not a model: it lacks descriptor columns or settings")
    entries = list(map(Fragment, *map(table.column, Fragment._fields)))
    numbers = np.array([table.numbers(name) for name in descriptors]).T
    places: list[int] = []
    extras: dict[tuple[str, str], list[float]] = {}
    for place, entry in enumerate(entries):
        if entry.family in FAMILIES or entry.family == OWN:
            places.append(place)
        elif entry.family in ("variance", "correlation"):
            extras[entry.family, entry.label] = numbers[place].tolist()
        else:
            raise table.row(place).error(
                f"there is no family {entry.family!r}; your own rows go under `own`"
            )
    fragments = [entries[place] for place in places]
    # Fitted rows are looked up by their exact spelling, so an edited one would never be found.
    if _checksum(fragments) != table.settings.get("checksum"):
        raise L16Error(
            f"{Path(path)}: fitted rows were added, lost or respelled; "
            "edit only their values, and put new SMARTS under the family `own`"
        )
    try:
        variance = np.array([extras["variance", term] for term in ERROR_TERMS])
        correlation = {
            (name, other): r
            for name in descriptors
            for other, r in zip(descriptors, extras["correlation", name])
            if name < other
        }
    except KeyError as error:
        raise L16Error(f"{Path(path)} lacks the row {' '.join(error.args[0])}") from None
    if (variance < 0).any():
        raise L16Error(f"{Path(path)} has a negative variance")
    return Model(
        descriptors,
        fragments,
        np.array(table.numbers("compounds"), dtype=np.int64)[places],
        numbers[places],
        variance,
        correlation,
        {key: int(table.settings[key]) for key in EXTENTS},
        [
            (i, compile_cell(table.row(place), "smarts"))
            for i, place in enumerate(places)
            if entries[place].family == OWN
        ],
    )


def _pair(first: str, second: str) -> tuple[str, str]:
    return min(first, second), max(first, second)


def _checksum(fragments: Iterable[Fragment]) -> str:
    fitted = sorted(f"{f.family} {f.smarts}" for f in fragments if f.family != OWN)
    return f"{zlib.crc32(' '.join(fitted).encode()):08x}"
