"""The additivity model of Havelec and Ševčík (1996)."""

from .predict import predict_havelec
from .rules import RuleSet, load_rule_set

__all__ = ["RuleSet", "load_rule_set", "predict_havelec"]
