"""The share of a solute that shaking with a solvent takes out."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from ..errors import L16Error, Notice, check_number
from ..phases.named import Phase
from ..results.bounded import BoundedProperty, transformed
from ..results.property import Property

MOST_EXTRACTIONS = 1000
DRY_SOLVENT = Notice(
    "dry_solvent",
    "the solvent is taken as dry; once shaken with water it holds some, "
    "and may then take up more of a polar solute than is predicted",
)


@dataclass(frozen=True)
class Extraction:
    """The feed is shaken `count` times, each time with `volume_ratio` volumes of fresh solvent."""

    volume_ratio: float = 1.0
    count: int = 1

    def __str__(self) -> str:
        times = "one extraction" if self.count == 1 else f"{self.count} extractions, each"
        return f"{times} with a ratio of solvent to feed of {self.volume_ratio:g}"

    def share(self, log_k: float) -> float:
        """1 − (1 + K · ratio)^−count, written so that neither end overflows."""
        ln_left = -np.logaddexp(0, log_k * math.log(10) + math.log(self.volume_ratio))
        return float(-np.expm1(self.count * ln_left))

    def extracted(self, log_k: Property, start: Phase, end: Phase) -> BoundedProperty:
        """NaN if the two liquids mix, since there is then no layer to take off."""
        result = transformed(log_k, self.share, "share, 0 to 1")
        result = replace(result, source=f"{self}; {log_k.source}")
        if forms_layer(start, end) is not False:
            return result
        nan = math.nan
        return replace(result, value=nan, sd=nan, low=nan, high=nan, in_domain=False)


def check_extraction(volume_ratio: float | None, extractions: int | None) -> Extraction:
    count = 1 if extractions is None else extractions
    is_whole = isinstance(count, Integral) and not isinstance(count, bool)
    if not is_whole or not 1 <= count <= MOST_EXTRACTIONS:
        raise L16Error(
            f"extractions must be a whole number from 1 to {MOST_EXTRACTIONS}, not {extractions!r}"
        )
    ratio = 1.0 if volume_ratio is None else check_number("volume_ratio", volume_ratio, 0)
    return Extraction(ratio, int(count))


def forms_layer(start: Phase, end: Phase) -> bool | None:
    """Whether the two stay apart. Of two liquids that is known only if one is water."""
    kinds = {start.kind, end.kind}
    if "air" in kinds or kinds == {"water", "sorbent"}:
        return True
    miscible = (end if start.kind == "water" else start).miscible
    return None if "water" not in kinds or miscible is None else not miscible


def layer_notices(start: Phase, end: Phase) -> tuple[Notice, ...]:
    """What someone who shakes the two together should know."""
    layer = forms_layer(start, end)
    if layer is None:
        text = "whether the solvent forms a layer on {feed} is not known"
        notices = [Notice("layer_unknown", text, feed=start.name)]
    elif not layer:
        text = "the solvent mixes with {feed}, and forms no layer"
        return (Notice("no_layer", text, feed=start.name),)
    else:
        notices = []
    return (
        (*notices, DRY_SOLVENT) if {start.kind, end.kind} == {"water", "solvent"} else (*notices,)
    )
