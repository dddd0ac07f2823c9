"""The "sweep": searches all metadata that no format's reader has handled for anything against releasing the work.

It looks for words about rights, licence URLs and signs of restricted access. A passage that it finds is a "signal". A
"rights field" is a field that is meant for rights, so that all of its text must be understood.
"""
