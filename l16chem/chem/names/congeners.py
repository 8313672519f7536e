"""Families whose short names are built by rule: PCBs and their kin, dioxins, fluorotelomers."""

from __future__ import annotations

import re
from functools import cache
from itertools import combinations, combinations_with_replacement

from ...errors import Notice, StructureError
from .nomenclature import key

_NUMBERED = re.compile(r"(?P<family>pcb|pbb|p?bde)(?:-|#|no\.?)?0*(?P<number>\d{1,3})")
# The list of Ballschmiter and Zell and its revisions give these numbers to different congeners.
_DISPUTED = (107, 108, 109, 199, 200, 201)

_FAMILIES = {"pcb": ("Cl", "-"), "pbb": ("Br", "-"), "bde": ("Br", "O"), "pbde": ("Br", "O")}
_HALOGENS = {"c": "Cl", "chloro": "Cl", "b": "Br", "bromo": "Br"}
_COUNTS = ("mono", "di", "tri", "tetra", "penta", "hexa", "hepta", "octa", "nona", "deca")
_PRIMED = r"(?P<locants>[2-6]'?(?:,[2-6]'?)*)-"
_BIPHENYL = re.compile(rf"{_PRIMED}(?P<family>{'|'.join(_FAMILIES)})")
_ETHER = re.compile(
    rf"{_PRIMED}(?P<count>{'|'.join(_COUNTS)}|)(?P<halogen>chloro|bromo)diphenylether"
)
_DIOXIN = re.compile(
    r"(?P<locants>[1-46-9](?:,?[1-46-9])*)-?(?P<count>tr|t|te|pe?|hx|hp|o)(?P<halogen>[cb])d(?P<ring>[df])"
)
_DIOXIN_COUNTS = {
    "tr": (3,),
    "t": (3, 4),
    "te": (4,),
    "pe": (5,),
    "hx": (6,),
    "hp": (7,),
    "o": (8,),
}
_DIOXIN_COUNTS["p"] = tuple(range(1, 9))  # penta or poly
# A field in braces is the substituent at that position.
_DIBENZO = {
    "d": "c1{1}c{2}c{3}c{4}c2Oc3c{6}c{7}c{8}c{9}c3Oc21",
    "f": "c1{1}c{2}c{3}c{4}c2oc3c{6}c{7}c{8}c{9}c3c21",
}
_TELOMER = re.compile(
    r"(?P<fluorinated>[12]?\d):(?P<plain>[1-3])-?(?:ft|fluorotelomer)(?P<end>[a-z]+)"
)
_TELOMER_ENDS = {
    ("oh", "alcohol"): "O",
    ("i", "iodide"): "I",
    ("ac", "acr", "acrylate"): "OC(=O)C=C",
    ("mac", "methacrylate"): "OC(=O)C(=C)C",
    ("s", "sa", "sulfonate", "sulfonicacid"): "S(=O)(=O)O",
}

Ring = tuple[int, ...]  # the positions of its halogens


def congener(name: str) -> str | None:
    """The SMILES for a name such as "PCB 153", "1,2,3,7,8-PeCDD" or "6:2 FTOH"; else None."""
    for pattern, build in (
        (_NUMBERED, _by_number),
        (_BIPHENYL, _by_locants),
        (_ETHER, _by_locants),
        (_DIOXIN, _dioxin),
        (_TELOMER, _telomer),
    ):
        if match := pattern.fullmatch(key(name)):
            return build(match.groupdict())
    return None


def _by_number(parts: dict[str, str]) -> str:
    family, number = parts["family"].upper(), int(parts["number"])
    if not 1 <= number <= len(_congeners()):
        template = "there is no {family} {number}; the numbers run from 1 to 209"
        raise StructureError(Notice("invalid_name", template, family=family, number=number))
    if number in _DISPUTED:
        template = (
            "{family} {number} is ambiguous, since the numberings in use differ on it; "
            "give the full name or a CAS number"
        )
        raise StructureError(Notice("ambiguous_name", template, family=family, number=number))
    return _two_rings(_congeners()[number - 1], *_FAMILIES[parts["family"]])


def _by_locants(parts: dict[str, str]) -> str | None:
    locants = parts["locants"].split(",")
    count = _COUNTS.index(parts["count"] or "mono") + 1 if "count" in parts else len(locants)
    if not count == len(locants) == len(set(locants)):
        return None
    first, second = (
        tuple(int(locant[0]) for locant in locants if locant.endswith("'") == primed)
        for primed in (False, True)
    )
    kind = _FAMILIES[parts["family"]] if "family" in parts else (_HALOGENS[parts["halogen"]], "O")
    return _two_rings((first, second), *kind)


def _dioxin(parts: dict[str, str]) -> str | None:
    locants = parts["locants"].replace(",", "")
    if len(set(locants)) != len(locants) or len(locants) not in _DIOXIN_COUNTS[parts["count"]]:
        return None
    halogen = f"({_HALOGENS[parts['halogen']]})"
    return _DIBENZO[parts["ring"]].format(*(halogen * (str(i) in locants) for i in range(10)))


def _telomer(parts: dict[str, str]) -> str | None:
    end = next((smiles for names, smiles in _TELOMER_ENDS.items() if parts["end"] in names), None)
    chain = "C(F)(F)" * int(parts["fluorinated"])
    return f"F{chain}{'C' * int(parts['plain'])}{end}" if end and chain else None


def _two_rings(rings: tuple[Ring, Ring], halogen: str, link: str) -> str:
    return link.join(_phenyl(ring, halogen) for ring in rings)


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
