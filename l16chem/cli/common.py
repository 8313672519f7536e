"""Options and printing that several commands share."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import click

from ..errors import L16Error, Notice
from ..predict.methods import METHOD_NAMES
from ..predict.options import make_options


def _note_columns(context: click.Context, _: click.Parameter, path: str | None) -> str | None:
    """Say how the table was read. `annotate` has these notes in its summary."""
    # The command reads it again, from a cache that a pipe would miss.
    is_file = path and context.info_name != "annotate" and Path(path).is_file()
    if is_file and (measured := make_options(measured=path).measured):
        echo_notes(measured.notes)
    return path


method_option = click.option(
    "-m", "--method", type=click.Choice(METHOD_NAMES), default="auto", show_default=True
)
model_option = click.option("--model", metavar="FILE", help="A model made by `l16chem fit`.")
measured_option = click.option(
    "--measured",
    metavar="TABLE",
    callback=_note_columns,
    help="Your own measurements: descriptors, melting points, log Kow and others.",
)
patterns_option = click.option(
    "--patterns", metavar="FILE", help="Your own groups for the havelec method."
)
strict_option = click.option(
    "--strict", is_flag=True, help="Refuse salts and charged forms instead of neutralising them."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Write JSON.")


def combined(*options: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Several options as one decorator."""
    return lambda command: reduce(lambda f, option: option(f), reversed(options), command)


descriptor_options = combined(strict_option, model_option, measured_option)
table_options = combined(
    click.option("--column", help="The structure column, by name or by number from 1."),
    click.option("--delimiter", help="One character, or `tab`."),
    click.option("--encoding", help="Such as utf-8, cp1250 or shift_jis."),
    click.option("--header/--no-header", default=None, help="Whether the first row names columns."),
    click.option("--skip-rows", type=click.IntRange(0), help="Rows to skip above the table."),
    click.option("--sheet", help="The sheet of a workbook."),
)


def parse_values(text: str) -> dict[str, float]:
    """Named numbers, written as E=0.22,S=0.42."""
    try:
        pairs = [item.split("=") for item in text.replace(",", " ").split()]
        return {name: float(value) for name, value in pairs}
    except ValueError:
        template = "expected values such as E=0.22,S=0.42, not {text!r}"
        raise L16Error(Notice("argument", template, text=text)) from None


def echo_json(value: object) -> None:
    click.echo(json.dumps(_without_nan(value), indent=2))


def echo_table(header: Sequence[str], rows: Iterable[Iterable[object]], digits: int = 3) -> None:
    """Print aligned columns, numbers to the right; None and NaN are blank."""
    body = [_without_nan(list(row)) for row in rows]
    numeric = [any(_is_number(row[i]) for row in body) for i in range(len(header))]
    lines = [list(header), *([_text(cell, digits) for cell in row] for row in body)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        cells = (c.rjust(w) if n else c.ljust(w) for c, w, n in zip(line, widths, numeric))
        click.echo("  ".join(cells).rstrip())


def echo_notes(notes: Iterable[str]) -> None:
    """How a table was read."""
    for note in notes:
        click.echo(f"Note: {note}", err=True)


def echo_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _text(cell: object, digits: int) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.{digits}f}"
    # A name from a user's file must not break the table or command the terminal.
    return "" if cell is None else "".join(c if c.isprintable() else " " for c in str(cell))


def _without_nan(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
