"""Worked solutions as data, and their renderers."""
