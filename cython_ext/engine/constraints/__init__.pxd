"""What a caller knows about the text, compiled for the decoder."""
