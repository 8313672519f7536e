"""The solutes, anchors and phase of `gc`, from arguments and files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import L16Error, StructureError
from ..formats.records import Reading, as_text
from ..formats.sources import INPUT_FORMATS, format_of, open_source
from ..formats.structures import read_structure, read_structures
from ..gc.anchors import alkane_named
from .names import resolve
from .solutes import parse_solute

_TIME = re.compile("(retentiontime|rettime|rt|time)(min|minutes)?|(retention)?(min|minutes)")


@dataclass(frozen=True)
class Solute:
    name: str
    item: Any  # a structure, descriptors, or why there is neither
    is_argument: bool


def is_file(argument: str) -> bool:
    """A file named like a SMILES must be written as ./CCO."""
    if argument == "-" or format_of(argument) in INPUT_FORMATS:
        return True
    return bool(re.search(r"[./\\]", argument)) and os.path.exists(argument)  # noqa: PTH110


def read_solutes(arguments: Sequence[str], reading: Reading) -> Iterator[Solute]:
    for argument in arguments:
        if not is_file(argument):
            yield Solute(argument, solute_of(argument, reading.names), True)
            continue
        for number, (name, item) in enumerate(read_structures(argument, reading), 1):
            line = item if isinstance(item, str) and "\n" not in item else ""
            yield Solute(name or line or f"record {number}", item, False)


def solute_of(text: str, names: bool) -> Any:
    solute = parse_solute(text)
    try:
        return resolve(solute, names) if isinstance(solute, str) else solute
    except StructureError as error:
        return error


def read_anchors(
    arguments: Sequence[str], known: Sequence[str], names: bool
) -> Iterator[tuple[Any, Any]]:
    """`known` are the solutes' names, which stand for themselves."""
    for argument in arguments:
        if is_file(argument):
            yield from _anchor_table(argument, known, names)
            continue
        solute, _, minutes = argument.rpartition("=")
        if not solute or isinstance(time := _number(minutes), str):
            raise L16Error(f"an anchor is SOLUTE=MINUTES or a file, not {argument!r}")
        yield solute if solute in known or alkane_named(solute) else solute_of(solute, names), time


def _anchor_table(path: str, known: Sequence[str], names: bool) -> Iterator[tuple[Any, Any]]:
    with open_source(path, Reading(names=names), _is_time) as source:
        records = list(source.records)
    timed = 0
    for record in records:
        fields = {key.lower(): cell for key, cell in record.fields}
        heading = next((h for h in fields if _is_time(h) and as_text(fields[h]).strip()), None)
        if heading is None:  # a list of solutes may have times for only some
            continue
        timed += 1
        name = record.name or as_text(fields.get("name"))
        if record.structure and not record.error:
            yield read_structure(record.structure, record.is_block, ""), _number(fields[heading])
        elif name in known or alkane_named(name):
            yield name, _number(fields[heading])
        else:
            why = record.error or "it has no structure, and no solute has its name"
            yield StructureError(f"{record.place}: {why}"), _number(fields[heading])
    if not timed:
        raise L16Error(f"{path} has no times of anchors in a column such as retention_time (min)")


def _is_time(heading: str) -> bool:
    return bool(_TIME.fullmatch(re.sub(r"[\W_]", "", heading.lower())))


def _number(cell: Any) -> Any:
    try:
        return float(as_text(cell).replace(",", "."))
    except ValueError:
        return as_text(cell)


def read_phase(arguments: Sequence[str]) -> str | dict[float, str]:
    """One name or file, or files by their temperatures."""
    pairs = [re.fullmatch(r"(-?\d+\.?\d*)=(.+)", argument) for argument in arguments]
    if len(arguments) == 1 and not pairs[0]:
        return arguments[0]
    files = {float(pair[1]): pair[2] for pair in pairs if pair}
    if len(files) < len(arguments):
        raise L16Error("give one --phase, or CELSIUS=FILE for each of several temperatures")
    return files
