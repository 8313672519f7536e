"""Which column holds each quantity. The choice is said, and a tie is a question."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..errors import L16Error, Notice
from .cells import decimal_marks, parse_cell
from .evidence import is_missing
from .headings import Quantity, is_sd_heading, is_unit_heading, read_heading
from .value_columns import ValueColumn

# The kinds of note that deserve a warning. The others only say what was done.
DOUBTFUL = ("column_guessed", "column_unused")

Agree = Callable[[ValueColumn, ValueColumn], bool | None]  # None if no row has both


@dataclass(frozen=True)
class Chosen:
    """For each quantity's name its columns, which are several only where they agree."""

    columns: dict[str, list[ValueColumn]]
    notes: list[Notice]


def choose_columns(
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    quantities: tuple[Quantity, ...],
    agree: Agree,
) -> Chosen:
    filled = [any(not is_missing(row[place]) for row in rows) for place in range(len(headings))]
    known = [
        ValueColumn(place, heading, meaning)
        for place, heading in enumerate(headings)
        if filled[place] and (meaning := read_heading(heading, quantities))
    ]
    # A column that is headed only SD belongs to the one before it.
    known += [
        ValueColumn(c.place + 1, headings[c.place + 1], replace(c.meaning, role="sd"))
        for c in known
        if c.meaning.role == "value"
        and any(map(is_sd_heading, headings[c.place + 1 : c.place + 2]))
    ]
    values = [c for c in known if c.meaning.role == "value" and _may_be_meant(c, rows)]
    marks = frozenset(decimal_marks(row[c.place] for c in values for row in rows))
    units = [place for place, heading in enumerate(headings) if is_unit_heading(heading)]
    columns = {}
    for quantity in quantities:
        own = [c for c in values if c.quantity == quantity]
        own = [c for c in own if not c.meaning.is_loose] or own
        own = [_completed(replace(c, decimal_marks=marks), known, units) for c in own]
        _refuse_tie(own, agree)
        if own:
            columns[quantity.name] = own
    taken = sorted((c for own in columns.values() for c in own), key=lambda c: c.place)
    return Chosen(columns, [*_say_taken(taken), *_say_unused(known, taken)])


def _may_be_meant(column: ValueColumn, rows: Sequence[Sequence[str]]) -> bool:
    """Under MP, "methanol" is a mobile phase."""
    is_doubtful = column.meaning.is_loose and column.quantity.units
    return not is_doubtful or any(parse_cell(row[column.place]) for row in rows)


def _completed(column: ValueColumn, known: Sequence[ValueColumn], units: list[int]) -> ValueColumn:
    """With the columns of its sd and of its unit."""

    def companion(role: str) -> ValueColumn | None:
        found = (c for c in known if c.quantity == column.quantity and c.meaning.role == role)
        return min(found, key=lambda c: (c.place < column.place, c.place), default=None)

    column = replace(column, sd=companion("sd"))
    if own := companion("unit"):
        return replace(column, unit_place=own.place)
    if not units or not column.quantity.units:
        return column
    # A column of units belongs to the values before it, or failing that to those behind.
    place = next((place for place in units if place > column.place), units[-1])
    before = [c.place for c in known if c.meaning.role != "sd" and c.place < place]
    is_own = column.place == (before[-1] if before else place + 1)
    is_beside = abs(place - column.place) <= 1 + bool(column.sd)
    if not is_own and len(units) > 1:
        return column
    return replace(column, unit_place=place, shares_unit=not (is_own and is_beside))


def _refuse_tie(columns: Sequence[ValueColumn], agree: Agree) -> None:
    for place, column in enumerate(columns):
        for other in columns[:place]:
            same = agree(other, column)
            if same is False or (same is None and column.quantity.any_remark):
                if column.heading == other.heading:
                    template = "2 columns are named {first} and differ; keep only one"
                else:
                    template = (
                        "the columns {first!r} and {second!r} may both hold {label}, and differ; "
                        "keep only one, or rename the other"
                    )
                data = {"first": other.heading, "second": column.heading}
                data |= {"label": column.quantity.label, "quantity": column.quantity.name}
                raise L16Error(Notice("two_columns", template, **data))


def _say_taken(taken: Sequence[ValueColumn]) -> Iterator[Notice]:
    # Descriptors that are all in small letters are a style, but one among capitals is a doubt.
    letters = [c.heading for c in taken if len(c.heading) == 1]
    is_style = all(map(str.islower, letters)) and (len(letters) > 1 or letters == ["l"])
    sure: list[str] = []
    for column in taken:
        said = f"{column.heading!r} is read as {_described(column)}"
        if column.meaning.is_loose and not (is_style and column.heading in letters):
            template = "the column {said}; rename it if it is something else"
        elif column.quantity.needs_unit and column.meaning.scale.log_base and _lacks_unit(column):
            template = "the column {said}; write its unit in the heading if it has another"
        else:
            sure.append(said if not sure else said.replace(" is read as ", " as "))
            continue
        yield Notice("column_guessed", template, said=said, heading=column.heading)
    if sure:
        yield Notice("column_taken", "the column {said}", said=", ".join(sure))


def _lacks_unit(column: ValueColumn) -> bool:
    return column.meaning.scale.unit is None and column.unit_place is None


def _described(column: ValueColumn) -> str:
    quantity, scale = column.quantity, column.meaning.scale
    if column.unit_place is not None and not scale.unit:
        return f"{quantity.label}, with the column of units"
    if not quantity.units:
        is_converted = quantity.log_base != scale.log_base
        how = "as a natural logarithm" if scale.log_base and scale.log_base != 10 else ""
        how = how or ("as a decimal logarithm" if scale.log_base else "without the logarithm")
        return f"{quantity.label}, given {how}" if is_converted else quantity.label
    if quantity.needs_unit and not (scale.unit or scale.log_base):
        return f"{quantity.label}, in the unit of each cell"
    prefix = {None: "", 10: "log "}.get(scale.log_base, "ln ")  # type: ignore[arg-type]
    return f"{quantity.label} in {prefix}{(scale.unit or quantity.units[0]).symbol}"


def _say_unused(known: Sequence[ValueColumn], taken: Sequence[ValueColumn]) -> Iterator[Notice]:
    used = {column.place for column in taken}
    for column in known:
        is_value = column.meaning.role in ("value", "near") and len(column.heading) > 1
        if not is_value or column.place in used:
            continue
        quantity = column.quantity
        rival = next((c.heading for c in taken if c.quantity == quantity), "")
        template = "the column {heading!r} is not used"
        template += (
            ", since {rival!r} is"
            if rival
            else "; if it holds measurements of {label}, name it {name}"
        )
        unit = f" ({quantity.unit})" if quantity.units else ""
        yield Notice(
            "column_unused",
            template,
            heading=column.heading,
            rival=rival,
            label=quantity.label + unit,
            name=quantity.name,
        )
