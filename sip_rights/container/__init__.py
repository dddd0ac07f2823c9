"""Folders, zips and tars: list their files (the members), read one, and copy them with a few members changed."""
