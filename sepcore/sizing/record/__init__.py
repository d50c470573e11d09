"""What a calculation leaves behind: its sheet, what it used, and the result."""
