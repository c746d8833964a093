"""Automata, regexes and grammars, checked."""
