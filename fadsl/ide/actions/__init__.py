"""Code actions: cheap to list, with their edits built on demand."""
