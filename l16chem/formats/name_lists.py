"""Tables of names or CAS numbers: which columns hold them, and the structures that they mean."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..errors import Notice, StructureError
from .headings import Quantity, read_heading
from .records import Record, Source, as_text, distinct_names
from .structure_column import Choice, SampledColumn, as_columns

if TYPE_CHECKING:
    from ..chem.names import Found, Names

FOUND = "found_smiles"  # the column that shows what was found

_WHAT = "(solute|analyte|compound|chemical|substance|component|constituent|molecule)"
_CAS = "cas(rn|id|reg(istry)?)?(no|nr|n°|num|numbers?|nummer)?"
_NOT_OF_COMPOUNDS = "sample|file|method|user|operator|project|batch|column|sheet|site|first|last"
_SYSTEMATIC = "(iupac|systematic)"
# The most telling come first.
_NAMES = tuple(
    Quantity("name", "the names", headings, loose)
    for headings, loose in (
        ("(solute|analyte)(s|names?)?|name(solute|analyte)", ""),
        (f"({_WHAT}|preferred|common|trivial)names?|name{_WHAT}", ""),
        (f"{_WHAT}s?", ""),
        ("names?", ""),
        (f"{_SYSTEMATIC}(names?)?|name{_SYSTEMATIC}", f"(?!{_NOT_OF_COMPOUNDS}).+names?"),
    )
)
_NUMBER = Quantity("cas", "the CAS numbers", f"{_WHAT}?{_CAS}|(no|n°|numero){_CAS}", f".+{_CAS}")
_IDENTIFIERS = (_NUMBER, *_NAMES)
_LONGEST_NAME = 1000  # characters that are searched for a delimiter
_MEDIUM = re.compile("solvent|eluent|phase")
_CAS_NUMBER = re.compile(r"\d{2,7}-\d\d-\d")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_LOCANT = r"(?:\d+[A-Za-z]{0,2}|[A-Za-z]|[α-ω]|alpha|beta|gamma|omega|cis|trans|endo|exo)['′″\"]*"
_LOCANTS = re.compile(rf"(?<![^\W_]){_LOCANT}(?:[,:]{_LOCANT})+(?=-|\Z)", re.IGNORECASE)
# Not the comma of "phenol, 2-chloro-".
_DELIMITER = re.compile(r"[\t;]|(?<![\d'′]),(?! )")
_BESIDE_CAS = re.compile(r"\d-\d\d-\d,|, ?\d+-\d\d-\d")


def is_names_heading(text: str) -> bool:
    meaning = read_heading(text, _IDENTIFIERS) if not re.search("[,;\t]", text) else None
    return meaning is not None and meaning.role == "value"


def names_column(headings: Sequence[Any], rows: Sequence[Sequence[Any]]) -> Choice:
    """The names, with the CAS numbers `beside` them, or whichever of the two there is."""
    columns = as_columns(headings, rows)
    if len(columns) == 1:
        cells = list(map(as_text, columns[0].filled))
        return Choice(None if cells and all(map(_has_delimiter, cells)) else 0)
    meanings = {
        c.place: meaning
        for c in columns
        if (meaning := read_heading(c.name, _IDENTIFIERS)) and meaning.role == "value"
    }
    headed = {place for place, meaning in meanings.items() if meaning.quantity is _NUMBER}
    numbers = [c for c in columns if c.place in headed or _holds_cas(c)]
    named = [c for c in columns if c.place in meanings and c not in numbers]

    def rank(column: SampledColumn) -> tuple[bool, bool, int]:
        meaning = meanings[column.place]
        return meaning.is_loose, not column.filled, _NAMES.index(meaning.quantity)

    named.sort(key=rank)
    if len(numbers) == 1 and named and meanings[named[0].place].is_loose:
        # Beside the CAS numbers of the solutes, these may be the names of the solvents.
        named = [c for c in named if _is_medium(c) == _is_medium(numbers[0])]
    best = [c for c in named if rank(c) == rank(named[0]) and c.cells != named[0].cells]
    best = named[:1] + best
    if not headings and len(numbers) == 1:
        words = [c for c in columns if any(re.search("[a-z]{3}", as_text(x)) for x in c.filled)]
        words = [c for c in words if c not in numbers]
        if len(words) == 1:
            return Choice(words[0].place, beside=numbers[0].place)
    found = sorted((*best, *numbers), key=lambda c: c.place)
    unused = tuple(c.name for c in named[1:] if c.filled)
    if len(found) == 1:
        return Choice(found[0].place, unused=unused)
    if len(best) == len(numbers) == 1 and numbers[0].place in headed:
        is_alike = meanings[best[0].place].is_loose and _is_medium(best[0]) == _is_medium(
            numbers[0]
        )
        if is_alike or not meanings[numbers[0].place].is_loose:
            return Choice(best[0].place, beside=numbers[0].place, unused=unused)
    if found:
        shown = " and ".join(map(str, found))
        return Choice(
            doubt=Notice("two_columns", "columns {columns} name compounds", columns=shown)
        )
    return Choice(
        doubt=Notice("no_column", "no column is headed name or CAS, or holds CAS numbers")
    )


def _is_medium(column: SampledColumn) -> bool:
    return bool(_MEDIUM.search(column.key))


def _has_delimiter(line: str) -> bool:
    """Not the commas of N,N-dimethylformamide, (2E,4E)-decadienal or dibenz[a,h]anthracene."""
    line = line[:_LONGEST_NAME]
    if _BESIDE_CAS.search(line):
        return True
    return bool(_DELIMITER.search(_LOCANTS.sub("", _BRACKETS.sub("", _BRACKETS.sub("", line)))))


def _holds_cas(column: SampledColumn) -> bool:
    numbers = sum(bool(_CAS_NUMBER.fullmatch(as_text(cell))) for cell in column.filled)
    return 2 * numbers > len(column.filled)


def is_compound(cell: str, heading: str) -> bool:
    """Does this cell name one, however vaguely? A title does not."""
    from ..chem.names import is_known  # only those who give names wait for it

    meaning = read_heading(heading, _IDENTIFIERS)
    takes_names = meaning is None or meaning.quantity is not _NUMBER
    return bool(_CAS_NUMBER.fullmatch(cell)) or (takes_names and is_known(cell))


def find_row(name: Any, cas: Any = None, names: Names = True) -> Found | StructureError:
    """The structure that a row's cells name, or why there is none."""
    from ..chem.names import look_up, look_up_row

    try:
        return look_up(name, names) if cas is None else look_up_row(name, cas, names)
    except StructureError as error:
        return error.with_traceback(None)


