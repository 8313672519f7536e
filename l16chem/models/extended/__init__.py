"""One model of a molecule's descriptors and properties, additive over overlapping fragments."""

from .estimates import Estimates, estimate, predict_extended
from .loader import load_model, shipped_model
from .model import Model

__all__ = ["Estimates", "Model", "estimate", "load_model", "predict_extended", "shipped_model"]
