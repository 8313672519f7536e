"""A fitted model: one row per fragment, and one column per descriptor or property."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...base.arrays import Floats, Ints
from ...base.moved import find_moved
from ...base.tables import PathLike, format_tsv
from ...chem.patterns import Pattern
from . import adjustment, census
from .columns import OWN
from .format1 import terms as format1

FORMAT = 2
ERROR_TERMS = {1: format1.ERROR_TERMS, 2: census.ERROR_TERMS}

_HEADER = """
An additive model of Abraham descriptors and properties, made by `l16chem fit`.
A column's value is the sum over the rows of value * count^power. All rows apply at once, to the
standardised, hydrogen-free molecule, under RDKit's default aromaticity.
The count is that of the SMARTS's matches. Those that differ only in their direction, or in atoms
without a map number, count once. In the families `distant` and `distant-function`, a match counts
only if no shorter path joins its ends.
The power is 1, except for these families: {powers}.
A and B stop at 0, and an acyclic alkane has E = S = A = B = 0.
`boiling_point` adds up to (T / 400 K)^2.5. Vapour pressure and solubility are those of the liquid.
`compounds` is the number of training compounds with the fragment, and `n_...` that for a property.
`most` is the highest count in any of them, and the settings below give the most that any has.
`key` is how the program finds the fragment without a search.
Rows of the family `variance` weigh the terms of the error bar; `correlation` relates the errors.
{adjustment}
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
    _values: Floats  # fragments × columns
    _variance: Floats  # ERROR_TERMS × columns
    _correlation: Mapping[tuple[str, str], float]
    _limits: Mapping[str, int]  # for each of EXTENTS, the most in any training compound
    _own: Sequence[tuple[int, Pattern]] = ()
    # A pickle from release 1.0 lacks the rest, and so gets these defaults.
    _format: int = 1
    _properties: tuple[str, ...] = ()
    _keys: Ints | None = None  # -1 for a user's row
    _most: Ints | None = None
    _support: Ints | None = None  # fragments × properties: the compounds behind each value
    _adjustment: Floats | None = None  # ADJUSTMENT × properties

    @property
    def _columns(self) -> tuple[str, ...]:
        return (*self.descriptors, *self._properties)

    def __repr__(self) -> str:
        return f"<Model of {', '.join(self.descriptors)}: {len(self._fragments)} fragments>"

    def save(self, path: PathLike) -> None:
        """Write the model as one tab-separated file."""
        from ...base.atomic import write_text

        header = [*Fragment._fields, "compounds", *self._columns]
        rows: list[list[object]] = [
            [*fragment, n, *(f"{round(value, 4) + 0:g}" for value in values)]
            for fragment, n, values in zip(self._fragments, self._compounds, self._values.tolist())
        ]
        comment, keys = format1.HEADER, []
        if self._keys is not None and self._most is not None and self._support is not None:
            powers = (f"{n} {f.power}" for n, f in census.FAMILIES.items() if f.power != 1)
            comment = _HEADER.format(powers=", ".join(powers), adjustment=adjustment.HEADER)
            header += [*(f"n_{name}" for name in self._properties), "most", "key"]
            # The letter keeps a spreadsheet from taking a key for a number.
            keys = [f"k{key:x}" if key >= 0 else "" for key in self._keys.tolist()]
            for row, support, most, key in zip(rows, self._support.tolist(), self._most, keys):
                row += [*(n or "" for n in support), most, key]
        for place, (term, weights) in enumerate(zip(ERROR_TERMS[self._format], self._variance), 1):
            rows.append(
                [f"variance{place}", "variance", "", term, "", *map("{:g}".format, weights)]
            )
        for name in self.descriptors:
            pairs = ((min(name, other), max(name, other)) for other in self.descriptors)
            r = (self._correlation.get(pair, int(pair[0] == pair[1])) for pair in pairs)
            rows.append([f"correlation{name}", "correlation", "", name, "", *r])
        if self._properties and self._adjustment is not None:
            for name, values in zip(adjustment.ADJUSTMENT, self._adjustment.tolist()):
                rows.append(
                    [name, "adjustment", "", name, *[""] * (1 + len(self.descriptors)), *values]
                )
        settings = {**self._limits, "checksum": checksum(self._fragments, keys)}
        write_text(path, format_tsv(comment, header, rows, settings, self._format))


def __getattr__(name: str) -> Any:
    """Pickles from release 1.0 look for `load_model` here."""
    if name != "load_model":
        raise AttributeError(name)
    return find_moved(name)


def checksum(fragments: Sequence[Fragment], keys: Iterable[str]) -> str:
    ends = [f" {key}" for key in keys] or [""] * len(fragments)
    fitted = sorted(f"{f.family} {f.smarts}{e}" for f, e in zip(fragments, ends) if f.family != OWN)
    return f"{zlib.crc32(' '.join(fitted).encode()):08x}"
