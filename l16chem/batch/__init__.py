"""Frames, files and suppliers: one result for each structure, failed or not."""

from ..base.moved import find_moved

__getattr__ = find_moved  # release 1.0.0 pickled `predict_many` under this name
