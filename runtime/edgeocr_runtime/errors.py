"""The two errors that edgeocr raises."""


class InputError(ValueError):
    """A frame or an option cannot be used."""


class ModelError(RuntimeError):
    """A model bundle or language pack is missing, damaged or of an unknown version."""
