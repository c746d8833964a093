"""Worked solutions as text, Markdown and LaTeX."""
