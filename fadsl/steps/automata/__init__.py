"""Worked solutions about finite automata and regexes."""
