"""The model applied to some molecules: each one's log L16 and domain, and on request its state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...chem.graph import LARGEST_MATRIX
from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...errors import NotApplicableError, Notice
from ...results.groups import Group
from ...results.prediction import Prediction
from ...results.state import PLACE, State
from .batch_graph import read_graph
from .composition import EXTENTS, extents, is_acyclic_alkane, volumes
from .format1 import sums as format1
from .fragment_counts import MOST_MOLECULES, count_fragments, counts_of_one
from .grouping import Matches
from .model import Model
from .readout import bend_values, read_states, readout
from .single import find_keys
from .sums import Sums, add_up, is_unlike_any
from .terms import Summands, contributions, groups, match_each

LARGEST_SD = 1  # of L, in domain
_TOO_WIDE = Notice("wide", "the sd of log L16 is above {limit}", limit=LARGEST_SD)
_MORE_THAN = "no training compound has more than {most} {what}"
_NEW_CLASS = "no training compound with {fragment} has more than {most} atoms of Cl, Br and I"
_UNLIKE_ANY = Notice("new_class", "no training compound has any of its atoms with these neighbours")
_BATCH_CELLS = 120_000  # of adjacency matrices, so that a batch's arrays stay in the cache


class Domain(NamedTuple):
    """What speaks against a prediction."""

    doubts: tuple[str, ...] = ()
    unfamiliar: Atoms = ()
    refusal: NotApplicableError | None = None


_FAMILIAR = Domain()


@dataclass(frozen=True, eq=False)
class Estimates:
    """Each field but the model has a row per molecule."""

    model: Model
    structures: Sequence[Structure]
    sums: Floats  # by the model's columns
    error_terms: Floats
    composition: Floats
    unchecked: Ints
    domains: list[Domain]

    @property
    def is_alkane(self) -> Bools:
        return is_acyclic_alkane(self.composition)

    def predictions(self) -> list[Prediction | NotApplicableError]:
        """The model must have L."""
        model, found = self.model, readout(self.model)
        place = model.columns.index("L")
        sds = np.sqrt(self.error_terms @ found.variance[:, place])
        # Rounding removes the last trace of atom order and of what else was in the batch.
        numbers = np.array([self.sums[:, place], sds]).round(9).tolist()
        results: list[Prediction | NotApplicableError] = []
        each = zip(self.structures, self.domains, *numbers)
        for molecule, (structure, domain, value, sd) in enumerate(each):
            doubts = domain.doubts if sd <= LARGEST_SD else (*domain.doubts, _TOO_WIDE)
            results.append(
                domain.refusal
                or Prediction(
                    value,
                    sd,
                    "extended",
                    structure,
                    partial(contributions, structure, model),
                    not doubts,
                    structure.warnings + doubts,
                    unfamiliar_atoms=domain.unfamiliar,
                    _group=partial(self._groups, molecule),
                )
            )
        return results

    def _groups(self, molecule: int) -> list[Group]:
        return groups(self.structures[molecule], self.model, matches=self._matches[molecule])

    @cached_property
    def _matches(self) -> dict[int, Matches]:
        """Whoever explains one molecule of a batch explains all, which is far quicker at once."""
        answered = {i: s for i, s in enumerate(self.structures) if not self.domains[i].refusal}
        parts = (match_each(batch, self.model) for batch in batches(list(answered.values())))
        return dict(zip(answered, chain.from_iterable(parts)))

    def summands(self, molecule: int, slopes: Floats) -> tuple[Summands, float]:
        """Those of a sum over the state's variables with these slopes, and its constant."""
        model, found = self.model, readout(self.model)
        weights = found.matrix @ slopes
        bends = bend_values(self.sums, self.error_terms, model, weights)[molecule]
        summands = Summands(model.values @ weights, bends, float(slopes[PLACE["V"]]))
        return summands, float(found.offset @ slopes)

    def states(self) -> State:
        """Its arrays have a row per molecule. V is NaN where the atoms do not give it."""
        found = read_states(self.sums, self.error_terms, self.is_alkane, self.unchecked, self.model)
        found.values[:, PLACE["V"]] = volumes(self.composition)
        return found


