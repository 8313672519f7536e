"""Enthalpies of vaporization and sublimation at 298 K, in kJ/mol, by published equations."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

import numpy as np
from rdkit import Chem

from ..base.arrays import Bools, Floats, Ints
from ..base.tables import SMARTS
from ..chem.graph import Graph
from ..chem.patterns import Pattern, load_rules
from ..chem.series import memberships
from ..chem.structure import Structure
from ..errors import Notice
from ..results.column import Column, Remark
from ..results.solutes import Formula, Solutes
from .equations import by_equation, by_regression, calibrated

_SOURCE = "Liu et al. (2020), Eq. {}"
# Diols, the most self-associated compounds that the equations name, stay below this.
_LARGEST_AB = 0.9
_LARGEST_L = 20
LEAST_FUSION = 2.0  # kJ/mol; few crystals but the plastic ones melt on less
# Every indicator has such an atom, and most molecules have none: RDKit calls an amide's N sp2.
_INDICATING = Chem.AtomFromSmarts("[NX3,OX2H1;^3]")
_OUT_OF_RANGE = Notice("equation_range", "its size or its hydrogen bonding is beyond the paper's")
_NO_INDICATORS = Notice(
    "no_structure", "without a structure, the terms for amines and diols are left out"
)

Groups = Mapping[str, Ints]  # each indicator's count in each solute


def liu(solutes: Solutes, name: str) -> Column:
    """Eq. 2 for `dhvap` and Eq. 3 for `dhsub`."""
    groups = solutes.once(count_groups)
    column = (equation_2 if name == "dhvap" else equation_3)(solutes, groups)
    return column.remarked(Remark(~in_range(solutes, groups), _OUT_OF_RANGE))


def enthalpy_by_equation(solutes: Solutes, name: str) -> Column:
    """For bare descriptors: Liu's where that is in range, and a regression elsewhere."""
    published = {each: solutes.once(liu, each) for each in ("dhvap", "dhsub")}
    own = {each: solutes.once(by_regression, each) for each in published}
    # Where the two equations cross, the one that is further from its regression gives way.
    crossed = published["dhvap"].value > published["dhsub"].value
    distance = {each: abs(published[each].value - own[each].value) for each in own}
    is_further = distance[name] >= np.maximum(*distance.values())
    outside = ~in_range(solutes, solutes.once(count_groups))
    return published[name].where(outside | (crossed & is_further), lambda: own[name])


def in_range(solutes: Solutes, groups: Groups) -> Bools:
    """The A·B term runs away for polyols and their like."""
    associated = (groups["alcohol"] > 2) | (solutes["A"] * solutes["B"] > _LARGEST_AB)
    return ~associated & (solutes["L"] > 0) & (solutes["L"] < _LARGEST_L)


def equation_2(solutes: Solutes, groups: Groups) -> Column:
    """Vaporization; the SD on its own data is 2.09."""
    diol = np.where(groups["primary_alcohol"] == 2, -17.873, -14.783) * (groups["alcohol"] == 2)
    offset = -5.781 * (groups["amine"] > 0) + diol

    def equation(d: Mapping[str, Floats]) -> Floats:
        linear = -7.363 * d["E"] + 9.733 * d["S"] + 4.025 * d["A"] + 2.123 * d["B"] + 9.537 * d["L"]
        return 6.100 + linear - 1.180 * d["S"] ** 2 + 77.871 * d["A"] * d["B"] + offset

    return _enthalpy("dhvap", equation, 2, solutes)


def equation_3(solutes: Solutes, groups: Groups) -> Column:
    """Sublimation; the SD on its own data is 9.94."""
    diol = np.where(groups["adjacent_alcohols"] > 0, -9.09, 17.26) * (groups["alcohol"] == 2)
    offset = 7.37 * (groups["nh_amine"] > 0) + diol

    def equation(d: Mapping[str, Floats]) -> Floats:
        linear = -16.90 * d["E"] + 9.66 * d["S"] + 10.02 * d["A"] + 1.82 * d["B"] + 13.57 * d["L"]
        curved = -0.30 * d["S"] ** 2 + 35.43 * d["A"] * d["B"] - 0.05 * d["L"] ** 2
        return 13.93 + linear + curved + offset

    return _enthalpy("dhsub", equation, 3, solutes)


def naef_acree(solutes: Solutes, name: str) -> Column:
    """Eq. 10 and 11, which give all monomethylalkanes of one size the same value, and NaN else."""
    n = solutes.once(_monomethylalkane_carbons)
    number, value = {
        "dhvap": (10, 3 * 3.07 + 4.67 * (n - 4) + 3.57 + 0.09 * n + 8.61),
        "dhsub": (11, 3 * 5.99 + 6.88 * (n - 4) + 2.28 - 0.53 * n + 21.03),
    }[name]
    beyond = "C{carbons:g} is beyond the paper's C30"
    doubts = [Remark(n > 30, lambda row: Notice("series_range", beyond, carbons=float(n[row])))]
    terms, source = {"constant": 1, "carbons²": n**2}, f"Naef and Acree, as in {_SOURCE}"
    route = f"{name}_naef_acree"
    return calibrated(route, solutes, value, terms, "kJ/mol", source.format(number), doubts)


def count_groups(solutes: Solutes) -> Groups:
    patterns = _patterns()
    counts = np.zeros((len(solutes), len(patterns)), dtype=int)
    for row, structure in enumerate(solutes.structures):
        if structure and structure.mol.GetAtomsMatchingQuery(_INDICATING):
            graph = Graph(structure.mol)
            counts[row] = [len(pattern.find(graph)) for pattern in patterns.values()]
    return dict(zip(patterns, counts.T))


def _enthalpy(name: str, equation: Formula, number: int, solutes: Solutes) -> Column:
    association = solutes["A"] * solutes["B"]
    own_error = {
        "constant": 1,
        "L²": solutes["L"] ** 2,
        "S²": solutes["S"] ** 2,
        "(A·B)²": association**2,
        "excess (A·B)²": np.maximum(association - 0.3, 0) ** 2,
    }
    is_bare = np.array([structure is None for structure in solutes.structures], dtype=bool)
    column = by_equation(name, solutes, equation, "kJ/mol", _SOURCE.format(number), own_error)
    return column.remarked(Remark(is_bare & (solutes["B"] > 0.5), _NO_INDICATORS, is_doubt=False))


def _monomethylalkane_carbons(solutes: Solutes) -> Floats:
    def carbons(structure: Structure | None) -> int | None:
        found = memberships(structure) if structure else ()
        return next((m.carbons for m in found if m.series == "monomethylalkanes"), None)

    return np.array(list(map(carbons, solutes.structures)), dtype=float)


@cache
def _patterns() -> dict[str, Pattern]:
    return {r.id: r.pattern for r in load_rules(SMARTS / "indicators.tsv") if r.pattern}
