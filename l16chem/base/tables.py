"""The tab-separated tables that hold all of the chemistry, and where the shipped ones are.

A table opens with `#` comments. Those of the form `# key: value`, with a key of one lower-case
word, are its settings; `format` is the version. Then come a header and one row per line.
It may have been through a spreadsheet, which quotes cells and has its own encoding, delimiter and
decimal mark.
"""

from __future__ import annotations

import csv
import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..errors import L16Error, Notice
from .encodings import WESTERN, unicode_encoding

PathLike = str | os.PathLike[str]

_PACKAGE = Path(__file__).parent.parent
DATA = _PACKAGE / "data"
# A wheel carries smarts/ inside the package; a clone keeps it at the top level.
SMARTS = _PACKAGE / "smarts" if (_PACKAGE / "smarts").is_dir() else _PACKAGE.parent / "smarts"

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and .xls
_SETTING = re.compile(r"# ([a-z_]+): (.*)")
# What a spreadsheet leaves of a cell that it took for a formula, as it does -OH or =O.
_SPOILT = re.compile(r"#(?:NAME\?|VALUE!|REF!|ERROR!|N/A)|Err:\d{3}")


@dataclass(frozen=True, slots=True)
class Row:
    """One line of a table, which knows its place so that an error can name it."""

    path: Path
    line: int
    cells: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def error(self, message: str) -> L16Error:
        place = {"path": str(self.path), "line": self.line}
        return L16Error(Notice("table", "{path}, line {line}: {cause}", **place, cause=message))

    def number(self, column: str, default: float | None = None) -> float:
        """A finite number; an empty cell gives `default`, if there is one."""
        text = self[column]
        if not text and default is not None:
            return default
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"{column} must be a number, not {text!r}")
        return value


@dataclass(frozen=True)
class Table:
    """By row, or by column, which is much quicker for a long table."""

    path: Path
    settings: Mapping[str, str]
    header: Sequence[str]
    lines: Sequence[tuple[int, Sequence[str]]]  # each one's number and cells

    @property
    def format(self) -> int:
        return int(self.settings.get("format") or 1)

    @property
    def rows(self) -> list[Row]:
        return [self.row(place) for place in range(len(self.lines))]

    def row(self, place: int) -> Row:
        number, cells = self.lines[place]
        return Row(self.path, number, dict(zip(self.header, map(str.strip, cells))))

    def column(self, name: str) -> list[str]:
        return list(map(str.strip, self._columns.get(name, ())))

    @cached_property
    def _columns(self) -> dict[str, Sequence[str]]:
        return dict(zip(self.header, zip(*(cells for _, cells in self.lines))))

    def numbers(self, name: str) -> list[float]:
        """A column of finite numbers, with 0 for an empty cell."""
        with suppress(ValueError):
            values = [float(cell or 0) for cell in self.column(name)]
            if math.isfinite(sum(values)):
                return values
        return [row.number(name, 0) for row in self.rows]  # which names the line at fault


def read_tsv(path: PathLike, required: Sequence[str] = (), newest: int = 1) -> Table:
    """Read a table strictly: a missing column, a surplus cell or a later format is an error.

    `newest` is the last format of this kind of table that the caller can read.
    """
    return parse_tsv(Path(path), read_lines(Path(path)), required, newest)


def parse_tsv(path: Path, text: Iterable[str], required: Sequence[str], newest: int) -> Table:
    settings: dict[str, str] = {}
    header: list[str] = []
    lines = []
    for number, line in enumerate(text, 1):
        if line.startswith("#"):
            if not header and (setting := _SETTING.match(line)):
                settings[setting[1]] = setting[2].strip()
            elif header and _SPOILT.match(line):
                raise Row(path, number, {}).error("a spreadsheet took the first cell for a formula")
        elif line.strip():
            cells = line.rstrip().split("\t")
            if not header:
                header = [cell.strip() for cell in cells]
                if not set(required) <= set(header):  # as ID and SMARTS, but L stays L
                    header = [name.lower() if len(name) > 1 else name for name in header]
                _check_header(Row(path, number, settings), header, required, newest)
            elif len(cells) > len(header):
                raise Row(path, number, {}).error(f"{len(cells)} cells under {len(header)} columns")
            else:
                lines.append((number, cells + [""] * (len(header) - len(cells))))
    if not header:
        raise L16Error(Notice("empty", "{path}: the table is empty", path=str(path)))
    return Table(path, settings, header, lines)


def format_tsv(
    comment: str,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    settings: Mapping[str, object] | None = None,
    version: int = 1,
) -> str:
    """The text that `read_tsv` reads back. Tabs and line ends inside a cell become spaces."""

    def plain(value: object) -> str:
        return " ".join(str(value).split())

    lines = [f"# {line}".rstrip() for line in comment.strip().splitlines()]
    lines += [f"# {k}: {plain(v)}" for k, v in {"format": version, **(settings or {})}.items()]
    lines += ["\t".join(map(plain, row)).rstrip() for row in (header, *rows)]
    return "\n".join(lines) + "\n"


def read_lines(path: Path) -> list[str]:
    """As they would be had no spreadsheet saved them: with tabs, and without quotes."""
    try:
        data = path.read_bytes()
        text = data.decode(unicode_encoding(data[:4096]) or "utf-8", WESTERN)
    except OSError as error:
        template, cause = "cannot read {path}: {cause}", error.strerror
        raise L16Error(Notice("unreadable_file", template, path=str(path), cause=cause)) from error
    if data.startswith(_WORKBOOK_SIGNATURES):
        template = "{path} is a workbook; save it as tab-separated text"
        raise L16Error(Notice("unreadable_file", template, path=str(path)))
    if b"\r" in data:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    header = next((line for line in lines if line.strip('",; \t')[:1] not in ("", "#")), "")
    delimiter = next((mark for mark in "\t;," if mark in header), "\t")
    if delimiter == "\t" and b'"' not in data:
        return lines
    return ["\t".join(_cells(line, delimiter)) for line in lines]


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, strict=True), [])
    except csv.Error:  # the quotes do not pair up, so they are text
        return line.split(delimiter)


def _check_header(
    settings: Row, header: Sequence[str], required: Sequence[str], newest: int
) -> None:
    if settings["format"] not in ("", *map(str, range(1, newest + 1))):
        template = (
            "{path} has format {found}, and this release reads up to format {newest}; "
            "upgrade l16chem"
        )
        data = {"path": str(settings.path), "found": settings["format"], "newest": newest}
        raise L16Error(Notice("newer_format", template, **data))
    if missing := [column for column in required if column not in header]:
        raise settings.error(f"the tab-separated header lacks {', '.join(missing)}")
    if len(set(header)) < len(header):
        raise settings.error("the header repeats a column")
