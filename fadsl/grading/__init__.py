"""Checking a specification against many untrusted submissions."""
