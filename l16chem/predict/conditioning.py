"""Condition a molecule's state on what was measured: the rest moves as its covariance says.

A measured value is kept, with its own sd. It is not averaged with the prediction.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.arrays import Floats
from ..chem.structure import Structure
from ..errors import L16Error, Notice
from ..measurements.limits import suspected_unit
from ..measurements.measured import look_up, warnings_of
from ..measurements.quantities import tolerance_of
from ..phases.fugacity import FITTED_MELTING_SD, fusion, molarity
from ..results.descriptors import Descriptors, from_state, state_of, structure_of
from ..results.groups import Group
from ..results.prediction import Contribution, Prediction
from ..results.solutes import Solutes, stack
from ..results.state import NAMES, NOTHING, PLACE, Evidence, State, among, with_values
from .methods import METHODS, YOUR_VALUE, Options, as_measured
from .observables import LIQUID_OF, Expectation, Measurement, as_measurement, expect, in_own_form

if TYPE_CHECKING:
    from .describe import Described


_ROUNDS = 4  # of linearising, for a solid's values and for retention indices
_SLACK = 1e-7  # of a measurement's variance, by which those that contradict each other give way
_FAR = 4  # sds between a measurement and its prediction, beyond which it gets a warning
_FAR_OFF = "the measured {name} of {value:.4g} is far from the predicted {predicted:.4g} ± {sd:.2g}"
_FLOOR = np.where(among("A", "B"), 0, -math.inf)


def with_measurements(structure: Structure, described: Described, options: Options) -> Described:
    """`described` is what the structure alone gives."""
    prediction, solute = described
    values = {**look_up(options.measured, structure)[0], **options.given}
    notes = warnings_of(options.measured, structure)
    if "L" in values:
        prediction = as_measured(structure, values, notes)
    if isinstance(prediction, L16Error):
        return prediction, prediction
    if isinstance(solute, L16Error):
        if not values.keys() >= set("ESABL"):
            return prediction, solute
        try:
            solute = _from_measurements(structure, values)
        except L16Error as error:
            return prediction, error.with_traceback(None)
    evidence = _with_handbook(solute, values) if options.handbook else Evidence(values, {}, {})
    if not evidence.measured and not evidence.notices:
        return prediction, solute
    if values.keys() >= set("ESABL"):  # then the fragments' doubts concern none of the descriptors
        solute = replace(solute, in_domain=True, warnings=structure.warnings)
    if own := [name for name in "ESAB" if name in values and not values.keys() >= set("ESABL")]:
        notes = (Notice("measured", "measured {names}", names=", ".join(own)), *notes)
    is_published = METHODS[options.method].predict and "L" not in values
    solute = replace(solute, method=prediction.method, warnings=(*solute.warnings, *notes))
    found = conditioned(solute, *evidence, keeps_l=bool(is_published))
    new = tuple(text for text in found.warnings if text not in prediction.warnings)
    if "L" in values or is_published:
        concerning_l = [x for x in new if getattr(x, "data", NOTHING).get("name") == "L"]
        return replace(prediction, warnings=(*prediction.warnings, *concerning_l)), found
    return _moved(prediction, found, new), found


def conditioned(
    solute: Descriptors,
    measured: Mapping[str, float],
    sources: Mapping[str, str] = NOTHING,
    notices: Mapping[str, str] = NOTHING,
    keeps_l: bool = False,
) -> Descriptors:
    """`measured` has each value by its name, and `NAME_sd` where that is known."""
    prior, names = state_of(solute), [name for name in measured if not name.endswith("_sd")]
    known = prior.evidence or Evidence({}, {}, {})
    evidence = Evidence(
        {**known.measured, **measured},
        {**known.sources, **dict.fromkeys(names, YOUR_VALUE), **sources},
        {**known.notices, **notices},
    )
    readings = {n: as_measurement(n, measured[n], measured.get(f"{n}_sd")) for n in sorted(names)}
    before = stack([solute])
    warnings = list(_far_off(before, readings, measured))
    used = [reading for reading in readings.values() if not _is_at_its_bound(before, reading)]
    used += [Measurement("L", solute.L, solute.L_sd)] * keeps_l
    state = _solve(solute, prior._replace(evidence=evidence), used)
    # A descriptor that is far off may well be right, but another value is most often a slip.
    in_domain = solute.in_domain and all(warning.data["name"] in NAMES for warning in warnings)
    said = tuple(dict.fromkeys([*solute.warnings, *warnings]))
    return from_state(state, structure_of(solute), solute.method, in_domain, said)


def update(state: State, slopes: Floats, misfit: Floats, own: Floats, noise: Floats) -> State:
    """The state once the sums with these slopes have moved by their `misfit`.

    Each has an `own` variance that is no part of the state, and is then known to within `noise`.
    """
    shared = state.covariance @ slopes.T
    spread = slopes @ shared + np.diag(own + _SLACK * (noise + _SLACK))
    gain = np.linalg.solve(spread, shared.T).T
    left = np.minimum(noise, spread.diagonal())  # a vague measurement widens nothing else
    covariance = state.covariance - gain @ shared.T + (gain * left) @ gain.T
    variances = np.clip(covariance.diagonal(), 0, None)
    np.fill_diagonal(covariance, variances)
    values = np.maximum(state.values + gain @ misfit, _FLOOR)
    return state._replace(values=values.round(9), covariance=covariance)


def _solve(solute: Descriptors, prior: State, readings: Sequence[Measurement]) -> State:
    direct = {name: (value, sd) for name, value, sd in readings if name in PLACE}
    state = with_values(prior, direct)
    for _ in range(_ROUNDS if len(direct) < len(readings) else 1):
        near = state._replace(is_known=prior.is_known)
        solutes = stack([from_state(near, structure_of(solute), "", True, ())])
        found = [(r, e) for r in readings if (e := expect(solutes, r.name))]
        if found:
            slopes = np.array([e.slopes for _, e in found])
            misfit = [r.value - e.value for r, e in found] + slopes @ (state.values - prior.values)
            own, noise = np.array([(e.own_variance, r.sd**2) for r, e in found]).T
            state = with_values(update(prior, slopes, misfit, own, noise), direct)
    return with_values(state, dict(_of_liquids(state, prior, readings)))


def _of_liquids(
    state: State, prior: State, readings: Sequence[Measurement]
) -> Iterator[tuple[str, tuple[float, float]]]:
    """The liquid's values from the substance's, for a state that has none of its own to move."""
    place = PLACE["melting_point"]
    for name, value, sd in readings:
        if name in LIQUID_OF and not prior.is_known[PLACE[LIQUID_OF[name]]]:
            is_measured = any(reading.name == "melting_point" for reading in readings)
            spread = state.covariance[place, place] ** 0.5
            melted = fusion(state.values[place], spread if is_measured else FITTED_MELTING_SD)
            yield (
                LIQUID_OF[name],
                (value + float(melted.drop), math.hypot(sd, melted.slope * spread)),
            )


def _is_at_its_bound(solutes: Solutes, reading: Measurement) -> bool:
    """A miscible liquid's solubility says only that it is high."""
    if reading.name not in ("log_sw", "log_solubility"):
        return False
    expected = expect(solutes, reading.name)
    most = float(molarity(solutes["V"])[0]) - 1e-6
    return expected is not None and expected.value >= most and abs(reading.value - most) < 1e-4


