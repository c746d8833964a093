"""JFLAP files, read and written with the meaning that JFLAP gives them."""
