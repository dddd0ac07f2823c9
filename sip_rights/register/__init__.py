"""The output folder: publishing into it, and the overview of what it holds."""