def _far_off(
    solutes: Solutes, readings: Mapping[str, Measurement], measured: Mapping[str, float]
) -> Iterator[Notice]:
    for name, reading in readings.items():
        if not (expected := expect(solutes, reading.name)):
            continue
        sd = math.hypot(_sd(solutes, expected), reading.sd)
        predicted, sd = in_own_form(name, expected.value, sd)
        miss = abs(measured[name] - predicted)
        unit = suspected_unit(name, measured[name], predicted, sd, solutes.structures[0])
        if miss > max(_FAR * sd, tolerance_of(name)):
            data = {"name": name, "value": measured[name], "predicted": predicted, "sd": sd}
            template = _FAR_OFF + "; it looks like {unit}" * bool(unit)
            yield Notice("far_from_prediction", template, unit=unit, **data)


def _sd(solutes: Solutes, expected: Expectation) -> float:
    return math.sqrt(solutes.variance(expected.slopes)[0] + expected.own_variance)


def _with_handbook(solute: Descriptors, own: Mapping[str, float]) -> Evidence:
    """The user's own measurements come first."""
    from ..measurements.handbook import HANDBOOK_NAMES, consult_handbook

    solutes, structure = stack([solute]), structure_of(solute)
    assert structure
    expected = {name: expect(solutes, name) for name in HANDBOOK_NAMES}
    predicted = {n: (e.value, _sd(solutes, e)) if e else (0, math.inf) for n, e in expected.items()}
    entry = consult_handbook(structure, predicted)
    taken = {LIQUID_OF.get(name, name) for name in own}

    def is_new(name: str) -> bool:
        plain = name.removesuffix("_sd")
        return LIQUID_OF.get(plain, plain) not in taken

    values, sources, notices = (
        {name: x for name, x in part.items() if is_new(name)}
        for part in (entry.values, entry.sources, entry.notices)
    )
    return Evidence({**values, **own}, sources, notices)  # type: ignore[arg-type, dict-item]


def _from_measurements(structure: Structure, values: Mapping[str, float]) -> Descriptors:
    """For a molecule that the model refuses."""
    from ..models.mcgowan import mcgowan_volume

    given = {name: values[name] for name in "ESABL"}
    volume = values.get("V") or mcgowan_volume(structure)
    return Descriptors(**given, V=volume, _structure=structure)  # type: ignore[arg-type]


def _moved(prediction: Prediction, solute: Descriptors, warnings: Sequence[str]) -> Prediction:
    """With what the measurements add to log L16 as one more line of its explanation."""
    shift = solute.L - prediction.log_l16
    line = "measurements", "from your other measurements", 1, shift, ()
    return replace(
        prediction,
        log_l16=solute.L,
        sd=solute.L_sd,
        in_domain=solute.in_domain,
        warnings=(*prediction.warnings, *warnings),
        _explain=partial(_with_line, prediction, "contributions", Contribution(*line)),
        _group=partial(_with_line, prediction, "groups", Group(*line)),
    )


def _with_line(prediction: Prediction, lines: str, line: Contribution | Group) -> list[Any]:
    return [*getattr(prediction, lines), *[line] * bool(line.value)]
