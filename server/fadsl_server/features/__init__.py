"""One module for each group of requests. Each translates between LSP and `fadsl.ide`."""
