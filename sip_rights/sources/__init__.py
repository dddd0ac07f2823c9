"""The sources that a run consults besides its packages: the catalogue data and the staff's rights table."""
