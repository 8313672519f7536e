"""From text or a Mol to the one neutral, hydrogen-free molecule that every method reads."""

from .molblock import is_block
from .standardize import Structure, StructureLike, standardize

__all__ = ["Structure", "StructureLike", "is_block", "standardize"]
