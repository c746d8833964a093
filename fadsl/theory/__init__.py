"""The mathematics: no spans, files or editor."""
