"""What the preview shows for a place in a document. docs/protocol.md describes the answer."""
