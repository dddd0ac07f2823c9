"""Facts, a policy and a day go in; a decision comes out. Nothing here reads a file, XML or the clock."""
