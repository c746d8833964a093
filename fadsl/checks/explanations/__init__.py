"""The pages of the codes that are not findings."""