def with_structures(source: Source, names: Names = True) -> Source:
    """The table with the structure of each name, in a column that it may have from before."""
    keys = distinct_names(source.columns)
    if source.structure_column not in keys:
        return source
    given = keys.index(source.structure_column)
    beside = keys.index(source.cas_column) if source.cas_column else None
    shown = keys.index(FOUND) if FOUND in keys else len(keys)

    def found(records: Iterator[Record]) -> Iterator[Record]:
        for record in records:
            cells = [cell for _, cell in record.fields]
            cas = None if beside is None else cells[beside]
            result = (
                StructureError(record.error) if record.error else find_row(cells[given], cas, names)
            )
            warnings: Sequence[str]
            if isinstance(result, StructureError):
                smiles, warnings, error = "", (), result.message
            else:
                smiles, warnings, error = result.smiles, result.warnings, ""
            fields = [*record.fields[:shown], (FOUND, smiles), *record.fields[shown + 1 :]]
            name = record.name or record.structure or as_text(cas)
            yield replace(
                record, structure=smiles, name=name, fields=fields, error=error, warnings=warnings
            )

    return replace(
        source,
        records=found(source.records),
        columns=[*source.columns[:shown], FOUND, *source.columns[shown + 1 :]],
        structure_column=FOUND,
        name_column=source.name_column or source.structure_column,
    )
