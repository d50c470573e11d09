"""Units, which exist only where values come in and go out. Everything between is SI."""
