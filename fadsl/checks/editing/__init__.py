"""Changing the text of a definition while its comments and its layout stay."""
