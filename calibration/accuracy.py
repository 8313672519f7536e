"""The accuracy of the model, on molecules that were left out of every table. It fits nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress

import click
import numpy as np

from l16chem.chem.atoms import has_carbon
from l16chem.chem.patterns import Pattern, compile_smarts
from l16chem.chem.structure import Structure
from l16chem.cli.common import echo_table
from l16chem.fitting.folds import assign_folds
from l16chem.fitting.parity import plot_parity
from l16chem.fitting.validation import Case, score
from l16chem.measurements.measured import Solute
from l16chem.models.extended import Model
from l16chem.models.extended.columns import FITTED_DESCRIPTORS
from l16chem.properties.catalogue import PROPERTIES, property_column
from l16chem.results.prediction import Z95
from l16chem.results.solutes import stack

from .literature import FOLDS, IsOut, Literature, Row, describe_with, has_key, is_pcb
from .model.measurements import descriptor_rows, is_cited, is_of_neutral_form, property_rows
from .output import DOCS
from .scoring import Results

_SCAFFOLD_FOLDS = 2  # of the five, since each takes a fit of its own
_LARGE = 8  # L
# Each tuple of classes is left out of one fit, whole.
_CLASSES = (
    {
        "dioxins and furans": "[$(c1ccc2Oc3ccccc3Oc2c1),$(c1ccc2oc3ccccc3c2c1)]Cl",
        "perfluoroalkyl": "FC(F)C(F)(F)C(F)F",
        "triazines": "c1ncncn1",
        "phthalates": "O=C(O[#6])c1ccccc1C(=O)O[#6]",
        "steroids": "C1CCC2C1CC[#6]1~[#6]2~[#6]~[#6]~[#6]2~[#6]~[#6]~[#6]~[#6]~[#6]12",
    },
    {
        "thiophosphates": "S=P(O[#6])O[#6]",
        "diphenyl ethers": "c1ccccc1-!@O-!@c1ccccc1",
        "chlorinated cages": "ClC1C2CCC1C=C2",
        "carbamates": "[#6]OC(=O)[NH][#6]",
        "nitroanilines": "[NX3;!$(N=O);!$(NC=O)]c1ccccc1[N+](=O)[O-]",
    },
)


@dataclass(frozen=True)
class Point:
    """A measurement of a property, and its prediction."""

    name: str
    row: Row
    structure: Structure
    error: float
    sd: float
    in_domain: bool


def calibrate(literature: Literature, results: Results) -> None:
    by_fold = score_folds(literature, results, dict(enumerate(literature.models)))
    _plot(by_fold)

    structures = {row.structure.key: row.structure for row in literature.observations}
    folds = np.array(assign_folds(list(structures.values()), FOLDS, "scaffold"))
    scaffolds: dict[str, IsOut] = {
        f"scaffolds{n}": partial(has_key, set(compress(structures, folds == n)))
        for n in range(_SCAFFOLD_FOLDS)
    }
    _record(", by scaffold", _left_out(literature, scaffolds), results)

    patterns = [{name: compile_smarts(x) for name, x in each.items()} for each in _CLASSES]
    by_class = {"PCBs": [point for point in by_fold if is_pcb(point.structure)]}
    for number, classes in enumerate(patterns):
        points = _left_out(literature, {f"classes{number}": partial(_has_any, classes.values())})
        for name, pattern in classes.items():
            by_class[name] = [p for p in points if pattern.occurs_in(p.structure.mol)]
    _echo_classes(by_class)


def score_folds(
    literature: Literature, results: Results, models: Mapping[int, Model]
) -> list[Point]:
    points = [
        point
        for fold, model in models.items()
        for point in _predict(literature, model, partial(literature.is_in_fold, fold))
    ]
    _record("", points, results)
    return points


def _left_out(literature: Literature, left_out: Mapping[str, IsOut]) -> list[Point]:
    models = zip(literature.fit_without(left_out), left_out.values())
    return [point for model, is_out in models for point in _predict(literature, model, is_out)]


def _has_any(patterns: Iterable[Pattern], structure: Structure) -> bool:
    return any(pattern.occurs_in(structure.mol) for pattern in patterns)


def _measured(literature: Literature) -> Iterator[tuple[str, list[tuple[Row, Structure]]]]:
    rows = descriptor_rows(literature)
    for name in FITTED_DESCRIPTORS:
        yield name, [(row | {"value": row[name]}, s) for row, s in rows if row[name]]
    for name, definition in PROPERTIES.items():
        if definition.table:
            found = property_rows(literature, name)
            if name == "log_kow":
                old = {structure.key for _, structure in literature.neutral(found)}
                more = literature.neutral(literature.rows("log_kow_more"))
                found += [r | {"value": r[name], "new": "yes"} for r, s in more if s.key not in old]
            pairs = [(row, s) for row, s in literature.neutral(found) if has_carbon(s.mol)]
            yield name, [p for p in pairs if is_of_neutral_form(p[1], name)]


def _predict(literature: Literature, model: Model, is_out: IsOut) -> Iterator[Point]:
    tables = {name: [p for p in pairs if is_out(p[1])] for name, pairs in _measured(literature)}
    described = describe_with(list({s: None for pairs in tables.values() for _, s in pairs}), model)
    for name, pairs in tables.items():
        answered = [(row, s, solute) for row, s in pairs if (solute := described[s])]
        column = property_column(stack([solute for *_, solute in answered]), name)
        for (row, structure, _), *found in zip(answered, column.value, column.sd, column.in_domain):
            value, sd, in_domain = found
            yield Point(name, row, structure, value - float(row["value"]), sd, in_domain)


def _parts(point: Point) -> Iterator[str]:
    """The figures that a point counts in."""
    name, row = point.name, point.row
    if name not in FITTED_DESCRIPTORS:
        yield f"{name}, new compounds" if "new" in row else name
        if point.in_domain and "new" not in row:
            yield f"{name}, in domain"
    elif "reference" not in row:
        yield from ["L of PCBs" if is_pcb(point.structure) else "L of PFAS"] * (name == "L")
    elif name != "L":
        yield from [f"{name}, where L is below 12"] * (float(row["L"]) < 12)
    else:
        is_large = float(row["L"]) >= _LARGE
        yield "L, all rows"
        yield from ["L below 8"] * (not is_large)
        yield from ["L with a source"] * is_cited(row)
        yield from ["L by GC (Stenzel et al.)"] * ("Stenzel" in row["reference"])
        yield from ["L from 8 up, without a source"] * (is_large and not is_cited(row))


def _record(ending: str, points: Sequence[Point], results: Results) -> None:
    parts: dict[str, list[Point]] = {}
    for point in points:
        for part in _parts(point):
            parts.setdefault(part, []).append(point)
    for part, found in parts.items():
        results.scores[part + ending] = score([p.error for p in found], [p.sd for p in found])


def _echo_classes(by_class: Mapping[str, Sequence[Point]]) -> None:
    """Over every property, but for the descriptors of large molecules that cite no source."""
    rows = []
    by_class = {**by_class, "all classes": [p for points in by_class.values() for p in points]}
    for title, points in by_class.items():
        kept = [p for p in points if is_cited(p.row) or float(p.row["L"]) < _LARGE]
        of_l = [p for p in kept if p.name == "L"]
        cells: list[object] = [title]
        for found in (kept, of_l):
            holds = np.array([abs(p.error) <= Z95 * p.sd + 1e-9 for p in found], dtype=bool)
            flagged = np.array([not p.in_domain for p in found], dtype=bool)
            cells += [len(found), *(x.mean() if found else None for x in (holds, holds | flagged))]
        rows.append((*cells, np.sqrt(np.mean([p.error**2 for p in of_l])) if of_l else None))
    shares = ("holds", "holds or flagged")
    echo_table(("class left out", "values", *shares, "values of L", *shares, "rmse of L"), rows)
    click.echo()


def _plot(points: Sequence[Point]) -> None:
    panels: dict[str, list[Case]] = {}
    for p in points:
        if p.name in FITTED_DESCRIPTORS and "reference" in p.row:
            value = float(p.row["value"])
            title = p.name if p.name != "L" else f"L with{'out' * (not is_cited(p.row))} a source"
            solute = Solute(p.structure, {p.name: value})
            case = Case(solute, "extended", p.name, value + p.error, p.sd, p.in_domain)
            panels.setdefault(title, []).append(case)
    plot_parity(panels, str(DOCS / "parity.png"))
