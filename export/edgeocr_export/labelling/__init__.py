"""PhotoOCR's self-supervision: labels from text that is known to be in a photo."""
