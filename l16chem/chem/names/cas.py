"""CAS numbers: their check digit, and what spreadsheets make of them."""

from __future__ import annotations

import re
from datetime import date, timedelta

from ...errors import Notice, StructureError

_NUMBER = re.compile(r"(?:cas(?:-?rn|no\.?|number)?[:#-]?)?0*(\d{2,7}-\d\d-\d)")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_MIDNIGHT = r"(?:[t ]0?0:00(?::00(?:\.0+)?)?(?:z|\+00:00)?| 12:00(?::00)? am)?"
# A date with slashes or hyphens is read both ways, since its locale is not known.
_DATES = [
    re.compile(pattern + _MIDNIGHT)
    for pattern in (
        r"(?P<year>\d{3,4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<day>\d\d?)(?:[-/]|\. ?)(?P<month>\d\d?)(?:[-/]|\. ?)(?P<year>\d{2,4})",
        r"(?P<month>\d\d?)[-/](?P<day>\d\d?)[-/](?P<year>\d{2,4})",
        rf"(?P<day>\d\d?)\.?[- ]{_MONTH}[- ](?P<year>\d{{2,4}})",
        rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{2,4}})",
    )
]
_SERIAL_ZERO = date(1899, 12, 30)
_ADVICE = "format the column as text and enter the number again"


def written_cas(key: str) -> str | None:
    """The number in a normalised text that has the form of a CAS number, right or wrong."""
    match = _NUMBER.fullmatch(key)
    return match[1] if match else None


def read_cas(key: str) -> str | None:
    """The CAS number that a normalised text is, if it has that form. A wrong one is an error."""
    match = _NUMBER.fullmatch(key)
    if match and not is_cas(match[1]):
        raise StructureError(
            Notice(
                "invalid_cas",
                "{number} is not a CAS number: its check digit does not fit",
                number=match[1],
            )
        )
    return match[1] if match else None


def is_cas(text: str) -> bool:
    if not re.fullmatch(r"[1-9]\d{1,6}-\d\d-\d", text):
        return False
    check, *digits = map(int, reversed(text.replace("-", "")))
    return sum(place * digit for place, digit in enumerate(digits, 1)) % 10 == check


def recover_cas(text: str) -> str | None:
    """The one CAS number that a spreadsheet shows as this date; None if the text is no date."""
    dates = [match for pattern in _DATES if (match := pattern.fullmatch(text.lower()))]
    if not dates:
        return None
    numbers = sorted({n for d in dates for n in _typed_as(d["year"], d["month"], d["day"])})
    # Two digits of a year may be the end of any of eighty longer numbers.
    if len(numbers) == 1 and all(len(d["year"]) > 2 for d in dates):
        return numbers[0]
    guess = f" (perhaps {' or '.join(numbers)})" if numbers else ""
    raise StructureError(
        Notice(
            "date",
            "{text!r} is a date, which a spreadsheet may have made of a CAS "
            "number{guess}; " + _ADVICE,
            text=text,
            guess=guess,
        )
    )


def refuse_number(text: str) -> None:
    """A bare number may be a row's id, a CAS number without hyphens or a date's serial number."""
    match = re.fullmatch(r"(\d{1,10})(?:\.0*)?", text)
    if not match:
        return
    digits = match[1].lstrip("0")
    hints = ""
    if is_cas(hyphenated := f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1:]}"):
        hints += f"; if it is {hyphenated}, write the hyphens"
    if 0 < int(match[1]) <= (date.max - _SERIAL_ZERO).days:
        day = _SERIAL_ZERO + timedelta(int(digits))
        for number in _typed_as(str(day.year), str(day.month), str(day.day)):
            hints += f"; if a spreadsheet made a date of {number}, {_ADVICE}"
    raise StructureError(
        Notice(
            "not_a_name",
            "{text!r} is a number, not a name or a CAS number{hints}",
            text=text,
            hints=hints,
        )
    )


def _typed_as(year: str, month: str, day: str) -> list[str]:
    """Both 75-09-2 and 1975-09-2 become 2 September 1975, but only one can pass the check."""
    middle = int(month) if month.isdecimal() else _MONTHS.index(month) + 1
    starts = {year.lstrip("0"), year[2:] if re.fullmatch(r"(19|20)[5-9]\d", year) else ""}
    numbers = (f"{start}-{middle:02}-{int(day)}" for start in starts)
    return [number for number in numbers if middle <= 12 and is_cas(number)]
