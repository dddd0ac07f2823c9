"""The staff's rights table, read and written."""
