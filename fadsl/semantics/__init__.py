"""Tree to values: names, alphabets, evaluation, and the choice of decision procedure."""
