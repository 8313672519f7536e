"""An additive model of E, S, A, B and L over overlapping fragments, fitted on literature values."""

from .model import Model, load_model, shipped_model
from .predict import Estimate, as_prediction, estimate, predict_extended

__all__ = [
    "Estimate",
    "Model",
    "as_prediction",
    "estimate",
    "load_model",
    "predict_extended",
    "shipped_model",
]
