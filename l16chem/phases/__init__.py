"""The equations of solvents, sorbents and stationary phases. They take no options and no files."""
