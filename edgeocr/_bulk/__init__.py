"""Running one job over many images, on every core or on a cluster."""
