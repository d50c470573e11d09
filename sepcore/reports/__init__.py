"""Results as people read them. A report is made from the result alone."""
