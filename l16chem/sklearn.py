"""log L16 and its properties as features for scikit-learn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .batch.many import predict_many
from .errors import L16Error, missing_extra
from .predict.measured import TableLike
from .predict.options import ModelLike, make_options
from .properties.catalogue import check_properties

try:
    from sklearn.base import BaseEstimator, TransformerMixin
except ImportError as error:
    raise ImportError(missing_extra("scikit-learn", "sklearn")) from error

__all__ = ["L16Transformer"]


class L16Transformer(TransformerMixin, BaseEstimator):
    """Turn SMILES or Mols into the columns `log_l16` and any `properties`. It needs no fit.

    `with_sd` puts each column's standard deviation beside it. A structure that fails gives a row
    of NaN, for an imputer to handle. The other arguments are those of `predict_many`.
    """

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
    ) -> None:
        self.method = method
        self.properties = properties
        self.with_sd = with_sd
        self.strict = strict
        self.model = model
        self.measured = measured
        self.jobs = jobs

    def fit(self, X: Any, y: Any = None) -> L16Transformer:
        _refuse_bare_text(X)
        make_options(self.method)
        check_properties(self.properties)
        return self

    def transform(self, X: Any) -> np.ndarray:
        _refuse_bare_text(X)
        options = {"strict": self.strict, "model": self.model, "measured": self.measured}
        frame = predict_many(X, self.method, self.properties, self.jobs, **options)  # type: ignore[arg-type]
        return frame[list(self.get_feature_names_out())].to_numpy(dtype=float)

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        pairs = [("log_l16", "l16_sd")]
        pairs += [(name, f"{name}_sd") for name in check_properties(self.properties)]
        return np.array([name for pair in pairs for name in pair[: 1 + self.with_sd]], dtype=object)

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        tags.input_tags.string = tags.input_tags.one_d_array = tags.input_tags.allow_nan = True
        return tags


def _refuse_bare_text(X: Any) -> None:
    if isinstance(X, str):
        raise L16Error(f"expected a sequence of structures, not one string; pass [{X[:40]!r}]")
