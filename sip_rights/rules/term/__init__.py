"""When copyright ends: who made the work, when they died, and when it appeared."""
