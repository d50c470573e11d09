"""Vessels drawn to scale, from a result alone."""
