"""Characters, texts and the lines that were read."""
