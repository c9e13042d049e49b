"""Fitting the shipped recognizer to a typeface, a display or a script."""
