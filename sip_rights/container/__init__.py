"""Folders, zips and tars: list them, read a member, and copy them with a few members replaced."""
