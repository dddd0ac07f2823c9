"""Watches an inbox: takes each delivery once it is complete, and moves its original into the output folder."""
