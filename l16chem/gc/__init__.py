"""Retention in gas chromatography."""
