"""`explain`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click

from ..base.atomic import open_output
from ..chem.structure import standardize
from ..errors import L16Error, NotApplicableError
from ..models.pka.strongest_sites import IonisableSite, strongest_sites
from ..predict.api import predict_smiles
from ..properties.explanation import Explanation, draw_explanation, explain_property
from ..results.groups import Group, leading
from ..results.prediction import Contribution, Prediction, draw_prediction
from .common import echo_json, echo_table, echo_warnings
from .names import resolve
from .predict import HEADER, numbers, prediction_options

_SCREEN = 25  # lines, with the warnings
_MOST_GROUPS, _FEWEST_GROUPS = 16, 6
_ATOMS_WIDTH = 32
_SITES = ("pka_acid", "pka_base")


@click.command()
@click.argument("structure")
@click.option("-p", "--property", "name", help="Explain this instead, such as log_kow or pka_acid.")
@click.option("--phase", help="Explain log K instead: toluene (from air), or water/toluene.")
@click.option("--temperature", type=float, help="Of the phase, in °C.")
@click.option("-o", "--output", metavar="FILE", help="Also draw it, as .svg or .png.")
@click.option("--all", "every", is_flag=True, help="Show every term instead of the groups.")
@click.option("--by-atom", is_flag=True, help="Show each atom's share instead of the groups.")
@prediction_options
def explain(
    structure: str,
    name: str | None,
    phase: str | None,
    temperature: float | None,
    output: str | None,
    every: bool,
    by_atom: bool,
    names: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Show the groups that log L16, a property or a log K is the sum of, largest first.

    Atoms are numbered from 0. The strongest acid and base are shown with their sites.
    """
    if output and Path(output).suffix.lower() not in (".svg", ".png"):
        raise L16Error(f"the name of a picture must end in .svg or .png, unlike {output}")
    if every and by_atom:
        raise click.UsageError("give --all or --by-atom, not both")
    if temperature is not None and not phase:
        raise click.UsageError(
            "--temperature is that of a --phase; a property takes @, as log_kaw@60"
        )
    structure = resolve(structure, names)
    if name in _SITES and not phase:
        _explain_site(structure, name, options["strict"], output, as_json)
        return
    if name or phase:
        view = _of_property(structure, name, phase, temperature, options)
    else:
        view = _of_log_l16(structure, output, options)
    result, molecule = view.result, standardize(structure)
    sites = strongest_sites(molecule)
    if output:
        _save(output, view.draw)
    if as_json:
        shares, groups = result.atom_contributions(), list(map(vars, result.groups))
        entries = {"atom_contributions": shares, "groups": groups}
        echo_json({**view.entries, **entries, "sites": [site._asdict() for site in sites]})
        return
    tables = [*view.tables[:-1], *[(IonisableSite._fields, sites)] * bool(sites), view.tables[-1]]
    if by_atom:
        atoms = zip(molecule.source.GetAtoms(), result.atom_contributions())
        echo_table(("atom", "element", "share"), [(a.GetIdx(), a.GetSymbol(), x) for a, x in atoms])
    elif every:
        _echo_terms(result.contributions)
    else:
        room = _SCREEN - 1 - 2 * names - len(view.warnings)
        room -= sum(len(rows) + 2 for _, rows in tables)
        _echo_terms(
            leading(result.groups, max(min(room, _MOST_GROUPS), _FEWEST_GROUPS)), _ATOMS_WIDTH
        )
    for header, rows in tables:
        click.echo()
        echo_table(header, rows)
    echo_warnings(view.warnings)


class _Shown(NamedTuple):
    result: Prediction | Explanation
    draw: Callable[[bool], bytes]
    entries: dict[str, Any]  # of the JSON
    tables: list[tuple[Sequence[str], Sequence[Any]]]  # below the groups; the last has the value
    warnings: Sequence[str]


def _of_log_l16(structure: str, output: str | None, options: dict[str, Any]) -> _Shown:
    try:
        result = predict_smiles(structure, **options)
    except NotApplicableError as error:
        if output and error.atoms:
            from ..results.depiction import draw_refusal  # RDKit's drawing code is slow to load

            _save(output, partial(draw_refusal, standardize(structure).source, error.atoms))
        raise
    details = [(name, f"{x:.5g}") for name, x in result.details.items()]
    tables: list[tuple[Sequence[str], Sequence[Any]]] = [(("quantity", "value"), details)] * bool(
        details
    )
    tables.append((("structure", *HEADER), [(result.smiles, *numbers(result, ""))]))
    return _Shown(
        result, partial(draw_prediction, result), result.to_dict(), tables, result.warnings
    )


def _of_property(
    structure: str,
    name: str | None,
    phase: str | None,
    celsius: float | None,
    options: dict[str, Any],
) -> _Shown:
    shared = {key: options[key] for key in ("strict", "model", "measured")}
    if others := [k for k, x in options.items() if k not in shared and x not in (None, "auto")]:
        raise click.UsageError(f"--{others[0].replace('_', '-')} is only for log L16")
    found = explain_property(structure, name, phase=phase, temperature=celsius, **shared)
    result = found.result
    terms = list(map(vars, found.contributions))
    entries = {
        "name": found.name,
        **vars(result),
        "interval": result.interval,
        "contributions": terms,
    }
    header = ("property", "value", "sd", "low", "high", "in_domain")
    row = (found.name, result.value, result.sd, *result.interval, result.in_domain)
    return _Shown(
        found, partial(draw_explanation, found), entries, [(header, [row])], result.warnings
    )


def _explain_site(
    structure: str, name: str, strict: bool, output: str | None, as_json: bool
) -> None:
    molecule = standardize(structure, strict)
    sites = [site for site in strongest_sites(molecule) if site.quantity == name]
    if not sites:
        raise L16Error(f"{molecule.smiles} has no group that gives a {name}")
    (site,) = sites
    if output:
        from ..results.depiction import draw_groups  # RDKit's drawing code is slow to load

        groups = [
            Group("site", site.group, 1, site.textbook, ((site.atom,),), "part"),
            Group("setting", "the atoms near it", 1, site.pka - site.textbook, ()),
        ]
        _save(output, partial(draw_groups, molecule.source, f"{name} = {site.pka:.2f}", groups, ()))
    if as_json:
        echo_json({"smiles": molecule.smiles, "sites": [site._asdict()]})
    else:
        echo_table(IonisableSite._fields, sites)
        echo_warnings(molecule.warnings)


def _echo_terms(terms: Sequence[Contribution | Group], width: int | None = None) -> None:
    rows = []
    for term in terms:
        atoms = " ".join("-".join(map(str, occurrence)) for occurrence in term.atoms)
        if width and len(atoms) > width:
            atoms = atoms[: max(atoms.rfind(mark, 0, width - 3) for mark in " -") + 1] + "..."
        rows.append((term.id, term.label, term.count, term.value, term.count * term.value, atoms))
    echo_table(("id", "label", "count", "value", "sum", "atoms"), rows)


def _save(output: str, draw: Callable[[bool], bytes]) -> None:
    with open_output(output) as stream:
        stream.write(draw(output.lower().endswith(".png")))
