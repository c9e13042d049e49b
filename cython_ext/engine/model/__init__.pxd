"""What a bundle and its language pack hold, but for the networks."""
