"""Follow lines through video."""
