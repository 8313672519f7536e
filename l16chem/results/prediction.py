"""What every method returns."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from rdkit import Chem

from ..chem.structure import Structure
from ..errors import L16Error
from .groups import Group, largest_first

Z95 = 1.96


@dataclass(frozen=True)
class Contribution:
    """One term of the sum. `atoms` has one tuple per occurrence, in the caller's numbering."""

    id: str
    label: str
    count: float
    value: float
    atoms: tuple[tuple[int, ...], ...]


def atom_shares(structure: Structure, terms: Sequence[Contribution]) -> list[float]:
    shares = [0.0] * structure.source.GetNumAtoms()
    for term in terms:
        occurrences = [atoms for atoms in term.atoms if atoms] or [tuple(structure.atoms)]
        for atoms in occurrences:
            for atom in atoms:
                shares[atom] += term.count * term.value / len(occurrences) / len(atoms)
    return shares


@dataclass(frozen=True)
class Prediction:
    """log L16 at 298.15 K, with its error bar and the terms that it is the sum of.

    `sd` is calibrated so that `interval`, the value ± 1.96 sd, holds 95 % of literature values.
    `details` has the method's intermediate quantities, and `unfamiliar_atoms` the caller's atoms
    for which the method has little or no evidence.
    """

    log_l16: float
    sd: float
    method: str
    _structure: Structure = field(repr=False, compare=False)
    # Called on first use, so that a batch builds no atom indices.
    _explain: Callable[[], Sequence[Contribution]] = field(repr=False, compare=False)
    in_domain: bool = True
    warnings: tuple[str, ...] = ()
    details: Mapping[str, float] = field(default_factory=dict, repr=False, compare=False)
    unfamiliar_atoms: tuple[int, ...] = field(default=(), repr=False, compare=False)
    # As `_explain`. Without it, each term is a group.
    _group: Callable[[], Sequence[Group]] | None = field(default=None, repr=False, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        """With the explanation itself, and not the model that gives it."""
        explanation = {
            "_explain": partial(tuple, self.contributions),
            "_group": partial(tuple, self.groups),
        }
        return vars(self) | explanation

    @property
    def interval(self) -> tuple[float, float]:
        return self.log_l16 - Z95 * self.sd, self.log_l16 + Z95 * self.sd

    @property
    def smiles(self) -> str:
        """The standardised structure."""
        return self._structure.smiles

    @cached_property
    def contributions(self) -> tuple[Contribution, ...]:
        """The terms whose count × value sum to `log_l16`."""
        return tuple(self._explain())

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        """The same sum in a chemist's groups and their interactions, largest first."""
        groups = self._group() if self._group else [Group(**vars(t)) for t in self.contributions]
        return largest_first(groups)

    def atom_contributions(self) -> list[float]:
        """One share of `log_l16` per atom of the caller's molecule, as similarity maps take them.

        A term is split evenly over its atoms; one without atoms, over the whole molecule.
        """
        return atom_shares(self._structure, self.contributions)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as plain values that `json` can write."""
        return {
            "smiles": self.smiles,
            "log_l16": self.log_l16,
            "sd": self.sd,
            "interval": list(self.interval),
            "method": self.method,
            "in_domain": self.in_domain,
            "warnings": list(self.warnings),
            "unfamiliar_atoms": list(self.unfamiliar_atoms),
            "details": dict(self.details),
            "contributions": [dict(vars(term)) for term in self.contributions],
        }

    def __float__(self) -> float:
        return self.log_l16

    def to_svg(self) -> str:
        """A picture of the molecule and its groups."""
        return draw_prediction(self, png=False).decode()

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except L16Error:  # too large to draw, so a notebook shows the text
            return None


def source_of(prediction: Prediction) -> Chem.Mol:
    """The molecule as the caller gave it, whose atoms the explanation numbers."""
    return prediction._structure.source


def heavy_atoms_of(prediction: Prediction, count: int) -> Sequence[int]:
    """The caller's numbers of them. If they are the first `count`, no text is parsed again."""
    if list(prediction._structure.atoms) == list(range(count)):
        return range(count)
    return [a.GetIdx() for a in source_of(prediction).GetAtoms() if a.GetAtomicNum() != 1]


def draw_prediction(result: Prediction, png: bool) -> bytes:
    from .depiction import draw_groups  # RDKit's drawing code is slow to load

    low, high = result.interval
    title = f"log L16 = {result.log_l16:.3f}   (95 %: {low:.2f} to {high:.2f}; {result.method})"
    return draw_groups(source_of(result), title, result.groups, result.unfamiliar_atoms, png)
