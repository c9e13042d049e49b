"""Tell the text of a crop from its background, pixel by pixel."""
