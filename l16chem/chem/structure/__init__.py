"""From text or a Mol to the one neutral, hydrogen-free molecule that every method reads."""

from .standardize import Structure, StructureLike, standardize

__all__ = ["Structure", "StructureLike", "standardize"]
