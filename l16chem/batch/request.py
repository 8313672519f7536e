"""What a batch is asked for, and the columns that this gives."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from ..partition.requested import Pair, PhasesLike, find_pairs
from ..predict.methods import Options
from ..properties.catalogue import RELEASED_PROPERTIES, check_properties

COLUMNS = (
    *("log_l16", "l16_sd", "l16_low", "l16_high"),
    *("l16_method", "l16_in_domain", "l16_warnings", "l16_error"),
)
ENDINGS = ("", "_sd", "_in_domain")


@dataclass(frozen=True)
class Request:
    options: Options = field(default_factory=Options)
    properties: tuple[str, ...] = ()
    pairs: tuple[Pair, ...] = ()

    @property
    def quantities(self) -> tuple[str, ...]:
        """The properties and phases, each of which has three columns."""
        return (*self.properties, *(pair.column for pair in self.pairs))

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """Those that release 1.0 had come first, so that none has moved."""
        released = [name for name in self.properties if name in RELEASED_PROPERTIES]
        first = [name + ending for name in released for ending in ENDINGS[:2]]
        every = [name + ending for name in self.quantities for ending in ENDINGS]
        return tuple(dict.fromkeys([*COLUMNS, *first, *every]))


def make_request(
    options: Options,
    properties: Iterable[str] = (),
    phases: PhasesLike = (),
    temperature: float | None = None,
) -> Request:
    return Request(options, check_properties(properties), find_pairs(phases, temperature))
