"""Reading output folders of version 1.0.0, which had reports but no history."""
