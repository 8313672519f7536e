"""The linear retention index of van den Dool and Kratz, under the usual method.

It is what `predict_chromatogram` gives by default, with the last temperature held for as long as
it takes.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.constants import ZERO_CELSIUS
from ..results.column import Column
from ..results.solutes import Solutes
from ..results.state import NAMES
from .analytes import CARBONS, CONSTANTS, Analytes, L, alkane_design, make_analytes
from .gc_method import USUAL_METHOD, USUAL_OVEN
from .migration import migrate
from .stationary import (
    RAMP_SLACK,
    StationaryPhase,
    descriptor_variance,
    range_remarks,
    shipped_phases,
    temperature_remark,
    temperature_terms,
)
from .stereoisomers import stereo_remarks

INDEX_PHASES = {
    "ri_methyl": "methyl",
    "ri_5_phenyl": "5-phenyl",
    "ri_50_phenyl": "50-phenyl",
    "ri_wax": "wax",
}
MEASURED_INDEX_SD = 10.0  # of a measurement that states none, from another oven and column
_NEWTON_STEPS, _LONGEST_STEP = 5, 10  # in L
_CHUNK = 250  # solutes, so that the arrays stay in the processor's cache


class Indices(NamedTuple):
    """Each field has a row per solute."""

    value: Floats
    slopes: Floats  # on E, S, A, B, V and L
    per_log_k: Floats
    kelvin: Floats  # the mean along the band's way


def index_column(solutes: Solutes, phase: str | StationaryPhase) -> Column:
    """The index as a property, on a shipped phase."""
    phase = shipped_phases()[phase] if isinstance(phase, str) else phase
    analytes = analytes_on(solutes, phase)
    found = equation_indices(analytes.design, phase)
    remarks = [
        *range_remarks(solutes, phase.ranges),
        temperature_remark(found.kelvin - ZERO_CELSIUS, phase.temperatures, RAMP_SLACK),
        *stereo_remarks(solutes, "retention", knows_geometry=True),
    ]
    sd = found.per_log_k * np.sqrt(phase.solute_variance(analytes, found.kelvin))
    return Column(solutes, found.value, sd, "", f"{phase.id} phase, oven {USUAL_OVEN}", remarks)


def analytes_on(solutes: Solutes, phase: StationaryPhase) -> Analytes:
    """With the phase's corrections, and then moved to any index that was measured on it."""
    analytes = make_analytes(solutes, phase.corrections)
    name = next(name for name, id_ in INDEX_PHASES.items() if id_ == phase.id)
    each = enumerate(zip(solutes.measured, analytes.is_alkane))
    if rows := [row for row, (known, is_alkane) in each if name in known and not is_alkane]:
        value = np.array([solutes.measured[row][name] for row in rows])
        sd = np.array([solutes.measured[row].get(f"{name}_sd", MEASURED_INDEX_SD) for row in rows])
        shift, found = shift_to(value, analytes.design[rows], phase)
        analytes.design[rows, L] += shift
        analytes.measured_variance[rows] = (sd / found.per_log_k) ** 2
    return analytes


def shift_to(
    index: Floats, design: Floats, phase: StationaryPhase | Floats
) -> tuple[Floats, Indices]:
    """The change in L that gives each solute this index, and the indices then."""
    moved = design.copy()
    for _ in range(_NEWTON_STEPS):
        found = equation_indices(moved, phase)
        step = (index - found.value) / found.slopes[:, NAMES.index("L")]
        moved[:, L] += np.clip(np.nan_to_num(step), -_LONGEST_STEP, _LONGEST_STEP)
    return moved[:, L] - design[:, L], found


def linearised_index(
    solutes: Solutes, phase: str, corrected: bool = True
) -> tuple[Floats, Floats, Floats]:
    """The index, its slopes on the six descriptors, and the variance that they do not explain.

    Unless it is `corrected`, it comes from the phase's equation alone.
    """
    stationary = shipped_phases()[phase]
    analytes = make_analytes(solutes, stationary.corrections if corrected else None)
    found = equation_indices(analytes.design, stationary)
    total = stationary.solute_variance(analytes, found.kelvin)
    explained = descriptor_variance(analytes, stationary.constants(found.kelvin))
    explained *= np.where(analytes.is_corrected, stationary.weights["descriptors"], 1)
    slopes = found.slopes * ~analytes.is_alkane[:, None]
    return found.value, slopes, np.maximum(total - explained, 0) * found.per_log_k**2


def equation_indices(design: Floats, phase: StationaryPhase | Floats) -> Indices:
    """For rows of 1, E, S, A, B, V and L, on a phase or from its coefficients."""
    coefficients = phase.coefficients if isinstance(phase, StationaryPhase) else phase
    constants = temperature_terms(USUAL_METHOD.oven.kelvin_by_step) @ coefficients.T
    ladder = _ladder(constants.tobytes())
    parts = []
    for start in range(0, max(len(design), 1), _CHUNK):
        bands = migrate(USUAL_METHOD, design[start : start + _CHUNK] @ constants.T)
        value, per_minute = _on_ladder(bands.time, ladder)
        slopes = per_minute[:, None] * (bands.delays @ constants[:, 1:])
        parts.append(Indices(value, slopes, per_minute * bands.per_log_k, bands.kelvin))
    return Indices(*map(np.concatenate, zip(*parts)))


def between_alkanes(positions: Floats, ladder: Floats) -> tuple[Ints, Floats, Floats]:
    """The place in the ladder of the alkane before each position, the gap from that to the next,
    and the share of this gap that lies before the position."""
    before = np.clip(np.searchsorted(ladder, positions) - 1, 0, len(ladder) - 2)
    gap = ladder[before + 1] - ladder[before]
    gap = np.where(gap > 0, gap, np.nan)
    return before, gap, (positions - ladder[before]) / gap


@lru_cache(maxsize=8)
def _ladder(constants: bytes) -> Floats:
    """The minutes at which the n-alkanes elute. The constants come as bytes, to be a key."""
    by_step = np.frombuffer(constants).reshape(-1, len(CONSTANTS))
    return migrate(USUAL_METHOD, alkane_design(CARBONS) @ by_step.T).time


def _on_ladder(minutes: Floats, ladder: Floats) -> tuple[Floats, Floats]:
    """The index, and what a minute adds to it."""
    before, gap, share = between_alkanes(minutes, ladder)
    # Beyond the last alkane the oven is isothermal, and each carbon multiplies the time.
    is_beyond, per_carbon = minutes > ladder[-1], np.log(ladder[-1] / ladder[-2])
    share = np.where(is_beyond, np.log(minutes / ladder[-2]) / per_carbon, share)
    return 100 * (CARBONS[before] + share), 100 / np.where(is_beyond, minutes * per_carbon, gap)
