"""What only a model of format 1 needs, so that it still gives the values that it gave."""
