"""The methods, and how `auto` chooses among them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..chem.structure import Structure
from ..errors import L16Error, Notice
from ..measurements.measured import ASSUMED_SD, Measured, look_up, warnings_of
from ..models.extended import Estimates, Model, estimate, shipped_model
from ..models.havelec import predict_havelec
from ..models.homologues import Term, sum_of_terms, whole
from ..models.lines import predict_carbon_number, predict_methylene
from ..models.retention_index import is_tabulated, predict_retention_index
from ..models.solubility_parameter import predict_solubility_parameter
from ..results.prediction import Prediction

YOUR_VALUE = "your measured value"


@dataclass(frozen=True)
class Options:
    """Everything but the structures, loaded, so that a worker needs no file."""

    method: str = "auto"
    strict: bool = False
    model: Model | None = None
    measured: Measured | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)  # what only its method takes
    given: Mapping[str, float] = field(default_factory=dict)  # measurements of every solute
    handbook: bool = False
    stands_in: bool = False  # `model` is not a user's, but the shipped one less a fold

    @property
    def has_own_model(self) -> bool:
        return self.model is not None and not self.stands_in

    @property
    def has_measurements(self) -> bool:
        return bool(self.measured or self.given or self.handbook)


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
        "fitted here on measured descriptors, properties and retention indices",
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


def model_of_l(options: Options) -> Model:
    """What a user's model lacks, the shipped one gives."""
    own = options.model
    return own if own and "L" in own.descriptors else shipped_model()


def by_method(
    structures: Sequence[Structure], options: Options, estimates: Estimates | None = None
) -> list[Prediction | L16Error]:
    """From the structures alone. An error takes the place of the prediction that it prevented.

    `estimates` are those of `model_of_l`, if they are at hand.
    """
    if predict := METHODS[options.method].predict:
        return [_attempt(predict, structure, options.inputs) for structure in structures]
    estimates = estimates or estimate(structures, model_of_l(options))
    results: list[Prediction | L16Error] = list(estimates.predictions())
    if options.model and estimates.model is not options.model:
        return [_noting(result, lacking("L")) for result in results]
    # A user's own model is meant to answer, so it does not give way to the table.
    if options.method == "auto" and not options.has_own_model:
        for place in estimates.is_alkane.nonzero()[0].tolist():
            if is_tabulated(structures[place]):
                results[place] = predict_retention_index(structures[place])
    return results


def lacking(*names: str) -> Notice:
    template = "your model lacks {names}, so the shipped one gives {them}"
    return Notice(
        "model_lacks", template, names=", ".join(names), them="them" if names[1:] else "it"
    )


def as_measured(
    structure: Structure, values: Mapping[str, float], notes: Sequence[str]
) -> Prediction:
    """The user's own L, as a prediction."""
    terms: list[Term] = [("measured", YOUR_VALUE, 1, values["L"], whole(structure))]
    variance = values.get("L_sd", ASSUMED_SD) ** 2
    return sum_of_terms(structure, "measured", terms, [], {}, notes, variance)


def compare(structure: Structure, options: Options) -> dict[str, Prediction | L16Error]:
    """Every method on one structure, each with the inputs that it takes."""
    results: dict[str, Prediction | L16Error] = {}
    if "L" in (values := look_up(options.measured, structure)[0]):
        notes = warnings_of(options.measured, structure)
        results["measured"] = as_measured(structure, values, notes)
    for name, method in METHODS.items():
        if name != "auto":
            inputs = {key: value for key, value in options.inputs.items() if key in method.inputs}
            (results[name],) = by_method([structure], replace(options, method=name, inputs=inputs))
    return results


def _attempt(
    predict: Callable[..., Prediction], structure: Structure, inputs: Mapping[str, Any]
) -> Prediction | L16Error:
    try:
        return predict(structure, **inputs)
    except L16Error as error:
        return error.with_traceback(None)


def _noting(result: Prediction | L16Error, note: str) -> Prediction | L16Error:
    is_error = isinstance(result, L16Error)
    return result if is_error else replace(result, warnings=(*result.warnings, note))  # type: ignore[type-var, union-attr]
