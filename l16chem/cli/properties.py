"""`descriptors`, `properties`, `partition`, `activity` and `gc`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import click

from ..errors import L16Error
from ..gc.phases import all_phases
from ..gc.retention import predict_retention
from ..partition.solvents import (
    PHASES,
    find_solvent,
    list_solvents,
    predict_partition,
    solvent_system,
)
from ..partition.system import CONSTANTS, load_system
from ..predict.api import as_descriptors
from ..properties.catalogue import compute_properties, predict_properties
from ..properties.water import predict_activity
from ..results.descriptors import NAMES, Descriptors
from ..results.property import Property
from .common import (
    descriptor_options,
    echo_json,
    echo_table,
    echo_warnings,
    json_option,
    parse_values,
)

_SOLUTE = (
    "A solute is a SMILES, an InChI, or descriptors: E=0.22,S=0.42,A=0.37,B=0.48,V=0.731,L=2.6"
)


def _solute(text: str) -> str | Descriptors:
    if not re.match(r"\s*[ESABVL](_sd)?=[-+.\d]", text):
        return text
    values: dict[str, Any] = parse_values(text)
    if set(values).difference(f"{name}_sd" for name in NAMES) != set(NAMES):
        raise L16Error(
            f"descriptors need a value for each of {', '.join(NAMES)}, and nothing else but an sd"
        )
    return Descriptors(**values)


def _plain(result: Property) -> dict[str, Any]:
    fields = ("value", "sd", "interval", "unit", "source", "in_domain", "warnings")
    return {name: getattr(result, name) for name in fields}


def _echo(results: Mapping[str, Property], heading: str, as_json: bool) -> None:
    if as_json:
        echo_json({name: _plain(result) for name, result in results.items()})
        return
    rows = [(name, r.value, r.sd, r.unit, r.in_domain, r.source) for name, r in results.items()]
    echo_table((heading, "value", "sd", "unit", "in_domain", "source"), rows)
    concerned: dict[str, list[str]] = {}
    for name, result in results.items():
        for warning in result.warnings:
            concerned.setdefault(warning, []).append(name)
    echo_warnings(
        warning if len(names) == len(results) else f"{', '.join(names)}: {warning}"
        for warning, names in concerned.items()
    )


@click.command()
@click.argument("structure")
@descriptor_options
@json_option
def descriptors(structure: str, as_json: bool, **options: Any) -> None:
    """Predict the Abraham descriptors E, S, A, B, V and L."""
    found = as_descriptors(structure, **options)
    l16 = Property(
        found.L, found.L_sd, "", f"log L16 ({found.method})", found.in_domain, found.warnings
    )
    _echo({**compute_properties(found, "ESABV"), "L": l16}, "descriptor", as_json)


@click.command(epilog=_SOLUTE)
@click.argument("solute")
@descriptor_options
@json_option
def properties(solute: str, as_json: bool, **options: Any) -> None:
    """Predict enthalpies, vapour pressure, solubility and partitioning."""
    _echo(predict_properties(_solute(solute), **options), "property", as_json)


@click.command(epilog=_SOLUTE)
@click.argument("solute", required=False)
@click.argument("solvents", nargs=-1)
@click.option("--from", "from_phase", type=click.Choice(PHASES), default="air", show_default=True)
@click.option(
    "--system", "systems", multiple=True, metavar="FILE", help="One saved by `l16chem fit-system`."
)
@click.option("--list", "listing", is_flag=True, help="List the solvents and their constants.")
@descriptor_options
@json_option
def partition(
    solute: str | None,
    solvents: tuple[str, ...],
    from_phase: str,
    systems: tuple[str, ...],
    listing: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Predict log K into solvents. Without any, rank them all."""
    if listing:
        known = {name: solvent_system(name, from_phase) for name in list_solvents(from_phase)}
        rows = [(name, *map(s.constants.get, CONSTANTS), s.n, s.sd) for name, s in known.items()]
        header = ("solvent", *CONSTANTS, "n", "sd")
        echo_json([dict(zip(header, row)) for row in rows]) if as_json else echo_table(header, rows)
        return
    if solute is None:
        raise click.UsageError("give a SOLUTE, or --list")
    found = as_descriptors(_solute(solute), **options)
    names = list(map(find_solvent, solvents)) if solvents or systems else list_solvents(from_phase)
    results = {name: predict_partition(found, name, from_phase) for name in names}
    results |= {path: load_system(path).predict(found) for path in systems}
    if not solvents and not systems:
        results = dict(sorted(results.items(), key=lambda item: -item[1].value))
    _echo(results, "solvent", as_json)


