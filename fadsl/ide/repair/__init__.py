"""Small edits that make a refuted comparison hold. `listing` is the way in."""
