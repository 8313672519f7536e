"""`descriptors`, `properties` and `activity`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

from ..errors import L16Error
from ..predict.api import describe
from ..predict.items import describe_all
from ..predict.options import make_options
from ..properties.catalogue import PROPERTIES
from ..properties.compound import check_query
from ..properties.conversions import UNITS
from ..properties.property_dict import Properties
from ..properties.selection import property_columns
from ..properties.water import predict_activity
from ..results.property import Property
from ..results.solutes import stack
from .common import (
    descriptor_options,
    echo_json,
    echo_table,
    json_option,
)
from .conditions import handbook_option, ph_option, pka_options
from .names import names_option, resolve
from .property_table import as_plain, echo_properties
from .solutes import SOLUTE_HELP, parse_solute

if TYPE_CHECKING:
    from ..chem.names import Names

_MEASURED = ("melting_point", "pka_acid", "pka_base")


@click.command()
@click.argument("structure")
@names_option
@descriptor_options
@json_option
def descriptors(structure: str, names: bool, as_json: bool, **options: Any) -> None:
    """Predict the Abraham descriptors E, S, A, B, V and L."""
    found = describe(resolve(structure, names), make_options(**options))
    l16 = Property(
        found.L, found.L_sd, "", f"log L16 ({found.method})", found.in_domain, found.warnings
    )
    columns = zip("ESABV", property_columns(stack([found]), "ESABV"))
    others = {name: column.at(0) for name, column in columns}
    echo_properties({**others, "L": l16}, "descriptor", as_json)


_WIDTH = max(map(len, PROPERTIES))
_MEANINGS = "\n".join(f"{name:{_WIDTH}}  {entry.title}" for name, entry in PROPERTIES.items())


@click.command(epilog=f"\b\n{_MEANINGS}\n\n{SOLUTE_HELP}")
@click.argument("solutes", nargs=-1, required=True)
@click.option(
    "-p",
    "--properties",
    "wanted",
    metavar="NAMES",
    help="Such as log_kow,log_vp@60.  [default: all]",
)
@click.option("-t", "--temperature", type=float, help="In °C.  [default: 25]")
@ph_option
@click.option("--units", help=f"Also give values in these, of {', '.join(UNITS)}.")
@click.option("--melting-point", type=float, help="Measured, in °C.")
@pka_options
@handbook_option
@names_option
@descriptor_options
@json_option
def properties(
    solutes: tuple[str, ...],
    wanted: str | None,
    temperature: float | None,
    ph: float | None,
    units: str | None,
    names: Names,
    as_json: bool,
    **options: Any,
) -> None:
    """Predict vapour pressure, solubility, partitioning, pKa, enthalpies, melting and boiling."""
    given = {name: options.pop(name) for name in _MEASURED}
    if set(given.values()) != {None} and len(solutes) > 1:
        raise click.UsageError("a measured value belongs to one solute; for more use --measured")
    query = check_query(wanted, temperature, ph, units)
    chosen = make_options(given=given, **options)

    def predict(text: str) -> Properties:
        return query.answer(describe_all([parse_solute(resolve(text, names))], chosen))

    if len(solutes) == 1:
        found = predict(*solutes)
        echo_json(_as_plain(found)) if as_json else _echo_table(found)
    else:
        _echo_several(solutes, predict, as_json)


def _echo_several(
    texts: Sequence[str], predict: Callable[[str], Properties], as_json: bool
) -> None:
    """A solute that is refused does not stop the others."""
    entries, failures = [], 0
    for text in texts:
        shown = " ".join(text.split())
        try:
            found = predict(text)
        except L16Error as error:
            click.echo(f"Error: {shown}: {error}", err=True)
            entries.append({"solute": text, "properties": None, "error": str(error)})
            failures += 1
            continue
        entries.append({"solute": text, "properties": _as_plain(found), "error": None})
        if not as_json:
            click.echo(shown)
            _echo_table(found)
            click.echo()
    if as_json:
        echo_json(entries)
    if failures:
        click.get_current_context().exit(1)


def _as_plain(found: Properties) -> Any:
    return {name: as_plain(r) | found.caption(name)._asdict() for name, r in found.items()}


def _echo_table(found: Properties) -> None:
    details = {}
    for name in found:
        meaning, celsius = found.caption(name)
        details[name] = {"°C": "" if celsius is None else f"{celsius:g}", "meaning": meaning}
    echo_properties(found, "property", False, details)


@click.command(epilog=SOLUTE_HELP)
@click.argument("solute")
@click.option("--vapor-pressure", type=float, help="Of the liquid, in Pa.")
@click.option("--refractive-index", type=float)
@click.option("--pi", type=float, help="Dipolarity, Abraham's S.")
@click.option("--alpha", type=float, help="Hydrogen-bond acidity, A.")
@click.option("--beta", type=float, help="Hydrogen-bond basicity, B.")
@names_option
@descriptor_options
@json_option
def activity(solute: str, names: bool, as_json: bool, **options: Any) -> None:
    """Predict the activity coefficient in water, term by term.

    Each measured value that you give replaces its estimate.
    """
    result = predict_activity(parse_solute(resolve(solute, names)), **options)
    totals = {
        name: getattr(result, name) for name in ("ln_gamma", "excess_free_energy", "log_solubility")
    }
    if as_json:
        echo_json(
            {
                **{k: as_plain(v) for k, v in totals.items()},
                "terms": result.terms,
                "inputs": result.inputs,
            }
        )
        return
    for heading, values in (("input", result.inputs), ("term", result.terms)):
        echo_table((heading, "value"), [(name, f"{value:.4g}") for name, value in values.items()])
        click.echo()
    echo_properties(totals, "result", False)
