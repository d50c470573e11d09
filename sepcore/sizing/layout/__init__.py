"""Laying out a vessel of one diameter: the helpers that sizers are written with."""
