"""The pKa of a molecule's strongest acid and base, from their groups and what stands near them."""

from .dissociation import Dissociation, Strongest, predict_pka

__all__ = ["Dissociation", "Strongest", "predict_pka"]
