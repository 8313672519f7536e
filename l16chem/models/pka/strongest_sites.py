"""The strongest acid and base of one molecule, as `explain` shows them."""

from __future__ import annotations

from typing import NamedTuple

from ...chem.structure import Structure
from .dissociation import predict_pka
from .sites import site_table


class IonisableSite(NamedTuple):
    quantity: str  # pka_acid or pka_base
    group: str  # its row of the table of sites
    atom: int  # in the caller's molecule
    textbook: float  # the row's pKa, before the atoms near the site correct it
    pka: float
    sd: float


def strongest_sites(structure: Structure) -> list[IonisableSite]:
    table, found = site_table(), predict_pka([structure.mol])
    return [
        IonisableSite(
            quantity,
            table.names[side.group[0]],
            structure.atoms[side.atom[0]],
            float(table.typical_pka[side.group[0]]),
            float(side.pka[0]),
            float(side.sd[0]),
        )
        for quantity, side in (("pka_acid", found.acid), ("pka_base", found.base))
        if side.group[0] >= 0
    ]
