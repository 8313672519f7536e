"""The trade names of GC columns, and the phase that each stands for."""

from __future__ import annotations

import re
from functools import cache

from ..errors import L16Error, Notice

TRADE_NAMES = {
    "methyl": "dimethyl, PDMS, DB-1, HP-1, Rtx-1, Rxi-1, ZB-1, VF-1, TG-1, TR-1, SPB-1, SLB-1, "
    "Equity-1, Elite-1, Optima 1, InertCap 1, AT-1, BP1, BPX1, Ultra 1, CP-Sil 5, OV-1, OV-101, "
    "SE-30, Petrocol DH, HP-PONA",
    "5-phenyl": "DB-5, HP-5, Rtx-5, Rxi-5, ZB-5, VF-5, TG-5, TR-5, SPB-5, SLB-5, PTE-5, Equity-5, "
    "Elite-5, Optima 5, InertCap 5, AT-5, BP5, BPX5, FS5, Ultra 2, CP-Sil 8, OV-5, SE-52, "
    "SE-54, PE-5, MDN-5, Mega-5",
    "50-phenyl": "DB-17, HP-17, HP-50+, Rtx-17, Rtx-50, Rxi-17, ZB-17, ZB-50, VF-17, TG-17, TR-50, "
    "SPB-17, SPB-50, Elite-17, Optima 17, InertCap 17, AT-50, BPX50, CP-Sil 24, OV-17",
    "wax": "PEG, Carbowax, Carbowax 20M, DB-WAX, DB-HeavyWAX, HP-Wax, HP-INNOWax, INNOWax, HP-20M, "
    "Stabilwax, Rtx-Wax, FAMEWAX, ZB-WAX, VF-WAX, TG-Wax, TR-Wax, Supelcowax, Supelcowax 10, "
    "Omegawax, Elite-WAX, Optima WAX, InertCap WAX, AT-WAX, BP20, SolGel-WAX, CP-Wax, "
    "CP-Wax 52",
}
# The chemistry in words. A mixed phase comes before the plain siloxane that is part of its name.
_SILOXANE = r"(?:poly)?\W*(?:di)?\W*(?:methyl)?\W*(?:poly)?\W*(?:siloxane|silicone)?"
_DESCRIPTIONS = {
    "5-phenyl": rf"(?<![\d.])5\W*%\W*(?:di)?phenyl(?:\W*95\W*%)?\W*{_SILOXANE}",
    "50-phenyl": rf"(?<![\d.])50\W*%\W*(?:di)?phenyl(?:\W*50\W*%)?\W*{_SILOXANE}",
    "methyl": r"(?:100\W*%\W*)?(?:poly)?\W*dimethyl\W*(?:poly)?\W*siloxane",
    "wax": r"(?:100\W*%\W*)?poly\W*ethylene\W*glycol",
}
_MAKER = (
    r"\b(?:agilent|j\W*(?:and)?\W*w|hewlett\W*packard|restek|phenomenex|zebron|supelco|sigma"
    r"|aldrich|merck|thermo|fisher|tracegold|varian|chrompack|factorfour|sge|trajan|shimadzu"
    r"|perkin\W*elmer|macherey\W*nagel|gl\W*sciences)\b"
)
# A maker that follows the name may have its address after it.
_SURPLUS = re.compile(
    rf"(?<=\w)[^\w(]*\(\W*{_MAKER}[^)]*\)|[,;]\W*{_MAKER}[^\d]*$|{_MAKER}|\b(?:technologies"
    r"|scientific|fused|silica|capillary|gc|column|bonded|(?:non\W*|a)?polar|low\W*bleed"
    r"|1909\d[a-z]-\d{3}[a-z]*|1[12]\d-\d{4}[a-z]*)\b"  # and Agilent's part numbers
)
# Grades of one phase: low bleed, high temperature, inert, bonded.
_GRADE = re.compile(r"^sh(?=r)|(sil|msi?|ht|ui|ultrainert|plus|etr|cb|np)+$")


def find_phase(name: str) -> str | None:
    """The id for a trade name or a description, with or without the column's maker.

    A near miss is never taken: DB-17 and DB-1701 are different phases.
    """
    rest = _SURPLUS.sub(" ", re.sub("[®™]", "", name).casefold())
    found: set[str | None] = set()
    for id_, description in _DESCRIPTIONS.items():
        rest, count = re.subn(description, " ", rest)
        found |= {id_} if count else set()
    if plain := _plain(rest):
        found.add(_ids().get(plain))
    return found.pop() if len(found) == 1 else None


def phase_id(name: str) -> str:
    if (found := find_phase(name)) is None:
        known = ", ".join(f"{id_} (such as {box})" for id_, box in _examples().items())
        template = (
            "there is no GC phase or saved system {name!r}; the phases are {known}. "
            "For another one, fit your own column with `l16chem fit-system`"
        )
        raise L16Error(Notice("unknown_phase", template, field="phase", name=name, known=known))
    return found


def _examples() -> dict[str, str]:
    return {id_: re.findall("DB-[^,]+", names)[0] for id_, names in TRADE_NAMES.items()}


@cache
def _ids() -> dict[str, str]:
    return {
        _plain(name): id_ for id_, names in TRADE_NAMES.items() for name in (id_, *names.split(","))
    }


def _plain(name: str) -> str:
    return _GRADE.sub("", re.sub(r"[\W_]|silicone", "", name.casefold()))
