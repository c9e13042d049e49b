"""Language packs: a character n-gram model and a dictionary."""
