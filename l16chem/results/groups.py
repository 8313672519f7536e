"""The lines of an explanation, which the table, the picture and the report share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Kind = Literal["part", "ortho", "interaction", "other"]


@dataclass(frozen=True)
class Group:
    """A part of the molecule, or two parts' effect on each other, met `count` times.

    `value` is the mean of the occurrences, and `atoms` has one tuple for each, in the caller's
    numbering. Parts share no atom; the other kinds come on top of them.
    """

    id: str
    label: str
    count: float
    value: float
    atoms: tuple[tuple[int, ...], ...]
    kind: Kind = "other"

    @property
    def total(self) -> float:
        return self.count * self.value

    @property
    def is_pair(self) -> bool:
        return self.kind in ("ortho", "interaction")


def largest_first(groups: Sequence[Group]) -> tuple[Group, ...]:
    return tuple(sorted(groups, key=lambda group: (-round(abs(group.total), 9), group.label)))


def leading(groups: Sequence[Group], lines: int) -> list[Group]:
    """At most so many lines with the same sum: the last one gathers what does not fit."""
    if len(groups) <= lines:
        return list(groups)
    rest = groups[lines - 1 :]
    total = math.fsum(group.total for group in rest)
    return [*groups[: lines - 1], Group("rest", f"{len(rest)} smaller terms", 1, total, ())]
