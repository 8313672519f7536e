"""The solutes, anchors and phase of `gc`, from arguments and files."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..errors import L16Error, Notice, StructureError
from ..formats.records import NUMBER, Fields, Reading
from ..formats.sources import INPUT_FORMATS, format_of, open_source, require_structures
from ..formats.structures import read_structure
from ..gc.ladders import alkane_carbons, read_times
from .common import echo_notes, echo_warnings
from .names import resolve
from .solutes import parse_solute

if TYPE_CHECKING:
    import pandas as pd

    from ..chem.names import Names

READING_OPTIONS = ("column", "delimiter", "encoding", "header", "skip_rows", "sheet")


@dataclass(frozen=True)
class GivenSolute:
    name: str
    item: Any  # a structure, descriptors, or why there is neither
    is_argument: bool
    fields: Fields = ()  # the user's own cells


def is_file(argument: str) -> bool:
    """A file named like a SMILES must be written as ./CCO."""
    if argument == "-" or format_of(argument) in INPUT_FORMATS:
        return True
    return bool(re.search(r"[./\\]", argument)) and os.path.exists(argument)  # noqa: PTH110


def read_solutes(arguments: Sequence[str], reading: Reading) -> Iterator[GivenSolute]:
    for argument in arguments:
        if not is_file(argument):
            yield GivenSolute(argument, solute_of(argument, reading.names), True)
            continue
        with open_source(argument, reading) as source:
            require_structures(source, argument)
            records = list(source.records)
        echo_warnings([*source.notes, *(f"{r.place}: {w}" for r in records for w in r.warnings)])
        for number, record in enumerate(records, 1):
            item = read_structure(record.structure, record.is_block, record.error)
            name = record.name or (item if isinstance(item, str) else "") or f"record {number}"
            yield GivenSolute(name, item, False, record.fields)


def by_name(solutes: Sequence[GivenSolute]) -> pd.Series:
    import pandas as pd

    if not solutes:
        raise L16Error(Notice("empty", "there are no solutes in the input"))
    return pd.Series([s.item for s in solutes], index=[s.name for s in solutes], dtype=object)


def solute_of(text: str, names: Names) -> Any:
    solute = parse_solute(text)
    try:
        return resolve(solute, names) if isinstance(solute, str) else solute
    except StructureError as error:
        return error


def read_anchors(argument: str, known: Collection[str], names: Names) -> Sequence[Any]:
    """SOLUTE=MINUTES or a file. `known` are the solutes' names, which stand for themselves."""
    if is_file(argument):
        timed, notes = read_times(argument, known, Reading(names=names))
        echo_notes(notes)
        return timed
    solute, _, minutes = argument.rpartition("=")
    if not solute or not NUMBER.fullmatch(minutes.strip()):
        template = "an anchor is SOLUTE=MINUTES or a file, not {given!r}"
        raise L16Error(Notice("bad_method", template, field="anchors", given=argument))
    is_plain = solute in known or alkane_carbons(solute)
    return [(solute if is_plain else solute_of(solute, names), float(minutes.replace(",", ".")))]


def read_phase(arguments: Sequence[str]) -> str | dict[float, str]:
    """One name or file, or files by their temperatures."""
    pairs = [re.fullmatch(r"(-?\d+\.?\d*)=(.+)", argument) for argument in arguments]
    if len(arguments) == 1 and not pairs[0]:
        return arguments[0]
    files = {float(pair[1]): pair[2] for pair in pairs if pair}
    if len(files) < len(arguments):
        template = "give one --phase, or CELSIUS=FILE for each of several temperatures"
        raise L16Error(Notice("bad_method", template, field="phase"))
    return files
