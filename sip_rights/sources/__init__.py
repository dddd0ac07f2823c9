"""What a run knows beyond its packages: the catalogue data and the staff's table."""
