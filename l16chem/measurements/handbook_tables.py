"""The measured values in the `chemicals` package, read from its files by CAS number.

Its own functions fall back on estimates without saying so, and give one source at a time.
"""

from __future__ import annotations

import csv
import gzip
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from ..base.constants import ZERO_CELSIUS, T
from ..base.threads import load_once
from ..errors import L16Error, missing_extra

Cells = Mapping[str, float]  # the numbers of one row, by heading

YAWS = "Yaws"  # which mixes estimates with measurements, and does not say which is which
_REACH = 15  # K: how far beyond its own range a curve of vapour pressure is followed


class ListedValue(NamedTuple):
    source: str
    value: float  # in °C, or a logarithm; a vapour pressure is in Pa, at 25 °C


def _melting_point(row: Cells) -> float:
    return row["Tm"] - ZERO_CELSIUS


def _boiling_point(row: Cells) -> float:
    return row["Tb"] - ZERO_CELSIUS


def _log_kow(row: Cells) -> float:
    return row["logP"]


def _antoine(row: Cells) -> float:
    return row["A"] - row["B"] / (T + row["C"]) if _covers(row["Tmin"], row["Tmax"]) else math.nan


def _natural_antoine(row: Cells) -> float:
    return _antoine(row) / math.log(10)


def _dippr_101(row: Cells) -> float:
    ln_p = row["C1"] + row["C2"] / T + row["C3"] * math.log(T) + row["C4"] * T ** row["C5"]
    return ln_p / math.log(10) if row["Tmin"] - _REACH <= T <= row["Tmax"] else math.nan


def _wagner(row: Cells) -> float:
    if not row["Tm"] - _REACH <= T <= row["Tc"]:
        return math.nan
    tau = 1 - T / row["Tc"]
    series = row["A"] * tau + row["B"] * tau**1.5 + row["C"] * tau**2.5 + row["D"] * tau**5
    return math.log10(row["Pc"]) + series * row["Tc"] / T / math.log(10)


def _covers(lowest: float, highest: float) -> bool:
    return lowest - _REACH <= T <= highest + _REACH


_POINTS = {"melting_point": _melting_point, "boiling_point": _boiling_point}
# A source, its file, and how each property follows from a row.
_TABLES: tuple[tuple[str, str, Mapping[str, Callable[[Cells], float]]], ...] = (
    ("CRC Handbook", "Misc/Physical Constants of Organic Compounds.csv", _POINTS),
    ("CRC Handbook", "Misc/Physical Constants of Inorganic Compounds.csv", _POINTS),
    ("NIST WebBook", "Misc/webbook_constants.tsv", _POINTS),
    ("CAS Common Chemistry", "Misc/common_chemistry_data.tsv", _POINTS),
    (
        "Open Notebook Science",
        "Phase Change/OpenNotebook Melting Points.tsv",
        {"melting_point": _melting_point},
    ),
    ("Wikidata", "Misc/wikidata_properties.tsv", _POINTS),
    (YAWS, "Phase Change/Yaws Boiling Points.tsv", {"boiling_point": _boiling_point}),
    ("CRC Handbook", "Environment/CRC logP table.tsv", {"log_kow": _log_kow}),
    ("Syracuse Research Corporation", "Environment/Syrres logP data.csv.gz", {"log_kow": _log_kow}),
    (
        "Poling et al.",
        "Vapor Pressure/Antoine Collection Poling.tsv",
        {"log_vapor_pressure": _antoine},
    ),
    (
        "Perry's Handbook",
        "Vapor Pressure/Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv",
        {"log_vapor_pressure": _dippr_101},
    ),
    (
        "VDI Heat Atlas",
        "Vapor Pressure/VDI PPDS Boiling temperatures at different pressures.tsv",
        {"log_vapor_pressure": _wagner},
    ),
    (
        "Landolt-Börnstein",
        "Vapor Pressure/Landolt_antoine_V20.tsv",
        {"log_vapor_pressure": _natural_antoine},
    ),
    (
        "Landolt-Börnstein",
        "Vapor Pressure/Landolt_antoine_sublimation_V20.tsv",
        {"log_vp": _natural_antoine},
    ),
)


def readings_of(cas: str) -> dict[str, list[ListedValue]]:
    """What each source says of this compound, by property."""
    found = defaultdict(list)
    for source, file, properties in _TABLES:
        for row in _rows(file).get(cas.replace("-", ""), ()):
            cells = defaultdict(lambda: math.nan, _numbers(row))
            for name, read in properties.items():
                if math.isfinite(value := read(cells)):
                    found[name].append(ListedValue(source, value))
    return dict(found)


class _Line(NamedTuple):
    header: list[str]
    cells: list[str]


def _numbers(line: _Line) -> Iterator[tuple[str, float]]:
    for heading, cell in zip(line.header, line.cells):
        try:
            yield heading, float(cell)
        except ValueError:
            continue  # a name, or an empty cell


@load_once
def _rows(file: str) -> dict[str, list[_Line]]:
    """By the digits of the CAS number, since some tables leave the hyphens out."""
    spec = find_spec("chemicals")
    if spec is None or spec.origin is None:
        raise L16Error(missing_extra("chemicals", "names"))
    path, rows = Path(spec.origin).parent / file, defaultdict(list)
    try:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as text:
            header, *lines = csv.reader(text, delimiter="\t", quoting=csv.QUOTE_NONE)
        place = header.index("CAS")
    except (OSError, ValueError) as error:
        raise L16Error(
            f"cannot read the handbook's table {path} ({error}); "
            "chemicals 1.3 to 1.5 are known to work"
        ) from error
    for cells in filter(None, lines):
        rows[cells[place].strip().replace("-", "")].append(_Line(header, cells))
    return dict(rows)
