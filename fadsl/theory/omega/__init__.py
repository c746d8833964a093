"""Automata on infinite words."""
