"""What terms evaluate to, and the operations on each kind."""
