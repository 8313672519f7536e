"""The accuracy of the extended model's descriptors, on molecules left out of every table."""

from __future__ import annotations

from collections.abc import Sequence

import click
from rdkit.Chem import rdMolDescriptors

from l16chem.chem.structure import Structure
from l16chem.cli.common import echo_table
from l16chem.fitting.folds import assign_folds
from l16chem.fitting.parity import plot_parity
from l16chem.fitting.validation import Case, auto_cases, grouped, predict_cases, score_cases
from l16chem.fitting.variance import fold_of
from l16chem.models.extended import Model
from l16chem.predict.methods import Options

from .error_bars import Results
from .literature import FOLDS, Literature
from .output import DOCS

_FAR_OFF = 2


def score_folds(literature: Literature, results: Results) -> list[Case]:
    folds = [fold_of(solute.structure.key, FOLDS) for solute in literature.solutes]
    cases = _held_out(literature, folds, literature.models)
    results.scores["auto"] = score_cases(auto_cases(cases), literature.refused)
    _record("extended", cases, literature.refused, results)
    return cases


def calibrate(literature: Literature, results: Results) -> None:
    """Fits nothing that is shipped. It also leaves out whole scaffolds, and all cages at once."""
    cases = score_folds(literature, results)
    panels = grouped(cases, lambda case: f"extended: {case.descriptor}")
    plot_parity(panels, str(DOCS / "parity.png"))

    structures = [solute.structure for solute in literature.everything]
    fold = dict(zip((s.key for s in structures), assign_folds(structures, FOLDS, "scaffold")))
    models = [
        literature.fit_without(f"scaffolds{out}", lambda s: fold[s.key] == out)  # noqa: B023
        for out in range(FOLDS)
    ]
    folds = [fold[solute.structure.key] for solute in literature.solutes]
    _record("by scaffold", _held_out(literature, folds, models), literature.refused, results)

    folds = [0 if is_cage(solute.structure) else -1 for solute in literature.solutes]
    cages = _held_out(literature, folds, [literature.fit_without("cages", is_cage)])
    _record("cages", [case for case in cages if case.descriptor == "L"], 0, results)

    far_off = [c for c in [*cases, *cages] if c.descriptor == "L" and abs(c.error) > _FAR_OFF]
    rows = [(c.solute.values["L"], c.predicted, c.sd, c.in_domain, c.solute.name) for c in far_off]
    echo_table(("literature", "predicted", "sd", "in_domain", "name"), rows)
    click.echo()


def is_cage(structure: Structure) -> bool:
    """Any bridged ring system, from norbornane to mirex, and cubane's like."""
    rings = structure.mol.GetRingInfo()
    is_closed = any(rings.NumAtomRings(i) > 2 for i in _saturated_atoms(structure))
    return is_closed or rdMolDescriptors.CalcNumBridgeheadAtoms(structure.mol) > 0


def _saturated_atoms(structure: Structure) -> list[int]:
    return [atom.GetIdx() for atom in structure.mol.GetAtoms() if atom.GetTotalDegree() == 4]


def _held_out(literature: Literature, folds: Sequence[int], models: Sequence[Model]) -> list[Case]:
    return [
        case
        for fold, model in enumerate(models)
        for case in predict_cases(
            [solute for solute, place in zip(literature.solutes, folds) if place == fold],
            "extended",
            Options(model=model),
        )
    ]


def _record(title: str, cases: Sequence[Case], refused: int, results: Results) -> None:
    for name, group in grouped(cases, lambda case: case.descriptor).items():
        results.scores[title if name == "L" else f"{title}, {name}"] = score_cases(group, refused)
        if name == "L":
            results.scores[f"{title}, in domain"] = score_cases([c for c in group if c.in_domain])
