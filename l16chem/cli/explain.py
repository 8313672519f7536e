"""`explain`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ..base.atomic import open_output
from ..chem.structure import standardize
from ..errors import L16Error, NotApplicableError
from ..predict.api import predict_smiles
from ..results.groups import Group, leading
from ..results.prediction import Contribution, Prediction
from .common import echo_json, echo_table, echo_warnings
from .names import resolve
from .predict import HEADER, numbers, prediction_options

_SCREEN = 25  # lines, with the warnings
_MOST_GROUPS, _FEWEST_GROUPS = 16, 6
_ATOMS_WIDTH = 32


@click.command()
@click.argument("structure")
@click.option("-o", "--output", metavar="FILE", help="Also draw it, as .svg or .png.")
@click.option("--all", "every", is_flag=True, help="Show every term instead of the groups.")
@click.option("--by-atom", is_flag=True, help="Show each atom's share instead of the groups.")
@prediction_options
def explain(
    structure: str,
    output: str | None,
    every: bool,
    by_atom: bool,
    names: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Show the groups that log L16 is the sum of, largest first. Atoms are numbered from 0."""
    if output and Path(output).suffix.lower() not in (".svg", ".png"):
        raise L16Error(f"the name of a picture must end in .svg or .png, unlike {output}")
    if every and by_atom:
        raise click.UsageError("give --all or --by-atom, not both")
    structure = resolve(structure, names)
    try:
        result = predict_smiles(structure, **options)
    except NotApplicableError as error:
        if output and error.atoms:
            _draw(structure, error, output)
        raise
    if output:
        _draw(structure, result, output)
    if as_json:
        shares, groups = result.atom_contributions(), list(map(vars, result.groups))
        echo_json({**result.to_dict(), "atom_contributions": shares, "groups": groups})
        return
    if by_atom:
        atoms = zip(result._structure.source.GetAtoms(), result.atom_contributions())
        echo_table(("atom", "element", "share"), [(a.GetIdx(), a.GetSymbol(), x) for a, x in atoms])
    elif every:
        _echo_terms(result.contributions)
    else:
        room = _SCREEN - 4 - 2 * names - len(result.warnings)
        room -= len(result.details) + 2 if result.details else 0
        lines = max(min(room, _MOST_GROUPS), _FEWEST_GROUPS)
        _echo_terms(leading(result.groups, lines), _ATOMS_WIDTH)
    if result.details:
        click.echo()
        echo_table(
            ("quantity", "value"), [(name, f"{x:.5g}") for name, x in result.details.items()]
        )
    click.echo()
    echo_table(("structure", *HEADER), [(result.smiles, *numbers(result, ""))])
    echo_warnings(result.warnings)


def _echo_terms(terms: Sequence[Contribution | Group], width: int | None = None) -> None:
    rows = []
    for term in terms:
        atoms = " ".join("-".join(map(str, occurrence)) for occurrence in term.atoms)
        if width and len(atoms) > width:
            atoms = atoms[: max(atoms.rfind(mark, 0, width - 3) for mark in " -") + 1] + "..."
        rows.append((term.id, term.label, term.count, term.value, term.count * term.value, atoms))
    echo_table(("id", "label", "count", "value", "sum", "atoms"), rows)


def _draw(structure: str, result: Prediction | NotApplicableError, output: str) -> None:
    from ..results.depiction import draw_refusal  # RDKit's drawing code is slow to load

    png = output.lower().endswith(".png")
    with open_output(output) as stream:
        if isinstance(result, Prediction):
            stream.write(result._draw(png))
        else:
            stream.write(draw_refusal(standardize(structure).source, result.atoms, png))
