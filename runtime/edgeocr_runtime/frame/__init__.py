"""Turn any input into pixels, once. Nothing later knows of EXIF, alpha or buffers."""
