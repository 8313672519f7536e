"""Solutes, a column and a method together: when the peaks come, and how sure that is."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..base.arrays import Floats, Ints
from ..phases.analytes import Analytes, alkanes
from ..phases.gc_method import GcMethod
from ..phases.stationary import FILM_RATIO, StationaryPhase
from .anchors import Anchoring, anchor, unanchored
from .column_lookup import GcColumn
from .elution import Peaks, elute, mass_and_volume
from .peak_errors import PeakErrors, log_k_errors

# No oven follows its programme exactly: smooth errors in log k, assumed.
_BUMP_SD, _BUMP_WIDTH = 0.007, 45  # K
_BUMPS = np.arange(180, 780, _BUMP_WIDTH)


@dataclass(frozen=True, eq=False)
class Run:
    """The rows are the solutes, then the anchors, then the n-alkanes."""

    peaks: Peaks
    errors: PeakErrors  # in minutes
    anchoring: Anchoring


def simulate(column: GcColumn, method: GcMethod, analytes: Analytes, anchored: Floats) -> Run:
    """`anchored` has the measured times of the last of the analytes."""
    anchors = np.arange(len(analytes) - len(anchored), len(analytes))
    analytes += alkanes()
    everyone, (mass, volume) = np.arange(len(analytes)), mass_and_volume(analytes)
    constants = column.constants(method.oven.kelvin_by_step)
    # A user's systems have the column's own film in them.
    film = np.log10(method.film_ratio / FILM_RATIO) if isinstance(column, StationaryPhase) else 0

    def run(rows: Ints, shifts: Floats, hold_up_factor: float) -> Peaks:
        def log_k(part: slice) -> Floats:
            return analytes.design[rows[part]] @ constants.T + (film + shifts[part, None])

        return elute(method, log_k, mass[rows], volume[rows], hold_up_factor)

    anchoring = unanchored(len(analytes))
    peaks = run(everyone, anchoring.shifts, 1)
    bumps = _BUMP_SD * np.exp(-(((peaks.kelvin[:, None] - _BUMPS) / _BUMP_WIDTH) ** 2))
    errors = log_k_errors(column, analytes, peaks.kelvin).with_causes(bumps)
    if len(anchored):
        anchoring = anchor(errors, anchors, anchored, partial(run, anchors))
        peaks = run(everyone, anchoring.shifts, anchoring.hold_up_factor)
    return Run(peaks, anchoring.time_errors(errors, peaks), anchoring)
