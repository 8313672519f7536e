"""Choose a method, and take one molecule or many to descriptors."""
