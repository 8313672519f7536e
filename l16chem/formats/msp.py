"""MSP spectral libraries, split into records as text so that their bytes can be written back.

A record is lines of `field: value`, then `Num Peaks` and the peaks. NIST, MS-DIAL and matchms
differ in the case and the spelling of the fields.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ..errors import Notice, StructureError
from .evidence import is_missing, plain
from .name_lists import FOUND, find_row
from .records import MAX_LINE, MAX_RECORD, Fields, Reading, Record, overlong
from .text import LongLine, decode_bytewise

NAME_FIELDS = ("name", "compoundname", "chname")
_STRUCTURE_FIELDS = (
    *("smiles", "isomericsmiles", "canonicalsmiles", "chsmiles", "computedsmiles"),
    *(
        "inchi",
        "stdinchi",
        "chiupac",
        "metbinchi",
        "computedinchi",
    ),
)
_CAS_FIELDS = ("cas", "casno", "casrn", "casnumber")
_DERIVATIVE_FIELDS = ("derivative", "derivatization", "derivatisation", "derivatizationtype")

_FIELD = re.compile(r"[ \t]*([A-Za-z_][^:\r\n]*):(.*)", re.DOTALL)
_PEAK_COUNT = re.compile(r"[ \t]*num[ _]?peaks[ \t]*:", re.IGNORECASE)
_PEAKS = re.compile(r"[ \t(]*\d[\d.eE+-]*[ \t,:]+\d[\d.eE+-]*(?:[ \t]*[;,)\"(].*|[\d\s.:]*)\s*")
# MoNA and NIST keep further fields inside Comments, and the Golm database inside Synon.
_IN_COMMENT = re.compile(r'"[^"=]+=[^"]*"|\b\w+=(?:"[^"]*"|\S+)')
_FIRST_PEAKS = 60  # characters, which are enough to tell a line of peaks
_BOM = "\xef\xbb\xbf"
_NO_STRUCTURE = Notice(
    "missing", "the record has no SMILES or InChI; --names looks up its name and CAS number"
)


def read_msp(lines: Iterable[str], reading: Reading) -> Iterator[Record]:
    """`lines` hold one character per byte."""
    for number, (record, error) in enumerate(_split(lines), 1):
        before, raw, after = _parts(record)
        fields = [_parse_field(text, reading.encoding) for text in raw]
        known = field_values(fields)
        name = first_value(known, NAME_FIELDS)
        is_chosen = reading.column and not reading.names
        structure = first_value(known, [plain(reading.column)] if is_chosen else _STRUCTURE_FIELDS)
        warnings: Sequence[str] = ()
        if is_looked_up := bool(reading.names and not structure and not error):
            structure, warnings, error = _looked_up(name, known, reading)
        elif not is_chosen:
            structure = structure or known.get(plain(FOUND), "")
        derivative = first_value(known, _DERIVATIVE_FIELDS)
        if plain(derivative) not in plain(name):
            name = f"{name}, {derivative}"
        elif _lacks_silicon(structure, known.get("formula", ""), name):
            template = "the formula {formula} has silicon and the structure none; is it the parent?"
            warnings = [*warnings, Notice("derivative", template, formula=known["formula"])]
        error = error or ("" if structure else _NO_STRUCTURE)
        yield Record(
            f"record {number}",
            structure,
            name,
            fields,
            error,
            raw_fields=raw,
            warnings=warnings,
            raw_ends=(before, after),
            is_looked_up=is_looked_up,
        )


def field_values(fields: Fields) -> dict[str, str]:
    """The first value under each plain name, with the fields inside comments and synonyms."""
    pairs = list(fields)
    for name, value in fields:
        if plain(name) in ("comment", "comments"):
            for item in _IN_COMMENT.findall(value):
                key, _, text = item.strip('"').partition("=")
                pairs.append((key, f"InChI={text}" if re.match("1S?/", text) else text.strip('"')))
        elif plain(name) == "synon" and (inner := _FIELD.match(value)):
            pairs.append((inner[1], inner[2].strip()))
    return {plain(name): value for name, value in reversed(pairs) if not is_missing(value)}


def first_value(known: dict[str, str], names: Sequence[str]) -> str:
    return next((known[name].strip('"') for name in names if name in known), "")


def _looked_up(
    name: str, known: dict[str, str], reading: Reading
) -> tuple[str, Sequence[str], str]:
    # NIST writes "CAS#: 108-88-3; NIST#: 291301", and 0 where there is none.
    cas = first_value(known, _CAS_FIELDS).partition(";")[0].strip()
    if cas.isdecimal():
        cas = f"{cas[:-3]}-{cas[-3:-1]}-{cas[-1]}" if int(cas) else ""
    if reading.column:
        name, cas = known.get(plain(reading.column), ""), ""
    found = find_row(name, cas, reading.names)
    if isinstance(found, StructureError):
        return "", (), found.message
    return found.smiles, found.warnings, ""


def _lacks_silicon(structure: str, formula: str, name: str) -> bool:
    """A name that says so is judged where derivatives are known."""
    is_named = re.search("TMS|TBDMS|silyl", name, re.IGNORECASE)
    return "Si" in formula and bool(structure) and "Si" not in structure and not is_named


def _split(lines: Iterable[str]) -> Iterator[tuple[list[str], str]]:
    """A record ends where a field follows its peaks and a blank line, or where a name repeats."""
    record: list[str] = []
    names: set[str] = set()
    size, error, in_peaks, after_blank = 0, "", False, False
    for line in lines:
        field = _FIELD.match(line.removeprefix(_BOM))
        if field:
            key = plain(field[1])
            if key in names or (
                in_peaks and (after_blank or key in NAME_FIELDS) and key != "numpeaks"
            ):
                yield record, error
                record, names, size, error, in_peaks = [], set(), 0, "", False
            if key in NAME_FIELDS[:2]:
                names.add(key)
        in_peaks = in_peaks or bool(_PEAK_COUNT.match(line) or _is_peaks(line))
        after_blank = line.isspace() or (after_blank and not field and line.startswith("#"))
        size += len(line)
        if isinstance(line, LongLine):
            error = overlong("the record has a line of more than", MAX_LINE)
        if size <= MAX_RECORD:
            record.append(line)
        else:
            error = overlong("the record is longer than", MAX_RECORD)
    if record:
        yield record, error


def _is_peaks(line: str) -> bool:
    return bool(_PEAKS.fullmatch(line[:_FIRST_PEAKS]))


def _parts(lines: Sequence[str]) -> tuple[str, list[str], str]:
    """What stands before the fields, the text of each, and what follows from `Num Peaks` on."""
    end = next((i for i, line in enumerate(lines) if _PEAK_COUNT.match(line)), None)
    if end is None:
        end = next((i for i, line in enumerate(lines) if _is_peaks(line)), len(lines))
    while end and lines[end - 1].isspace():
        end -= 1
    before = ""
    fields: list[str] = []
    for line in lines[:end]:
        if not fields and line.startswith(_BOM):
            before, line = before + _BOM, line.removeprefix(_BOM)
        if _FIELD.match(line):
            fields.append(line)
        elif fields:
            fields[-1] += line
        else:
            before += line
    return before, fields, "".join(lines[end:])


def _parse_field(raw: str, encoding: str | None) -> tuple[str, str]:
    name, _, value = decode_bytewise(raw, encoding).partition(":")
    lines = (line.strip() for line in value.splitlines() if not line.startswith("#"))
    return name.strip(), " ".join(filter(None, lines))