@click.command(epilog=_SOLUTE)
@click.argument("solute")
@click.option("--vapor-pressure", type=float, help="Of the liquid, in Pa.")
@click.option("--refractive-index", type=float)
@click.option("--pi", type=float, help="Dipolarity, Abraham's S.")
@click.option("--alpha", type=float, help="Hydrogen-bond acidity, A.")
@click.option("--beta", type=float, help="Hydrogen-bond basicity, B.")
@descriptor_options
@json_option
def activity(solute: str, as_json: bool, **options: Any) -> None:
    """Predict the activity coefficient in water, term by term.

    Each measured value that you give replaces its estimate.
    """
    result = predict_activity(_solute(solute), **options)
    totals = {
        name: getattr(result, name) for name in ("ln_gamma", "excess_free_energy", "log_solubility")
    }
    if as_json:
        echo_json(
            {
                **{k: _plain(v) for k, v in totals.items()},
                "terms": result.terms,
                "inputs": result.inputs,
            }
        )
        return
    for heading, values in (("input", result.inputs), ("term", result.terms)):
        echo_table((heading, "value"), [(name, f"{value:.4g}") for name, value in values.items()])
        click.echo()
    _echo(totals, "result", False)


@click.command(epilog=_SOLUTE)
@click.argument("solutes", nargs=-1)
@click.option(
    "--phase",
    default="5-phenyl",
    show_default=True,
    help="A phase, or a file from `l16chem fit-system`.",
)
@click.option("-t", "--temperature", type=float, help="Isothermal, in °C.  [default: 100]")
@click.option("--reference", metavar="SOLUTE", help="Of relative retention.  [default: first peak]")
@click.option("--list", "listing", is_flag=True, help="List the phases.")
@descriptor_options
@json_option
def gc(
    solutes: tuple[str, ...], reference: str | None, listing: bool, as_json: bool, **options: Any
) -> None:
    """Predict the GC elution order and Kovats indices of a mixture."""
    if listing:
        header = ["phase", "solutes", "sd", "lowest_celsius", "highest_celsius", "also_called"]
        rows = [(p.name, p.n, p.sd, *p.temperatures, ", ".join(p.aliases)) for p in all_phases()]
        echo_json([dict(zip(header, row)) for row in rows]) if as_json else echo_table(header, rows)
        return
    if not solutes:
        raise click.UsageError("give some SOLUTES, or --list")
    frame = predict_retention(
        map(_solute, solutes), reference=_solute(reference) if reference else None, **options
    )
    frame.insert(0, "solute", list(solutes))
    frame = frame.sort_values("elution_order").astype(object)
    peaks = frame.where(frame.notna(), None).to_dict("records")
    if as_json:
        echo_json(peaks)
    else:
        header = [
            "elution_order",
            *(c for c in frame.columns if c not in ("elution_order", "warnings", "error")),
        ]
        echo_table(header, [[peak[name] for name in header] for peak in peaks], digits=2)
        echo_warnings(f"{peak['solute']}: {peak['warnings']}" for peak in peaks if peak["warnings"])
    if failed := [peak for peak in peaks if peak["error"]]:
        raise L16Error("; ".join(f"{peak['solute']}: {peak['error']}" for peak in failed))
