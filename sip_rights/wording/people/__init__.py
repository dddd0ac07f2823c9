"""Personal names, roles, and people who are mentioned in free text."""
