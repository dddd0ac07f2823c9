"""Personal names, and the roles that make a person a creator."""
