"""What a report shows of a record beside its numbers: its picture and its groups."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import L16Error
from ..results.groups import leading
from ..results.prediction import Prediction, heavy_atoms_of, source_of

if TYPE_CHECKING:
    from ..results.depiction import Thumbnail

_MOST_GROUPS = 13


class Figure(NamedTuple):
    """Plain values, which travel from a worker and into the page as JSON."""

    svg: str = ""
    groups: tuple[Any, ...] = ()  # label, kind, count, sum, and each occurrence's x, y, x, y...


NO_FIGURE = Figure()


def make_figures(
    pictures: Sequence[Thumbnail | None],
    predictions: Sequence[Prediction | L16Error],
    are_derivatives: bool,
) -> list[Figure]:
    """A picture is of the record's own structure, which a derivative's takes the place of."""
    return [_figure(*each, are_derivatives) for each in zip(pictures, predictions)]


def _figure(
    picture: Thumbnail | None, prediction: Prediction | L16Error, is_derivative: bool
) -> Figure:
    if isinstance(prediction, L16Error):
        return Figure(picture.svg if picture else "")
    if picture and is_derivative:
        from ..results.depiction import thumbnail  # RDKit's drawing code is slow to load

        picture = thumbnail(source_of(prediction))
    # The picture may lack hydrogens that the caller drew, but keeps the other atoms' order.
    drawn_at = picture.points if picture else []
    heavy = heavy_atoms_of(prediction, len(drawn_at))
    points = dict(zip(heavy, drawn_at)) if len(drawn_at) == len(heavy) else {}
    lines = []
    for group in leading(prediction.groups, _MOST_GROUPS):
        drawn = group.atoms if points and group.kind in ("part", "ortho") else ()
        places = [[x for atom in atoms for x in points.get(atom, ())] for atoms in drawn]
        lines.append((group.label, group.kind, group.count, round(group.total, 3), places))
    return Figure(picture.svg if picture else "", tuple(lines))
