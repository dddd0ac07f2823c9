"""Reading and writing zip files."""
