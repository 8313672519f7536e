"""Enthalpies of vaporization and sublimation at 298 K, in kJ/mol.

Liu et al. (2020) answer wherever their equations are in range, and a fitted form elsewhere.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import numpy as np
from rdkit import Chem

from ..base.arrays import Floats, Ints
from ..base.tables import SMARTS
from ..chem.graph import Graph
from ..chem.patterns import Pattern, load_rules
from ..chem.series import memberships
from ..chem.structure import Structure
from ..results.column import Column, Remark
from ..results.solutes import Equation, Solutes
from .routes import by_equation, calibrated, fitted

_SOURCE = "Liu et al. (2020), Eq. {}"
# Diols, the most self-associated compounds that the equations name, stay below this.
_LARGEST_AB = 0.9
_LARGEST_L = 20
_LEAST_FUSION = 2.0  # kJ/mol; few crystals but the plastic ones melt on less
# Every indicator has such an atom, and most molecules have none: RDKit calls an amide's N sp2.
_INDICATING = Chem.AtomFromSmarts("[NX3,OX2H1;^3]")

Groups = Mapping[str, Ints]  # each indicator's count in each solute


def enthalpies(solutes: Solutes) -> dict[str, Column]:
    """Sublimation never takes less than vaporization."""
    groups = count_groups(solutes)
    published = {"dhvap": equation_2(solutes, groups), "dhsub": equation_3(solutes, groups)}
    own = {name: fitted(name, solutes, solutes.has_fragments) for name in published}
    # Where the two equations cross, the one that is further from the fitted form gives way.
    crossed = published["dhvap"].value > published["dhsub"].value
    distance = {name: abs(published[name].value - own[name].value) for name in own}
    outside = ~in_range(solutes, groups)
    replaced = outside | (crossed & (distance["dhvap"] >= distance["dhsub"]))
    dhvap = published["dhvap"].where(replaced, lambda: own["dhvap"])
    dhsub = published["dhsub"].where(
        outside | (dhvap.value > published["dhsub"].value), lambda: own["dhsub"]
    )
    lowest = replace(
        dhvap,
        value=dhvap.value + _LEAST_FUSION,
        sd=np.maximum(dhvap.sd, dhsub.sd),
        source="the enthalpy of vaporization, and the least that melting takes",
    )
    dhsub = dhsub.where(dhvap.value > dhsub.value, lambda: lowest)
    impossible = Remark(dhvap.value <= 0, "the enthalpy of vaporization comes out below 0")
    return {"dhvap": dhvap.remarked(impossible), "dhsub": dhsub.remarked(impossible)}


def in_range(solutes: Solutes, groups: Groups) -> Ints:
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


def naef_acree_enthalpies(solutes: Solutes) -> dict[str, Column]:
    """Eq. 10 and 11, which give all monomethylalkanes of one size the same value, and NaN else."""
    n = np.array(list(map(_monomethylalkane_carbons, solutes.structures)), dtype=float)
    values = {
        "dhvap_naef_acree": (10, 3 * 3.07 + 4.67 * (n - 4) + 3.57 + 0.09 * n + 8.61),
        "dhsub_naef_acree": (11, 3 * 5.99 + 6.88 * (n - 4) + 2.28 - 0.53 * n + 21.03),
    }
    doubts = [Remark(n > 30, lambda row: f"C{n[row]:g} is beyond the paper's C30")]
    terms, source = {"constant": 1, "carbons²": n**2}, f"Naef and Acree, as in {_SOURCE}"
    return {
        name: calibrated(name, solutes, value, terms, "kJ/mol", source.format(number), doubts)
        for name, (number, value) in values.items()
    }


def count_groups(solutes: Solutes) -> Groups:
    patterns = _patterns()
    counts = np.zeros((len(solutes), len(patterns)), dtype=int)
    for row, structure in enumerate(solutes.structures):
        if structure and structure.mol.GetAtomsMatchingQuery(_INDICATING):
            graph = Graph(structure.mol)
            counts[row] = [len(pattern.find(graph)) for pattern in patterns.values()]
    return dict(zip(patterns, counts.T))


def _enthalpy(name: str, equation: Equation, number: int, solutes: Solutes) -> Column:
    association = solutes["A"] * solutes["B"]
    own_error = {
        "constant": 1,
        "L²": solutes["L"] ** 2,
        "S²": solutes["S"] ** 2,
        "(A·B)²": association**2,
        "excess (A·B)²": np.maximum(association - 0.3, 0) ** 2,
    }
    is_bare = np.array([structure is None for structure in solutes.structures], dtype=bool)
    note = "without a structure, the terms for amines and diols are left out"
    column = by_equation(name, solutes, equation, "kJ/mol", _SOURCE.format(number), own_error)
    return column.remarked(Remark(is_bare & (solutes["B"] > 0.5), note, is_doubt=False))


def _monomethylalkane_carbons(structure: Structure | None) -> int | None:
    found = memberships(structure) if structure else ()
    return next((m.carbons for m in found if m.series == "monomethylalkanes"), None)


@cache
def _patterns() -> dict[str, Pattern]:
    return {r.id: r.pattern for r in load_rules(SMARTS / "indicators.tsv") if r.pattern}
