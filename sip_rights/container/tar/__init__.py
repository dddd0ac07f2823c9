"""Reading and writing tar files, plain or gzipped."""
