"""Reading and writing the staff's rights table."""
