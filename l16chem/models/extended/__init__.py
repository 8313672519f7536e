"""An additive model of E, S, A, B, L and ten properties, over overlapping fragments."""

from .file import load_model, shipped_model
from .model import Model
from .predict import Estimate, as_prediction, estimate, fitted_properties, predict_extended

__all__ = [
    "Estimate",
    "Model",
    "as_prediction",
    "estimate",
    "fitted_properties",
    "load_model",
    "predict_extended",
    "shipped_model",
]
