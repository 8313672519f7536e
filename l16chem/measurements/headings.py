"""Which column of a user's table holds which measurement."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..errors import L16Error
from ..formats.predicted import OWN_ENDING, predicted_fields
from ..results.descriptors import NAMES

MELTING_POINT = "melting_point"
_OTHER_NAMES = {"L": ("log_l16", "l16", "log_l"), "V": ("vx",)}
_MELTING = re.compile(r"(?:meltingpoint|mpt?)(?:in)?(?:°|º|deg(?:rees)?)?(c|celsius|k|kelvin|f|)")


@dataclass(frozen=True)
class Headings:
    """The user's own columns by name, with their places, and the names of those that we wrote."""

    own: tuple[tuple[str, int], ...]
    predicted: tuple[str, ...]


@lru_cache(maxsize=64)
def read_headings(names: tuple[str, ...]) -> Headings:
    """A column that an annotation renamed to `L_input` answers to `L` again."""
    own = [(name.strip(), place) for place, name in enumerate(names)]
    # Twice, as a part of an annotated table may have been taken for the user's and renamed.
    stripped = [(n.removesuffix(OWN_ENDING), p) for n, p in own if n.endswith(OWN_ENDING)]
    ours: dict[int, str] = {}
    for group in (own, stripped):
        found = predicted_fields([name for name, _ in group])
        fields = {field for quantity in found.values() for field in quantity}
        ours |= {place: name for name, place in group if name in fields}
    own = [(name, place) for name, place in own if place not in ours]
    taken = {name for name, _ in own}
    own += [(name, place) for name, place in stripped if place not in ours and name not in taken]
    return Headings(tuple(own), tuple(ours.values()))


@lru_cache(maxsize=1024)
def find_column(names: tuple[str, ...], wanted: tuple[str, ...]) -> int | None:
    """The place of the first of the wanted columns that the user has. A repeat is an error."""
    own = read_headings(names).own
    for name in wanted:
        places = [place for heading, place in own if heading == name]
        places = places or [place for heading, place in own if _key(heading) == _key(name)]
        if len(places) > 1:
            raise L16Error(f"{len(places)} columns are named {name}; rename all but one")
        if places:
            return places[0]
    return None


def spellings(descriptor: str) -> tuple[str, ...]:
    return (descriptor, *_OTHER_NAMES.get(descriptor, ()))


def is_heading(name: str, wanted: Sequence[str]) -> bool:
    if MELTING_POINT in wanted and _melting_unit(name) is not None:
        return True
    return _key(name.strip().removesuffix(OWN_ENDING)) in map(_key, wanted)


def is_predicted(names: tuple[str, ...], wanted: Sequence[str]) -> bool:
    return any(is_heading(name, wanted) for name in read_headings(names).predicted)


def doubtful_letters(names: tuple[str, ...]) -> list[str]:
    """Small letters, such as s, that may be no descriptors as the others are not written so."""
    letters = [name for name, _ in read_headings(names).own if name.upper() in NAMES]
    small = [name for name in letters if name.upper() not in letters]
    return [] if small == letters and (len(small) > 1 or small == ["l"]) else small


@lru_cache(maxsize=64)
def melting_column(names: tuple[str, ...]) -> tuple[int, str] | None:
    """Its place and its unit: C, K or F."""
    found = ((place, _melting_unit(name)) for name, place in read_headings(names).own)
    return next(((place, unit) for place, unit in found if unit), None)


def _melting_unit(name: str) -> str | None:
    match = _MELTING.fullmatch(re.sub(r"[\s_.,/()\[\]-]", "", name.casefold()).replace("℃", "c"))
    if not match or name.strip() == "MP":  # to a chromatographer, the mobile phase
        return None
    return match[1][:1].upper() or "C"


def _key(name: str) -> str:
    """Without case, or the marks that only part words. %B, [S], (s) and -log_k keep theirs."""
    name = name.casefold()
    if sd := re.fullmatch(r"(\w)[\s_.-]*[\s_.(-]sd\)?", name):  # but an e.s.d. is not E's
        return f"{sd[1]}_sd"
    words = re.sub(r"(?<=.)[\s_.()'′-]", "", name)
    return words if len(words) > 1 else name
