"""The extended model applied to a batch: values, error bars, domain and contributions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import repeat

import numpy as np

from ...base.arrays import Bools
from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...errors import NotApplicableError
from ...results.descriptors import Fitted
from ...results.groups import Group
from ...results.prediction import Contribution, Prediction
from ..mcgowan import atom_volumes
from .census import EXTENTS, MOST_MOLECULES, is_acyclic_alkane, take_census
from .columns import OWN, in_own_unit, temper
from .families import FAMILIES
from .format1 import sums as format1
from .graph import Graph, read_graph
from .groups import gather
from .model import Model
from .sums import Occurrences, Sums, add_up, find_rows

LARGEST_SD = 1  # of L, in domain
# These are covered in any setting. Another element is covered only as the data have it.
_GENERAL_ELEMENTS = (6, 7, 8, 9, 14, 15, 16, 17, 35, 53)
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
    results: list[list[Result]] = [[] for _ in models]
    for batch in batches(structures) if models else ():
        graph = read_graph([structure.mol for structure in batch])
        census = take_census(graph) if any(model._format > 1 for model in models) else None
        for found, model in zip(results, models):
            if census and model._format > 1:
                found += _conclude(batch, graph, add_up(census, model), model)
            else:
                found += _estimate_format_1(batch, graph, model)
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
    if not estimates or not model._properties or model._tempering is None:
        return []
    first = len(model.descriptors)
    values, sds = np.array([(e.values[first:], e.sds[first:]) for e in estimates]).transpose(
        1, 2, 0
    )
    for place, name in enumerate(model._properties):
        values[place], sds[place] = in_own_unit(name, values[place], sds[place])
    values = temper(values.T, sds.T, *model._tempering).round(9)
    strange = [estimate.strange >> first for estimate in estimates]
    return list(map(Fitted, repeat(model._properties), values.tolist(), sds.T.tolist(), strange))


def contributions(structure: Structure, model: Model) -> list[Contribution]:
    terms = []
    for row, found in sorted(occurrences(structure, model).items()):
        fragment = model._fragments[row]
        value = float(model._values[row, len(model.descriptors) - 1])
        atoms = sorted(map(structure.caller_atoms, found))
        label, power = fragment.label or fragment.id, _power(model, fragment.family)
        if power != 1 and len(atoms[0]) == 1:  # one term for all its atoms
            label += f", square root of {len(atoms)}" if power else ""
            value, atoms = value * len(atoms) ** power, [tuple(i for (i,) in atoms)]
        else:
            value *= len(atoms) ** (power - 1)
        if value:
            terms.append(Contribution(fragment.id, label, len(atoms), value, tuple(atoms)))
    return terms


def groups(structure: Structure, model: Model) -> list[Group]:
    unmapped = replace(structure, atoms=range(len(structure.atoms)))
    return gather(structure, contributions(unmapped, model), model)


def occurrences(structure: Structure, model: Model) -> Occurrences:
    """For each row of the model that occurs, the atoms of each occurrence."""
    graph = read_graph([structure.mol])
    if model._format > 1:
        found = find_rows(take_census(graph), model)
    else:
        found = format1.find_rows(graph, model)
    found.update((row, pattern.find(structure.mol)) for row, pattern in model._own)
    return {row: atoms for row, atoms in found.items() if atoms}


def _power(model: Model, family: str) -> float:
    if family == OWN:
        return 1
    return FAMILIES[family].power if model._format > 1 else format1.power_of(family)


def _estimate_format_1(structures: Sequence[Structure], graph: Graph, model: Model) -> list[Result]:
    try:
        return _conclude(structures, graph, format1.add_up(graph, model), model)
    except NotApplicableError as error:  # one of them has too many paths
        if len(structures) == 1:
            return [error.with_traceback(None)]
        return [estimate([structure], model)[0][0] for structure in structures]


def _conclude(
    structures: Sequence[Structure], graph: Graph, sums: Sums, model: Model
) -> list[Result]:
    values, sds, alkane = sums.values, np.sqrt(sums.variance), is_acyclic_alkane(graph)
    for row, pattern in model._own:
        values += np.outer([len(pattern.find(s.mol)) for s in structures], model._values[row])
    floor, polar = _bounds(model._columns)
    kept = ~(alkane[:, None] & polar)
    # Rounding removes the last trace of atom order and of what else was in the batch.
    values, sds = (np.maximum(values, floor) * kept).round(9) + 0, (sds * kept).round(9)
    volumes = graph.per_molecule(atom_volumes(graph.element, graph.hydrogens, graph.degree)).round(
        6
    )
    columns = values.tolist(), sds.tolist(), volumes.tolist(), alkane.tolist()
    estimates = list(map(Estimate, *columns, sums.strange))

    beyond = sums.extents > [model._limits[name] for name in EXTENTS]
    for molecule, extent in zip(*(places.tolist() for places in beyond.nonzero())):
        most = f"{model._limits[EXTENTS[extent]]} {EXTENTS[extent].replace('_', ' ')}"
        estimates[molecule].doubts += (f"no training compound has more than {most}",)
    for molecule, row in sums.excessive.items():
        assert model._most is not None
        most = f"{model._most[row]} of {model._fragments[row].label}"
        estimates[molecule].doubts += (f"no training compound has more than {most}",)
    results: list[Result] = list(estimates)
    for molecule, (unfamiliar, uncovered) in _unfamiliar_atoms(graph, sums).items():
        structure, result = structures[molecule], estimates[molecule]
        result.unfamiliar = structure.caller_atoms(unfamiliar)
        result.doubts += (f"no training compound is like {structure.name_atoms(unfamiliar)}",)
        if uncovered:
            results[molecule] = NotApplicableError(
                f"extended has no parameters for {structure.name_atoms(uncovered)}",
                structure.caller_atoms(uncovered),
            )
    if "L" in model.descriptors:
        for molecule in (sds[:, len(model.descriptors) - 1] > LARGEST_SD).nonzero()[0].tolist():
            estimates[molecule].doubts += (f"the sd of log L16 is above {LARGEST_SD}",)
    return results


@cache
def _bounds(columns: tuple[str, ...]) -> tuple[list[float], Bools]:
    """Each column's lowest value, and whether an acyclic alkane has 0 in it."""
    floor = [0 if name in ("A", "B") else -np.inf for name in columns]
    return floor, np.isin(columns, ("E", "S", "A", "B"))


def _unfamiliar_atoms(graph: Graph, sums: Sums) -> dict[int, tuple[list[int], list[int]]]:
    """By molecule, the atoms in an unseen setting, and those of them that nothing can cover."""
    found: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for atom in sums.unfamiliar.nonzero()[0].tolist():
        molecule = int(graph.molecule[atom])
        unfamiliar, uncovered = found[molecule]
        unfamiliar.append(atom - int(graph.first_atom[molecule]))
        if sums.uncovered[atom] or graph.element[atom] not in _GENERAL_ELEMENTS:
            uncovered.append(unfamiliar[-1])
    return found
