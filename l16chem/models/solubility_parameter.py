"""log L16 from the enthalpy of vaporization and the molar volume: Nasehzadeh et al. (2003)."""

from __future__ import annotations

import math
from functools import cache

from ..base.constants import RT
from ..base.tables import SMARTS, Row
from ..chem.atoms import CARBON, NOT_SATURATED_CARBON
from ..chem.patterns import Rule, compile_smarts, load_rules
from ..chem.series import Series, all_series
from ..chem.structure import Structure
from ..errors import L16Error, NotApplicableError, check_number
from ..results.prediction import Prediction
from .homologues import (
    Term,
    choose_series,
    paper_range,
    range_doubts,
    sum_of_terms,
    whole,
)

METHOD = "solubility-parameter"
_HEXADECANE_DHVAP = 81.35  # kJ/mol
_HEXADECANE_VOLUME = 294.1  # cm³/mol
_ALICYCLIC = compile_smarts("[A;R]")


def predict_solubility_parameter(
    structure: Structure, dhvap: float | None = None, volume: float | None = None
) -> Prediction:
    """Eq. 12: log L16 = −log p* − log(Vs / RT) − log γ, every log decadic.

    A measured `dhvap` (kJ/mol) or `volume` (cm³/mol) replaces that of the series' line. With both,
    any member of the paper's 15 classes is served.
    """
    if dhvap is not None:
        dhvap = check_number("dhvap", dhvap, RT / 1000, "kJ/mol (RT)")
    if volume is not None:
        volume = check_number("volume", volume, 0, "cm³/mol")
    if dhvap is not None and volume is not None:
        constants, doubts = _class_of(structure)
    else:
        try:
            series, carbons = choose_series(structure, METHOD, "class")
        except NotApplicableError as error:
            raise NotApplicableError(f"{error}, or else a measured dhvap and volume") from None
        constants = _classes()[series.row["class"]].row
        doubts = range_doubts(carbons, series.id, paper_range(series, METHOD))
        dhvap = dhvap or _line(series, "dhvap", carbons)
        volume = volume or _line(series, "volume", carbons)
    if dhvap > 1e5 or not 1e-3 < volume < 1e5:
        raise L16Error(f"dhvap = {dhvap:g} kJ/mol with volume = {volume:g} cm³/mol is no molecule")

    details = _thermodynamics(dhvap, volume, constants)
    parts = {
        "p*": ("−log10 of the vapour pressure in Pa", -details["log_vapor_pressure"]),
        "Vs": ("−log10 of hexadecane's Vs / RT", -math.log10(_HEXADECANE_VOLUME / (1e6 * RT))),
        "Hex": ("−excess enthalpy", -details["Hex"]),
        "Sex": ("−excess entropy", -details["Sex"]),
        "Sco": ("−combinatorial entropy", -details["Sco"]),
    }
    terms: list[Term] = [(id, label, 1, v, whole(structure)) for id, (label, v) in parts.items()]
    return sum_of_terms(structure, METHOD, terms, doubts, details)


def series_log_vapor_pressure(structure: Structure) -> float | None:
    """Eq. 11, log10(p*/Pa), for a member of a series within the paper's range."""
    try:
        series, carbons = choose_series(structure, METHOD, "class")
    except NotApplicableError:
        return None
    if carbons not in paper_range(series, METHOD):
        return None
    return _log_pressure(_line(series, "dhvap", carbons), _classes()[series.row["class"]].row)


def _log_pressure(dhvap: float, constants: Row) -> float:
    return constants.number("a") - constants.number("b") * 1000 * dhvap / RT


def _thermodynamics(dhvap: float, volume: float, constants: Row) -> dict[str, float]:
    c1, c2, excess_entropy = map(constants.number, ("c1", "c2", "X"))
    solute, solvent = _hildebrand(dhvap, volume), _hildebrand(_HEXADECANE_DHVAP, _HEXADECANE_VOLUME)
    mixing = c1 * (c2 * solvent + solute) / (solvent + c2 * solute)
    excess_enthalpy = volume / RT * (solute**2 + solvent**2 - 2 * solute * solvent * mixing)
    ratio = volume / _HEXADECANE_VOLUME
    combinatorial = math.log10(ratio) - ratio + 1
    log_pressure = _log_pressure(dhvap, constants)
    log_gamma = excess_enthalpy + excess_entropy + combinatorial
    return {
        "dhvap": dhvap,
        "volume": volume,
        "delta": solute,
        "vapor_pressure": 10**log_pressure,
        "log_vapor_pressure": log_pressure,
        "Hex": excess_enthalpy,
        "Sex": excess_entropy,
        "Sco": combinatorial,
        "log_gamma": log_gamma,
        "gamma": 10**log_gamma if log_gamma < 300 else math.inf,
    }


def _hildebrand(dhvap: float, volume: float) -> float:
    return math.sqrt((1000 * dhvap - RT) / volume)


def _line(series: Series, quantity: str, carbons: int) -> float:
    row = series.row
    return row.number(f"{quantity}_slope") * carbons + row.number(f"{quantity}_intercept")


def _class_of(structure: Structure) -> tuple[Row, list[str]]:
    mol = structure.mol
    functional = {i for (i,) in NOT_SATURATED_CARBON.find(mol)}
    for name, rule in _classes().items():
        assert rule.pattern
        if any(functional.issubset(atoms) for atoms in rule.pattern.find(mol)):
            spans = [
                paper_range(s, METHOD) for s in all_series().values() if s.row["class"] == name
            ]
            span = range(min(s.start for s in spans), max(s.stop for s in spans))
            doubts = range_doubts(len(CARBON.find(mol)), name.lower(), span)
            if _ALICYCLIC.occurs_in(mol):
                doubts.append("the paper has no compound with a non-aromatic ring")
            return rule.row, doubts
    raise NotApplicableError(f"{METHOD} needs one of the paper's 15 monofunctional classes")


@cache
def _classes() -> dict[str, Rule]:
    return {rule.id: rule for rule in load_rules(SMARTS / "classes.tsv")}
