"""The methods, and how `auto` chooses among them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import Any

from ..chem.structure import Structure
from ..errors import L16Error, NotApplicableError
from ..measurements.measured import ASSUMED_SD, Measured, look_up
from ..models.extended import Estimate, Model, as_prediction, estimate, shipped_model
from ..models.havelec import predict_havelec
from ..models.homologues import Term, sum_of_terms, whole
from ..models.lines import predict_carbon_number, predict_methylene
from ..models.retention_index import is_tabulated, predict_retention_index
from ..models.solubility_parameter import predict_solubility_parameter
from ..results.prediction import Prediction


@dataclass(frozen=True)
class Options:
    """Everything but the structures, loaded, so that a worker needs no file."""

    method: str = "auto"
    strict: bool = False
    model: Model | None = None
    measured: Measured | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)  # what only its method takes
    stands_in: bool = False  # `model` is not a user's, but the shipped one less a fold

    @property
    def has_own_model(self) -> bool:
        return self.model is not None and not self.stands_in


@dataclass(frozen=True)
class Method:
    scope: str
    source: str
    predict: Callable[..., Prediction] | None = None  # None for those that count fragments
    inputs: tuple[str, ...] = ()


_NASEHZADEH = "Nasehzadeh, Jamalizadeh and Mansoori (2003)"
METHODS = {
    "auto": Method("retention-index for its 223 alkanes, otherwise extended", "this project"),
    "extended": Method(
        "neutral molecules of C, H, N, O, S, P, Si and halogens",
        "fitted here on the compilation of Brown (2021, 2022)",
    ),
    "havelec": Method(
        "molecules made of its 75 groups",
        "Havelec and Ševčík (1996)",
        predict_havelec,
        ("patterns",),
    ),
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
    model = None if METHODS[options.method].predict else options.model or shipped_model()
    estimates = estimate(structures, model)[0] if model else repeat(None)
    return list(map(predict_one, structures, estimates, repeat(model), repeat(options)))


def predict_one(
    structure: Structure,
    fragments: Estimate | NotApplicableError | None,
    model: Model | None,
    options: Options,
) -> Prediction | L16Error:
    """`fragments` is the estimate of `model`, if the method has one."""
    try:
        if options.measured and (measured := _measured(structure, options.measured)):
            return measured
        if predict := METHODS[options.method].predict:
            return predict(structure, **options.inputs)
        assert fragments and model
        is_alkane = isinstance(fragments, Estimate) and fragments.is_alkane
        # A user's own model is meant to answer, so it does not give way to the table.
        is_open = options.method == "auto" and not options.has_own_model
        if is_alkane and is_open and is_tabulated(structure):
            return predict_retention_index(structure)
        return as_prediction(structure, fragments, model)
    except L16Error as error:
        return error.with_traceback(None)


def _measured(structure: Structure, measured: Measured) -> Prediction | None:
    values, warning = look_up(measured, structure)
    if "L" not in values:
        return None
    terms: list[Term] = [("measured", "your measured value", 1, values["L"], whole(structure))]
    notes, variance = [warning] if warning else [], values.get("L_sd", ASSUMED_SD) ** 2
    return sum_of_terms(structure, "measured", terms, [], {}, notes, variance)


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
