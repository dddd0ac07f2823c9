"""Files on disk: durable writes, locks, change stamps and character encodings."""
