"""From the sums of a model's columns to the states of the molecules."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...results.state import PLACE, VARIABLES, State, among
from . import error_terms
from .bends import bend_terms
from .columns import FITTED_DESCRIPTORS, POLAR_DESCRIPTORS, boiling_point, to_state
from .composition import EXTENTS, SIZE_TERMS
from .format2 import variances as format2
from .format2.adjustment import adjust
from .model import FORMAT, Model, supports

_NOVELTY = (
    len(SIZE_TERMS) - len(error_terms.SIZES) + error_terms.NAMES.index(error_terms.RARE_EVERYWHERE)
)
_BOILING = PLACE["boiling_point"]
_POLAR = among(*POLAR_DESCRIPTORS)
_FLOOR = np.where(among("A", "B"), 0, -math.inf)


class Readout(NamedTuple):
    """A model's constants, arranged for use."""

    variance: Floats  # error terms × columns
    # In format 3, error terms × VARIABLES²; before it, the one correlation matrix.
    covariance: Floats
    matrix: Floats  # columns × VARIABLES
    offset: Floats
    is_known: Bools
    check_bits: Ints  # for each variable, the bit of the measurements that check it
    limits: Ints  # of EXTENTS


def bent(sums: Floats, terms: Floats, model: Model) -> Floats:
    if model.format < FORMAT or model.adjustment is None:
        return sums
    values = sums.copy()
    values[:, len(model.descriptors) :] += _bends(sums, terms, model) @ model.adjustment
    return values


def bend_values(sums: Floats, terms: Floats, model: Model, weights: Floats) -> Floats:
    """What each bend adds to a weighted sum of the columns, if the model has any."""
    if model.format < FORMAT or model.adjustment is None:
        return sums[:, :0]
    return _bends(sums, terms, model) * (model.adjustment @ weights[len(model.descriptors) :])


def _bends(sums: Floats, terms: Floats, model: Model) -> Floats:
    return bend_terms(sums, model.columns, terms[:, _NOVELTY])


def read_states(
    sums: Floats, terms: Floats, is_alkane: Bools, unchecked: Ints, model: Model
) -> State:
    """Its arrays have a row per molecule."""
    found, size = readout(model), len(VARIABLES)
    values = np.maximum(bent(sums, terms, model) @ found.matrix + found.offset, _FLOOR)
    if model.format == FORMAT:
        covariance = (terms @ found.covariance).reshape(-1, size, size)
    else:
        sds = np.sqrt(terms @ found.variance) @ found.matrix
        covariance = found.covariance * sds[:, :, None] * sds[:, None, :]
    scale = 1.0 - (is_alkane[:, None] & _POLAR)
    values *= scale
    if found.is_known[_BOILING]:
        sd = np.sqrt(covariance[:, _BOILING, _BOILING])
        values[:, _BOILING], scale[:, _BOILING] = boiling_point(values[:, _BOILING], sd)
    covariance *= scale[:, :, None] * scale[:, None, :]
    if model.format == 2 and model.adjustment is not None and model.properties:
        own, given = ([PLACE[n] for n in names] for names in (model.properties, FITTED_DESCRIPTORS))
        sds = np.sqrt(covariance[:, own, own])
        values[:, own] = adjust(values[:, own], sds, values[:, given], model.adjustment)
    is_known = np.broadcast_to(found.is_known, values.shape)
    is_unchecked = (unchecked[:, None] & found.check_bits) > 0
    return State(values.round(9) + 0, covariance, is_known, is_unchecked)


@lru_cache(maxsize=8)
def readout(model: Model) -> Readout:
    matrix, offset = to_state(model.columns)
    is_known = matrix.any(axis=0) | among("V")
    kinds = supports(model.format, model.properties)
    if model.format == FORMAT:
        matrices = _in_order_of_sums(model)
        variance = matrices.diagonal(axis1=1, axis2=2).copy()
        covariance = (matrix.T @ matrices @ matrix).reshape(len(matrices), -1)
        checks = [error_terms.SUPPORT_OF.get(name) for name in VARIABLES]
    else:
        variance, covariance, checks = model.variance, np.eye(len(VARIABLES)), list(VARIABLES)
        if model.format == 2:
            variance = format2.variance_weights(variance, model.descriptors)
        for (one, other), r in model.correlation.items():
            covariance[PLACE[one], PLACE[other]] = covariance[PLACE[other], PLACE[one]] = r
    # The lowest bit is that of the descriptors, whose lack makes an atom unfamiliar instead.
    bits = np.array([2 << kinds.index(kind) if kind in kinds else 0 for kind in checks])
    limits = np.array([model.limits[name] for name in EXTENTS])
    return Readout(variance, covariance, matrix, offset, is_known, bits, limits)


def _in_order_of_sums(model: Model) -> Floats:
    """The matrix of each term that `add_up` gives, which has every size and may lack a square."""
    sizes, rest = np.split(model.variance, [len(error_terms.SIZES)])
    every = np.zeros((len(SIZE_TERMS), *sizes.shape[1:]))
    every[error_terms.SIZES] = sizes
    novelty, squares = np.split(rest, [-len(error_terms.SQUARED)])
    is_given = [name in model.columns for name in error_terms.SQUARED]
    return np.vstack([every, novelty, squares[is_given]])
