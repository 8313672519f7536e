"""What a batch is asked for, and the columns that this gives."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..predict.methods import Options
from ..properties.catalogue import check_properties

COLUMNS = (
    *("log_l16", "l16_sd", "l16_low", "l16_high"),
    *("l16_method", "l16_in_domain", "l16_warnings", "l16_error"),
)


@dataclass(frozen=True)
class Request:
    options: Options = field(default_factory=Options)
    properties: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        return (*COLUMNS, *(f"{name}{end}" for name in self.properties for end in ("", "_sd")))


def make_request(options: Options, properties: Iterable[str] = ()) -> Request:
    return Request(options, check_properties(properties))
