"""The measured pKa and log D, on one list of molecules."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from rdkit import Chem

from l16chem.base.arrays import Bools, Floats, Ints
from l16chem.chem.structure import Structure, standardize
from l16chem.errors import StructureError
from l16chem.fitting.folds import assign_folds
from l16chem.models.pka.dissociation import Ionisable, read_sites

from ..literature import FOLDS, Literature

LOG_D_PH = 7.4


@dataclass(frozen=True, eq=False)
class AcidsAndBases:
    structures: list[Structure]
    fold: Ints  # per structure, by its scaffold
    sites: Ionisable
    titrated: Ints  # per pKa, as are the next two: the place of its structure
    from_cation: Bools  # the step is from a net charge of +1 to 0, and not from 0 to −1
    pka: Floats
    shaken: Ints  # per log D, the place of its structure
    log_d: Floats


def read_measured(literature: Literature) -> AcidsAndBases:
    """Only the first ionisations: those to or from the form with no net charge."""
    steps = [
        (row, structure, charge)
        for row in literature.rows("pka")
        if (charge := _charge(row["acid_forms"])) in (0, 1)
        and (structure := _parent(row["smiles"]))
    ]
    shaken = list(literature.neutral(literature.rows("log_d")))
    by_key = {s.key: s for s in [*(step[1] for step in steps), *(row[1] for row in shaken)]}
    structures, place = list(by_key.values()), {key: i for i, key in enumerate(by_key)}
    return AcidsAndBases(
        structures,
        np.array(assign_folds(structures, FOLDS, "scaffold")),
        read_sites([structure.mol for structure in structures]),
        np.array([place[structure.key] for _, structure, _ in steps]),
        np.array([charge == 1 for _, _, charge in steps]),
        np.array([float(row["pka"]) for row, _, _ in steps]),
        np.array([place[structure.key] for _, structure in shaken]),
        np.array([float(row["log_d"]) for row, _ in shaken]),
    )


def _parent(smiles: str) -> Structure | None:
    """Some rows give the cation, as of an N-oxide. A permanent ion has no parent."""
    try:
        return standardize(smiles)
    except StructureError:
        return None


def _charge(forms: str) -> int:
    return int(Chem.GetFormalCharge(Chem.MolFromSmiles(forms.split(",")[0], sanitize=False)))
