"""What a read returns, and the forms in which it is saved."""
