"""Enthalpies of vaporization and sublimation at 298 K, in kJ/mol: Liu et al. (2020)."""

from __future__ import annotations

import math
from functools import cache

from ..base.tables import SMARTS
from ..chem.patterns import Pattern, load_rules
from ..chem.series import memberships
from ..models.error_bars import calibrated_variance
from ..predict.equations import evaluate
from ..results.descriptors import Descriptors, Equation, Values
from ..results.property import Property

_SOURCE = "Liu et al. (2020), Eq. {}"
# Diols, the most self-associated compounds that the equations name, stay below this.
_LARGEST_AB = 0.9
_LARGEST_L = 20


def vaporization_enthalpy(descriptors: Descriptors) -> Property:
    """Eq. 2, whose SD on its own data is 2.09."""
    found = _count_groups(descriptors)
    offset = -5.781 * bool(found["amine"])
    if found["alcohol"] == 2:
        offset -= 17.873 if found["primary_alcohol"] == 2 else 14.783

    def equation(d: Values) -> float:
        linear = -7.363 * d["E"] + 9.733 * d["S"] + 4.025 * d["A"] + 2.123 * d["B"] + 9.537 * d["L"]
        return 6.100 + linear - 1.180 * d["S"] ** 2 + 77.871 * d["A"] * d["B"] + offset

    return _enthalpy("dhvap", equation, 2, descriptors, found)


def sublimation_enthalpy(descriptors: Descriptors) -> Property:
    """Eq. 3, whose SD on its own data is 9.94."""
    found = _count_groups(descriptors)
    offset = 7.37 * bool(found["nh_amine"])
    if found["alcohol"] == 2:
        offset += -9.09 if found["adjacent_alcohols"] else 17.26

    def equation(d: Values) -> float:
        linear = -16.90 * d["E"] + 9.66 * d["S"] + 10.02 * d["A"] + 1.82 * d["B"] + 13.57 * d["L"]
        curved = -0.30 * d["S"] ** 2 + 35.43 * d["A"] * d["B"] - 0.05 * d["L"] ** 2
        return 13.93 + linear + curved + offset

    return _enthalpy("dhsub", equation, 3, descriptors, found)


def naef_acree_enthalpies(descriptors: Descriptors) -> dict[str, Property]:
    """Eq. 10 and 11, which give all monomethylalkanes of one size the same value."""
    found = memberships(descriptors._structure) if descriptors._structure else ()
    n = next((m.carbons for m in found if m.series == "monomethylalkanes"), None)
    if n is None:
        return {}
    values = {
        "dhvap": (10, 3 * 3.07 + 4.67 * (n - 4) + 3.57 + 0.09 * n + 8.61),
        "dhsub": (11, 3 * 5.99 + 6.88 * (n - 4) + 2.28 - 0.53 * n + 21.03),
    }
    doubts = (f"C{n} is beyond the paper's C30",) if n > 30 else ()
    terms = {"constant": 1.0, "carbons²": n**2}
    return {
        f"{name}_naef_acree": Property(
            value,
            math.sqrt(calibrated_variance(f"{name}_naef_acree", terms)),
            "kJ/mol",
            f"Naef and Acree, as in {_SOURCE.format(number)}",
            not doubts,
            doubts,
            terms,
        )
        for name, (number, value) in values.items()
    }


def _enthalpy(
    name: str, equation: Equation, number: int, descriptors: Descriptors, found: dict[str, int]
) -> Property:
    association = descriptors.A * descriptors.B
    doubts = []
    if found["alcohol"] > 2 or association > _LARGEST_AB:
        doubts.append(
            f"the A·B term runs away for polyols and their like (A·B = {association:.2f})"
        )
    if not 0 < descriptors.L < _LARGEST_L:
        doubts.append(
            f"L = {descriptors.L:.2f} is outside 0 to {_LARGEST_L}, where this is checked"
        )
    notes = []
    if not descriptors._structure and descriptors.B > 0.5:
        notes.append("without a structure, the terms for amines and diols are left out")
    own_error = {
        "constant": 1,
        "L²": descriptors.L**2,
        "S²": descriptors.S**2,
        "(A·B)²": association**2,
        "excess (A·B)²": max(association - 0.3, 0) ** 2,
    }
    source = _SOURCE.format(number)
    return evaluate(name, equation, descriptors, "kJ/mol", source, doubts, notes, own_error)


def _count_groups(descriptors: Descriptors) -> dict[str, int]:
    structure = descriptors._structure
    return {name: len(p.find(structure.mol)) if structure else 0 for name, p in _patterns().items()}


@cache
def _patterns() -> dict[str, Pattern]:
    return {r.id: r.pattern for r in load_rules(SMARTS / "indicators.tsv") if r.pattern}
