"""One self-contained HTML page of results: an overview, a plot, and rows that open."""

from __future__ import annotations

import json
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from typing import IO, Any, NamedTuple
from urllib.parse import quote

from ..base.tables import DATA
from ..formats.records import Source, as_text, distinct_names
from ..properties.catalogue import property_columns
from ..results.prediction import Z95
from ..results.solutes import stack
from .figures import Figure
from .reasons import Reasons, split_warnings
from .request import ENDINGS, Request
from .tabular import Annotated, as_table

_COARSE_SD = 5  # from here on, as for a boiling point, decimals mean nothing
_IN_URL = " /=:,.;'<>"  # what may stand as it is in a data URL between double quotes


class Heading(NamedTuple):
    name: str
    unit: str


def write_report(
    stream: IO[bytes],
    source: Source,
    items: Iterable[Annotated],
    request: Request,
    temperature: float | None,
) -> None:
    import jinja2  # only a report waits for it

    loader = jinja2.FileSystemLoader(DATA)
    jinja = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    jinja.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    states: Counter[str] = Counter()
    reasons = Reasons()
    with ExitStack() as files:
        header, rows = as_table("html", source, items, request.columns, files)
        leading = 1 + _has_names(source)  # the structure and the name come first
        # The overview stands above the rows, which wait on disk until it is known.
        spool = files.enter_context(tempfile.TemporaryFile("w+", encoding="ascii"))
        for cells, result, figure in rows:
            row = _results(dict(zip(request.columns, result)), request.quantities, reasons)
            svg, row["groups"] = Figure(*figure)
            texts = list(map(as_text, cells))
            row["picture"] = quote(svg, _IN_URL)
            row["structure"], row["name"] = texts[0], "".join(texts[1:leading])
            row["cells"] = texts[leading:]
            states[row["state"]] += 1
            spool.write(json.dumps(row) + "\n")
        spool.seek(0)
        page = jinja.get_template("report.html").stream(
            headings=_headings(request),
            header=header[leading:],
            temperature=temperature,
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


def _headings(request: Request) -> list[Heading]:
    columns = property_columns(stack([]), request.properties)
    units = [*(column.unit for column in columns), *(pair.unit for pair in request.pairs)]
    return [Heading("log L16", "log10(mol/L per mol/L)"), *map(Heading, request.quantities, units)]


def _results(named: dict[str, Any], quantities: Sequence[str], reasons: Reasons) -> dict[str, Any]:
    error = named["l16_error"]
    warnings = split_warnings(named["l16_warnings"], set(quantities))
    values = [
        (named["log_l16"], named["l16_sd"], named["l16_in_domain"]),
        *(tuple(named[name + ending] for ending in ENDINGS) for name in quantities),
    ]
    if error:
        state = "failed"
    elif not all(in_domain for _, _, in_domain in values):
        state = "partly" if named["l16_in_domain"] else "outside"
    else:
        state = "warned" if warnings else "clean"
    ids = reasons.add([([], error)] if error else warnings, bool(error))
    return {
        "state": state,
        "reasons": " ".join(map(str, ids)),
        "method": named["l16_method"],
        "remarks": [*filter(None, [error]), *(text for names, text in warnings if not names)],
        "notes": [f"{', '.join(names)}: {text}" for names, text in warnings if names],
        "values": [_cell(not place, *value) for place, value in enumerate(values)],
    }


def _cell(is_l16: bool, value: float, sd: float, in_domain: bool) -> tuple[str, str, bool] | None:
    """The value and its interval as they are shown; the page sorts and plots by the same."""
    if value != value:
        return None
    digits = 2 if is_l16 or sd < _COARSE_SD else 0
    interval = " to ".join(f"{value + z * sd:.{digits}f}" for z in (-Z95, Z95))
    return f"{value:.{digits + is_l16}f}", interval if sd else "exact", in_domain
