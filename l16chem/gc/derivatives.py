"""Derivatives for GC, by the reactions of smarts/derivatives.tsv."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest
from typing import Any

from rdkit import Chem
from rdkit.Chem import rdChemReactions

from ..base.tables import SMARTS, read_tsv
from ..base.threads import quiet_rdkit
from ..chem.patterns import Pattern, compile_smarts, load_rules, react
from ..chem.structure import Structure, standardize
from ..errors import L16Error, NotApplicableError, Notice
from ..results.descriptors import Descriptors

REAGENTS = ("tms",)
MOST_GROUPS = 60  # that one molecule may take; nothing near it is volatile
_TMS = compile_smarts("[Si:1]([CH3])([CH3])[CH3]")
_METHOXIME = compile_smarts("[C:1]=NO[CH3]")
_COUNTED = re.compile(r"(?<![a-z\d.])(\d\d?) ?x? ?TMS(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Reaction:
    reagent: str
    extent: str  # always, usually or sometimes
    group: str
    transform: rdChemReactions.ChemicalReaction

    def run(self, mol: Chem.Mol) -> Chem.Mol | None:
        """The product at one site, if there is one."""
        for (product,) in react(self.transform, mol):
            if not Chem.SanitizeMol(product, catchErrors=True):
                return product
        return None


def check_reagent(reagent: str | None) -> None:
    if reagent is not None and reagent not in REAGENTS:
        template = "derivatize is {known} or None, not {given!r}"
        known = " or ".join(map(repr, REAGENTS))
        raise L16Error(Notice("unknown_reagent", template, known=known, given=reagent))


def derivatives_of(
    items: Sequence[Any], reagent: str | None, strict: bool = False, names: Sequence[Any] = ()
) -> list[Any]:
    """For each item the `Structure` of its derivative, or an error. Without a reagent, the item.

    An item whose name is that of another derivative than the one to be scored becomes an error.
    """
    check_reagent(reagent)
    results = []
    for item, given in zip_longest(items, names):
        name = given if isinstance(given, str) else ""
        is_concerned = reagent or _any_derivative().search(name)
        if not is_concerned or isinstance(item, L16Error | Descriptors):
            results.append(item)
            continue
        try:
            structure = item if isinstance(item, Structure) else standardize(item, strict)
            structure = derivatize(structure, reagent, name) if reagent else structure
            if missing := missing_derivative(name, structure):
                raise NotApplicableError(missing)
            results.append(structure if reagent else item)
        except L16Error as error:
            results.append(error.with_traceback(None))
    return results


def derivatize(parent: Structure, reagent: str = "tms", name: str = "") -> Structure:
    """The main derivative, or the one whose TMS groups `name` counts. Its warnings say which."""
    wanted = _counted(name)
    if wanted and wanted == _count(_TMS, parent.mol):
        return parent
    with quiet_rdkit:
        # In canonical order, so that the spelling does not choose between two like sites.
        start = Chem.MolFromSmiles(parent.smiles)
        mol, variable = _react(start, reagent, wanted)
        product = parent if mol is start else standardize(Chem.MolToSmiles(mol))
    notes = []
    if product is not parent:
        counts = {"MeOX": _count(_METHOXIME, mol), "TMS": _count(_TMS, mol)}
        groups = ", ".join(f"{count} {group}" for group, count in counts.items() if count)
        template = "scored as the derivative with {groups}: {smiles}"
        notes.append(Notice("derivatized", template, groups=groups, smiles=product.smiles))
    others = []
    if variable and not wanted:
        others.append(f"with more or fewer TMS groups on the {' and the '.join(variable)}")
    if _open_oximes(product.mol) > _open_oximes(parent.mol):
        others.append("as the E and the Z methoxime")
    if others:
        template = "more than one derivative forms: {others}"
        notes.append(Notice("several_derivatives", template, others=", and ".join(others)))
    return replace(product, warnings=(*parent.warnings, *notes))


def missing_derivative(name: str, structure: Structure) -> Notice | None:
    """Why the structure is not the derivative that its name says, if it is not."""
    for derivative, words, group in _named_derivatives():
        if words.search(name) and not group.occurs_in(structure.mol):
            is_made = derivative in ("TMS", "methoxime")
            return Notice(
                "derivative_not_drawn",
                "the name says {derivative}, but the structure has no such group; {remedy}",
                derivative=derivative,
                remedy="draw the derivative"
                + ', or use derivatize="tms" (--derivatize tms)' * is_made,
            )
    if (named := _counted(name)) and named != (drawn := _count(_TMS, structure.mol)):
        template = "the name says {named} TMS, but the structure has {drawn}; draw the derivative"
        return Notice("derivative_not_drawn", template, named=named, drawn=drawn)
    return None


def _react(mol: Chem.Mol, reagent: str, wanted: int) -> tuple[Chem.Mol, list[str]]:
    """The product, and the groups that react only in part. `wanted` TMS groups, or 0 for any."""
    variable, made = {}, 0
    for reaction in _reactions():
        while reaction.reagent == reagent and (product := reaction.run(mol)) is not None:
            if reaction.extent != "always":
                variable[reaction.group] = True
                if _count(_TMS, mol) >= wanted if wanted else reaction.extent == "sometimes":
                    break
            if (made := made + 1) > MOST_GROUPS:
                template = "more than {limit} groups would be derivatised, which is the limit"
                raise NotApplicableError(Notice("too_many_groups", template, limit=MOST_GROUPS))
            mol = product
    return mol, list(variable)


def _count(group: Pattern, mol: Chem.Mol) -> int:
    return len(group.find(mol))


def _counted(name: str) -> int:
    found = _COUNTED.search(name)
    return int(found[1]) if found else 0


def _open_oximes(mol: Chem.Mol) -> int:
    """The methoximes whose carbon has two unlike neighbours, and so an E and a Z form."""
    ranks = list(Chem.CanonicalRankAtoms(mol, breakTies=False, includeChirality=False))
    carbons = [mol.GetAtomWithIdx(carbon) for (carbon,) in _METHOXIME.find(mol)]
    neighbours = [[ranks[atom.GetIdx()] for atom in carbon.GetNeighbors()] for carbon in carbons]
    return sum(len(each) == len(set(each)) > 1 for each in neighbours)


@cache
def _reactions() -> list[Reaction]:
    reactions = []
    for row in read_tsv(SMARTS / "derivatives.tsv", ("reagent", "extent", "reaction")).rows:
        try:
            transform = rdChemReactions.ReactionFromSmarts(row["reaction"])
        except ValueError as error:
            raise row.error(str(error)) from None
        transform.Initialize()
        reactions.append(Reaction(row["reagent"], row["extent"], row["group"], transform))
    return reactions


@cache
def _named_derivatives() -> list[tuple[str, re.Pattern[str], Pattern]]:
    rules = load_rules(SMARTS / "derivative_names.tsv", ("words",))
    return [
        (r.id, re.compile(r.row["words"], re.IGNORECASE), r.pattern) for r in rules if r.pattern
    ]


@cache
def _any_derivative() -> re.Pattern[str]:
    return re.compile(
        "|".join(words.pattern for _, words, _ in _named_derivatives()), re.IGNORECASE
    )
