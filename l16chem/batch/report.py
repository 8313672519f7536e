"""One self-contained HTML page of results: an overview, a plot, and rows that open."""

from __future__ import annotations

import json
import tempfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from typing import IO, Any

from ..base.tables import DATA
from ..formats.records import Source, as_text, distinct_names
from ..formats.row_writer import format_line, without_formula
from ..properties.selection import meaning_of
from ..results.prediction import Z95
from .display import capitalised, rounded
from .reasons import Reasons
from .request import CONVERTED_ENDINGS, ENDINGS, Request
from .rows import Result
from .tabular import Annotated, as_table
from .writers import text_formatter as text_formatter

# What may not stand in a data URL between double quotes.
_URL_ESCAPES = {"%": "%25", "#": "%23", '"': "%22", "&": "%26"}


def write_report(
    stream: IO[bytes], source: Source, items: Iterable[Annotated], request: Request
) -> None:
    import jinja2  # only a report waits for it

    loader = jinja2.FileSystemLoader(DATA)
    jinja = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    jinja.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    states: Counter[str] = Counter()
    reasons, as_texts = Reasons(), text_formatter(request)
    # The rest of the extras are constant, and are told in words.
    extras = [name for name in request.extras if name not in request.conditions]
    with ExitStack() as files:
        header, rows = as_table("html", source, items, request.columns, files)
        leading = 1 + _has_names(source)  # the structure and the name come first
        # The overview stands above the rows, which wait on disk until it is known.
        spool = files.enter_context(tempfile.TemporaryFile("w+", encoding="ascii"))
        for cells, result, figure in rows:
            texts, ours = list(map(as_text, cells)), dict(zip(request.columns, as_texts(result)))
            row = _results(result, request, reasons)
            row |= {
                "picture": _in_url(figure.svg),
                "groups": figure.groups,
                "structure": texts[0],
                "name": "".join(texts[1:leading]),
                "cells": [*map(ours.get, extras), *texts[leading:]],
                "csv": _csv_line(texts, ours.values()),
            }
            states[row["state"]] += 1
            spool.write(json.dumps(row) + "\n")
        spool.seek(0)
        page = jinja.get_template("report.html").stream(
            headings=_headings(request),
            header=[*extras, *header[leading:]],
            csv=_csv_line(header, request.columns),
            request=request,
            states=states,
            errors=reasons.commonest(is_error=True),
            warnings=reasons.commonest(is_error=False),
            rows=map(json.loads, spool),
        )
        page.enable_buffering(1000)
        for text in page:
            stream.write(text.encode("utf-8", "replace"))


def _has_names(source: Source) -> bool:
    others = set(distinct_names(source.columns)) - {source.structure_column}
    return not source.columns or source.name_column in others


def _in_url(svg: str) -> str:
    for letter, escape in _URL_ESCAPES.items():
        svg = svg.replace(letter, escape)
    return svg


def _csv_line(theirs: Sequence[str], ours: Iterable[str]) -> str:
    """For the download, which a spreadsheet will open."""
    return format_line([*map(without_formula, theirs), *ours], "csv").decode()


def _headings(request: Request) -> dict[str, str]:
    """By column, in the order of `_values`."""
    titles = {name: meaning.title for name, meaning in request.meanings.items()}
    for each in request.conversions:
        titles[each.column] = meaning_of(each.name, each.unit)
    return {name: capitalised(title) for name, title in titles.items()}


def _results(result: Result, request: Request, reasons: Reasons) -> dict[str, Any]:
    named = dict(zip(request.columns, result.cells))
    values, notices = _values(named, request), result.notices
    if result.error:
        state = "failed"
    elif not all(in_domain for text, _, in_domain in values if text):
        state = "partly" if named["l16_in_domain"] else "outside"
    else:
        state = "warned" if notices else "clean"
    ids = reasons.add([((), result.error)] if result.error else notices, bool(result.error))
    return {
        "state": state,
        "reasons": " ".join(map(str, ids)),
        "method": named["l16_method"],
        "remarks": [*filter(None, [result.error]), *(text for on, text in notices if not on)],
        "notes": [f"{', '.join(on)}: {text}" for on, text in notices if on],
        "values": values,
    }


def _values(named: Mapping[str, Any], request: Request) -> list[tuple[str, str, bool]]:
    """Each value, its interval and its domain as shown. The page sorts and plots by the same."""
    log_l16, low, high = named["log_l16"], named["l16_low"], named["l16_high"]
    text, interval = rounded(log_l16, low, high, 3)[0], rounded(log_l16, low, high, 2)[1]
    values = [(text, interval, named["l16_in_domain"])]
    for name in request.quantities:
        value, sd, in_domain = (named[name + ending] for ending in ENDINGS)
        values.append((*rounded(value, value - Z95 * sd, value + Z95 * sd), in_domain))
    for each in request.conversions:
        value, low, high, in_domain = (named[each.column + ending] for ending in CONVERTED_ENDINGS)
        values.append((*rounded(value, low, high), in_domain))
    return values
