"""The stages of a read. Nothing here refers to Python, so any host can link it."""
