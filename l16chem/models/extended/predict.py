"""The extended model applied to a batch: values, error bars, domain and contributions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import repeat

import numpy as np

from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...errors import NotApplicableError
from ...results.prediction import Contribution, Prediction
from .census import Census, error_terms, extents, is_acyclic_alkane, take_census
from .families import FAMILIES
from .graph import Ints
from .model import Model

# These are covered in any setting. Another element is covered only as the data have it.
_GENERAL_ELEMENTS = (6, 7, 8, 9, 14, 15, 16, 17, 35, 53)
# An atom is unfamiliar if the data lack its fragment of one of these families.
_FAMILIAR = ("atom", "bond", "neighbours")
_BATCH_ATOMS = 20_000  # bounds the memory that paths take


@dataclass(slots=True)
class Estimate:
    """Values and sd in the order of the model's descriptors."""

    values: list[float]
    sds: list[float]
    is_alkane: bool
    doubts: tuple[str, ...] = ()
    unfamiliar: Atoms = ()


def estimate(structures: Sequence[Structure], model: Model) -> list[Estimate | NotApplicableError]:
    results: list[Estimate | NotApplicableError] = []
    start = atoms = 0
    for stop, structure in enumerate(structures, 1):
        atoms += len(structure.atoms)
        if atoms > _BATCH_ATOMS or stop == len(structures):
            results += _estimate_batch(structures[start:stop], model)
            start, atoms = stop, 0
    return results


def predict_extended(structure: Structure, model: Model) -> Prediction:
    """log L16 as a sum over overlapping fragments, fitted on literature values."""
    (result,) = estimate([structure], model)
    return as_prediction(structure, result, model)


def as_prediction(
    structure: Structure, result: Estimate | NotApplicableError, model: Model
) -> Prediction:
    if "L" not in model.descriptors:
        raise NotApplicableError("the model was fitted without L")
    if isinstance(result, NotApplicableError):
        raise result
    return Prediction(
        result.values[-1],
        result.sds[-1],
        "extended",
        structure,
        partial(contributions, structure, model),
        not result.doubts,
        structure.warnings + result.doubts,
        unfamiliar_atoms=result.unfamiliar,
    )


def contributions(structure: Structure, model: Model) -> list[Contribution]:
    terms = []
    for row, found in sorted(occurrences(structure, model).items()):
        fragment, value = model._fragments[row], float(model._values[row, -1])
        atoms = sorted(map(structure.caller_atoms, found))
        family = FAMILIES.get(fragment.family)
        label = fragment.label or fragment.id
        if family and family.power != 1:  # one term for all its atoms
            label += f", square root of {len(atoms)}" if family.power else ""
            value, atoms = value * len(atoms) ** family.power, [tuple(i for (i,) in atoms)]
        if value:
            terms.append(Contribution(fragment.id, label, len(atoms), value, tuple(atoms)))
    return terms


def occurrences(structure: Structure, model: Model) -> dict[int, list[Atoms]]:
    """For each row of the model that occurs, the atoms of each occurrence."""
    census = take_census([structure.mol])
    rows = _rows(census, model)
    found: dict[int, list[Atoms]] = defaultdict(list)
    for item, first in zip(census.found, census.first_fragment):
        for row, *atoms in zip(*(a.tolist() for a in (rows[first + item.fragment], *item.atoms))):
            found[row].append(tuple(atoms))
    found.update((row, pattern.find(structure.mol)) for row, pattern in model._own)
    return {row: atoms for row, atoms in found.items() if row >= 0 and atoms}


def _rows(census: Census, model: Model) -> Ints:
    """The model's row for each fragment, or -1."""
    rows: list[int] = []
    for item in census.found:
        rows += map(model._index[item.family].get, item.smarts(), repeat(-1))
    return np.array(rows)


def _estimate_batch(
    structures: Sequence[Structure], model: Model
) -> list[Estimate | NotApplicableError]:
    try:
        census = take_census([structure.mol for structure in structures])
    except NotApplicableError as error:
        if len(structures) == 1:
            return [error.with_traceback(None)]
        return [result for s in structures for result in _estimate_batch([s], model)]
    rows = _rows(census, model)
    known = rows >= 0
    starts = np.searchsorted(census.molecule, np.arange(len(structures)))
    per_fragment = (model._values[rows] * known[:, None]).T.copy()
    values = np.add.reduceat(per_fragment.take(census.fragment, axis=1) * census.count, starts, 1).T
    for row, pattern in model._own:
        values += np.outer([len(pattern.find(s.mol)) for s in structures], model._values[row])
    support = (model._compounds[rows] * known)[census.fragment]
    sds = np.sqrt(np.einsum("mt,td->md", error_terms(census, support), model._variance))

    alkane = is_acyclic_alkane(census.graph)
    for column, name in enumerate(model.descriptors):
        if name in "AB":
            np.maximum(values[:, column], 0, out=values[:, column])
        if name != "L":
            values[alkane, column] = sds[alkane, column] = 0
    # Rounding removes the last trace of atom order and of what else was in the batch.
    columns = (values.round(9) + 0).tolist(), sds.round(9).tolist(), alkane.tolist()
    estimates = list(map(Estimate, *columns))
    for name, counts in extents(census.graph).items():
        doubt = f"no training compound has more than {model._limits[name]} {name.replace('_', ' ')}"
        for molecule in np.flatnonzero(counts > model._limits[name]).tolist():
            estimates[molecule].doubts += (doubt,)
    results: list[Estimate | NotApplicableError] = list(estimates)
    for molecule, (unfamiliar, uncovered) in _unfamiliar_atoms(census, known).items():
        structure, result = structures[molecule], estimates[molecule]
        result.unfamiliar = structure.caller_atoms(unfamiliar)
        result.doubts += (f"no training compound is like {structure.name_atoms(unfamiliar)}",)
        if uncovered:
            results[molecule] = NotApplicableError(
                f"extended has no parameters for {structure.name_atoms(uncovered)}",
                structure.caller_atoms(uncovered),
            )
    return results


def _unfamiliar_atoms(census: Census, known: Ints) -> dict[int, tuple[list[int], list[int]]]:
    """By molecule, the atoms in an unseen setting, and those of them that nothing can cover."""
    graph = census.graph
    unfamiliar, uncovered = np.zeros((2, len(graph.element)), dtype=bool)
    for item, first in zip(census.found, census.first_fragment):
        if item.family in _FAMILIAR or item.family == "element":
            unseen = ~known[first + item.fragment]
            for atoms in item.atoms:
                (uncovered if item.family == "element" else unfamiliar)[atoms[unseen]] = True
    atoms = unfamiliar.nonzero()[0]
    refused = uncovered[atoms] | ~np.isin(graph.element[atoms], _GENERAL_ELEMENTS)
    molecules = graph.molecule[atoms]
    local = atoms - graph.first_atom[molecules]
    found: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for molecule, atom, is_refused in zip(molecules.tolist(), local.tolist(), refused.tolist()):
        found[molecule][0].append(atom)
        if is_refused:
            found[molecule][1].append(atom)
    return found
