"""The families of fragments that the extended model adds up.

They overlap on purpose. Each finer one is a small correction to the coarser ones, so a fragment
that the data never showed contributes nothing and the more general ones stand.
"""

from __future__ import annotations

from dataclasses import dataclass

from . import labels as lb
from .labels import AtomLabel, BondLabel


@dataclass(frozen=True)
class Family:
    """One shape, and one way to label it. A row adds value × count**power.

    atom     an atom
    bond     two bonded atoms
    angle    two neighbours of a centre
    star     a centre and all its neighbours
    twin     two bonded centres and all their neighbours
    vicinal  two atoms on either side of a bond
    pair     two heteroatoms whose shortest path has from 2 to `reach` bonds
    """

    shape: str
    ends: AtomLabel
    bonds: BondLabel = lb.any_order
    centre: AtomLabel = lb.molecule
    power: float = 1
    reach: int = 0


FAMILIES = {
    "constant": Family("atom", lb.molecule, power=0),
    "element": Family("atom", lb.element),
    "atom": Family("atom", lb.kind),
    "function": Family("atom", lb.function),
    "ring-shape": Family("atom", lb.ring_shape),
    "ring": Family("atom", lb.ring_kind),
    # A tenth polar group adds less than the first.
    "polarity": Family("atom", lb.polar, power=0.5),
    "bulk": Family("atom", lb.rings_and_halogens, power=0.5),
    "bonding": Family("atom", lb.donors_and_oxo, power=0.5),
    "repetition": Family("atom", lb.kind, power=0.5),
    "bond": Family("bond", lb.aromatic_element, lb.order_and_ring),
    # Fused and bridged rings, and where a heteroatom sits in them.
    "fusion": Family("bond", lb.ring_landmark),
    "fusion-angle": Family("angle", lb.ring_landmark, lb.any_bond),
    "ring-angle": Family("angle", lb.ring_kind, centre=lb.ring_kind),
    # Geminal halogens, acetals, amidines.
    "angle": Family("angle", lb.aromatic_element, centre=lb.aromatic_element),
    "environment": Family("star", lb.function, centre=lb.kind),
    "surroundings": Family("twin", lb.in_ring, centre=lb.in_ring, power=0.5),
    # Ortho effects, vicinal branches, perfluoro chains, five-membered hydrogen bonds.
    "vicinal": Family("vicinal", lb.role, lb.setting),
    "vicinal-function": Family("vicinal", lb.substituent, lb.setting),
    # Pairs grow as the square of a molecule's size, and their effect does not.
    "distant": Family("pair", lb.heteroatom, power=0.8, reach=10),
    "distant-function": Family("pair", lb.hetero_function, power=0.5, reach=7),
}
