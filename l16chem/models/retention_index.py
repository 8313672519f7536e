"""L of an alkane from its retention index on a non-polar phase: Liu et al. (2020), Eq. 6."""

from __future__ import annotations

from functools import cache

from ..base.tables import DATA, read_tsv
from ..chem.atoms import NOT_SATURATED_CARBON
from ..chem.series import memberships
from ..chem.structure import Structure
from ..errors import L16Error, NotApplicableError, check_number
from ..results.prediction import Prediction
from .error_bars import calibrated_variance
from .homologues import Term, sum_of_terms, whole

METHOD = "retention-index"
# The paper's text prints 0.00505, but its whole table follows 0.00506.
SLOPE, INTERCEPT = 0.00506, -0.381
_LARGEST_INDEX = 200_000  # that of the longest chain that is read


def predict_retention_index(
    structure: Structure, retention_index: float | None = None
) -> Prediction:
    """L = 0.00506·RI − 0.381, from the paper's table or from a measured index."""
    mol = structure.mol
    if NOT_SATURATED_CARBON.occurs_in(mol):
        raise NotApplicableError(f"{METHOD} is for alkanes only")
    index: float | None
    if retention_index is not None:
        index = check_number("retention_index", retention_index, 0)
        if index > _LARGEST_INDEX:
            raise L16Error(f"retention_index must be at most {_LARGEST_INDEX:,}, not {index:g}")
    else:
        carbons, position = _place(structure)
        # An n-alkane's index is 100 per carbon by definition.
        index = _indices().get((carbons, position)) or (100.0 * carbons if position == 0 else None)
    if index is None:
        raise NotApplicableError(f"{METHOD} has no index for this alkane; pass a measured one")

    doubts = []
    low, high = min(_indices().values()), max(_indices().values())
    if not low <= index <= high:
        doubts.append(f"the index {index:g} is outside the paper's range, {low:g} to {high:g}")
    if mol.GetRingInfo().NumRings():
        doubts.append("the paper has no cycloalkane")
    elif abs(index - 100 * mol.GetNumAtoms()) > 30 * mol.GetNumAtoms():
        doubts.append(f"an index of {index:g} is implausible for a C{mol.GetNumAtoms()} alkane")
    terms: list[Term] = [
        ("index", f"{SLOPE} × retention index {index:g}", 1, SLOPE * index, whole(structure)),
        ("intercept", "intercept of Eq. 6", 1, INTERCEPT, whole(structure)),
    ]
    variance = calibrated_variance(METHOD, index_terms(index))
    details = {"retention_index": index}
    return sum_of_terms(structure, METHOD, terms, doubts, details, (), variance)


def index_terms(index: float) -> dict[str, float]:
    low = min(_indices().values())
    return {"constant": 1, "index²": (index / 1000) ** 2, "below range²": max(low - index, 0) ** 2}


def is_tabulated(structure: Structure) -> bool:
    return not NOT_SATURATED_CARBON.occurs_in(structure.mol) and _place(structure) in _indices()


def _place(structure: Structure) -> tuple[int, int | None]:
    """Carbons and methyl position: 0 in an n-alkane, None in any other kind."""
    positions = {m.series: m.methyl_position for m in memberships(structure)}
    position = 0 if "n-alkanes" in positions else positions.get("monomethylalkanes")
    return structure.mol.GetNumAtoms(), position


@cache
def _indices() -> dict[tuple[int, int | None], float]:
    return {
        (int(row["carbons"]), int(row["methyl_position"])): row.number("retention_index")
        for row in read_tsv(DATA / "retention_indices.tsv").rows
    }
