"""PCBs and brominated diphenyl ethers by their Ballschmiter-Zell numbers."""

from __future__ import annotations

import re
from functools import cache
from itertools import combinations, combinations_with_replacement

from ...errors import Notice, StructureError

_NAME = re.compile(r"(pcb|p?bde)(?:-|#|no\.?)?0*(\d{1,3})")
# The original list and its revisions give these numbers to different congeners.
_DISPUTED = (107, 108, 109, 199, 200, 201)

Ring = tuple[int, ...]  # the positions of its halogens


def congener(key: str) -> str | None:
    """The SMILES for a normalised name such as "pcb153" or "bde-47"; None for any other."""
    match = _NAME.fullmatch(key)
    if not match:
        return None
    family, number = match[1].upper(), int(match[2])
    if not 1 <= number <= len(_congeners()):
        raise StructureError(
            Notice(
                "unknown_name",
                "there is no {family} {number}; the numbers run from 1 to 209",
                family=family,
                number=number,
            )
        )
    if number in _DISPUTED:
        raise StructureError(
            Notice(
                "ambiguous_name",
                "{family} {number} is ambiguous, since the numberings in use differ on it; "
                "give the full name or a CAS number",
                family=family,
                number=number,
            )
        )
    halogen, link = ("Cl", "-") if family == "PCB" else ("Br", "O")
    return link.join(_phenyl(ring, halogen) for ring in _congeners()[number - 1])


def _phenyl(ring: Ring, halogen: str) -> str:
    return (
        "c1("
        + "".join(f"c({halogen})" if i in ring else "c" for i in range(2, 6))
        + (f"c1{halogen})" if 6 in ring else "c1)")
    )


@cache
def _congeners() -> list[tuple[Ring, Ring]]:
    """By number of halogens, then in the order of their locants: 2 < 2' < 3."""
    rings = {
        min(ring, tuple(sorted(8 - i for i in ring)))
        for size in range(6)
        for ring in combinations(range(2, 7), size)
    }

    def order(pair: tuple[Ring, Ring]) -> tuple[int, list[tuple[int, int]]]:
        first, second = sorted(pair, key=lambda ring: (-len(ring), ring))
        locants = [(i, 0) for i in first] + [(i, 1) for i in second]
        return len(locants), sorted(locants)

    return sorted(combinations_with_replacement(rings, 2), key=order)[1:]
