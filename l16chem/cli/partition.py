"""`partition`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import click

from ..partition.coefficients import as_system
from ..partition.ranking import Entry, as_frame, choose_pairs, rank
from ..partition.ranking_picture import draw_ranking, picture_kind
from ..partition.requested import system_pair
from ..phases.equation import CONSTANTS
from ..phases.named import find_phase, named_phases
from ..phases.transfer import FROM_STRUCTURE, Transfer, check_temperature
from ..predict.items import describe_all
from ..predict.options import make_options
from .common import descriptor_options, echo_json, echo_table, json_option
from .names import names_option, resolve
from .solutes import SOLUTE_HELP, echo_properties, parse_solute


@click.command(epilog=f"{SOLUTE_HELP}. A solvent is a name, or the SMILES of any liquid.")
@click.argument("solute", required=False)
@click.argument("solvents", nargs=-1)
@click.option(
    "--from", "from_phase", default="air", show_default=True, metavar="PHASE", help="Any phase."
)
@click.option("-t", "--temperature", type=float, help="In °C.  [default: 25; 37 in a body]")
@click.option("--versus", metavar="SOLUTE", help="Rank by the selectivity over this solute.")
@click.option("--immiscible", is_flag=True, help="Only solvents that form a layer on water.")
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
    versus: str | None,
    immiscible: bool,
    top: int | None,
    plot: str | None,
    systems: tuple[str, ...],
    listing: bool,
    names: bool,
    strict: bool,
    model: str | None,
    measured: str | None,
    as_json: bool,
) -> None:
    """Predict log K into solvents and other phases. Without any, rank all solvents."""
    if listing:
        _echo_phases(from_phase, check_temperature(temperature), as_json)
        return
    if solute is None:
        raise click.UsageError("give a SOLUTE, or --list")
    if plot:
        picture_kind(plot)
    chosen = solvents if solvents or systems else None
    pairs = choose_pairs(chosen, from_phase, temperature, immiscible)
    pairs |= {path: system_pair(path, temperature) for path in systems}
    given = [solute] if versus is None else [solute, versus]
    options = make_options(strict=strict, model=model, measured=measured)
    solutes = describe_all([parse_solute(resolve(text, names)) for text in given], options)
    entries = rank(solutes, pairs)
    if plot:
        ranking = as_frame(entries, solutes, find_phase(from_phase).name, temperature)
        draw_ranking(ranking, plot, top=top or 25, title=" over ".join(given) if names else None)
    if chosen is not None and not (versus or top):
        entries.sort(key=lambda entry: list(pairs).index(entry.name))
    _echo_entries(entries[:top], chosen is None, as_json)


def _echo_entries(entries: Sequence[Entry], is_long: bool, as_json: bool) -> None:
    results = {}
    for name, score, log_k in entries:
        if log_k[1:]:
            both = " over ".join(f"{result.value:.2f}" for result in log_k)
            score = replace(score, source=f"log K {both}; {score.source}")
        if is_long and not as_json:  # each row's source says so
            kept = tuple(text for text in score.warnings if FROM_STRUCTURE not in text)
            score = replace(score, warnings=kept)
        results[name] = score
    echo_properties(results, "solvent", as_json)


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
