"""What only a model of format 2, from release 1.1, needs."""
