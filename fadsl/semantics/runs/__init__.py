"""How a definition reads a word, told in the user's names."""
