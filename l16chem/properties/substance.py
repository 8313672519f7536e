"""The substance as it is at 25 °C: its melting point, vapour pressure and solubility."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.constants import ZERO_CELSIUS
from ..results.column import Column, Remark
from ..results.solutes import Solutes
from .routes import calibrated, fitted
from .states import fusion

# A liquid's molar volume is at most about this many times McGowan's.
_PACKING = 1.4
# log10 of the share of its own molarity from which a liquid is called miscible. Five in six of
# the miscible ones are predicted to reach it.
_MISCIBLE = -0.85


def transition(name: str, solutes: Solutes) -> Column:
    """The melting or the boiling point. The fragments say far more of these than descriptors."""
    column = fitted(name, solutes, solutes.has_fragments)
    impossible = Remark(
        column.value < 20 - ZERO_CELSIUS, "it comes out near or below absolute zero"
    )
    return replace(column, value=np.maximum(column.value, -ZERO_CELSIUS)).remarked(impossible)


def with_measured(predicted: Column) -> Column:
    value, sd = predicted.solutes.melting_point
    measured = Column(predicted.solutes, value, sd, predicted.unit, "your measured value")
    return predicted.where(np.isfinite(value), lambda: measured)


def as_it_is(name: str, liquid: Column, melting: Column, unit: str) -> Column:
    """The liquid's value, less what it takes to melt the solid.

    `melting` is the predicted melting point, whose place a measured one takes.
    """
    solutes, used = liquid.solutes, with_measured(melting)
    drop, variance = fusion(used.value, used.sd)
    # Walden's rule errs by a share of the drop. That is judged on the structure alone, and the
    # variance is no more than it would be there, so that a measurement can only narrow the bar.
    expected_drop, expected_variance = fusion(melting.value, melting.sd)
    terms = {
        "liquid": liquid.sd**2,
        "melting point": np.minimum(variance, expected_variance),
        "entropy of fusion": expected_drop**2,
    }

    def source(row: int) -> str:
        kind = "your" if np.isfinite(solutes.melting_point[0][row]) else "the predicted"
        return f"{liquid.source_of(row)}, with {kind} melting point"

    unsure = Remark(~used.in_domain & solutes.in_domain, "the melting point is out of domain")
    remarks = [*liquid.remarks, unsure]
    return calibrated(name, solutes, liquid.value - drop, terms, unit, source, remarks)


def molarity(solutes: Solutes) -> Floats:
    """log10 of the pure liquid's mol/L, erring low."""
    return np.log10(10 / (_PACKING * solutes["V"]))


def within_molarity(solubility: Column, is_liquid: Bools) -> Column:
    """Nothing dissolves beyond its own molarity, and near it a solubility has little meaning."""
    most = molarity(solubility.solutes)
    is_high = solubility.value > most + _MISCIBLE
    return replace(solubility, value=np.minimum(solubility.value, most)).remarked(
        Remark(is_high & is_liquid, "the liquid is miscible with water, or nearly so"),
        Remark(is_high & ~is_liquid, "it is very soluble in water"),
    )
