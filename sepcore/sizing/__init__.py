"""From a case and a method to a vessel: the duty, the layout helpers, and the one search."""
