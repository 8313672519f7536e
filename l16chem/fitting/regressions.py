"""Abraham's equation solved both ways, and the size relations within a class of compounds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..chem.structure import Structure, StructureLike, standardize
from ..errors import L16Error, Notice, check_number
from ..measurements.limits import check_measurement, why_impossible
from ..measurements.measured import TableLike
from ..models.mcgowan import mcgowan_volume
from ..partition.coefficients import as_system
from ..partition.system import System
from ..phases.liquids import PROBES
from ..phases.named import find_phase
from ..phases.transfer import Transfer
from ..predict.api import describe
from ..predict.options import ModelLike, make_options
from ..properties.water import WATER_VOLUME
from ..results.descriptors import NAMES, Descriptors, Values, values_of
from .least_squares import Fit, least_squares

_EXACT = 1e-6  # a smaller sd is none, as that of hexadecane is by definition
_ROUNDING = 1e-9
_POORLY_RESOLVED = 0.5  # the standard error of a descriptor
_FAR_SDS, _FAR = 4, 0.3  # a value is far from another if it is by both: in sd, and in its own unit
_LEAST_FREEDOM = 4  # with fewer spare measurements, the others cannot tell an outlier


@dataclass(frozen=True)
class Regression:
    """Fitted `values` by name, from `n` measurements whose residuals have this `sd`."""

    values: Mapping[str, float]
    standard_errors: Mapping[str, float]
    n: int
    sd: float
    warnings: tuple[str, ...] = ()


def fit_system(
    solutes: Iterable[StructureLike | Descriptors],
    values: Iterable[float],
    descriptors: str = "ESABL",
    name: str = "your system",
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> System:
    """A system's constants from log SP of several solutes: a GC column from log k, say.

    Use "ESABL" from the gas and "ESABV" between liquids, or fewer letters. Keywords are those
    of `predict_descriptors`.
    """
    options = make_options(strict=strict, model=model, measured=measured)
    rows = []
    for place, solute in enumerate(solutes, 1):
        try:
            rows.append(values_of(describe(solute, options)))
        except L16Error as error:
            template = "solute {place}: {cause}"
            raise L16Error(Notice(error.kind, template, place=place, cause=error.message)) from None
    return fit_constants(rows, _numbers(values, len(rows)), descriptors, name)


def fit_constants(rows: Sequence[Values], target: Floats, descriptors: str, name: str) -> System:
    letters = check_letters(descriptors)
    constants = ["c", *(x.lower() for x in letters)]
    fit = _fit_equation(rows, target, letters)
    return System(
        name,
        dict(zip(constants, fit.values.tolist())),
        fit.sd,
        len(rows),
        tuple(map(tuple, (fit.unscaled_covariance * fit.sd**2).tolist())),
        {x: (min(row[x] for row in rows), max(row[x] for row in rows)) for x in letters},
    )


def find_outliers(
    rows: Sequence[Values], target: Floats, descriptors: str, places: Sequence[str]
) -> tuple[Notice, ...]:
    """The measurement, if any, that lies far from the equation which the others give."""
    fit = _fit_equation(rows, target, check_letters(descriptors))
    freedom = len(target) - len(fit.values) - 1
    if freedom < _LEAST_FREEDOM:
        return ()
    free = np.maximum(1 - fit.leverages, _EXACT)
    left_out = fit.residuals / free
    others = (fit.residuals @ fit.residuals - fit.residuals * left_out) / freedom
    sds = np.abs(left_out) / np.sqrt(np.maximum(others, _EXACT**2) / free)
    worst = int(sds.argmax())
    # Student's t has long tails, and the worst of many is picked.
    if sds[worst] < _FAR_SDS * (1 + _LEAST_FREEDOM / freedom) or abs(left_out[worst]) < _FAR:
        return ()
    template = (
        "{place}: {value:g} is far from the {expected:.2f} that the other rows give; check it"
    )
    value = float(target[worst])
    data = {"place": places[worst], "value": value, "expected": value - float(left_out[worst])}
    return (Notice("outlier", template, **data),)


def _fit_equation(rows: Sequence[Values], target: Floats, letters: Sequence[str]) -> Fit:
    design = np.array([[1, *(row[x] for x in letters)] for row in rows], dtype=float)
    names = ["c", *(f"{x.lower()} ({x})" for x in letters)]
    advice = "add more varied solutes, or fit fewer descriptors"
    return least_squares(design, target, names, 1, advice)


def fit_solute(
    systems: Iterable[System | str],
    values: Iterable[float],
    known: Mapping[str, float] | None = None,
    structure: StructureLike | None = None,
) -> Regression:
    """A solute's descriptors from its log SP in several systems, each weighted by its SD.

    A system is a `System`, a solvent (from air) or "water to toluene". Every descriptor that the
    systems use is fitted, unless it is `known`; a `structure` makes V known, and the
    result is checked against its prediction.
    """
    solute = None if structure is None else standardize(structure)
    fixed = {} if solute is None else {"V": mcgowan_volume(solute)}
    for name, value in (known or {}).items():
        letter, *others = check_letters(name)
        if others:
            raise L16Error(Notice("argument", "{name!r} is not one descriptor", name=name))
        fixed[letter] = check_measurement(letter, value, solute)
    chosen = [s if isinstance(s, System) else _named_system(s, "V" in fixed) for s in systems]
    target = _numbers(values, len(chosen))
    unknown = [x for x in NAMES if x not in fixed and any(x.lower() in s.constants for s in chosen)]
    if not unknown:
        template = "there is nothing to fit: the systems use no descriptor that is unknown"
        raise L16Error(Notice("argument", template))
    target -= [
        s.constants.get("c", 0) + sum(s.constants.get(x.lower(), 0) * fixed[x] for x in fixed)
        for s in chosen
    ]
    design = np.array(
        [[s.constants.get(x.lower(), 0) for x in unknown] for s in chosen], dtype=float
    )

    # A system with no SD, such as hexadecane, is taken to be as good as the best of the others.
    sds = [_usual_sd(system) for system in chosen]
    stated = [sd for sd in sds if sd > _EXACT]
    best = min(stated, default=1)
    weights = np.array([best / sd if sd > _EXACT else 1 for sd in sds])
    advice = "add systems of other kinds, or give some descriptors as known"
    fit = least_squares(
        design * weights[:, None], target * weights, unknown, int(not stated), advice
    )
    errors = np.sqrt(fit.unscaled_covariance.diagonal()) * max(fit.sd, best if stated else 0)
    fitted, standard = dict(zip(unknown, fit.values.tolist())), dict(zip(unknown, errors.tolist()))
    warnings = _doubts(fitted, standard, solute)
    freedom = len(target) - len(unknown)
    sd = math.sqrt(np.sum((fit.residuals / weights) ** 2) / freedom) if freedom else math.nan
    return Regression(fitted, standard, len(target), sd, tuple(warnings))


def _doubts(
    fitted: Mapping[str, float], errors: Mapping[str, float], solute: Structure | None
) -> Iterator[Notice]:
    try:
        predicted = describe(solute.mol, make_options()) if solute else None
    except L16Error:  # the fit needs no prediction
        predicted = None
    advice = "check the values, and whether they are from air or from water"
    for name, value in fitted.items():
        data = {"name": name, "value": value}
        if name in "AB" and value < -_ROUNDING:
            yield Notice(
                "negative", "{name} = {value:.3f} is negative; give it as known, 0", **data
            )
        elif predicted:
            expected, sd = getattr(predicted, name), getattr(predicted, f"{name}_sd", 0)
            if abs(value - expected) > max(_FAR, _FAR_SDS * math.hypot(sd, errors[name])):
                template = (
                    "{name} = {value:.2f} is far from the structure's {expected:.2f} ± {sd:.2f}; "
                )
                yield Notice(
                    "far_from_prediction", template + advice, expected=expected, sd=sd, **data
                )
        elif why_impossible(name, value):
            yield Notice("impossible", "no molecule has {name} = {value:.2f}; " + advice, **data)
        if errors[name] > _POORLY_RESOLVED:
            template = "{name} is poorly resolved: ±{error:.2f}"
            yield Notice("poorly_resolved", template, name=name, error=errors[name])


def fit_size_relation(
    structures: Iterable[StructureLike],
    *,
    ln_gamma: Iterable[float] | None = None,
    solubility: Iterable[float] | None = None,
    size: str = "volume",
) -> Regression:
    """ln γw = a·size + b and ln C = −c·size + d for liquids of one class.

    Give either ln γw or the solubility C in mol/L: C = 1 / (γw · 0.018 L/mol) yields the other.
    `size` is "volume" (McGowan's, in cm³/mol) or "carbons".
    """
    if size not in ("volume", "carbons"):
        raise L16Error(
            Notice("argument", "size must be volume or carbons, not {size!r}", size=size)
        )
    sizes = [
        100 * mcgowan_volume(s)
        if size == "volume"
        else sum(a.GetAtomicNum() == 6 for a in s.mol.GetAtoms())
        for s in map(standardize, structures)
    ]
    if ln_gamma is not None and solubility is None:
        target = _numbers(ln_gamma, len(sizes))
    elif solubility is not None and ln_gamma is None:
        target = -np.log(_numbers(solubility, len(sizes), above=0) * WATER_VOLUME)
    else:
        raise L16Error(Notice("argument", "give either ln_gamma or solubility"))
    design = np.column_stack([sizes, np.ones(len(sizes))])
    fit = least_squares(
        design, target, ("the slope", "the intercept"), 1, "add compounds of other sizes"
    )
    a, b = fit.values.tolist()
    errors = (np.sqrt(fit.unscaled_covariance.diagonal()) * fit.sd).tolist()
    values = {"a": a, "b": b, "c": a, "d": -b - math.log(WATER_VOLUME)}
    return Regression(values, dict(zip("abcd", errors * 2)), len(sizes), fit.sd)


def named_transfer(name: str) -> Transfer:
    """A solvent alone is from air; otherwise the name is like "water to toluene"."""
    start, _, solvent = str(name).rpartition(" to ")
    return Transfer(find_phase(start or "air"), find_phase(solvent))


def _named_system(name: str, knows_volume: bool) -> System:
    # Water's full equation would make V one more unknown among systems from air.
    return as_system(named_transfer(name), usual_form=not knows_volume)


def _usual_sd(system: System) -> float:
    """With no measurement behind them, the constants' error is most of it."""
    return system.sd if system.n else math.sqrt(system.equation.variance(PROBES).mean())


def check_letters(descriptors: str) -> list[str]:
    letters = [x for x in str(descriptors).upper() if x not in ", "]
    if not letters or not set(letters) <= set(NAMES) or len(set(letters)) < len(letters):
        template = "descriptors are named by letters of {letters}, not {given!r}"
        raise L16Error(Notice("argument", template, letters="".join(NAMES), given=descriptors))
    return letters


def _numbers(values: Iterable[float], count: int, above: float = -math.inf) -> Floats:
    numbers = [check_number(f"value {i}", value, above) for i, value in enumerate(values, 1)]
    if len(numbers) != count:
        template = "there are {values} values for {items} items"
        raise L16Error(Notice("argument", template, values=len(numbers), items=count))
    return np.array(numbers)
