"""Frames, files and suppliers: one result for each structure, failed or not."""
