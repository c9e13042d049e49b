"""Real documents, rendered with the place of each line."""
