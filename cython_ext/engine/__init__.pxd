"""The engine. Nothing here refers to Python, so any host can link it. Start at engine/read.pxd."""
