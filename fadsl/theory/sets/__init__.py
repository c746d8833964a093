"""Languages written as sets, and proofs that a language is not regular or not context-free."""
