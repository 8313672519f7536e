"""One self-contained HTML page of results, which sorts and filters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any
from urllib.parse import quote

import jinja2

from ..base.tables import DATA
from ..formats.records import as_text
from .request import COLUMNS
from .writers import TableRow


def write_report(
    stream: IO[bytes], header: Sequence[str], ours: Sequence[str], rows: Iterable[TableRow]
) -> None:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((DATA / "report.html").read_text(encoding="utf-8"))
    properties = ours[len(COLUMNS) :: 2]
    for text in template.generate(header=header, properties=properties, rows=_entries(rows)):
        stream.write(text.encode("utf-8", "replace"))


def _entries(rows: Iterable[TableRow]) -> Iterator[dict[str, Any]]:
    for cells, result, picture in rows:
        numbers = result[len(COLUMNS) :]
        yield {
            **dict(zip(COLUMNS, result)),
            "cells": list(map(as_text, cells)),
            "properties": list(zip(numbers[::2], numbers[1::2])),
            "picture": quote(picture, safe=" /=:,.;"),
        }
