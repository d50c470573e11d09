"""What a calculation returns. Always SI; None where a value does not apply."""
