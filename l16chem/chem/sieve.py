"""Skip the SMARTS searches that cannot succeed, since each costs more than all this screening.

Every atom of a pattern implies a plain demand, such as [N;X3;H2], that depends only on an atom's
kind. Kinds are few, so which demands each meets is worked out once, as the bits of an integer.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from .patterns import Pattern, compile_smarts

_RECURSION = re.compile(r"\$\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
_PLAIN_TERM = re.compile(r"!?(#\d+|Cl|Br|[CNOSPFIAcnosa]|[HXD]\d|R|[+-]\d?)")
_MOST_KINDS = 10_000


class Sieve:
    def __init__(self, patterns: Iterable[Pattern | None]) -> None:
        self._bits: dict[str, int] = {}
        self._kinds: dict[tuple[int, bool], int] = {}
        # For each pattern, the demands of all its atoms and of those that it owns.
        self.needs = [self._needs(pattern) if pattern else (0, 0) for pattern in patterns]
        self._demands = [(compile_smarts(smarts), bit) for smarts, bit in self._bits.items()]

    def atom_masks(self, mol: Chem.Mol, aromatic: Collection[int]) -> list[int]:
        """For each atom, the demands that it meets."""
        invariants = rdMolDescriptors.GetConnectivityInvariants(mol, True)
        kinds = [(invariant, atom in aromatic) for atom, invariant in enumerate(invariants)]
        masks = list(map(self._kinds.get, kinds))
        if None not in masks:
            return masks  # type: ignore[return-value]
        met = [0] * len(kinds)
        for demand, bit in self._demands:
            for (atom,) in demand.matches(mol):
                met[atom] |= bit
        if len(self._kinds) < _MOST_KINDS:
            self._kinds.update(zip(kinds, met))
        return met

    def _needs(self, pattern: Pattern) -> tuple[int, int]:
        demands = [_demand(atom.GetSmarts()) for atom in pattern.query.GetAtoms()]
        bits = [self._bits.setdefault(demand, 1 << len(self._bits)) for demand in demands]
        return sum(set(bits)), sum({bits[i] for i in pattern.owned})


def _demand(smarts: str) -> str:
    """The atom's SMARTS with every term dropped that looks beyond its kind."""
    text = re.sub(r":\d+$", "", _RECURSION.sub("?", smarts).strip("[]"))
    if "$" in text:  # nested too deeply to take apart
        return "*"
    clauses = []
    for clause in text.split(";"):
        choices = [
            "&".join(filter(_PLAIN_TERM.fullmatch, choice.split("&")))
            for choice in clause.split(",")
        ]
        if all(choices):
            clauses.append(",".join(choices))
    return f"[{';'.join(['*', *clauses])}]"
