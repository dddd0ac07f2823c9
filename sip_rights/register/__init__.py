"""The output folder: publishing into it, what it remembers of each package, and the overview of what it holds."""
