"""log L16 and its properties as features for scikit-learn."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .batch.many import predict_many
from .batch.request import PROPERTIES_OF_1_0, make_request
from .batch.spread import NamesLike
from .errors import L16Error, Notice, missing_extra
from .formats.containers import one_column
from .measurements.measured import TableLike
from .partition.requested import PhasesLike
from .predict.options import ModelLike, make_options
from .properties.selection import check_properties

try:
    from sklearn.base import BaseEstimator, TransformerMixin
except ImportError as error:
    raise ImportError(missing_extra("scikit-learn", "sklearn")) from error

__all__ = ["L16Transformer"]


class L16Transformer(TransformerMixin, BaseEstimator):
    """Turn SMILES or Mols into the columns `log_l16` and any `properties` and `phases`.

    It needs no fit. `with_sd` puts each column's standard deviation beside it. A structure that
    fails gives a row of NaN, for an imputer to handle. The other arguments are those of
    `predict_many`, but "all" is always the 13 properties of release 1.0, since a fitted pipeline
    depends on its width.
    """

    # For those that were pickled before these arguments existed.
    phases: PhasesLike = ()
    temperature: float | None = None
    names: NamesLike = False
    ph: float | None = None
    handbook: bool = False
    derivatize: str | None = None

    def __init__(
        self,
        method: str = "auto",
        properties: Sequence[str] = (),
        *,
        with_sd: bool = False,
        strict: bool = False,
        model: ModelLike = None,
        measured: TableLike | None = None,
        jobs: int = 1,
        phases: PhasesLike = (),
        temperature: float | None = None,
        names: NamesLike = False,
        ph: float | None = None,
        handbook: bool = False,
        derivatize: str | None = None,
    ) -> None:
        self.method = method
        self.properties = properties
        self.with_sd = with_sd
        self.strict = strict
        self.model = model
        self.measured = measured
        self.jobs = jobs
        self.phases = phases
        self.temperature = temperature
        self.names = names
        self.ph = ph
        self.handbook = handbook
        self.derivatize = derivatize

    def fit(self, X: Any, y: Any = None) -> L16Transformer:
        _refuse_bare_text(X)
        if X is not None:
            one_column(X)
        self._quantities()
        self.n_features_in_ = 1
        names = getattr(X, "column_names", None) or list(getattr(X, "columns", ()))
        if names and isinstance(names[0], str):
            self.feature_names_in_ = np.array(names, dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_
        return self

    def transform(self, X: Any) -> np.ndarray:
        _refuse_bare_text(X)
        frame = predict_many(
            X,
            self.method,
            self._properties(),
            self.jobs,
            strict=self.strict,
            model=self.model,
            measured=self.measured,
            phases=self.phases,
            temperature=self.temperature,
            names=self.names,
            ph=self.ph,
            handbook=self.handbook,
            derivatize=self.derivatize,
        )
        return frame[list(self.get_feature_names_out())].to_numpy(dtype=float)

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        pairs = [("log_l16", "l16_sd"), *((name, f"{name}_sd") for name in self._quantities())]
        return np.array([name for pair in pairs for name in pair[: 1 + self.with_sd]], dtype=object)

    def _properties(self) -> Sequence[str]:
        given = self.properties
        if not isinstance(given, Iterable):
            return check_properties(given)
        names = given.replace(",", " ").split() if isinstance(given, str) else given
        return [each for name in names for each in (PROPERTIES_OF_1_0 if name == "all" else [name])]

    def _quantities(self) -> tuple[str, ...]:
        options = make_options(self.method)
        asked = self._properties(), self.phases, self.temperature, self.ph
        return make_request(options, *asked, derivatize=self.derivatize).quantities

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        tags.input_tags.string = tags.input_tags.one_d_array = tags.input_tags.allow_nan = True
        return tags


def _refuse_bare_text(X: Any) -> None:
    if isinstance(X, str):
        template = "expected a sequence of structures, not one string; pass [{text!r}]"
        raise L16Error(Notice("argument", template, text=X[:40]))
