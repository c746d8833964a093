"""One file a finding: how it is found, its message, its fixes and its page."""
