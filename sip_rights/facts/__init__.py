"""The types in which the readers of metadata hand their findings to the rules."""