def estimate(structures: Sequence[Structure], model: Model) -> Estimates:
    """There must be at least one."""
    parts = [part for batch in batches(structures) for part in _add_up(batch, model)]
    arrays = [(s.values, s.error_terms, s.composition, s.unchecked) for s, _ in parts]
    joined = arrays[0] if len(parts) == 1 else map(np.concatenate, zip(*arrays))
    return Estimates(model, structures, *joined, [x for _, domains in parts for x in domains])  # type: ignore[call-arg, arg-type]


def batches(structures: Sequence[Structure]) -> Iterator[Sequence[Structure]]:
    start = cells = 0
    for stop, structure in enumerate(structures, 1):
        cells += len(structure.atoms) ** 2
        if cells > _BATCH_CELLS or stop in (start + MOST_MOLECULES, len(structures)):
            yield structures[start:stop]
            start, cells = stop, 0


def predict_extended(structure: Structure, model: Model) -> Prediction:
    """log L16 as a sum over overlapping fragments, fitted on measurements."""
    (result,) = estimate([structure], model).predictions()
    if isinstance(result, NotApplicableError):
        raise result
    return result


def _add_up(batch: Sequence[Structure], model: Model) -> list[tuple[Sums, list[Domain]]]:
    mols = [structure.mol for structure in batch]
    if model.format > 1:
        is_single = len(batch) == 1 and len(batch[0].atoms) <= LARGEST_MATRIX
        counted = counts_of_one(*find_keys(mols[0])) if is_single else count_fragments(mols)
        sums = add_up(mols, counted, model)
    else:
        try:
            sums = format1.add_up(read_graph(mols), model)
        except NotApplicableError as error:  # one of them has too many paths
            if len(batch) > 1:
                return [part for structure in batch for part in _add_up([structure], model)]
            return [(format1.no_sums(model), [Domain(refusal=error.with_traceback(None))])]
    for row, pattern in model.own:
        sums.values[:] += np.outer([len(pattern.find(mol)) for mol in mols], model.values[row])
    return [(sums, _domains(batch, sums, model))]


def _domains(structures: Sequence[Structure], sums: Sums, model: Model) -> list[Domain]:
    domains, limits = [_FAMILIAR] * len(structures), readout(model).limits

    def doubt(molecule: int, notice: Notice) -> None:
        domains[molecule] = Domain((*domains[molecule].doubts, notice))

    for molecule, extent in zip(*(extents(sums.composition) > limits).nonzero()):
        what = EXTENTS[extent].replace("_", " ")
        doubt(molecule, Notice("too_many", _MORE_THAN, most=int(limits[extent]), what=what))
    for molecule, row in sums.excessive.items():
        assert model.most is not None
        what = f"of {model.fragments[row].label}"
        doubt(molecule, Notice("too_many", _MORE_THAN, most=int(model.most[row]), what=what))
    for molecule in is_unlike_any(sums).nonzero()[0].tolist():
        if molecule not in sums.unfamiliar:
            doubt(molecule, _UNLIKE_ANY)
    for molecule, row in sums.overloaded.items():
        assert model.halogens is not None
        most, label = int(model.halogens[row]), model.fragments[row].label
        doubt(molecule, Notice("new_class", _NEW_CLASS, fragment=label, most=most))
    for molecule, (unfamiliar, uncovered) in sums.unfamiliar.items():
        structure = structures[molecule]
        atoms = structure.name_atoms(unfamiliar)
        doubt(molecule, Notice("unfamiliar", "no training compound is like {atoms}", atoms=atoms))
        refusal = None
        if uncovered:
            atoms = structure.name_atoms(uncovered)
            lack = Notice("no_parameters", "extended has no parameters for {atoms}", atoms=atoms)
            refusal = NotApplicableError(lack, structure.caller_atoms(uncovered))
        doubts = domains[molecule].doubts
        domains[molecule] = Domain(doubts, structure.caller_atoms(unfamiliar), refusal)
    return domains
