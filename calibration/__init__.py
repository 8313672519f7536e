"""Fits the constants under l16chem/data on literature values. Run it as `python -m calibration`."""
