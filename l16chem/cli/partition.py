"""`partition`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import click

from ..errors import kind_of
from ..partition.coefficients import as_system
from ..partition.extraction import DRY_SOLVENT
from ..partition.ranking import RankedSolvent, Ranking, choose_extraction, describe_rivals, rank
from ..partition.ranking_picture import draw_ranking, picture_kind
from ..partition.requested import system_pair
from ..partition.shelf import choose_solvents
from ..phases.equation import CONSTANTS
from ..phases.named import find_phase, named_phases
from ..phases.transfer import Transfer, check_temperature
from ..predict.options import make_options
from ..results.property import Property
from .common import descriptor_options, echo_json, echo_table, json_option
from .conditions import handbook_option, ph_option, pka_options
from .names import names_option, resolve
from .property_table import echo_properties
from .solutes import SOLUTE_HELP, parse_solute


@click.command(epilog=f"{SOLUTE_HELP}. A solvent is a name, or the SMILES of any liquid.")
@click.argument("solute", required=False)
@click.argument("solvents", nargs=-1)
@click.option(
    "--from", "from_phase", default="air", show_default=True, metavar="PHASE", help="Any phase."
)
@click.option("-t", "--temperature", type=float, help="In °C.  [default: 25; 37 in a body]")
@ph_option
@pka_options
@handbook_option
@click.option("--rank", "is_ranked", is_flag=True, help="Sort the SOLVENTS, best first.")
@click.option("--versus", metavar="SOLUTE", help="Rank by the selectivity over this solute.")
@click.option("--immiscible", is_flag=True, help="Only solvents that form a layer on water.")
@click.option("--common", is_flag=True, help="Only common laboratory solvents.")
@click.option("--min-boiling-point", type=float, metavar="°C", help="Only those that boil above.")
@click.option("--max-boiling-point", type=float, metavar="°C", help="Only those that boil below.")
@click.option(
    "--volume-ratio", type=float, help="Solvent to feed, in each extraction.  [default: 1]"
)
@click.option("--extractions", type=int, help="How many, with fresh solvent.  [default: 1]")
@click.option("--top", type=click.IntRange(1), help="Show only the best.  [default: all; draw 25]")
@click.option("--plot", metavar="FILE", help="Draw the ranking, as .svg, .png or .pdf.")
@click.option(
    "--system", "systems", multiple=True, metavar="FILE", help="One saved by `l16chem fit-system`."
)
@click.option("--list", "listing", is_flag=True, help="List the phases and their constants.")
@names_option
@descriptor_options
@json_option
def partition(
    solute: str | None,
    solvents: tuple[str, ...],
    from_phase: str,
    temperature: float | None,
    ph: float | None,
    pka_acid: float | None,
    pka_base: float | None,
    is_ranked: bool,
    versus: str | None,
    immiscible: bool,
    common: bool,
    min_boiling_point: float | None,
    max_boiling_point: float | None,
    volume_ratio: float | None,
    extractions: int | None,
    top: int | None,
    plot: str | None,
    systems: tuple[str, ...],
    listing: bool,
    names: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Predict log K into solvents and other phases. Without any, rank all solvents.

    K is the concentration in the solvent over that in the phase given by --from. So from air into
    water it is the inverse of Kaw. From a liquid, the share that is extracted is shown too.
    """
    if listing:
        _echo_phases(from_phase, check_temperature(temperature), as_json)
        return
    if solute is None:
        raise click.UsageError("give a SOLUTE, or --list")
    if plot:
        picture_kind(plot)
    start, is_listed = find_phase(from_phase), bool(solvents or systems)
    limits = min_boiling_point, max_boiling_point
    phases = choose_solvents(
        solvents if is_listed else None,
        start,
        immiscible=immiscible,
        common=common,
        boiling_range=None if limits == (None, None) else limits,
    )
    extraction = choose_extraction(start, volume_ratio, extractions)
    saved = {path: system_pair(path, temperature) for path in systems}
    given = [solute] if versus is None else [solute, versus]
    parsed = [parse_solute(resolve(text, names)) for text in given]
    pka = {"pka_acid": pka_acid, "pka_base": pka_base}
    solutes = describe_rivals(parsed, make_options(given=pka, **options))
    ranking = rank(solutes, start, phases, temperature, ph, extraction, saved)
    if plot:
        title = " over ".join(given) if names else None
        draw_ranking(ranking.to_frame(), plot, top=top or 25, title=title)
    rows = ranking.rows[:top]
    if is_listed and not (is_ranked or versus or top or volume_ratio or extractions):
        order = [*(phase.name for phase in phases), *saved]
        rows = sorted(rows, key=lambda row: order.index(row.name))
    _echo_ranking(replace(ranking, rows=rows), as_json)


def _echo_ranking(ranking: Ranking, as_json: bool) -> None:
    results = {row.name: _score(row, as_json) for row in ranking.rows}
    details = {
        row.name: row.details() if as_json else _shares(row.extracted) for row in ranking.rows
    }
    echo_properties(results, "solvent", as_json, details)
    for note in () if as_json else ranking.notes:
        click.echo(f"Note: {note}", err=True)


def _score(row: RankedSolvent, as_json: bool) -> Property:
    score = row.score
    if len(row.log_k) > 1:
        both = " over ".join(f"{result.value:.2f}" for result in row.log_k)
        score = replace(score, source=f"log K {both}; {score.source}")
    # A table says these in the row's source, or in a note.
    said = () if as_json else ("phase_from_structure", DRY_SOLVENT.kind)
    return replace(score, warnings=tuple(w for w in score.warnings if kind_of(w) not in said))


def _shares(extracted: Sequence[Property]) -> dict[str, object]:
    return dict(zip(("extracted", "versus"), map(_percent, extracted)))


def _percent(share: Property) -> str:
    if math.isnan(share.value):
        return "no layer"
    return "{:5.1%} ({:.1%} to {:.1%})".format(share.value, *share.interval).replace("%", " %")


def _echo_phases(from_phase: str, temperature: float | None, as_json: bool) -> None:
    start, rows = find_phase(from_phase), []
    for phase in named_phases():
        if phase.id != start.id:
            system = as_system(Transfer(start, phase, temperature))
            basis = (phase.steps or start.steps)[-1].basis
            constants = map(system.constants.get, CONSTANTS)
            rows.append((phase.name, *constants, system.n, system.sd, basis, phase.id))
    header = ("solvent", *CONSTANTS, "n", "sd", "basis", "id")
    echo_json([dict(zip(header, row)) for row in rows]) if as_json else echo_table(header, rows)
