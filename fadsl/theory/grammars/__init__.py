"""Grammars of every Chomsky type, and pushdown automata."""
