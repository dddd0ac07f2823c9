"""The term of copyright, which depends on who made the work, when they died, and when the work appeared."""
