"""From the tree to terms and written structures. Reading is quick: it never runs a construction."""
