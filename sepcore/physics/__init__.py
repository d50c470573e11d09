"""Pure functions on arrays, in SI, that belong to no one method."""
