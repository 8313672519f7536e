"""Solutes, a column and a method together: when the peaks come, and how sure that is."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from .analytes import Analytes, alkanes
from .anchors import Lesson, learn, no_lesson
from .columns import Stationary
from .method import Method
from .migration import Peaks, elute
from .phases import FILM_RATIO, Phase
from .uncertainty import Errors, log_k_errors

# No oven follows its programme exactly: smooth errors in log k, assumed.
_BUMP_SD, _BUMP_WIDTH = 0.007, 60  # K
_BUMPS = np.arange(180, 780, _BUMP_WIDTH)


@dataclass(frozen=True, eq=False)
class Run:
    """The rows are the solutes, then the anchors, then the n-alkanes."""

    peaks: Peaks
    errors: Errors  # in minutes
    lesson: Lesson


def simulate(column: Stationary, method: Method, analytes: Analytes, anchored: Floats) -> Run:
    """`anchored` has the measured times of the last of the analytes."""
    rows = np.arange(len(analytes) - len(anchored), len(analytes))
    analytes += alkanes(column.corrections)
    lesson = no_lesson(len(analytes))
    peaks = _elute(column, method, analytes, lesson.shifts, 1)
    bumps = _BUMP_SD * np.exp(-(((peaks.kelvin[:, None] - _BUMPS) / _BUMP_WIDTH) ** 2))
    errors = log_k_errors(column, analytes, peaks.kelvin).with_causes(bumps)
    if len(anchored):
        anchors = analytes[rows]
        lesson = learn(errors, rows, anchored, lambda *x: _elute(column, method, anchors, *x))
        peaks = _elute(column, method, analytes, lesson.shifts, lesson.hold_up_factor)
    return Run(peaks, lesson.time_errors(errors, peaks), lesson)


def _elute(
    column: Stationary, method: Method, analytes: Analytes, shifts: Floats, hold_up_factor: float
) -> Peaks:
    if isinstance(column, Phase):  # a user's systems have the column's own film in them
        shifts = shifts + np.log10(method.film_ratio / FILM_RATIO)

    def log_k(rows: slice, kelvin: Floats) -> Floats:
        design, constants = analytes.design[rows], column.constants(kelvin)
        return shifts[rows, None] + np.einsum("...i,...ti->...t", design, constants)

    return elute(method, log_k, analytes.mass, analytes.diffusion_volume, hold_up_factor)
