"""Numbers as people write them in a cell: 1,5 and 1.2×10⁻³, ranges, ± and a unit behind."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from .words import plain_typography

_GROUPED = (  # 1,234.5 or 1.234,5 or 1,234,567 or 1 234,5
    r"[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+|(?:,\d{3}){2,}|(?:\.\d{3}){2,}"
    r"|(?:[ ']\d{3})+(?:[.,]\d+)?)"
)
_NUMBER = (
    rf"[+-]?(?:{_GROUPED}(?![\d.,])|\d+[.,]?\d*|[.,]\d+)"
    r"(?:[eE][+-]?\d+|\s*[x×X*·]\s*10(?:\^[+-]?|[+-])\d+)?"
)
_CELL = re.compile(
    rf"(?P<first>{_NUMBER})"
    rf"(?:\s*(?:°\s*[CF]?|K)?\s*(?:-|to|\.\.\.?)\s*(?P<last>{_NUMBER})|\s*(?:±|\+/?-)\s*(?P<sd>{_NUMBER}))?"
    r"\s*(?P<rest>[(\[@]?\s*(?:[^\W\d_]|°).*|@.*|\(\d.*|)",
    re.DOTALL,
)
_EITHER = re.compile(
    r"[+-]?[1-9]\d{0,2}([.,])\d{3}"
)  # 1,234 is a thousand to some, and one to others
_OTHER_MARK = {".": ",", ",": "."}
_LONGEST = 100  # characters


@dataclass(frozen=True)
class Written:
    """A number or the middle of a range, its sd if given, and the words behind it."""

    value: float
    sd: float | None = None
    rest: str = ""


def parse_number(text: str) -> float | None:
    """A number alone, with a decimal point or comma."""
    written = parse_cell(text)
    return written.value if written and not written.rest and written.sd is None else None


def parse_cell(text: str, thousands: str = "") -> Written | None:
    """`thousands` is the mark, if any, that makes a thousand of 1,234 or 1.234.

    >>> parse_cell("121–123 °C"), parse_cell("8.5×10⁻²").value
    (Written(value=122.0, sd=None, rest='°C'), 0.085)
    """
    found = _CELL.fullmatch(plain_typography(text)) if len(text) <= _LONGEST else None
    if not found:
        return None
    first = _value(found["first"], thousands)
    last = _value(found["last"], thousands) if found["last"] else first
    sd = _value(found["sd"], thousands) if found["sd"] else None
    if not first <= last or not math.isfinite(first + last):  # 122-4 is no range from 122 to 4
        return None
    return Written((first + last) / 2, sd, found["rest"])


def unclear_mark(text: str) -> str:
    """The comma or point of a number such as 1,234, which may part thousands or decimals."""
    found = _CELL.fullmatch(plain_typography(text))
    either = _EITHER.fullmatch(found["first"]) if found else None
    return either[1] if either else ""


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Those that these cells surely use."""
    found = (_CELL.fullmatch(cell) for cell in cells if len(cell) <= _LONGEST)
    numbers = (cell["first"] for cell in found if cell and not _EITHER.fullmatch(cell["first"]))
    # Who writes 1.234.567 has a decimal comma.
    return {_decimal_mark(number) or _OTHER_MARK.get(number[-4:-3], "") for number in numbers} - {
        ""
    }


def _decimal_mark(number: str) -> str:
    marks = re.findall("[.,]", number)
    return str(marks[-1]) if marks and marks.count(marks[-1]) == 1 else ""


def _value(text: str, thousands: str) -> float:
    if thousands and _EITHER.fullmatch(text):
        text = text.replace(thousands, "")
    decimal = _decimal_mark(text)
    text = re.sub(r"\s*[x×X*·]\s*10\^?", "e", text)
    return float(re.sub("[., ']", lambda mark: "." * (mark[0] == decimal), text))
