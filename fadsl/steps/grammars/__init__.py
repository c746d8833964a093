"""Worked solutions about grammars and pushdown automata."""
