"""What each command of `edgeocr-export` does. A module is imported only when it is run."""
