"""The predictors of log L16, one module per source."""
