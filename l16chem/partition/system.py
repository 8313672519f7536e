"""A system of two phases: log SP = c + e·E + s·S + a·A + b·B + v·V + l·L, and its file."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import numpy as np

from ..base.tables import PathLike
from ..chem.structure import StructureLike
from ..errors import L16Error, check_number
from ..measurements.measured import TableLike
from ..models.error_bars import calibrated_variance
from ..phases.equation import CONSTANTS, SIZE, Equation, by_constant
from ..phases.pair import Accuracy, Pair
from ..predict.items import describe_all
from ..predict.options import ModelLike, make_options
from ..results.descriptors import Descriptors
from ..results.property import Property
from . import saved
from .ionization import distribution_columns


@dataclass(frozen=True)
class System:
    """Abraham's equation for one pair of phases; a constant that is left out is 0.

    `n` solutes gave the constants with residual `sd`. `covariance` is in the order of
    `constants`, and `ranges` has each descriptor's lowest and highest value among those solutes.
    """

    name: str
    constants: Mapping[str, float]
    sd: float = 0.0
    n: int = 0
    covariance: Sequence[Sequence[float]] = field(default=(), repr=False)
    ranges: Mapping[str, Sequence[float]] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if not self.constants or not set(self.constants) <= set(CONSTANTS):
            raise L16Error(f"the constants of a system are among {', '.join(CONSTANTS)}")
        for name, value in self.constants.items():
            check_number(f"the constant {name}", value)
        if check_number("sd", self.sd) < 0:
            raise L16Error(f"sd cannot be negative: {self.sd}")
        if [len(row) for row in self.covariance] not in (
            [],
            [len(self.constants)] * len(self.constants),
        ):
            raise L16Error("the covariance needs one row and one column per constant")

    @property
    def standard_errors(self) -> dict[str, float]:
        return {
            k: math.sqrt(row[i]) for i, (k, row) in enumerate(zip(self.constants, self.covariance))
        }

    def predict(
        self,
        solute: StructureLike | Descriptors,
        *,
        strict: bool = False,
        model: ModelLike = None,
        measured: TableLike | None = None,
    ) -> Property:
        """log SP of a solute. Keywords are those of `predict_descriptors`."""
        options = make_options(strict=strict, model=model, measured=measured)
        return distribution_columns(describe_all([solute], options), [self.pair], None)[0].at(0)

    @property
    def equation(self) -> Equation:
        places = [CONSTANTS.index(name) for name in self.constants]
        constants, covariance = by_constant(), np.zeros((SIZE, SIZE))
        constants[places] = list(self.constants.values())
        if len(self.covariance):
            covariance[np.ix_(places, places)] = self.covariance
        return Equation(constants, covariance, np.diag(by_constant(c=self.sd**2)))

    @property
    def pair(self) -> Pair:
        own, weight = self.equation, calibrated_variance("system", {"scatter": 1})
        equation = replace(own, scatter=weight * own.scatter)
        weight = calibrated_variance("system", {"descriptors": 1})
        accuracy = Accuracy(equation.errors, weight, self.ranges)
        fitted = f" (n = {self.n}, SD = {self.sd:.2f})" if self.n else ""
        source = f"Abraham equation for {self.name}{fitted}"
        return Pair("log_k", self.name, equation, "log10", source, accuracy, accuracy)

    def save(self, path: PathLike) -> None:
        """Write the system as JSON, for `load_system`."""
        from ..base.atomic import write_text

        write_text(path, saved.dump(asdict(self)))


def load_system(path: PathLike) -> System:
    """Read a system that `System.save` or `l16chem fit-system` wrote."""
    try:
        return System(**saved.parse(Path(path).read_text(encoding="utf-8-sig")))
    except OSError as error:
        raise L16Error(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise L16Error(f"{path} is not a saved system: {cause}") from None
