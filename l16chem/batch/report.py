"""One self-contained HTML page of results, which sorts and filters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any
from urllib.parse import quote

from ..base.tables import DATA
from ..formats.records import as_text
from .request import COLUMNS
from .tabular import TableRow


def write_report(
    stream: IO[bytes], header: Sequence[str], ours: Sequence[str], rows: Iterable[TableRow]
) -> None:
    import jinja2  # only a report waits for it

    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((DATA / "report.html").read_text(encoding="utf-8"))
    properties = [name for name in ours if f"{name}_sd" in ours]
    entries = _entries(rows, ours, properties)
    for text in template.generate(header=header, properties=properties, rows=entries):
        stream.write(text.encode("utf-8", "replace"))


def _entries(
    rows: Iterable[TableRow], ours: Sequence[str], properties: Sequence[str]
) -> Iterator[dict[str, Any]]:
    for cells, result, picture in rows:
        named = dict(zip(ours, result))
        yield {
            **{name: named[name] for name in COLUMNS},
            "cells": list(map(as_text, cells)),
            "properties": [(named[name], named[f"{name}_sd"]) for name in properties],
            "picture": quote(picture, safe=" /=:,.;"),
        }
