"""One quantity for several solutes. A `Property` is built from it only on request."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from .property import Property
from .solutes import Solutes
from .state import UNKNOWN


class Remark(NamedTuple):
    """A warning for some rows. A doubt also puts them out of domain."""

    rows: Bools
    text: str | Callable[[int], str]  # the same for all, or made from the row's number
    is_doubt: bool = True

    def on(self, row: int) -> str:
        return self.text if isinstance(self.text, str) else self.text(row)


@dataclass(frozen=True, eq=False)
class Column:
    solutes: Solutes
    value: Floats
    sd: Floats
    unit: str
    source: str | Callable[[int], str]
    remarks: Sequence[Remark] = ()
    # What the variance is a weighted sum of, for calibrating the weights.
    error_terms: Mapping[str, Floats] = field(default_factory=dict)
    # On the state, alike for all solutes or with a row for each. They give part or all of the sd.
    slopes: Floats = field(default_factory=lambda: UNKNOWN.values)

    @cached_property
    def in_domain(self) -> Bools:
        inside = self.solutes.in_domain
        for remark in self.remarks:
            if remark.is_doubt:
                inside = inside & ~remark.rows
        return inside

    @cached_property
    def own_variance(self) -> Floats:
        """The part that the state does not explain."""
        return np.maximum(self.sd**2 - self.solutes.variance(self.slopes), 0)

    def remarked(self, *remarks: Remark) -> Column:
        return replace(self, remarks=(*self.remarks, *remarks))

    def where(self, rows: Bools, other: Callable[[], Column]) -> Column:
        """This column, but another in some rows. The other is made only if there are any."""
        if not rows.any():
            return self
        chosen = other()
        if rows.all():
            return replace(chosen, unit=self.unit)
        return Column(
            self.solutes,
            np.where(rows, chosen.value, self.value),
            np.where(rows, chosen.sd, self.sd),
            self.unit,
            lambda row: (chosen if rows[row] else self).source_of(row),
            [
                remark._replace(rows=remark.rows & mask)
                for column, mask in ((self, ~rows), (chosen, rows))
                for remark in column.remarks
            ],
            slopes=np.where(rows[:, None], chosen.slopes, self.slopes),
        )

    def source_of(self, row: int) -> str:
        return self.source if isinstance(self.source, str) else self.source(row)

    def at(self, row: int) -> Property:
        remarks = [remark.on(row) for remark in self.remarks if remark.rows[row]]
        return Property(
            float(self.value[row]),
            float(self.sd[row]),
            self.unit,
            self.source_of(row),
            bool(self.in_domain[row]),
            tuple(dict.fromkeys([*self.solutes.warnings[row], *remarks])),
        )


def derive(
    value: Floats,
    parts: Sequence[tuple[Column, Floats | float]],
    own_variance: Floats | float,
    unit: str,
    source: str | Callable[[int], str],
) -> Column:
    """A quantity that follows from some columns, each given with the derivative by it.

    It inherits their correlated errors, and their flags wherever it depends on them.
    """
    solutes = parts[0][0].solutes
    slopes, remarks = np.zeros_like(solutes.state), []
    for column, derivative in parts:
        factor = np.broadcast_to(derivative, len(solutes))
        slopes += factor[:, None] * column.slopes
        own_variance = own_variance + factor**2 * column.own_variance
        remarks += [r._replace(rows=r.rows & (factor != 0)) for r in column.remarks]
    sd = np.sqrt(solutes.variance(slopes) + own_variance)
    return Column(solutes, value, sd, unit, source, remarks, slopes=slopes)
