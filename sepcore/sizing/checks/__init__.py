"""Judging a layout: the checks of every method, the guards, company rules and warnings."""
