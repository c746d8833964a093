"""Values as `.auto` text that reads back with the same meaning."""
