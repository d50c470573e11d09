"""The two searches: for the diameter, and for the top level of a horizontal shell."""
