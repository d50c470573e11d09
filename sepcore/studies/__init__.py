"""Work that takes more than one sizing: comparing methods."""
