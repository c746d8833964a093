"""Slow work, in other processes. Nothing here imports LSP, so that a worker starts quickly."""
