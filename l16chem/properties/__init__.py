"""The properties that follow from a solute's descriptors."""
