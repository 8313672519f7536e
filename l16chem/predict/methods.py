"""The methods, and how `auto` chooses among them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..chem.structure import Structure
from ..errors import L16Error, NotApplicableError
from ..models.extended import Estimate, Model, as_prediction, estimate, shipped_model
from ..models.havelec import RuleSet, load_rule_set, predict_havelec
from ..models.homologues import Term, series_prediction, whole
from ..models.lines import predict_carbon_number, predict_methylene
from ..models.mcgowan import mcgowan_volume
from ..models.retention_index import is_tabulated, predict_retention_index
from ..models.solubility_parameter import predict_solubility_parameter
from ..results.descriptors import Descriptors
from ..results.prediction import Prediction
from .measured import ASSUMED_SD, Measured, look_up


@dataclass(frozen=True)
class Options:
    """Everything but the structures, loaded, so that a worker needs no file."""

    method: str = "auto"
    strict: bool = False
    model: Model | None = None
    measured: Measured | None = None
    rules: RuleSet | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)  # measurements that the method takes


@dataclass(frozen=True)
class Method:
    scope: str
    source: str
    predict: Callable[..., Prediction] | None = None
    inputs: tuple[str, ...] = ()


_NASEHZADEH = "Nasehzadeh, Jamalizadeh and Mansoori (2003)"
METHODS = {
    "auto": Method("retention-index for its 223 alkanes, otherwise extended", "this project"),
    "extended": Method(
        "neutral molecules of C, H, N, O, S, P, Si and halogens",
        "fitted here on the compilation of Brown (2021, 2022)",
    ),
    "havelec": Method("molecules made of its 75 groups", "Havelec and Ševčík (1996)"),
    "solubility-parameter": Method(
        "25 series; 15 classes with a measured dhvap and volume",
        f"{_NASEHZADEH}, Eq. 12",
        predict_solubility_parameter,
        ("dhvap", "volume"),
    ),
    "carbon-number": Method("13 series", f"{_NASEHZADEH}, Eq. 17", predict_carbon_number),
    "methylene": Method(
        "34 series",
        f"{_NASEHZADEH}, Eq. 16; slopes of Havelec and Ševčík",
        predict_methylene,
        ("anchor",),
    ),
    "retention-index": Method(
        "n-alkanes and monomethylalkanes; any alkane with a measured index",
        "Liu et al. (2020), Eq. 6",
        predict_retention_index,
        ("retention_index",),
    ),
}
METHOD_NAMES = tuple(METHODS)


def predict_each(structures: Sequence[Structure], options: Options) -> list[Prediction | L16Error]:
    """One result per structure; an error takes the place of the prediction that it prevented."""
    model = options.model or shipped_model() if options.method in ("auto", "extended") else None
    estimates = estimate(structures, model) if model else [None] * len(structures)
    results: list[Prediction | L16Error] = []
    for structure, fragments in zip(structures, estimates):
        try:
            results.append(_predict(structure, options, model, fragments))
        except L16Error as error:
            results.append(error.with_traceback(None))
    return results


def _predict(
    structure: Structure,
    options: Options,
    model: Model | None,
    fragments: Estimate | NotApplicableError | None,
) -> Prediction:
    if options.measured and (measured := _measured(structure, options.measured)):
        return measured
    if model and fragments:
        # A user's own model is meant to answer, so it does not give way to the table.
        is_alkane = isinstance(fragments, Estimate) and fragments.is_alkane
        if is_alkane and options.method == "auto" and not options.model and is_tabulated(structure):
            return predict_retention_index(structure)
        return as_prediction(structure, fragments, model)
    if predict := METHODS[options.method].predict:
        return predict(structure, **options.inputs)
    return predict_havelec(structure, options.rules or load_rule_set())


def _measured(structure: Structure, measured: Measured) -> Prediction | None:
    values, warning = look_up(measured, structure)
    if "L" not in values:
        return None
    terms: list[Term] = [("measured", "your measured value", 1, values["L"], whole(structure))]
    notes, variance = [warning] if warning else [], values.get("L_sd", ASSUMED_SD) ** 2
    return series_prediction(structure, "measured", terms, [], {}, notes, variance)


def describe_each(
    predictions: Sequence[Prediction], options: Options
) -> list[Descriptors | L16Error]:
    """All six descriptors around each predicted L."""
    structures = [prediction._structure for prediction in predictions]
    # A user's model may lack some descriptors; the shipped one has them all.
    models = [options.model] if options.model else []
    if not options.model or not set("ESAB").issubset(options.model.descriptors):
        models.append(shipped_model())
    results: list[Descriptors | L16Error] = []
    for prediction, *estimates in zip(predictions, *map(partial(estimate, structures), models)):
        try:
            results.append(_describe(prediction, options, list(zip(models, estimates))))
        except L16Error as error:
            results.append(error.with_traceback(None))
    return results


def _describe(
    prediction: Prediction,
    options: Options,
    estimates: Sequence[tuple[Model, Estimate | NotApplicableError]],
) -> Descriptors:
    structure = prediction._structure
    measured, warning = look_up(options.measured, structure)
    found = {"L": prediction.log_l16, "L_sd": prediction.sd}
    found["V"] = measured.get("V") or mcgowan_volume(structure)
    if own := [name for name in "ESAB" if name in measured]:
        found |= {name: measured[name] for name in own}
        found |= {f"{name}_sd": measured.get(f"{name}_sd", ASSUMED_SD) for name in own}
    notes = [f"measured {', '.join(own)}", warning] if own and len(own) < 4 else [warning]
    doubts: list[str] = []
    correlation: dict[tuple[str, str], float] = {}
    for model, result in estimates:
        if not (wanted := [name for name in model.descriptors if name not in found]):
            continue
        if isinstance(result, L16Error):
            raise result
        for name, value, sd in zip(model.descriptors, result.values, result.sds):
            if name in wanted:
                found |= {name: value, f"{name}_sd": sd}
        doubts += result.doubts
        is_first = model is estimates[0][0]
        if not is_first:
            notes.append(f"your model lacks {', '.join(wanted)}, so the shipped one gives them")
        together = {*wanted, "L"} if is_first and prediction.method == "extended" else set(wanted)
        correlation |= {pair: r for pair, r in model._correlation.items() if together >= set(pair)}
    if len(own) == 4 and prediction.method != "measured":
        notes.append("measured E, S, A, B")
    return Descriptors(
        **found,
        method=prediction.method,
        in_domain=prediction.in_domain and not doubts,
        warnings=tuple(filter(None, dict.fromkeys([*prediction.warnings, *doubts, *notes]))),
        _structure=structure,
        _correlation=correlation,
    )


def compare(structure: Structure, options: Options) -> dict[str, Prediction | L16Error]:
    """Every method on one structure, each with the inputs that it takes."""
    results: dict[str, Prediction | L16Error] = {}
    if options.measured and (measured := _measured(structure, options.measured)):
        results["measured"] = measured
    for name, method in METHODS.items():
        if name != "auto":
            inputs = {key: value for key, value in options.inputs.items() if key in method.inputs}
            alone = replace(options, method=name, measured=None, inputs=inputs)
            (results[name],) = predict_each([structure], alone)
    return results
