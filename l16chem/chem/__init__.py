"""A structure, and what matches it."""
