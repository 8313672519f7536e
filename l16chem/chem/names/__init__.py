"""Structures from names and CAS numbers."""

from .lookup import Found, find_structure, look_up

__all__ = ["Found", "find_structure", "look_up"]
