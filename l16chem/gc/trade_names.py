"""The names on the box, and the phase that each stands for."""

from __future__ import annotations

import re
from functools import cache

from ..errors import L16Error

TRADE_NAMES = {
    "methyl": "dimethyl, PDMS, DB-1, HP-1, Rtx-1, Rxi-1, ZB-1, VF-1, TG-1, TR-1, SPB-1, SLB-1, "
    "Equity-1, Elite-1, Optima 1, InertCap 1, AT-1, BP1, BPX1, Ultra 1, CP-Sil 5, OV-1, OV-101, "
    "SE-30, Petrocol DH, HP-PONA",
    "5-phenyl": "DB-5, HP-5, Rtx-5, Rxi-5, ZB-5, VF-5, TG-5, TR-5, SPB-5, SLB-5, PTE-5, Equity-5, "
    "Elite-5, Optima 5, InertCap 5, AT-5, BP5, BPX5, FS5, Ultra 2, CP-Sil 8, OV-5, SE-52, SE-54",
    "50-phenyl": "DB-17, HP-17, HP-50+, Rtx-17, Rtx-50, Rxi-17, ZB-17, ZB-50, VF-17, TG-17, TR-50, "
    "SPB-17, SPB-50, Elite-17, Optima 17, InertCap 17, AT-50, BPX50, CP-Sil 24, OV-17",
    "wax": "PEG, Carbowax, Carbowax 20M, DB-WAX, DB-HeavyWAX, HP-Wax, HP-INNOWax, INNOWax, HP-20M, "
    "Stabilwax, Rtx-Wax, FAMEWAX, ZB-WAX, VF-WAX, TG-Wax, TR-Wax, Supelcowax, Supelcowax 10, "
    "Omegawax, Elite-WAX, Optima WAX, InertCap WAX, AT-WAX, BP20, SolGel-WAX, CP-Wax 52",
}
# Grades of one phase: low bleed, high temperature, inert, bonded.
_GRADE = re.compile(r"^sh(?=r)|(sil|msi?|ht|ui|ultrainert|plus|etr|cb)+$")


def phase_id(name: str) -> str:
    """A near miss is never taken: DB-17 and DB-1701 are different phases."""
    if (found := _ids().get(_plain(name))) is None:
        known = ", ".join(f"{id_} (such as {box})" for id_, box in _examples().items())
        raise L16Error(
            f"there is no GC phase or saved system {name!r}; the phases are {known}. "
            "For another one, fit your own column with `l16chem fit-system`"
        )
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
