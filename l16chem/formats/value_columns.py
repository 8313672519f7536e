"""A column of one quantity, whose cells are converted from whatever unit the table states."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rdkit import Chem

from ..chem.structure import Structure
from ..errors import L16Error, Notice
from .cells import Written, parse_cell, unclear_mark
from .evidence import is_missing
from .headings import ParsedHeading, Quantity, Scale, read_unit
from .units import Unit
from .words import plain_typography, split_words, take_temperature

MolarMass = Callable[[], float]  # asked for only where a unit counts grams


@dataclass(frozen=True)
class Measure:
    """A value in its quantity's own unit, with its sd and temperature if the table has them."""

    value: float
    sd: float | None
    celsius: float | None
    unit: Unit | None  # that it was written in, if stated
    heading: str
    text: str
    sd_heading: str


@dataclass(frozen=True)
class ValueColumn:
    place: int
    heading: str
    meaning: ParsedHeading
    sd: ValueColumn | None = None
    unit_place: int | None = None
    shares_unit: bool = False  # the column of units may be another quantity's
    decimal_marks: frozenset[str] = frozenset()  # that the table's numbers surely use

    @property
    def quantity(self) -> Quantity:
        return self.meaning.quantity

    def measure(self, cells: Sequence[str], molar_mass: MolarMass) -> Measure | None:
        """None for an empty cell. An error does not name the row."""
        text = cells[self.place]
        if is_missing(text):
            return None
        written = self._parse(text)
        scale = self._scale(written, cells)
        mass = molar_mass() if scale.unit and scale.unit.by_mass else 1.0
        if mark := unclear_mark(text):
            written = self._settle(text, mark, scale, mass)
        value = convert(written.value, scale, self.quantity, mass)
        if math.isnan(value):
            template = "{text!r} under {heading!r} must be above zero"
            raise L16Error(Notice("not_a_number", template, text=text, heading=self.heading))
        sd = None if written.sd is None else written.sd * self._slope(written.value, scale)
        if sd is None and self.sd and not is_missing(cells[self.sd.place]):
            stated = self.sd.meaning.scale
            own = Scale(stated.unit or scale.unit, stated.log_base or scale.log_base)
            same = written.value
            if own.unit and scale.unit and not own.log_base:
                same *= scale.unit.factor / own.unit.factor
            sd = self.sd._parse(cells[self.sd.place]).value * self._slope(same, own)
        sd_heading = self.sd.heading if self.sd and written.sd is None else self.heading
        return Measure(value, sd, scale.celsius, scale.unit, self.heading, text, sd_heading)

    def _parse(self, text: str, thousands: str = "") -> Written:
        if (written := parse_cell(text, thousands)) is None:
            raise self._unreadable(text)
        return written

    def _unreadable(self, text: str) -> L16Error:
        template = "{heading} must be a number, not {text!r}"
        if self.quantity.units:
            template = "{text!r} under {heading!r} is no number, or has an unknown unit"
        return L16Error(Notice("not_a_number", template, text=text[:40], heading=self.heading))

    def _scale(self, written: Written, cells: Sequence[str]) -> Scale:
        """A cell's own unit comes before its column's."""
        scale = self.meaning.scale
        if self.unit_place is not None and not is_missing(text := cells[self.unit_place]):
            stated = read_scale(text, self.quantity)
            if stated and (scale.unit in (None, stated.unit) or not stated.unit):
                scale = _overlaid(scale, stated)
            elif not self.shares_unit:
                template = "the unit {unit!r} does not fit the column {heading!r}"
                raise L16Error(Notice("unit", template, unit=text[:40], heading=self.heading))
        if written.rest:
            if (stated := read_scale(written.rest, self.quantity)) is None:
                raise self._unreadable(cells[self.place])
            scale = _overlaid(scale, stated)
        if self.quantity.needs_unit and not (scale.unit or scale.log_base):
            template = "{heading!r} has no unit; write it in the heading, as `{heading} ({unit})`"
            unit = self.quantity.units[1].symbol
            raise L16Error(Notice("unit", template, heading=self.heading, unit=unit))
        return scale

    def _settle(self, text: str, mark: str, scale: Scale, mass: float) -> Written:
        """Is 1,234 one or a thousand? A point is decimal, unless the table has only commas."""
        small, large = self._parse(text), self._parse(text, mark)
        if mark in self.decimal_marks and len(self.decimal_marks) == 1:
            return small
        if mark == "." and self.decimal_marks != {","}:
            return small
        low, high = self.quantity.limits
        possible = [
            written
            for written in (small, large)
            if low <= convert(written.value, scale, self.quantity, mass) <= high
        ]
        if len(possible) < 2:
            return possible[0] if possible else small
        if mark == "," and self.decimal_marks == {"."}:
            return large
        template = (
            "{text!r} under {heading!r} may be {small:g} or {large:g}; write it as one of these"
        )
        data = {"text": text, "heading": self.heading, "small": small.value, "large": large.value}
        raise L16Error(Notice("unclear_number", template, **data))

    def _slope(self, value: float, scale: Scale) -> float:
        """By how much the converted value changes with the written one."""
        if not self.quantity.log_base:
            return scale.unit.factor if scale.unit else 1.0
        natural = math.log(scale.log_base) if scale.log_base else 1 / (value or math.nan)
        return natural / math.log(self.quantity.log_base)


def molar_mass(structure: Structure) -> float:
    return float(sum(atom.GetMass() for atom in Chem.AddHs(structure.mol).GetAtoms()))


def read_scale(text: str, quantity: Quantity) -> Scale | None:
    """From a text such as "mg/L at 25 °C"; None if it has no unit of this quantity."""
    rest, celsius = take_temperature(plain_typography(text))
    scale = read_unit("".join(split_words(rest)), quantity)
    return scale and replace(scale, celsius=celsius)


def convert(value: float, scale: Scale, quantity: Quantity, molar_mass: float = 1.0) -> float:
    """To the quantity's own unit. What has no logarithm gives NaN."""
    unit = scale.unit
    if not quantity.log_base:
        return unit.convert(value, molar_mass) if unit else value
    if scale.log_base:
        logarithm = value * math.log(scale.log_base, quantity.log_base)
    else:
        logarithm = math.log(value, quantity.log_base) if value > 0 else math.nan
    if unit:
        return unit.power * logarithm + math.log(unit.convert(1, molar_mass), quantity.log_base)
    return logarithm


def _overlaid(scale: Scale, stated: Scale) -> Scale:
    celsius = scale.celsius if stated.celsius is None else stated.celsius
    return Scale(stated.unit or scale.unit, stated.log_base or scale.log_base, celsius)
