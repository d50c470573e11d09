"""Reports as one HTML file each, and what a notebook shows."""
