"""Values that involve water: at a pH, or else for the neutral molecule, with a warning."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from rdkit import Chem

from ..base.arrays import Bools, Floats
from ..chem.graph import atoms_matching
from ..errors import Notice
from ..models.pka import Dissociation, predict_pka
from ..phases.named import Phase
from ..phases.pair import Pair, partition_columns
from ..results.column import Column, Remark
from ..results.solutes import Solutes
from .acidity import acidity, neutral_share
from .speciation import (
    AIR,
    OCTANOL,
    SOLVENT,
    SORBENT,
    TWOFOLD,
    IonUptake,
    Shift,
    forms_at,
    log_d_shift,
    with_pka_error,
)

_USUAL_PH = (5, 9)  # of natural waters and of the body
# A salt is seldom more than 1,000 to 10,000 times as soluble as its parent. In log10:
_SALT_MAY_FORM, _SALT_FORMS = 3, 4
_SALT_MOLARITY = -1  # log10(mol/L) of ions, above which a salt may come out sooner
_PKA_PER_KELVIN = 0.013  # an sd: an amine's pKa falls by twice this, and most acids' by far less
_NOTICEABLE = 0.15  # an sd, in log units
_HYDROXYL, _ACID_CENTRE = map(Chem.AtomFromSmarts, ("[OHD1]", "[CX3,P,S]"))

_NEUTRAL_VALUE = "the value is that of the neutral molecule, but in water it is mostly "
_ANION, _CATION = "ionised above pH {pka_acid:.1f}", "ionised below pH {pka_base:.1f}"
_ZWITTERION = Notice("zwitterion", _NEUTRAL_VALUE + "a zwitterion")
_ZWITTERION_AT_PH = Notice("zwitterion", "it is a zwitterion, for which this value is not known")
_INNER_SALT = Notice(
    "zwitterion", "it is a zwitterion, and may melt far higher and be far less volatile than this"
)
_SALT = Notice("salt", "a salt may precipitate first, and its solubility is not predicted")
_UNKNOWN_UPTAKE = {
    SOLVENT: Notice("ion_pairs", "ion pairs may enter the solvent too, and they are not counted"),
    SORBENT: Notice("ion_sorption", "it is mostly an ion, which may sorb far more than this says"),
}
_NO_PHASES = Notice(
    "unknown_phases", "a system of constants names no water, so this is for the neutral molecule"
)


def distribution_columns(solutes: Solutes, pairs: Sequence[Pair], ph: float | None) -> list[Column]:
    """log K of each solute for each pair. Where one phase is water, `ph` is that of the water."""
    return [
        _of_pair(column, pair, ph) for column, pair in zip(partition_columns(solutes, pairs), pairs)
    ]


def of_neutral_molecule(column: Column) -> Column:
    """A value in water that takes no pH into account, with a warning for an acid or a base."""
    return column.remarked(*column.solutes.once(_ion_warnings))


def of_pure_substance(column: Column, name: str) -> Column:
    """A zwitterion's crystal is like a salt's, so what was not measured of it is in doubt."""
    rows = column.solutes.once(_is_inner_salt) & ~column.solutes.is_measured(name)
    return column.remarked(Remark(rows, _INNER_SALT))


def from_water(
    column: Column, phase: IonUptake, ph: float | None, sign: int = 1, celsius: float | None = None
) -> Column:
    """The neutral molecule's log K from water into a phase, at a pH. A `sign` of −1 is for the
    log K into water."""
    if ph is None:
        return of_neutral_molecule(column)
    found = _warmed(column.solutes.once(acidity).used, celsius)
    shift = log_d_shift(found, phase, ph)
    if phase is OCTANOL:
        # The measured log Kow of a zwitterion is that of the zwitterion already.
        has_log_kow = column.solutes.is_measured("log_kow")
        counted = phase.zwitterion * (has_log_kow & found.is_zwitterion)
        shift = shift._replace(value=shift.value - counted)
    remarks = [] if phase is OCTANOL else [Remark(found.is_zwitterion, _ZWITTERION_AT_PH)]
    if phase in _UNKNOWN_UPTAKE:
        remarks.append(Remark(shift.is_unknown & ~found.is_zwitterion, _UNKNOWN_UPTAKE[phase]))
    return _shifted(column, shift._replace(value=sign * shift.value), ph).remarked(*remarks)


def solubility_at(column: Column, ph: float | None, most: Floats) -> Column:
    """The neutral molecule's log10(mol/L), raised by the ions that dissolve beside it.

    The pH is that of the saturated solution. `most` is the log10 of the pure liquid's molarity.
    """
    if ph is None:
        return of_neutral_molecule(column)
    found = column.solutes.once(acidity).used
    # A zwitterion is what crystallises, so only the forms with a net charge add to it.
    gain, sd = with_pka_error(lambda f: -np.log10(f.neutral + f.zwitterion), found, ph)
    is_concentrated = (gain > TWOFOLD) & (column.value + gain > _SALT_MOLARITY)
    may_be_salt = (gain > _SALT_MAY_FORM) | is_concentrated
    gain = np.minimum(gain, np.clip(most - column.value, 0, _SALT_FORMS))
    return _shifted(column, Shift(gain, sd, sd, may_be_salt), ph).remarked(
        Remark(may_be_salt, _SALT), Remark(found.is_zwitterion, _ZWITTERION_AT_PH)
    )


def _is_inner_salt(solutes: Solutes) -> Bools:
    """Only oxoacids are tried, which spares most molecules the cost of a pKa."""
    mols = [s.mol if s and _is_oxoacid(s.mol) else None for s in solutes.structures]
    return predict_pka(mols).is_zwitterion


def _is_oxoacid(mol: Chem.Mol) -> bool:
    return any(_ACID_CENTRE.Match(o.GetNeighbors()[0]) for o in atoms_matching(mol, _HYDROXYL))


def _of_pair(column: Column, pair: Pair, ph: float | None) -> Column:
    start, end = pair.start, pair.end
    if start is None or end is None:
        if ph is None:
            return column
        return column.remarked(Remark(neutral_share(column.solutes, ph).value < 0.5, _NO_PHASES))
    if (start.kind == "water") == (end.kind == "water"):
        return column
    if start.kind == "water":
        return from_water(column, _uptake(end), ph, 1, pair.celsius)
    return from_water(column, _uptake(start), ph, -1, pair.celsius)


def _uptake(phase: Phase) -> IonUptake:
    if phase.id == "wet_octanol":
        return OCTANOL
    return {"air": AIR, "solvent": SOLVENT}.get(phase.kind, SORBENT)


def _warmed(found: Dissociation, celsius: float | None) -> Dissociation:
    """A pKa stays that at 25 °C, and only its error grows."""
    drift = 0 if celsius is None else _PKA_PER_KELVIN * (celsius - 25)
    return Dissociation(*(side._replace(sd=np.hypot(side.sd, drift)) for side in found))


def _shifted(column: Column, shift: Shift, ph: float) -> Column:
    known = column.solutes.once(acidity)

    def source(row: int) -> str:
        forms = forms_at(ph, known.used.acid.pka[row], known.used.base.pka[row])
        shares = f"{100 * forms.neutral:.3g} % is neutral"
        if forms.zwitterion > forms.neutral:
            shares += f" and {100 * forms.zwitterion:.3g} % a zwitterion"
        return f"{column.source_of(row)}; at pH {ph:g}, where {shares}"

    value, sd = column.value + shift.value, np.hypot(column.sd, shift.sd)
    moved = replace(column, value=value, sd=sd, source=source)
    return moved.remarked(*known.doubts(shift.sd_from_pka > _NOTICEABLE))


def _ion_warnings(solutes: Solutes) -> list[Remark]:
    found = solutes.once(acidity).used
    acid, base = found.acid.pka, found.base.pka
    low, high = _USUAL_PH
    is_anion, is_cation = acid < high, base > low

    @cache  # several columns share it
    def ionised(row: int) -> str:
        ranges = " and ".join([_CATION] * is_cation[row].item() + [_ANION] * is_anion[row].item())
        numbers = {"pka_acid": float(acid[row]), "pka_base": float(base[row])}
        return Notice("ionized", _NEUTRAL_VALUE + ranges, **numbers)

    return [
        Remark((is_anion | is_cation) & ~found.is_zwitterion, ionised, is_doubt=False),
        Remark(found.is_zwitterion, _ZWITTERION),
    ]
