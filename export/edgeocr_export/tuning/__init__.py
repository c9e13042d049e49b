"""Fit a bundle's settings to dev data."""
