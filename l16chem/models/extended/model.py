"""A fitted model: one row per fragment, and one column per descriptor or property."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.moved import find_moved
from ...base.tables import PathLike, format_tsv
from ...chem.patterns import Pattern
from . import bends, error_terms
from .families import FAMILIES
from .format1 import terms as format1
from .format2 import variances as format2
from .format2.adjustment import ADJUSTMENT

FORMAT = 3
OWN = "own"  # the family of a user's rows
ERROR_TERMS = {1: format1.ERROR_TERMS, 2: format2.ERROR_TERMS, 3: error_terms.NAMES}

_HEADER = """
An additive model of Abraham descriptors and properties, made by `l16chem fit`.
A column's value is the sum over the rows of value * count^power. All rows apply at once, to the
standardised, hydrogen-free molecule, under RDKit's default aromaticity.
The count is that of the SMARTS's matches. Those that differ only in their direction, or in atoms
without a map number, count once. In the families `distant` and `distant-function`, a match counts
only if no shorter path joins its ends.
The power is 1, except for these families: {powers}.
A and B stop at 0, and an acyclic alkane has E = S = A = B = 0.
{columns}
`most` is a fragment's highest count in any compound, and the settings below are such limits too.
`key` is how the program finds the fragment without a search.
You may edit any value, and add rows of any SMARTS under the family `own`.
"""
_COLUMNS = f"""
`boiling_point` adds up to (T / 400 K)^2.5. The vapour pressure is that of the liquid, and with
log Kaw it gives the liquid's solubility.
`compounds` is the number of training compounds with the fragment that have descriptors or a
retention index, and `n_...` the number with a measurement of another kind.
`halogens` is the most Cl, Br and I in any of the former,
or {error_terms.NO_LIMIT} if there are fewer than {error_terms.COMMON}.
{bends.HEADER}
Rows of the family `covariance` are those of one matrix for each term of the error.
"""


class Fragment(NamedTuple):
    id: str
    family: str
    smarts: str
    label: str


class Fragments(Sequence[Fragment]):
    """By column, since a prediction that is not explained needs none of the rows."""

    def __init__(self, *columns: Sequence[str]) -> None:
        self._columns = columns

    def __len__(self) -> int:
        return len(self._columns[0])

    def __getitem__(self, place: Any) -> Any:
        return Fragment(*(column[place] for column in self._columns))

    def __iter__(self) -> Iterator[Fragment]:
        return map(Fragment, *self._columns)

    def __setstate__(self, stored: dict[str, Any]) -> None:
        if "_lines" in stored:  # as release 1.1 pickled them
            cells = (line.split("\t")[: len(Fragment._fields)] for line in stored["_lines"])
            stored = {"_columns": tuple(zip(*cells))}
        vars(self).update(stored)


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """Contributions to some of E, S, A, B and L. Pass it, or its file, as `model=`.

    Of its attributes, only `descriptors` and `save` are part of the public interface.
    """

    descriptors: tuple[str, ...]
    fragments: Sequence[Fragment]
    compounds: Ints
    values: Floats  # fragments × columns
    # ERROR_TERMS × columns × columns; before format 3, the diagonals alone, and `correlation`.
    variance: Floats
    correlation: Mapping[tuple[str, str], float]
    limits: Mapping[str, int]  # for each of EXTENTS, the most in any training compound
    own: Sequence[tuple[int, Pattern]] = ()
    # A pickle from release 1.0 lacks the rest, and so gets these defaults.
    format: int = 1
    properties: tuple[str, ...] = ()
    keys: Ints | None = None  # -1 for a user's row
    most: Ints | None = None
    support: Ints | None = None  # fragments × `supports`: the compounds behind each value
    adjustment: Floats | None = None  # BENDS × properties; in format 2, ADJUSTMENT × properties
    halogens: Ints | None = None  # the most Cl, Br and I in a compound with the fragment

    def __setstate__(self, stored: dict[str, Any]) -> None:
        vars(self).update({name.lstrip("_"): value for name, value in stored.items()})

    def __repr__(self) -> str:
        return f"<Model of {', '.join(self.descriptors)}: {len(self.fragments)} fragments>"

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.descriptors, *self.properties)

    def save(self, path: PathLike) -> None:
        """Write the model as one tab-separated file."""
        from ...base.atomic import write_text

        header = [*Fragment._fields, "compounds", *self.columns]
        rows: list[list[object]] = [
            [*fragment, n, *(f"{round(value, 4) + 0:g}" for value in values)]
            for fragment, n, values in zip(self.fragments, self.compounds, self.values.tolist())
        ]
        comment, keys = format1.HEADER, []
        if self.keys is not None and self.most is not None and self.support is not None:
            powers = ", ".join(f"{n} {f.power}" for n, f in FAMILIES.items() if f.power != 1)
            columns = _COLUMNS if self.format == FORMAT else format2.HEADER
            comment = _HEADER.format(powers=powers, columns=columns.strip())
            header += [*count_columns(self.format, self.properties), "key"]
            # The letter keeps a spreadsheet from taking a key for a number.
            keys = [f"k{key:x}" if key >= 0 else "" for key in self.keys.tolist()]
            counts = [x for x in (self.support, self.most, self.halogens) if x is not None]
            for row, numbers, key in zip(rows, np.column_stack(counts).tolist(), keys):
                row += [*numbers, key]
        rows += [[id, family, "", label, "", *x] for id, family, label, x in self._constants()]
        fitted = [(f.family, f.smarts, key) for f, key in zip(self.fragments, keys or repeat(""))]
        settings = {**self.limits, "checksum": checksum(x for x in fitted if x[0] != OWN)}
        write_text(path, format_tsv(comment, header, rows, settings, self.format))

    def _constants(self) -> Iterator[tuple[str, str, str, Sequence[object]]]:
        """The rows that are no fragments: each one's id, family, label and values."""
        terms = enumerate(zip(ERROR_TERMS[self.format], self.variance.tolist()), 1)
        adjustment = [] if self.adjustment is None else self.adjustment.tolist()
        if self.format == FORMAT:
            for bend, values in zip(bends.BENDS, adjustment):
                yield bend.id, "bend", bend.label, [""] * len(self.descriptors) + values
            for place, (term, matrix) in terms:
                for name, values in zip(self.columns, matrix):
                    yield f"covariance{place}_{name}", "covariance", f"{term}: {name}", values
            return
        for place, (term, weights) in terms:
            yield f"variance{place}", "variance", term, [f"{weight:g}" for weight in weights]
        for name in self.descriptors:
            pairs = ((min(name, other), max(name, other)) for other in self.descriptors)
            r = [self.correlation.get(pair, int(pair[0] == pair[1])) for pair in pairs]
            yield f"correlation{name}", "correlation", name, r
        for name, values in zip(ADJUSTMENT, adjustment if self.properties else ()):
            yield name, "adjustment", name, [""] * len(self.descriptors) + values


def supports(version: int, properties: tuple[str, ...]) -> tuple[str, ...]:
    """The kinds of measurement, other than descriptors, whose compounds a model counts."""
    return error_terms.SUPPORTS[1:] if version == FORMAT and properties else properties


def count_columns(version: int, properties: tuple[str, ...]) -> list[str]:
    """The headings of a file's counts, which follow its values."""
    limits = ["most", "halogens"][: version - 1]
    return [*(f"n_{name}" for name in supports(version, properties)), *limits]


def checksum(rows: Iterable[tuple[str, str, str]]) -> str:
    """Of each fitted row's family, SMARTS and key, which is empty in format 1."""
    return f"{zlib.crc32(' '.join(sorted(map(str.rstrip, map(' '.join, rows)))).encode()):08x}"


__getattr__ = find_moved
