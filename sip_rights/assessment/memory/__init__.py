"""A package's "memory": what is remembered from one assessment of its rights to the next. Nothing here uses a disk."""
