"""Files on disk: durable writes, locks, the detection of changes, and character encodings."""
