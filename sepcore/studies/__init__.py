"""Work that takes more than one sizing: comparing methods, and rating a vessel."""
