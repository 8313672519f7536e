"""Structures from names and CAS numbers."""

from .found import Found
from .lookup import find_structure, is_known, look_up, look_up_row
from .user_table import Names, NameTable

__all__ = ["Found", "NameTable", "Names", "find_structure", "is_known", "look_up", "look_up_row"]
