"""Records in and out of files; nothing here knows a model."""
