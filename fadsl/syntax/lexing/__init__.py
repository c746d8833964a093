"""Characters to tokens. Each sub-language has a mode, which also finds where its statement ends."""
