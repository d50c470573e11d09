"""Plugins and standards: what is loaded, from where, and how a method selects among it."""
