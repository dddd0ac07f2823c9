"""The desk: a web application in which staff work on an output folder.

Only the command `serve` imports it. It has no rules of its own, and calls the same code as the commands do.
"""
