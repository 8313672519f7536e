"""Everything that is fitted to measurements: models, error bars and regressions."""
