"""Processes many packages, in local processes or through a Redis queue, and then runs the hooks (the commands that the
operator has configured for each outcome).
"""
