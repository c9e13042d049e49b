"""Building language packs."""
