"""Straight lines along a homologous series: `carbon-number` and `methylene`."""

from __future__ import annotations

from functools import cache

from ..base.tables import DATA, read_tsv
from ..chem.atoms import CARBON
from ..chem.patterns import compile_smarts
from ..chem.series import Series, all_series, memberships, series_members
from ..chem.structure import Structure, StructureLike, standardize
from ..errors import L16Error, NotApplicableError, check_number
from ..results.prediction import Prediction
from .error_bars import calibrated_variance
from .havelec import load_rule_set, predict_havelec
from .homologues import (
    Term,
    choose_series,
    paper_range,
    range_doubts,
    sum_of_terms,
    whole,
)

_ACYL_CARBON = compile_smarts("[C;$(*=O),$(*C=O)]")


def predict_carbon_number(structure: Structure) -> Prediction:
    """log L16 = slope·n + intercept, Eq. 17 of Nasehzadeh et al. (2003)."""
    series, carbons = choose_series(structure, "carbon-number", "eq17_slope")
    line = series.row.number("eq17_slope"), series.row.number("eq17_intercept")
    return _on_line(structure, "carbon-number", series, carbons, *line)


def predict_methylene(
    structure: Structure, anchor: tuple[StructureLike, float] | None = None
) -> Prediction:
    """Eq. 16, with Havelec's CH2 slopes; through a measured homologue, if there is an `anchor`."""
    series, carbons = choose_series(structure, "methylene", "ch2_slope")
    if anchor is not None:
        return _from_anchor(structure, carbons, anchor)
    row = series.row
    if row["eq16_slope"]:
        line = row.number("eq16_slope"), row.number("eq16_intercept")
        return _on_line(structure, "methylene", series, carbons, *line)
    slope = row.number("ch2_slope")
    if series.id in _fitted_intercepts():
        intercept = _fitted_intercepts()[series.id]
        note = "the paper has no intercept for this series; it is fitted here on literature values"
    else:
        intercept, member = additive_intercept(series)
        note = f"the series has no data; it is anchored on the havelec value of {member}"
    return _on_line(structure, "methylene", series, carbons, slope, intercept, note)


def additive_intercept(series: Series) -> tuple[float, str]:
    """The intercept through the additive value of the paper's first member, and that member."""
    first = paper_range(series, "methylene")[0]
    member = series_members(series.id, first, first)[0]
    value = predict_havelec(standardize(member), load_rule_set()).log_l16
    return value - series.row.number("ch2_slope") * first, member


def anchor_terms(carbons: int, anchor_carbons: int, series: Series) -> dict[str, float]:
    """A line is least straight at the first member, which has no chain to speak of."""
    steps = carbons - anchor_carbons
    first = min(carbons, anchor_carbons) == series.core_carbons
    return {"constant": 1, "steps²": steps**2, "first member": first and steps != 0}


def _on_line(
    structure: Structure,
    method: str,
    series: Series,
    carbons: int,
    slope: float,
    intercept: float,
    *notes: str,
) -> Prediction:
    counted = CARBON.find(structure.mol)
    if uncounted := int(series.row.number("uncounted", 0)):
        acyl = _ACYL_CARBON.find(structure.mol)[:uncounted]
        counted = [atom for atom in counted if atom not in acyl]
    name = series.row["name"]
    terms: list[Term] = [
        ("slope", f"carbon atom in {name}", len(counted), slope, counted),
        ("intercept", f"intercept of {name}", 1, intercept, whole(structure)),
    ]
    doubts = range_doubts(carbons, series.id, paper_range(series, method))
    return sum_of_terms(structure, method, terms, doubts, {"n": len(counted)}, notes)


def _from_anchor(
    structure: Structure, carbons: int, anchor: tuple[StructureLike, float]
) -> Prediction:
    if not isinstance(anchor, tuple | list) or len(anchor) != 2:
        raise L16Error(f"anchor must be a pair of a structure and its log L16, not {anchor!r}")
    homologue, measured = standardize(anchor[0]), check_number("the anchor's log L16", anchor[1])
    theirs = {m.series: m.carbons for m in memberships(homologue)}
    shared = [all_series()[m.series] for m in memberships(structure) if m.series in theirs]
    series = next((series for series in shared if series.row["ch2_slope"]), None)
    if series is None:
        raise NotApplicableError(f"the anchor {homologue.smiles} is not in the molecule's series")
    steps = carbons - theirs[series.id]
    terms: list[Term] = [
        ("anchor", f"measured log L16 of {homologue.smiles}", 1, measured, whole(structure)),
        ("slope", f"CH2 in {series.row['name']}", steps, series.row.number("ch2_slope"), []),
    ]
    doubts = range_doubts(carbons, series.id, paper_range(series, "methylene"))
    variance = calibrated_variance("anchored", anchor_terms(carbons, theirs[series.id], series))
    return sum_of_terms(structure, "methylene", terms, doubts, {"n": carbons}, (), variance)


@cache
def _fitted_intercepts() -> dict[str, float]:
    rows = read_tsv(DATA / "series_intercepts.tsv", ("series", "intercept")).rows
    return {row["series"]: row.number("intercept") for row in rows}
