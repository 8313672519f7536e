"""Partitioning between two phases."""
