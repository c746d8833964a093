"""Values to and from text: .auto, JFLAP, HOA, .ba, pictures and code."""
