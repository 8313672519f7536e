"""Fit the extended model on a user's own descriptors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..chem.structure import Structure
from ..errors import L16Error, import_extra
from ..measurements.measured import Measured, Solute, TableLike, collect
from ..measurements.reader import read_solutes
from ..models.extended import Model
from ..models.extended.columns import FITTED_DESCRIPTORS, POLAR_DESCRIPTORS
from .observations import Observation
from .state_fit import fit_state

FEWEST_COMPOUNDS, MOST_COMPOUNDS = 10, 15_000
# The noise of a measured descriptor, from which the fit starts.
NOISE = {"E": 0.03, "S": 0.06, "A": 0.03, "B": 0.035, "L": 0.08}


def fit_model(table: TableLike) -> Model:
    """Fit the extended model on a file or DataFrame with structures and any of E, S, A, B and L."""
    return fit_extended(collect(read_solutes(table)[0]))


def fit_extended(measured: Measured) -> Model:
    import_extra("scipy.sparse", "fit")  # before any complaint about the table
    if len(measured.solutes) > MOST_COMPOUNDS:
        raise L16Error(
            f"a fit takes at most {MOST_COMPOUNDS:,} distinct structures; "
            f"the table has {len(measured.solutes):,}"
        )
    solutes, descriptors = _choose([measured.solutes[key] for key in sorted(measured.solutes)])
    return fit_state([row for name in descriptors for row in _observations(solutes, name)])


def is_defined_as_zero(structure: Structure, descriptor: str) -> bool:
    """As E, S, A and B are for an acyclic alkane."""
    mol = structure.mol
    return (
        descriptor in POLAR_DESCRIPTORS
        and mol.GetNumBonds() < mol.GetNumAtoms()
        and all(a.GetAtomicNum() == 6 and a.GetTotalDegree() == 4 for a in mol.GetAtoms())
    )


def _observations(solutes: Sequence[Solute], name: str) -> Iterator[Observation]:
    given = [s for s in solutes if name in s.values and not is_defined_as_zero(s.structure, name)]
    if not given:
        raise L16Error(f"{name} is given for acyclic alkanes only, where it is 0 by definition")
    return (Observation(s.structure, name, {name: 1}, s.values[name], NOISE[name]) for s in given)


def _choose(solutes: list[Solute]) -> tuple[list[Solute], tuple[str, ...]]:
    """The compounds and descriptors to fit.

    The model has one domain, that of L if there is enough of it. Another descriptor is fitted only
    if its values reach every element, since a missing element would count as nothing, unseen.
    """
    given = {name: [s for s in solutes if name in s.values] for name in FITTED_DESCRIPTORS}
    main = max(
        FITTED_DESCRIPTORS,
        key=lambda name: (name == "L" and len(given[name]) >= FEWEST_COMPOUNDS, len(given[name])),
    )
    chosen = given[main]
    if len(chosen) < FEWEST_COMPOUNDS:
        raise L16Error(
            f"a fit needs at least {FEWEST_COMPOUNDS} distinct "
            f"structures with one of {', '.join(FITTED_DESCRIPTORS)}; the table has {len(chosen):,}"
        )
    elements = [{atom.GetAtomicNum() for atom in s.structure.mol.GetAtoms()} for s in chosen]

    def is_enough(name: str) -> bool:
        reached = [found for found, solute in zip(elements, chosen) if name in solute.values]
        return len(reached) >= FEWEST_COMPOUNDS and set().union(*reached) == set().union(*elements)

    return chosen, tuple(filter(is_enough, FITTED_DESCRIPTORS))
