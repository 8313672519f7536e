"""Partition coefficients between any two phases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..chem.structure import StructureLike
from ..errors import Notice
from ..measurements.measured import TableLike
from ..phases.equation import CONSTANTS
from ..phases.named import Phase, find_phase, named_phases
from ..phases.pair import Pair
from ..phases.transfer import Transfer, check_temperature, fit_statistics, make_pair, usual_equation
from ..predict.items import describe_all
from ..predict.options import ModelLike, make_options
from ..results.column import Column, Remark
from ..results.descriptors import Descriptors
from ..results.property import Property
from ..results.solutes import Solutes
from .extraction import check_extraction, layer_notices
from .ionization import distribution_columns
from .speciation import check_ph
from .system import System

_PH_UNUSED = Notice("ph_unused", "the pH has no effect, since neither phase is water")


def predict_partition(
    solute: StructureLike | Descriptors,
    solvent: StructureLike,
    from_phase: StructureLike = "air",
    *,
    temperature: float | None = None,
    ph: float | None = None,
    pka_acid: float | None = None,
    pka_base: float | None = None,
    handbook: bool = False,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Property:
    """log10 of the concentration in `solvent` over that in `from_phase`, at infinite dilution.

    Either is a name, such as "DMSO" or "storage lipid", or the SMILES of any liquid. A solvent is
    dry, even from water, except for "wet octanol". `temperature` is in °C: by default 25, or 37
    for a biological phase.

    With `ph`, the concentration in water includes the ions; without it the value is that of the
    neutral molecule. `pka_acid`, `pka_base` and `handbook` are as for `predict_properties`, and the
    other keywords as for `predict_descriptors`.
    """
    pair, ph = find_pair(solvent, from_phase, temperature), check_ph(ph)
    given = {"pka_acid": pka_acid, "pka_base": pka_base}
    options = make_options(
        strict=strict, model=model, measured=measured, given=given, handbook=handbook
    )
    return log_k_columns(describe_all([solute], options), [pair], ph)[0].at(0)


def log_k_columns(solutes: Solutes, pairs: Sequence[Pair], ph: float | None) -> list[Column]:
    """A pH that none of the pairs can use gets a note."""
    columns = distribution_columns(solutes, pairs, ph)
    phases = (phase for pair in pairs for phase in (pair.start, pair.end))
    if ph is None or any(phase is None or phase.kind == "water" for phase in phases):
        return columns
    note = Remark(np.ones(len(solutes), dtype=bool), _PH_UNUSED, is_doubt=False)
    return [column.remarked(note) for column in columns]


def predict_extraction(
    solute: StructureLike | Descriptors,
    solvent: StructureLike,
    from_phase: StructureLike = "water",
    *,
    volume_ratio: float = 1.0,
    extractions: int = 1,
    temperature: float | None = None,
    ph: float | None = None,
    pka_acid: float | None = None,
    pka_base: float | None = None,
    handbook: bool = False,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Property:
    """The share of the solute, from 0 to 1, that the solvent takes out of `from_phase`:

    1 − (1 + K · volume_ratio)^−extractions

    Each extraction takes `volume_ratio` volumes of fresh solvent to one of the feed. The share is
    NaN for a solvent that mixes with the feed. The rest is as for `predict_partition`.
    """
    extraction = check_extraction(volume_ratio, extractions)
    log_k = predict_partition(
        solute,
        solvent,
        from_phase,
        temperature=temperature,
        ph=ph,
        pka_acid=pka_acid,
        pka_base=pka_base,
        handbook=handbook,
        strict=strict,
        model=model,
        measured=measured,
    )
    start, end = find_phase(from_phase), find_phase(solvent)
    log_k = replace(log_k, warnings=(*log_k.warnings, *layer_notices(start, end)))
    return extraction.extracted(log_k, start, end)


def find_pair(solvent: StructureLike, from_phase: StructureLike, temperature: float | None) -> Pair:
    return make_pair(find_phase(from_phase), find_phase(solvent), check_temperature(temperature))


def solvent_system(
    solvent: StructureLike, from_phase: StructureLike = "air", *, temperature: float | None = None
) -> System:
    """The constants of a pair of phases, with the number of solutes and the SD of their fit.

    Water against air or hexadecane is given in the usual form, without V. `predict_partition`
    uses both V and L there, which is more accurate.
    """
    start, end = find_phase(from_phase), find_phase(solvent)
    return as_system(Transfer(start, end, check_temperature(temperature)))


def as_system(transfer: Transfer, usual_form: bool = True) -> System:
    pair = make_pair(transfer.start, transfer.end, transfer.temperature)
    equation = usual_equation(transfer) if usual_form else pair.equation
    used = equation.constants.nonzero()[0]
    n, sd = fit_statistics(transfer)
    return System(
        pair.name,
        {CONSTANTS[i]: float(equation.constants[i]) for i in used},
        sd,
        n,
        tuple(tuple(row) for row in equation.covariance[used][:, used].tolist()) if sd else (),
        pair.ranges,
    )


def list_solvents(from_phase: StructureLike = "air") -> list[str]:
    """The names of air, water, wet octanol and the solvents, but for `from_phase` itself."""
    return [phase.name for phase in listed_phases(find_phase(from_phase))]


def listed_phases(start: Phase) -> list[Phase]:
    return [
        phase
        for phase in named_phases()
        if phase.id != start.id and (phase.kind != "sorbent" or phase.id == "wet_octanol")
    ]
