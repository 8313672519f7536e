"""What a sum of fragments misses: a group adds less to a large, polar molecule than to a small one.

Each bend is the product of two factors, and each factor a ramp in one sum between two limits.
The bends act on the properties. The descriptors are plain sums, which predict them best.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from . import error_terms
from .columns import SOLUBILITY

_NOVELTY = error_terms.RARE_EVERYWHERE


class Ramp(NamedTuple):
    """(x − start) / unit, with x held between `start` and `stop`. x is the sum of a column."""

    label: str
    x: str
    start: float
    stop: float
    unit: float


RAMPS = {
    "1": Ramp("", "", -1, 0, 1),
    "size": Ramp("size", "L", 0, 14, 6),
    "large": Ramp("L above 6", "L", 6, math.inf, 4),
    "huge": Ramp("L above 10", "L", 10, math.inf, 4),
    "S": Ramp("dipolarity", "S", 0, 2.5, 1.5),
    "polar": Ramp("any dipolarity", "S", 0, 1, 1),
    "A": Ramp("acidity", "A", 0, 1.5, 1),
    "B": Ramp("basicity", "B", 0, 2.5, 1.5),
    "hydrated": Ramp("log Kaw below -5", "log_kaw", -5, -math.inf, -4),
    "very_hydrated": Ramp("log Kaw below -10", "log_kaw", -10, -math.inf, -4),
    "kow": Ramp("log Kow", "log_kow", -2, 7, 3),
    "hydrophobic": Ramp("log Kow above 4", "log_kow", 4, math.inf, 2),
    "very_hydrophobic": Ramp("log Kow above 7", "log_kow", 7, math.inf, 2),
    "hydrophilic": Ramp("log Kow below 0", "log_kow", 0, -math.inf, -1),
    "volatile": Ramp("log p above 3", "log_vapor_pressure", 3, math.inf, 2),
    "involatile": Ramp("log p below 0", "log_vapor_pressure", 0, -math.inf, -4),
    "very_involatile": Ramp("log p below -5", "log_vapor_pressure", -5, -math.inf, -4),
    "soluble": Ramp("log S above -0.4", "solubility", 6, math.inf, 2),
    "insoluble": Ramp("log S below -6.4", "solubility", 0, -math.inf, -2),
    "melting": Ramp("melting point", "melting_point", -100, 300, 130),
    "high_melting": Ramp("melting above 200 °C", "melting_point", 200, math.inf, 100),
    "low_melting": Ramp("melting below 0 °C", "melting_point", 0, -math.inf, -100),
    "novel": Ramp("rare fragments", _NOVELTY, 0, 10, 4),
}
_PRODUCTS = """
    large*S large*A large*B huge*polar A*B S*B S*S B*B polar*S novel*S novel*B
    1*1 size*1 A*1 B*1 kow*1 melting*1 hydrated*1 very_hydrated*1 hydrophobic*1 very_hydrophobic*1
    hydrophilic*1 volatile*1 involatile*1 very_involatile*1 soluble*1 insoluble*1 high_melting*1
    low_melting*1 melting*kow melting*size kow*A kow*B novel*1 novel*size novel*kow novel*melting
    novel*involatile
"""


class Bend(NamedTuple):
    first: str
    second: str

    @property
    def id(self) -> str:
        return f"bend({self.first}*{self.second})"

    @property
    def label(self) -> str:
        words = [RAMPS[name].label for name in self if name != "1"]
        return " with ".join(words) or "any molecule"


BENDS = tuple(Bend(*product.split("*")) for product in _PRODUCTS.split())
HEADER = "\n".join(
    [
        "A row of the family `bend` adds to a property its value times two factors. Each is",
        "(x - start) / unit, with the sum x held between start and stop.",
        "`solubility` is log_vapor_pressure - log_kaw.",
        *(
            f"  {name} = ({ramp.x} - {ramp.start:g}) / {ramp.unit:g}, to {ramp.stop:g}"
            for name, ramp in RAMPS.items()
            if ramp.x
        ),
    ]
)
_FIRST, _SECOND = np.array([[list(RAMPS).index(name) for name in bend] for bend in BENDS]).T
_START, _STOP, _UNIT = np.array([(r.start, r.stop, r.unit) for r in RAMPS.values()]).T
_OFFSET, _HIGHEST = -_START / _UNIT, (_STOP - _START) / _UNIT


def bend_terms(sums: Floats, columns: tuple[str, ...], novelty: Floats) -> Floats:
    """Molecules × BENDS. A column that the model lacks counts as 0."""
    on_sums, on_novelty = _slopes(columns)
    ramps = sums @ on_sums + novelty[:, None] * on_novelty + _OFFSET
    np.minimum(np.maximum(ramps, 0, out=ramps), _HIGHEST, out=ramps)
    return np.asarray(ramps.take(_FIRST, 1) * ramps.take(_SECOND, 1))


@lru_cache(maxsize=8)
def _slopes(columns: tuple[str, ...]) -> tuple[Floats, Floats]:
    parts = [SOLUBILITY if ramp.x == "solubility" else {ramp.x: 1.0} for ramp in RAMPS.values()]
    slopes = np.array([[part.get(name, 0) for part in parts] for name in (*columns, _NOVELTY)])
    return slopes[:-1] / _UNIT, slopes[-1] / _UNIT
