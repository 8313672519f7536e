"""A molecule's state and its log L16: from the fragments, and then from what was measured."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import repeat

import numpy as np

from ..chem.structure import Structure
from ..errors import L16Error
from ..models.extended import Estimates, estimate, shipped_model
from ..models.mcgowan import mcgowan_volume
from ..results.descriptors import Descriptors, from_state, structure_of
from ..results.prediction import Prediction
from ..results.state import (
    DESCRIPTORS,
    NAMES,
    PARTITIONING,
    PLACE,
    State,
    among,
    keeping,
    with_values,
)
from .methods import METHODS, Options, by_method, lacking, model_of_l

Described = tuple[Prediction | L16Error, Descriptors | L16Error]

_BESIDE_EQUATIONS = ~among(*PARTITIONING)
_V = PLACE["V"]


def predict_each(structures: Sequence[Structure], options: Options) -> list[Prediction | L16Error]:
    """One result per structure; an error takes the place of the prediction that it prevented."""
    if options.has_measurements:
        return [prediction for prediction, _ in describe_each(structures, options)]
    return by_method(structures, options)


def describe_each(structures: Sequence[Structure], options: Options) -> list[Described]:
    if not structures:
        return []
    estimates = [estimate(structures, options.model or shipped_model())]
    states = estimates[0].states()
    notes: tuple[str, ...] = ()
    if options.model and not (states.is_known[0] | among(*PARTITIONING)).all():
        estimates.append(estimate(structures, shipped_model()))
        missing = [n for n in NAMES[:-1] if not states.is_known[0, PLACE[n]]]
        states = _completed(states, estimates[-1].states())
        notes = (lacking(*missing),) * any(missing)
        if not missing and "L" in options.model.descriptors:  # then its domain is the only one
            del estimates[-1]
    of_l = next(found for found in estimates if found.model is model_of_l(options))
    predictions = by_method(structures, options, of_l)
    results = list(_describe(predictions, estimates, states, notes, options))
    if not options.has_measurements:
        return results
    from .conditioning import with_measurements  # which loads the phases

    return list(map(with_measurements, structures, results, repeat(options)))


def with_given(solute: Descriptors, options: Options) -> Descriptors:
    """Descriptors that a user passes take keywords such as `melting_point=`, but no table."""
    if not options.given:
        return solute
    from .conditioning import conditioned

    return conditioned(solute, options.given)


def _completed(own: State, shipped: State) -> State:
    """The shipped model gives what a user's lacks, but for partitioning, which follows from the
    user's descriptors by the equations."""
    taken = ~own.is_known[0] & _BESIDE_EQUATIONS
    return State(
        np.where(taken, shipped.values, own.values),
        own.covariance + shipped.covariance * np.outer(taken, taken),
        own.is_known | taken,
        np.where(taken, shipped.is_unchecked, own.is_unchecked),
    )


def _describe(
    predictions: Sequence[Prediction | L16Error],
    estimates: Sequence[Estimates],
    states: State,
    notes: tuple[str, ...],
    options: Options,
) -> Iterator[Described]:
    """`states` has a row for each molecule. An L that the model did not give is put into it."""
    sds = np.sqrt(np.einsum("nii->ni", states.covariance)[:, DESCRIPTORS]).round(9)
    numbers = map(tuple, np.hstack([states.values[:, DESCRIPTORS], sds]).tolist())
    rows = map(State, states.values, states.covariance, states.is_known, states.is_unchecked)
    domains = zip(*(found.domains for found in estimates))
    for structure, prediction, state, own, of_models in zip(
        estimates[0].structures, predictions, rows, numbers, domains
    ):
        try:
            doubts: tuple[str, ...] = ()
            for domain in of_models:
                if domain.refusal:
                    raise domain.refusal
                doubts += domain.doubts
            if math.isnan(own[_V]):
                state, own = with_values(state, {"V": (mcgowan_volume(structure), 0)}), ()
        except L16Error as error:
            yield (
                prediction,
                (prediction if isinstance(prediction, L16Error) else error.with_traceback(None)),
            )
            continue
        if isinstance(prediction, L16Error):
            # A measured L may yet take the place of the method's.
            found = from_state(
                state, structure, "extended", not doubts, structure.warnings + doubts, own
            )
            yield prediction, found if options.has_measurements else prediction
            continue
        warnings = prediction.warnings
        if doubts or notes:
            warnings = tuple(dict.fromkeys([*warnings, *doubts, *notes]))
        in_domain = prediction.in_domain and not doubts
        found = from_state(state, structure, prediction.method, in_domain, warnings, own)
        if prediction.method != "extended":
            found = _with_other_l(found, state, prediction, options)
        yield prediction, found


def _with_other_l(
    solute: Descriptors, state: State, prediction: Prediction, options: Options
) -> Descriptors:
    """`auto`'s tabulated L is as good as measured. That of a method that was asked for goes through
    the equations, and changes no other descriptor."""
    given = {"L": (prediction.log_l16, prediction.sd)}
    if METHODS[options.method].predict:
        state = keeping(state, _BESIDE_EQUATIONS & ~among("L"))
    else:
        from .conditioning import update

        slopes, misfit = among("L")[None] * 1.0, np.array([prediction.log_l16 - solute.L])
        state = update(state, slopes, misfit, np.zeros(1), np.array([prediction.sd**2]))
    state = with_values(state, given)
    return from_state(state, structure_of(solute), solute.method, solute.in_domain, solute.warnings)
