"""The extended model applied to a batch: values, error bars and domain."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import repeat

import numpy as np

from ...base.arrays import Bools, Ints
from ...chem.graph import LARGEST_MATRIX
from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...errors import NotApplicableError
from ...results.descriptors import Fitted
from ...results.prediction import Prediction
from .adjustment import adjust
from .census import MOST_MOLECULES, census_of_one, take_census
from .columns import in_own_unit
from .format1 import sums as format1
from .graph import read_graph
from .model import Model
from .ordinary import add_up_one
from .single import find_keys
from .sums import Sums, add_up
from .tallies import EXTENTS, extents, is_acyclic_alkane, volumes
from .terms import contributions, groups

LARGEST_SD = 1  # of L, in domain
_BATCH_CELLS = 120_000  # of adjacency matrices, so that a batch's arrays stay in the cache


@dataclass(slots=True)
class Estimate:
    """Values and sd in the order of the model's columns."""

    values: list[float]
    sds: list[float]
    volume: float  # McGowan's, or NaN
    is_alkane: bool
    strange: int  # a bit for each column whose training compounds lack one of the atoms
    doubts: tuple[str, ...] = ()
    unfamiliar: Atoms = ()


Result = Estimate | NotApplicableError


def estimate(structures: Sequence[Structure], *models: Model) -> list[list[Result]]:
    """For each model, a result per structure. The fragments are counted once for all of them."""
    is_single = len(structures) == 1 and len(structures[0].atoms) <= LARGEST_MATRIX
    if is_single and all(model._format > 1 for model in models):
        codes, keys = find_keys(structures[0].mol)
        return [[_estimate_one(structures[0], codes, keys, model)] for model in models]
    results: list[list[Result]] = [[] for _ in models]
    for batch in batches(structures):
        mols = [structure.mol for structure in batch]
        census = take_census(mols) if any(model._format > 1 for model in models) else None
        for found, model in zip(results, models):
            if census and model._format > 1:
                found += _conclude(batch, add_up(mols, census, model), model)
            else:
                found += _estimate_format_1(batch, model)
    return results


def batches(structures: Sequence[Structure]) -> Iterator[Sequence[Structure]]:
    start = cells = 0
    for stop, structure in enumerate(structures, 1):
        cells += len(structure.atoms) ** 2
        if cells > _BATCH_CELLS or stop in (start + MOST_MOLECULES, len(structures)):
            yield structures[start:stop]
            start, cells = stop, 0


def predict_extended(structure: Structure, model: Model) -> Prediction:
    """log L16 as a sum over overlapping fragments, fitted on literature values."""
    return as_prediction(structure, estimate([structure], model)[0][0], model)


def as_prediction(structure: Structure, result: Result, model: Model) -> Prediction:
    if "L" not in model.descriptors:
        raise NotApplicableError("the model was fitted without L")
    if isinstance(result, NotApplicableError):
        raise result
    column = len(model.descriptors) - 1
    return Prediction(
        result.values[column],
        result.sds[column],
        "extended",
        structure,
        partial(contributions, structure, model),
        not result.doubts,
        structure.warnings + result.doubts,
        unfamiliar_atoms=result.unfamiliar,
        _group=partial(groups, structure, model),
    )


def fitted_properties(estimates: Sequence[Estimate], model: Model) -> list[Fitted]:
    """The properties' columns, each in its own unit."""
    if not estimates or not model._properties or model._adjustment is None:
        return []
    first = len(model.descriptors)
    sums = np.array([(e.values, e.sds) for e in estimates]).transpose(1, 2, 0)
    descriptors, (values, sds) = sums[0, :first].T, sums[:, first:]
    for place, name in enumerate(model._properties):
        values[place], sds[place] = in_own_unit(name, values[place], sds[place])
    values = adjust(values.T, sds.T, descriptors, model._adjustment).round(9)
    strange = [estimate.strange >> first for estimate in estimates]
    return list(map(Fitted, repeat(model._properties), values.tolist(), sds.T.tolist(), strange))


def _estimate_one(structure: Structure, codes: list[int], keys: Ints, model: Model) -> Result:
    if not (ordinary := add_up_one(codes, keys, model)):
        sums = add_up([structure.mol], census_of_one(codes, keys), model)
        return _conclude([structure], sums, model)[0]
    values, variances, tallies = ordinary
    # These are numpy's steps of rounding, so that the last digit is the same as in a batch.
    values = [round(value * 1e9) / 1e9 for value in map(max, values, _bounds(model)[0])]
    sds = [round(math.sqrt(variance) * 1e9) / 1e9 for variance in variances]
    return Estimate(values, sds, tallies.volume, False, 0, _too_wide(sds, model))


def _too_wide(sds: list[float], model: Model) -> tuple[str, ...]:
    is_wide = model.descriptors[-1] == "L" and sds[len(model.descriptors) - 1] > LARGEST_SD
    return (f"the sd of log L16 is above {LARGEST_SD}",) if is_wide else ()


def _estimate_format_1(structures: Sequence[Structure], model: Model) -> list[Result]:
    try:
        sums = format1.add_up(read_graph([structure.mol for structure in structures]), model)
    except NotApplicableError as error:  # one of them has too many paths
        if len(structures) == 1:
            return [error.with_traceback(None)]
        return [_estimate_format_1([structure], model)[0] for structure in structures]
    return _conclude(structures, sums, model)


def _conclude(structures: Sequence[Structure], sums: Sums, model: Model) -> list[Result]:
    values, sds, alkane = sums.values, np.sqrt(sums.variance), is_acyclic_alkane(sums.tallies)
    for row, pattern in model._own:
        values += np.outer([len(pattern.find(s.mol)) for s in structures], model._values[row])
    floor, polar, limits = _bounds(model)
    numbers = np.array([np.maximum(values, floor), sds])
    if alkane.any():
        numbers *= ~(alkane[:, None] & polar)
    # Rounding removes the last trace of atom order and of what else was in the batch.
    rounded = (numbers.round(9) + 0).tolist()
    estimates = list(
        map(Estimate, *rounded, volumes(sums.tallies).tolist(), alkane.tolist(), sums.strange)
    )

    for molecule, extent in zip(*(extents(sums.tallies) > limits).nonzero()):
        most = f"{limits[extent]} {EXTENTS[extent].replace('_', ' ')}"
        estimates[molecule].doubts += (f"no training compound has more than {most}",)
    for molecule, row in sums.excessive.items():
        assert model._most is not None
        most = f"{model._most[row]} of {model._fragments[row].label}"
        estimates[molecule].doubts += (f"no training compound has more than {most}",)
    results: list[Result] = list(estimates)
    for molecule, (unfamiliar, uncovered) in sums.unfamiliar.items():
        structure, result = structures[molecule], estimates[molecule]
        result.unfamiliar = structure.caller_atoms(unfamiliar)
        result.doubts += (f"no training compound is like {structure.name_atoms(unfamiliar)}",)
        if uncovered:
            results[molecule] = NotApplicableError(
                f"extended has no parameters for {structure.name_atoms(uncovered)}",
                structure.caller_atoms(uncovered),
            )
    for result in estimates:
        result.doubts += _too_wide(result.sds, model)
    return results


@lru_cache(maxsize=8)
def _bounds(model: Model) -> tuple[list[float], Bools, Ints]:
    """Each column's lowest value, whether an acyclic alkane has 0 in it, and the extents."""
    floor = [0 if name in ("A", "B") else -math.inf for name in model._columns]
    limits = np.array([model._limits[name] for name in EXTENTS])
    return floor, np.isin(model._columns, ("E", "S", "A", "B")), limits
