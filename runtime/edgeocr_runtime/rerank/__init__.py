"""Judge readings: how sure each word is, and what is junk."""
