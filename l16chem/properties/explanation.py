"""A property or a log K as a sum over the groups of the molecule."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from ..chem.structure import Structure, StructureLike
from ..errors import L16Error
from ..measurements.measured import TableLike
from ..models.extended import estimate, shipped_model
from ..models.extended.terms import contributions, groups
from ..partition.ionization import distribution_columns
from ..partition.requested import PhaseLike, find_pairs
from ..predict.items import describe_all
from ..predict.options import ModelLike, make_options
from ..results.column import Column
from ..results.groups import Group, largest_first
from ..results.prediction import Contribution, atom_shares
from ..results.property import Property
from ..results.solutes import Solutes
from ..results.state import VARIABLES
from .selection import check_properties, property_columns
from .suffixes import column_name, split_name

# The boiling point is a power of its sum.
ADDITIVE = (*(name for name in VARIABLES if name != "boiling_point"), "log_henry")
_NEGLIGIBLE = 1e-7


@dataclass(frozen=True)
class Explanation:
    """`contributions` sum to the value of `result`, and so do `groups`, as in a `Prediction`."""

    name: str
    result: Property
    contributions: tuple[Contribution, ...] = field(repr=False)
    groups: tuple[Group, ...] = field(repr=False)
    _structure: Structure = field(repr=False, compare=False)

    def atom_contributions(self) -> list[float]:
        """One share of the value per atom of the caller's molecule."""
        return atom_shares(self._structure, self.contributions)

    def to_svg(self) -> str:
        """A picture of the molecule and its groups."""
        return draw_explanation(self, png=False).decode()

    _repr_svg_ = to_svg


def explain_property(
    structure: StructureLike,
    property: str | None = None,
    *,
    phase: PhaseLike | None = None,
    temperature: float | None = None,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> Explanation:
    """Split a property, such as "log_kow", or log K for a `phase` into the molecule's groups.

    A phase is "toluene" (from air), "water/toluene" or a `System`, at `temperature` in °C.
    The value is that of the neutral molecule.
    """
    if (property is None) == (phase is None):
        raise L16Error("give either a property or a phase to explain")
    names, pairs = check_properties(property), find_pairs(phase, temperature)
    if len(names) + len(pairs) != 1:
        raise L16Error("one property or phase is explained at a time")
    if names and not _is_additive(names[0]):
        raise L16Error(f"{names[0]} is not a sum over groups; these are: {', '.join(ADDITIVE)}")
    options = make_options(strict=strict, model=model, measured=measured)
    solutes = describe_all([structure], options)
    (column,) = [*property_columns(solutes, names), *distribution_columns(solutes, pairs, None)]
    if (found := solutes.structures[0]) is None:
        raise L16Error("an explanation needs a structure, not descriptors")

    used = options.model or shipped_model()
    summands, offset = estimate([found], used).summands(0, column.slopes.reshape(-1))
    terms = contributions(found, used, summands)
    rest = _beyond_fragments(column, solutes, terms, offset)
    return Explanation(
        pairs[0].column if pairs else column_name(names[0]),
        column.at(0),
        (*terms, *rest),
        largest_first([*groups(found, used, summands), *(Group(**vars(term)) for term in rest)]),
        found,
    )


def draw_explanation(explanation: Explanation, png: bool) -> bytes:
    from ..results.depiction import draw_groups  # RDKit's drawing code is slow to load

    result, (low, high) = explanation.result, explanation.result.interval
    title = f"{explanation.name} = {result.value:.3f}   (95 %: {low:.2f} to {high:.2f})"
    return draw_groups(explanation._structure.source, title, explanation.groups, (), png)


def _is_additive(name: str) -> bool:
    """The curve of the vapour pressure also passes through the boiling point."""
    plain, celsius = split_name(name)
    is_curve = plain == "log_vapor_pressure" and celsius is not None
    return plain in ADDITIVE and not is_curve


def _beyond_fragments(
    column: Column, solutes: Solutes, terms: list[Contribution], offset: float
) -> list[Contribution]:
    of_state = float(column.slopes.reshape(-1) @ solutes.state[0]) - offset
    of_fragments = math.fsum(term.count * term.value for term in terms)
    lines = (
        ("equation", "constant of the equation", float(column.value[0]) - of_state),
        ("adjustment", "measured or tabulated values, and limits", of_state - of_fragments),
    )
    return [Contribution(id, label, 1, x, ()) for id, label, x in lines if abs(x) > _NEGLIGIBLE]
