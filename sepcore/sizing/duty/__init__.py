"""The cases in hand: what the user gave, the fluids, the design values, and what a plugin sees."""
