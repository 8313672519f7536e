"""The table of corrections to pKa and its error bar, cross-validated by scaffold."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from l16chem.base.atomic import write_text
from l16chem.base.tables import format_tsv
from l16chem.chem.structure import Structure
from l16chem.fitting.validation import score
from l16chem.models.pka import predict_pka
from l16chem.models.pka.corrections import HEADER, PATH, Corrections, add_up, shipped_corrections
from l16chem.models.pka.dissociation import CHECKED, LARGEST_SD, dissociate, equilibria, error_terms
from l16chem.models.pka.sites import site_table
from l16chem.partition.speciation import OCTANOL, log_d_shift

from ..literature import FOLDS, Literature
from ..scoring import Residual, Results
from .joint_fit import fit_corrections, make_design
from .titrations import LOG_D_PH, AcidsAndBases, read_measured

_LARGE = 20  # heavy atoms, from which a molecule is of the size of a drug
_LOG_D_SD = 0.3  # between laboratories
_COMMENT = """What an atom adds to the pKa of a site of sites.tsv that is so many bonds away.
The atom counts at each level, once for each shortest path. Such a path stays in the site's
`aromatic` rings, is `conjugated`, or passes a `saturated` carbon. The atom's SMARTS is a label: an
atom has the one that says most about it. `compounds` is how many measured pKa stand behind the row.
Written by `python -m calibration`."""


def calibrate(literature: Literature, results: Results) -> None:
    measured = read_measured(literature)
    design = make_design(measured)
    rows: dict[int, Residual] = {}
    for fold in range(FOLDS):
        rows |= _left_out(measured, fit_corrections(measured, design, measured.fold != fold), fold)
    residuals = list(rows.values())
    sds = np.array(results.calibrate("pka", residuals))
    errors = np.array([residual.error for residual in residuals])
    first_steps = int((measured.pka == measured.pka.clip(*CHECKED)).sum())
    results.scores["pka"] = score(errors.tolist(), sds.tolist(), rows=first_steps)
    sizes = [measured.structures[measured.titrated[row]].mol.GetNumAtoms() for row in rows]
    for name, chosen in {
        "to an anion": ~measured.from_cation[list(rows)],
        "from a cation": measured.from_cation[list(rows)],
        f"{_LARGE} atoms or more": np.array(sizes) >= _LARGE,
        "familiar site": sds <= LARGEST_SD,
        "unfamiliar site": sds > LARGEST_SD,
    }.items():
        results.scores[f"pka, {name}"] = score(errors[chosen].tolist(), sds[chosen].tolist())

    corrections = fit_corrections(measured, design, measured.fold >= 0)
    write_text(PATH, format_tsv(_COMMENT, HEADER, _table_rows(corrections)))
    shipped_corrections.cache_clear()


def log_kow_from_log_d(literature: Literature) -> list[tuple[Structure, float, float]]:
    """Each measured log D as the log Kow of the neutral molecule, with an sd that includes the
    error of the pKa. Zwitterions are left out."""
    rows, structures = zip(*literature.neutral(literature.rows("log_d")))
    found = predict_pka([structure.mol for structure in structures])
    shift = log_d_shift(found, OCTANOL, LOG_D_PH)
    log_kow = np.array([float(row["log_d"]) for row in rows]) - shift.value
    converted = zip(structures, log_kow.tolist(), np.hypot(shift.sd, _LOG_D_SD).tolist())
    return [row for row, is_out in zip(converted, found.is_zwitterion) if not is_out]


def _left_out(measured: AcidsAndBases, corrections: Corrections, fold: int) -> dict[int, Residual]:
    """By row, the errors of the values that a user would get."""
    sites, found = measured.sites, dissociate(measured.sites, corrections)
    shift, novelty = add_up(sites.near, corrections)
    share = equilibria(sites, site_table().typical_pka[sites.near.group] + shift).share
    side = sites.is_base * sites.size + sites.molecule
    terms = {
        name: np.bincount(side, share * term, 2 * sites.size).reshape(2, -1)
        for name, term in error_terms(sites, shift, novelty).items()
    }
    residuals = {}
    for row, (molecule, pka) in enumerate(zip(measured.titrated, measured.pka)):
        # A zwitterion's cation loses its first proton from the acid.
        is_base = int(measured.from_cation[row] != found.is_zwitterion[molecule])
        predicted = (found.base if is_base else found.acid).pka[molecule]
        is_checked = CHECKED[0] <= pka <= CHECKED[1]
        if measured.fold[molecule] == fold and is_checked and np.isfinite(predicted):
            own = {name: term[is_base, molecule] for name, term in terms.items()}
            residuals[row] = Residual(predicted - pka, own, fold)
    return residuals


def _table_rows(corrections: Corrections) -> Iterator[tuple[object, ...]]:
    for block in corrections:
        axes = block.axes
        for cell in zip(*((block.pka != 0) | (block.compounds > 0)).nonzero()):
            names = (axis[place] for axis, place in zip(axes, cell))
            yield block.level.name, *names, f"{block.pka[cell] + 0:g}", int(block.compounds[cell])
