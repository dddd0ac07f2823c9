"""The desk: the web interface in which the archive's staff work on the packages of an output folder.

Only the command `serve` imports it. It has no rules of its own, and calls the same code as the commands do.
"""
