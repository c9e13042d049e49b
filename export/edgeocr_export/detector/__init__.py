"""The text detector."""
