from .conversions import UNITS, Conversion, UnitsLike, conversions

__all__ = ["UNITS", "Conversion", "UnitsLike", "conversions"]
