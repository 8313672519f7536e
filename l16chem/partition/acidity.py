"""The pKa of each solute, measured or predicted, and its neutral share at a pH."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats
from ..errors import Notice
from ..models.pka import Dissociation, Strongest, predict_pka
from ..models.pka.dissociation import CHECKED, LARGEST_SD
from ..models.pka.sites import site_table
from ..results.column import Column, Remark
from ..results.solutes import Solutes
from .speciation import with_pka_error

Side = Literal["acid", "base"]

ASSUMED_PKA_SD = 0.1  # of a measured one
_SURPRISE = 3  # times the sd of the prediction
_NO_STRUCTURE = Notice("no_pka", "no pKa can be predicted without a structure")
_UNFAMILIAR = Notice("unfamiliar_site", "few measured compounds have an acid or a base like this")
_UNCHECKED = Notice(
    "pka_range", "a pKa is checked only from {low} to {high}", low=CHECKED[0], high=CHECKED[1]
)


class Acidity(NamedTuple):
    used: Dissociation  # with the measured values in place of the predicted ones
    predicted: Dissociation
    is_measured: dict[Side, Bools]
    lacks_structure: Bools

    def doubts(self, depends: Bools) -> list[Remark]:
        """Those about a value at a pH, which in some rows `depends` on the error of a pKa."""
        is_unknown = self.lacks_structure & ~self.is_measured["acid"] & ~self.is_measured["base"]
        is_unfamiliar = self.is_unfamiliar("acid") | self.is_unfamiliar("base")
        return [Remark(is_unknown, _NO_STRUCTURE), Remark(is_unfamiliar & depends, _UNFAMILIAR)]

    def is_unfamiliar(self, side: Side) -> Bools:
        return np.asarray(getattr(self.predicted, side).sd > LARGEST_SD) & ~self.is_measured[side]


def acidity(solutes: Solutes) -> Acidity:
    """Call it through `solutes.once`."""
    predicted = predict_pka([structure and structure.mol for structure in solutes.structures])
    acid, has_acid = _with_measured(predicted.acid, solutes, "pka_acid")
    base, has_base = _with_measured(predicted.base, solutes, "pka_base")
    is_measured: dict[Side, Bools] = {"acid": has_acid, "base": has_base}
    lacks_structure = np.array([structure is None for structure in solutes.structures], dtype=bool)
    return Acidity(Dissociation(acid, base), predicted, is_measured, lacks_structure)


def pka_column(solutes: Solutes, side: Side) -> Column:
    """Of the strongest acid, or of the cation of the strongest base. NaN without such a group."""
    known = solutes.once(acidity)
    used, predicted = getattr(known.used, side), getattr(known.predicted, side)
    is_measured = known.is_measured[side]

    def source(row: int) -> str:
        structure = solutes.structures[row]
        if is_measured[row]:
            return "your measured value"
        if structure is None or math.isnan(used.pka[row]):
            return f"no {side} is known that ionises in water"
        group = site_table().names[used.group[row]]
        return f"{group} at {structure.name_atoms([int(used.atom[row])])}"

    def surprise(row: int) -> str:
        template = "your pKa of {measured:g} is far from the predicted {predicted:.1f}"
        numbers = {"measured": float(used.pka[row]), "predicted": float(predicted.pka[row])}
        return Notice("far_from_prediction", template, **numbers)

    is_very_strong = used.pka < CHECKED[0] if side == "acid" else used.pka > CHECKED[1]
    remarks = [
        Remark(known.lacks_structure & ~is_measured, _NO_STRUCTURE),
        Remark(known.is_unfamiliar(side), _UNFAMILIAR),
        Remark(is_very_strong & ~is_measured, _UNCHECKED),
        Remark(abs(used.pka - predicted.pka) > _SURPRISE * predicted.sd, surprise, is_doubt=False),
    ]
    return Column(solutes, used.pka, used.sd, "", source, remarks)


def neutral_share(solutes: Solutes, ph: float) -> Column:
    """The share in water, from 0 to 1, that bears no charge at all. A zwitterion bears two."""
    known = solutes.once(acidity)
    share, sd = with_pka_error(lambda forms: forms.neutral, known.used, ph)
    return Column(solutes, share, sd, "", f"at pH {ph:g}", known.doubts(sd > 0.1))


def _with_measured(predicted: Strongest, solutes: Solutes, name: str) -> tuple[Strongest, Bools]:
    pka: Floats = predicted.pka.copy()
    sd, is_measured = predicted.sd.copy(), np.zeros(len(solutes), dtype=bool)
    for row, given in enumerate(solutes.measured):
        if name in given:
            pka[row], sd[row] = given[name], given.get(f"{name}_sd", ASSUMED_PKA_SD)
            is_measured[row] = True
    return predicted._replace(pka=pka, sd=sd), is_measured
