"""The accuracy of log D, for molecules that are in no table of pKa, log D or log Kow.

Nothing is fitted here. The error bar adds those of log Kow, of the pKa and of the ion's uptake.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from l16chem.base.arrays import Floats
from l16chem.fitting.validation import score
from l16chem.models.pka import Dissociation, Strongest
from l16chem.models.pka.corrections import Corrections
from l16chem.models.pka.dissociation import dissociate, read_sites
from l16chem.partition.speciation import OCTANOL, forms_at, log_d_shift
from l16chem.properties.selection import property_columns
from l16chem.results.solutes import stack

from .literature import FOLDS, Literature, Sample
from .pka.joint_fit import fit_corrections, make_design
from .pka.titrations import LOG_D_PH, read_measured
from .scoring import Results


def calibrate(literature: Literature, results: Results) -> None:
    measured = read_measured(literature)
    design = make_design(measured)
    folds = np.array([literature.fold(structure) for structure in measured.structures])
    without = [fit_corrections(measured, design, folds != fold) for fold in range(FOLDS)]

    samples = literature.samples(literature.rows("log_d"))
    found, log_d, sd = _predict(samples, without)
    error = log_d - [float(sample.row["log_d"]) for sample in samples]
    main_form = np.argmax(forms_at(LOG_D_PH, found.acid.pka, found.base.pka), axis=0)
    results.scores["log_d"] = score(error.tolist(), sd.tolist())
    for place, name in enumerate(("neutral", "anions", "cations", "zwitterions")):
        rows = main_form == place
        results.scores[f"log_d, {name}"] = score(error[rows].tolist(), sd[rows].tolist())

    # What is listed as the log Kow of an amino acid is that of its zwitterion.
    samples = literature.samples(literature.rows("log_kow"))
    found, log_d, sd = _predict(samples, without)
    error = log_d - [float(sample.row["logKow"]) for sample in samples]
    rows = forms_at(LOG_D_PH, found.acid.pka, found.base.pka).zwitterion > 0.5
    results.scores["log_d, zwitterions of log_kow"] = score(error[rows].tolist(), sd[rows].tolist())


def _predict(
    samples: Sequence[Sample], without: Sequence[Corrections]
) -> tuple[Dissociation, Floats, Floats]:
    """The pKa, log D and its sd, each from the fits that left the sample's fold out."""
    sites = read_sites([sample.structure.mol for sample in samples])
    folds = [sample.fold for sample in samples]
    by_fold = [dissociate(sites, corrections) for corrections in without]
    found = Dissociation(
        *(Strongest(*(np.choose(folds, x) for x in zip(*side))) for side in zip(*by_fold))
    )
    (log_kow,) = property_columns(stack([sample.descriptors for sample in samples]), ["log_kow"])
    shift = log_d_shift(found, OCTANOL, LOG_D_PH)
    return found, log_kow.value + shift.value, np.hypot(log_kow.sd, shift.sd)
