"""The pKa of a molecule's strongest acid and base, from their groups and what stands near them."""

from .dissociation import Dissociation, Strongest, predict_pka
from .strongest_sites import IonisableSite, strongest_sites

__all__ = ["Dissociation", "IonisableSite", "Strongest", "predict_pka", "strongest_sites"]
