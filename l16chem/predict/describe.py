"""All six descriptors around a predicted L, from one count of the fragments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from ..chem.structure import Structure
from ..errors import L16Error, NotApplicableError
from ..measurements.measured import ASSUMED_MELTING_SD, ASSUMED_SD, look_up
from ..models.extended import Estimate, Model, estimate, fitted_properties, shipped_model
from ..models.mcgowan import mcgowan_volume
from ..results.descriptors import NAMES, Descriptors, Fitted
from ..results.prediction import Prediction
from .methods import METHODS, Options, predict_one

Described = tuple[Prediction | L16Error, Descriptors | L16Error]

_SD = {name: f"{name}_sd" for name in NAMES}


def describe_each(structures: Sequence[Structure], options: Options) -> list[Described]:
    # What a user's model lacks, the shipped one gives. The last model has the properties.
    models = [options.model] if options.model else []
    if not options.stands_in:
        models.append(shipped_model(with_properties=True))
    estimates = estimate(structures, *models)
    answered = [result for result in estimates[-1] if isinstance(result, Estimate)]
    fitted = iter(fitted_properties(answered, models[-1]))
    giver = next(place for place, model in enumerate(models) if "L" in model.descriptors)
    is_default = not METHODS[options.method].predict and not options.has_own_model

    results: list[Described] = []
    for structure, *found in zip(structures, *estimates):
        properties = next(fitted) if isinstance(found[-1], Estimate) else None
        prediction = predict_one(structure, found[giver], models[giver], options)
        try:
            if isinstance(prediction, L16Error):
                raise prediction
            descriptors = _describe(prediction, options, models, found, properties, is_default)
            results.append((prediction, descriptors))
        except L16Error as error:
            results.append((prediction, error.with_traceback(None)))
    return results


def _describe(
    prediction: Prediction,
    options: Options,
    models: Sequence[Model],
    estimates: Sequence[Estimate | NotApplicableError],
    fitted: Fitted | None,
    is_default: bool,
) -> Descriptors:
    structure = prediction._structure
    measured, warning = look_up(options.measured, structure)
    found: dict[str, Any] = {"L": prediction.log_l16, "L_sd": prediction.sd}
    notes = [warning]
    doubts: list[str] = []
    if own := [name for name in "ESAB" if name in measured]:
        found |= {name: measured[name] for name in own}
        found |= {_SD[name]: measured.get(_SD[name], ASSUMED_SD) for name in own}
        if len(own) < 4 or prediction.method != "measured":
            notes.insert(0, f"measured {', '.join(own)}")
    correlation: Mapping[tuple[str, str], float] = {}
    for model, result in zip(models, estimates):
        if not (wanted := tuple([name for name in model.descriptors if name not in found])):
            continue
        if isinstance(result, L16Error):
            raise result
        for name, value, sd in zip(model.descriptors, result.values, result.sds):
            if name in wanted:
                found[name], found[_SD[name]] = value, sd
        doubts += result.doubts
        if model is not models[0]:
            notes.append(f"your model lacks {', '.join(wanted)}, so the shipped one gives them")
        gave_l = model is models[0] and prediction.method == "extended"
        correlation = {**correlation, **_correlations(model, wanted + ("L",) * gave_l)}
    volume = estimates[-1].volume if isinstance(estimates[-1], Estimate) else 0
    found["V"] = measured.get("V") or (volume if volume > 0 else mcgowan_volume(structure))
    is_predicted = is_default and fitted and measured.keys().isdisjoint(NAMES)
    return Descriptors(
        **found,
        method=prediction.method,
        in_domain=prediction.in_domain and not doubts,
        warnings=tuple(filter(None, dict.fromkeys([*prediction.warnings, *doubts, *notes]))),
        _structure=structure,
        _correlation=correlation,
        _fitted=fitted,
        _predicted=tuple(map(found.__getitem__, NAMES)) if is_predicted else (),
        _melting_point=(
            (measured["melting_point"], measured.get("melting_point_sd", ASSUMED_MELTING_SD))
            if "melting_point" in measured
            else None
        ),
    )


@lru_cache(maxsize=64)
def _correlations(model: Model, names: tuple[str, ...]) -> Mapping[tuple[str, str], float]:
    return {pair: r for pair, r in model._correlation.items() if set(pair) <= set(names)}
